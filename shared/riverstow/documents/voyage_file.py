"""Reading and writing voyage and vessel files."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any

from riverstow.errors import InputError
from riverstow.files.atomic import write_atomically
from riverstow.files.json_file import holds_json_object, parse_json, read_bytes
from riverstow.files.json_layout import laid_out
from riverstow.limits import MAX_VOYAGE_BYTES, MAX_WARNING_LENGTH, MAX_WARNINGS
from riverstow.loadlists.box_numbers import check_digit_warnings
from riverstow.loadlists.load_list import InputWarning, Listed, LoadList
from riverstow.loadlists.port_names import port_key
from riverstow.loadlists.reading import json_rows, open_load_list
from riverstow.loadlists.settings import ListFile, ListSettings
from riverstow.loadlists.typed_keys import tidied
from riverstow.loadlists.voyage_parts import as_booked, assembled
from riverstow.pins import pin_problems
from riverstow.spelling import clean
from riverstow.validation import validated
from riverstow.vessel import Vessel
from riverstow.voyage import Voyage
from riverstow.water_levels import gauge_key

FilePath = str | PathLike[str]
Warn = Callable[[str], None]


def read_vessel(path: FilePath, *, encoding: str | None = None, warn: Warn | None = None) -> Vessel:
    """Reads a vessel file, or the vessel that a voyage file spells out. Raises InputError for bad input.

    Warnings on the tables that it names go as in `read_voyage`.
    """
    try:
        data = tidied(parse_json(read_bytes(Path(path), MAX_VOYAGE_BYTES), encoding))
        is_voyage = isinstance(data, dict) and isinstance(data.get("vessel"), dict) and "ports" in data
        vessel = _with_tables(
            data["vessel"] if is_voyage else data, Path(path).parent, encoding, warn or _issue
        )
        return validated(Vessel, vessel)
    except InputError as error:
        raise error.within(path) from None


def read_voyage(
    path: FilePath,
    *,
    vessel: Vessel | FilePath | None = None,
    ports: Sequence[str] | None = None,
    locodes: Mapping[str, str] | None = None,
    on_board: FilePath | None = None,
    from_port: str | None = None,
    settings: ListSettings | None = None,
    warn: Warn | None = None,
    refuse_unplaceable: bool = False,
    gauges: Mapping[str, float] | None = None,
    restows: bool = False,
) -> Voyage:
    """Reads a voyage, and the files that it points to. Raises InputError for bad input.

    With `vessel` and `ports`, `path` may be a load list; for a voyage file they replace its own.
    `on_board` is a bay plan of the cargo on board at the first port, or at `from_port`.
    Each warning is passed to `warn`; without it, each is issued as an InputWarning.
    `refuse_unplaceable` makes an error, by its row, of each box that this ship can never take.
    `gauges` are water levels in metres, which replace the voyage's own readings of the same gauges.
    With `restows`, a pin is not refused for cargo on board that could make way.
    """
    reader = _VoyageReader(Path(path), settings or ListSettings(), refuse_unplaceable, gauges or {}, restows)
    given = {"vessel": vessel, "ports": ports, "locodes": locodes}
    voyage = reader.read({key: value for key, value in given.items() if value}, on_board, from_port)
    for warning in reader.warnings:
        (warn or _issue)(warning)
    return voyage


def write_voyage(voyage: Voyage, path: FilePath) -> None:
    write_atomically(Path(path), laid_out(voyage))


def _issue(warning: str) -> None:
    warnings.warn(warning, InputWarning, stacklevel=3)


def _with_tables(vessel: Any, folder: Path, encoding: str | None, warn: Warn) -> Any:
    from riverstow.book.pointers import with_tables

    return with_tables(vessel, folder, encoding, warn)


def _without_idle_gauges(voyage: Voyage) -> Voyage:
    """One table serves a whole night, and each voyage keeps only the readings that bear on it."""
    if not voyage.gauges:
        return voyage
    used = {gauge_key(shoal.gauge) for leg in voyage.legs for shoal in leg.shoals}
    used |= {gauge_key(bridge.gauge) for leg in voyage.legs for bridge in leg.bridges if bridge.gauge}
    readings = {name: metres for name, metres in voyage.gauges.items() if gauge_key(name) in used}
    return voyage.model_copy(update={"gauges": readings})


class _VoyageReader:
    def __init__(
        self,
        path: Path,
        settings: ListSettings,
        refuse_unplaceable: bool,
        gauges: Mapping[str, float],
        restows: bool,
    ) -> None:
        self.path, self.file, self.settings = path, str(path), settings
        self.refuse_unplaceable, self.gauges, self.restows = refuse_unplaceable, gauges, restows
        self.problems: list[str] = []
        self.warnings: list[str] = []
        self.warn = self.warnings.append
        self.lists: list[Path] = []

    def read(self, given: dict[str, Any], on_board: FilePath | None, from_port: str | None) -> Voyage:
        try:
            voyage = _without_idle_gauges(self._voyage(given, on_board, from_port))
            if not self.problems:
                return self._with_warnings(voyage) if self.lists and self.warnings else voyage
        except InputError as error:
            self.problems += error.problems
        lead = f"{self.file}: "
        raise InputError(*(lead + problem.removeprefix(lead) for problem in self.problems))

    def _with_warnings(self, voyage: Voyage) -> Voyage:
        """A plan travels, so the warnings that it keeps name files without their folders."""
        kept = self.warnings
        for path in (self.path, *self.lists):
            kept = [warning.replace(f"{path}: ", f"{path.name}: ", 1) for warning in kept]
        kept = [clean(one.encode(errors="replace").decode()) for one in (*voyage.warnings, *kept)]
        kept = [one[:MAX_WARNING_LENGTH] for one in dict.fromkeys(kept)]
        if (more := len(kept) - MAX_WARNINGS + 1) > 1:
            kept[-more:] = [f"{more:,} more warnings are not kept here. riverstow cargo shows them all."]
        return voyage.model_copy(update={"warnings": tuple(kept)})

    def _voyage(self, given: dict[str, Any], on_board: FilePath | None, from_port: str | None) -> Voyage:
        content = read_bytes(self.path, MAX_VOYAGE_BYTES)
        may_be_list = self.path.suffix.lower() != ".json" or {"vessel", "ports"} <= given.keys()
        if holds_json_object(content) or not may_be_list:
            data = self._with_readings(parse_json(content, self.settings.encoding))
            if not (given or on_board or from_port) and (voyage := self._plain(data)):
                return voyage
            frame = self._frame(data, given)
            pointed = frame.pop("on_board", None)
            booked = self._booked(frame.pop("cargo", None), frame)
        else:
            frame, pointed = self._frame_for_list(given), None
            booked = as_booked(self._opened(self.path, self.settings, content), frame, self.warn)
        aboard = None
        if on_board:
            aboard = self._opened(Path(on_board), self.settings.model_copy(update={"load_port": None}))
        elif pointed is not None:
            aboard = self._pointed_to("on_board", pointed)
        return assembled(
            frame,
            booked,
            aboard,
            from_port,
            self.file,
            self.warn,
            refuse_unplaceable=self.refuse_unplaceable,
            restows=self.restows,
        )

    def _with_readings(self, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        if isinstance(own := data.get("gauges", {}), str):
            from riverstow.book import read_gauges

            own = read_gauges(self.path.parent / own.strip(), warn=self._warn_of_table)
        if not isinstance(own, dict) or not (own or self.gauges):
            return data
        replaced = set(map(gauge_key, self.gauges))
        readings = {name: metres for name, metres in own.items() if gauge_key(name) not in replaced}
        return data | {"gauges": readings | dict(self.gauges)}

    def _plain(self, data: object) -> Voyage | None:
        """The quick way, for a voyage that is complete and typed exactly."""
        if isinstance(data, dict) and isinstance(data.get("cargo"), list):
            with suppress(InputError):
                voyage = validated(Voyage, {"name": self._name} | data)
                if voyage.vessel.first_deck_tier and any(row.slot or row.pin for row in voyage.cargo):
                    return None
                self.problems += pin_problems(voyage, restows=self.restows) + (
                    voyage.refusals() if self.refuse_unplaceable else []
                )
                rows = enumerate(voyage.cargo)
                self._check_digits([Listed(row, f"cargo[{index}]") for index, row in rows if row.id])
                return voyage
        return None

    @property
    def _name(self) -> str:
        return "".join(filter(str.isprintable, self.path.stem)).strip()[:200] or "voyage"

    def _warn_of_table(self, warning: str) -> None:
        """Like a list's, it stays with the voyage."""
        self.lists.append(Path(warning.partition(": ")[0]))
        self.warn(warning)

    def _check_digits(self, rows: Sequence[Listed]) -> None:
        for warning in check_digit_warnings(rows):
            self.warn(f"{self.file}: {warning}")

    def _frame(self, data: object, given: dict[str, Any]) -> dict[str, Any]:
        frame: dict[str, Any] = tidied(data)
        if isinstance(frame, list):
            raise InputError(
                "the top level: a voyage should be an object. For a list, give --vessel and --ports."
            )
        if not isinstance(frame, dict):
            validated(Voyage, frame)
        if "voyage" in frame and "status" in frame:
            raise InputError("this is a plan, not a voyage. Give the voyage file.")
        if "bays" in frame and "ports" not in frame:
            raise InputError("this is a vessel, not a voyage. Give it with --vessel, beside a load list.")
        for key in ("vessel", "ports"):
            if key in given and key in frame:
                self.warn(f"{self.file}: --{key} replaces the file's own {key}.")
        if isinstance(own := frame.get("locodes"), dict):
            replaced = {port_key(port) for port in given.get("locodes", ())}
            kept = {port: code for port, code in own.items() if port_key(port) not in replaced}
            given = given | {"locodes": kept | dict(given.get("locodes", {}))}
        if "vessel" not in given and isinstance(frame.get("vessel"), str):
            given = given | {"vessel": self.path.parent / frame["vessel"].strip()}
        elif "vessel" in frame and "vessel" not in given:
            frame["vessel"] = _with_tables(
                frame["vessel"], self.path.parent, self.settings.encoding, self._warn_of_table
            )
        return {"name": self._name} | frame | self._read_in(given)

    def _frame_for_list(self, given: dict[str, Any]) -> dict[str, Any]:
        if missing := [f"--{key}" for key in ("vessel", "ports") if key not in given]:
            raise InputError(
                f"this is not a voyage in JSON. To plan a load list, give {' and '.join(missing)}, as in: "
                "--vessel ship.json --ports Chongqing,Wuhan,Shanghai"
            )
        return {"name": self._name} | self._read_in(given)

    def _read_in(self, given: dict[str, Any]) -> dict[str, Any]:
        readers: dict[str, Callable[[Any], Any]] = {
            "vessel": lambda one: (
                one
                if isinstance(one, Vessel)
                else read_vessel(one, encoding=self.settings.encoding, warn=self._warn_of_table)
            ),
            "ports": lambda ports: ports if isinstance(ports, str) else list(ports),
            "locodes": dict,
        }
        return {key: readers[key](value) for key, value in given.items()}

    def _booked(self, cargo: object, frame: dict[str, Any]) -> Sequence[Listed]:
        if isinstance(cargo, str | dict):
            return as_booked(self._pointed_to("cargo", cargo), frame, self.warn)
        try:
            rows = json_rows(cargo, self.file)
        except InputError:
            # The whole voyage's problems, so that those of its vessel are reported with those of its rows.
            validated(Voyage, frame if cargo is None else frame | {"cargo": cargo})
            raise
        self._check_digits(rows)
        return rows

    def _opened(self, path: Path, settings: ListSettings, content: bytes | None = None) -> LoadList:
        found = open_load_list(path, settings, content)
        self.lists.append(path)
        self.problems += found.problems
        for warning in found.warnings:
            self.warn(warning)
        return found

    def _pointed_to(self, key: str, value: object) -> LoadList:
        try:
            source = validated(ListFile, value if isinstance(value, dict) else {"file": value})
        except InputError as error:
            raise InputError(*(f"{key}.{problem}" for problem in error.problems)) from None
        return self._opened(self.path.parent / source.file.strip(), source.over(self.settings))
