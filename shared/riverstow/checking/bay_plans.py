"""Following each box through a BAPLIE for each departure."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from riverstow.cargo import Cargo, Restow
from riverstow.checking.listing import Entry, Listing
from riverstow.errors import InputError
from riverstow.files.file_names import safe_name
from riverstow.files.json_file import read_bytes
from riverstow.limits import MAX_VOYAGE_BYTES
from riverstow.loadlists.load_list import Listed, LoadList
from riverstow.loadlists.port_names import Route
from riverstow.loadlists.reading import open_load_list
from riverstow.loadlists.settings import ListSettings
from riverstow.vessel import Vessel
from riverstow.voyage import Voyage

_NEVER_EDI = (".json", ".csv", ".html", ".xlsx", ".xls", ".pdf", ".md", ".log")
_TOLD = (
    "id", "length_ft", "weight_t", "high_cube", "reefer", "empty", "dangerous", "imdg_class", "un_number",
    "iso_code", "top_only", "over_height_m", "temperature_c",
)  # fmt: skip


@dataclass
class _Trip:
    """A box, from the departure on which it appears until the call at which it is gone."""

    listed: Listed
    first: int
    slots: list[str] = field(default_factory=list)
    """On each of its legs."""

    @property
    def end(self) -> int:
        return self.first + len(self.slots)


def read_bay_plans(voyage: Voyage, path: Path, settings: ListSettings) -> Listing:
    """A box's trip is the departures that show it, since terminals of one port share a UN/LOCODE."""
    files = [open_load_list(file, settings).complete() for file in _baplie_files(voyage, path)]
    departures, codes = _in_order(voyage, path, files)
    trips = _trips(voyage.vessel, departures)
    entries = [
        Entry(
            f"{Path(trip.listed.file).name}: {trip.listed.place}",
            trip.slots[0],
            {name: getattr(trip.listed.row, name) for name in _TOLD}
            | {"origin": voyage.ports[trip.first], "destination": voyage.ports[trip.end]},
            tuple(
                Restow(at=voyage.ports[call], slot=slot)
                for call, (before, slot) in enumerate(pairwise(trip.slots), trip.first + 1)
                if slot != before
            ),
        )
        for trip in trips
    ]
    return Listing(path, entries, tuple(_trips_not_as_stated(voyage, codes, trips)), shows_departures=True)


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


def _trips(vessel: Vessel, departures: Sequence[LoadList]) -> list[_Trip]:
    """Of boxes that nothing tells apart, those that can have kept their slots have."""
    trips: list[_Trip] = []
    for leg, departure in enumerate(departures):
        aboard: dict[Hashable, list[_Trip]] = defaultdict(list)
        for trip in (trip for trip in trips if trip.end == leg):
            aboard[_identity(trip.listed.row)].append(trip)
        in_place = {(identity, trip.slots[-1]) for identity, alike in aboard.items() for trip in alike}
        placed = [(one, _slot(vessel, one)) for one in departure.listed]
        for one, slot in sorted(placed, key=lambda box: (_identity(box[0].row), box[1]) not in in_place):
            if alike := aboard[_identity(one.row)]:
                trip = alike.pop(next((n for n, own in enumerate(alike) if own.slots[-1] == slot), 0))
            else:
                trips.append(trip := _Trip(one, leg))
            trip.listed = max(trip.listed, one, key=lambda listed: listed.row.kg)
            trip.slots.append(slot)
    return trips


def _slot(vessel: Vessel, one: Listed) -> str:
    try:
        if one.row.slot is None:
            raise InputError("a box on board needs its slot, as BBBRRTT.")
        return vessel.grid_slot(one.row.slot)
    except InputError as error:
        raise error.within(f"{one.file}: {one.place}") from None


def _identity(row: Cargo) -> Hashable:
    """A numbered box may be weighed again on the way. The highest weight counts."""
    kind = row.kg, row.high_cube, row.reefer, row.imdg_class, row.iso_code, row.bears_nothing
    return row.origin, row.destination, row.length_ft, row.id or kind


def _trips_not_as_stated(voyage: Voyage, codes: list[str | None], trips: list[_Trip]) -> Iterator[str]:
    route = Route(voyage.ports, voyage.locodes)
    for trip in trips:
        row, call = trip.listed.row, trip.end
        if codes[call] not in (None, row.destination) and call not in route.calls(row.destination):
            yield (
                f"{Path(trip.listed.file).name}: {row.label} in {row.slot} is bound for "
                f"{route.name(row.destination)}, but leaves the ship at {voyage.ports[call]}."
            )
