"""Following each box through a BAPLIE for each departure."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from riverstow.cargo import Cargo
from riverstow.checking.listing import Entry, Listing
from riverstow.errors import InputError
from riverstow.files.file_names import safe_name
from riverstow.files.json_file import read_bytes
from riverstow.limits import MAX_VOYAGE_BYTES
from riverstow.loadlists.load_list import Listed, LoadList
from riverstow.loadlists.port_names import Route
from riverstow.loadlists.reading import open_load_list
from riverstow.loadlists.settings import ListSettings
from riverstow.voyage import Voyage

_NEVER_EDI = (".json", ".csv", ".html", ".xlsx", ".xls", ".pdf", ".md", ".log")
_TOLD = (
    "id", "length_ft", "weight_t", "high_cube", "reefer", "empty", "dangerous", "imdg_class", "un_number",
    "iso_code", "top_only", "over_height_m", "temperature_c",
)  # fmt: skip


@dataclass
class _Stay:
    """A box in one slot, from the departure on which it appears until the call at which it is gone."""

    listed: Listed
    first: int
    last: int


def read_bay_plans(voyage: Voyage, path: Path, settings: ListSettings) -> Listing:
    """A box's trip is the departures that show it, since terminals of one port share a UN/LOCODE."""
    files = [open_load_list(file, settings).complete() for file in _baplie_files(voyage, path)]
    departures, codes = _in_order(voyage, path, files)
    stays = _stays(departures)
    entries = [
        Entry(
            f"{Path(stay.listed.file).name}: {stay.listed.place}",
            voyage.vessel.slot_from_the_floor(stay.listed.row.slot or ""),
            {name: getattr(stay.listed.row, name) for name in _TOLD}
            | {"origin": voyage.ports[stay.first], "destination": voyage.ports[stay.last + 1]},
        )
        for stay in stays
    ]
    return Listing(path, entries, tuple(_trips_not_as_stated(voyage, codes, stays)))


def _baplie_files(voyage: Voyage, path: Path) -> list[Path]:
    """Other files are passed over, and so are other voyages' exports where this one's can be told by name."""
    try:
        files = sorted(path.iterdir()) if path.is_dir() else [path]
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    files = [file for file in files if file == path or _may_be_baplie(file)]
    own = [file for file in files if file.name.startswith(f"{safe_name(voyage.name)}.")]
    return own if len(own) == voyage.leg_count else files


def _may_be_baplie(file: Path) -> bool:
    if not file.is_file() or file.name.startswith((".", "~$")) or file.suffix.lower() in _NEVER_EDI:
        return False
    if file.suffix.lower() in (".edi", ".baplie"):
        return True
    try:
        return b"BAPLIE:" in read_bytes(file, MAX_VOYAGE_BYTES)[:4000].replace(b"\0", b"").upper()
    except InputError as error:
        raise error.within(file) from None


def _in_order(voyage: Voyage, path: Path, files: list[LoadList]) -> tuple[list[LoadList], list[str | None]]:
    """Each leg's bay plan, and what they call each port. Each leaves from where the last was bound for."""
    route, unused = Route(voyage.ports, voyage.locodes), [one for one in files if one.kind == "BAPLIE"]
    if len(unused) > voyage.leg_count:
        raise InputError(
            f"{path}: there are {len(unused)} BAPLIEs for {voyage.leg_count} departures. "
            "Put one for each departure in a folder of their own."
        )

    def may_be(code: str | None, call: int) -> bool:
        calls = route.calls(code)
        return code is None or call in calls or not (calls or voyage.ports[call] in voyage.locodes)

    arrivals = {one.bound_for for one in unused}
    ordered: list[LoadList] = []
    for leg, port in enumerate(voyage.ports[:-1]):
        reached = ordered[-1].bound_for if ordered else None
        fitting = [
            one
            for one in unused
            if may_be(one.sailed_from, leg)
            and may_be(one.bound_for, leg + 1)
            and (reached is None or one.sailed_from in (None, reached))
        ]
        if not fitting:
            others = "".join(f" {Path(one.file).name} leaves {one.sailed_from or '?'}." for one in unused[:3])
            raise InputError(
                f"{path}: no BAPLIE shows the ship leaving {port} for {voyage.ports[leg + 1]}. Give a folder "
                f"with one for each of the {voyage.leg_count} departures.{others}"
            )
        ordered.append(min(fitting, key=lambda one: leg == 0 and one.sailed_from in arrivals))
        unused = [one for one in unused if one is not ordered[-1]]
    return ordered, [*(one.sailed_from for one in ordered), ordered[-1].bound_for]


def _stays(departures: Sequence[LoadList]) -> list[_Stay]:
    stays: list[_Stay] = []
    aboard: dict[Hashable, _Stay] = {}
    for leg, departure in enumerate(departures):
        before, aboard, alike = aboard, {}, Counter[Hashable]()
        for one in departure.listed:
            if one.row.slot is None:
                raise InputError(f"{one.file}: {one.place}: a box on board needs its slot, as BBBRRTT.")
            alike[identity := _identity(one.row)] += 1
            if (stay := before.get(key := (identity, alike[identity]))) is None:
                stays.append(stay := _Stay(one, leg, leg))
            stay.listed, stay.last = max(stay.listed, one, key=lambda listed: listed.row.kg), leg
            aboard[key] = stay
    return stays


def _identity(row: Cargo) -> Hashable:
    """A numbered box may be weighed again on the way. The highest weight counts."""
    return row.slot, row.origin, row.destination, row.length_ft, row.id or row.kg


def _trips_not_as_stated(voyage: Voyage, codes: list[str | None], stays: list[_Stay]) -> Iterator[str]:
    route = Route(voyage.ports, voyage.locodes)
    shifted_to = {(stay.listed.row.id, stay.first): stay.listed.row.slot for stay in stays}
    for stay in stays:
        row, call = stay.listed.row, stay.last + 1
        if codes[call] not in (None, row.destination) and call not in route.calls(row.destination):
            slot = shifted_to.get((row.id, call)) if row.id else None
            fate = f"is shifted to {slot}" if slot else "leaves its slot"
            yield (
                f"{Path(stay.listed.file).name}: {row.label} in {row.slot} is bound for "
                f"{route.name(row.destination)}, but {fate} at {voyage.ports[call]}."
            )
