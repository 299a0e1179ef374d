"""Reads Riverstow's own slot list back, after it has been edited in a spreadsheet."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from riverstow.files.csv_text import unguarded
from riverstow.files.json_file import read_bytes
from riverstow.files.numbers import readings, slot_code, whole_number
from riverstow.files.spelling import fold
from riverstow.model.cargo import REFERENCES
from riverstow.model.limits import MAX_VOYAGE_BYTES
from riverstow.model.slots import Slot
from riverstow.model.voyage import Voyage
from riverstow.problems.errors import InputError, suggestion
from riverstow.problems.key_labels import labelled
from riverstow.problems.notice import Notice, within
from riverstow.readers.load_lists.port_names import Route
from riverstow.readers.load_lists.remarks import Remarks
from riverstow.readers.load_lists.settings import ListSettings
from riverstow.readers.load_lists.tabular.flags import says_no
from riverstow.readers.load_lists.tabular.headers import meaning
from riverstow.readers.load_lists.weights import USUAL_KG
from riverstow.readers.stowages.listing import ListedBox, Listing
from riverstow.readers.stowages.restow_rows import RestowRow, with_restows
from riverstow.readers.tables.layout import Table, Vocabulary, total_labels
from riverstow.readers.tables.opening import chosen_grids, sheets_of, source_of
from riverstow.readers.tables.units import MASS, amounts, with_unit

_Cells = dict[str, str]
"""This is one row, by the names of the slot list's columns."""

_PARTS = {"bay": 999, "row": 99, "tier": 99}
_FLAGS = ("high_cube", "reefer", "empty", "dangerous", "top_only", "must_load")
_TEXTS = ("id", "iso_code", "imdg_class", "un_number", *REFERENCES)
_NUMBERS = ("length_ft", "weight_kg", "over_height_m", "value")
_MOVES = ("action", "from", "to", "slot", "change", "restow_at", "restow_from")
_COLUMNS = {fold(name): name for name in (*_MOVES, *_PARTS, *_FLAGS, *_TEXTS, *_NUMBERS)}
_FROM_LOAD_LISTS = {"id": "id", "from": "from", "to": "to", "slot": "slot", "weight": "weight_kg"}
"""These fields may also be headed as in a load list."""
_ASHORE, _ABOARD, _RESTOW = ("leftashore", "leaveashore", "ashore"), ("load", "onboard", ""), "restow"


def read_slot_list(voyage: Voyage, path: Path, settings: ListSettings) -> Listing:
    """Returns the listed boxes. Columns may be in any order, and need only say which box stands where."""
    remarks, route = Remarks(), Route.of(voyage)
    entries, restows, keeps_a_plan = [], [], False
    try:
        for place, cells in _rows(read_bytes(path, MAX_VOYAGE_BYTES), settings, remarks):
            keeps_a_plan |= "change" in cells
            try:
                slot = _slot(cells)
                entry = ListedBox(
                    place, slot and voyage.vessel.grid_slot(slot), _trip(route, cells) | dict(_facts(cells))
                )
                if fold(cells.get("action", "")) == _RESTOW:
                    restows.append(_restow(voyage, route, entry, cells))
                else:
                    entries.append(entry)
            except InputError as error:
                remarks.refuse(place, *error.problems)
        if remarks.problems:
            raise InputError(*remarks.problems)
        entries = with_restows(voyage, entries, restows)
    except InputError as error:
        raise error.within(path) from None
    return Listing(path, entries, tuple(within(path, one) for one in remarks.warnings), keeps_a_plan)


def _rows(content: bytes, settings: ListSettings, remarks: Remarks) -> Iterator[tuple[str, _Cells]]:
    """Yields the place and the cells of each row that is not a total. A weight gets its unit."""
    for table in _tables(content, settings):
        columns = _columns(table)
        weights = [columns["weight_kg"]] if "weight_kg" in columns else []
        table.take_unit_columns(weights, MASS, table.rows)
        unit = (table.unit_over(weights[0], MASS) or MASS.in_titles(table.captions())) if weights else None
        for row in table.rows:
            cells = {name: row.at(position) for name, position in columns.items()}
            said = [cell for cell in cells.values() if cell]
            is_bare_sum = said == [cells.get("weight_kg")] and row is table.rows[-1]
            has_slot = bool(slot_code(cells.get("slot", "")) or cells.get("tier"))
            if unit and cells.get("weight_kg", "")[-1:].isdigit():
                cells["weight_kg"] = with_unit(cells["weight_kg"], unit)
            if not has_slot and (total_labels(row) or is_bare_sum or not said):
                continue
            if not has_slot and len(said) == 1 and len(said[0].split()) > 3:
                remarks.warn(table.grid.place(row.number), Notice("slot_list_row_skipped", cells=row.shown()))
            else:
                yield table.grid.place(row.number), cells


def _tables(content: bytes, settings: ListSettings) -> list[Table]:
    sheets, _ = sheets_of(source_of(content, settings.encoding), Vocabulary(_score, 2))
    grids, fitting = [one.grid for one in sheets], [one.grid for one in sheets if one.tables]
    # The option may be meant for the voyage's own load list.
    names = [name for name in settings.sheets if any(fold(name) == fold(one.sheet or "") for one in fitting)]
    chosen = chosen_grids(grids, fitting, names[:1], Notice("holds_slot_list"), "--sheet")
    if not (tables := [table for sheet in sheets if sheet.grid in chosen for table in sheet.tables]):
        raise InputError(Notice("slot_list_header_missing"))
    return tables


def _name(header: str) -> str | None:
    return _COLUMNS.get(fold(header)) or _FROM_LOAD_LISTS.get((meaning(header) or ("",))[0])


def _score(cells: list[str]) -> int:
    names = {_name(cell) for cell in cells if cell} - {None}
    return len(names) if "slot" in names or names >= _PARTS.keys() else 0


def _columns(table: Table) -> dict[str, int]:
    """Returns the position of each column. The slot list's own headers outrank those of a load list."""
    found: dict[str, list[tuple[int, int]]] = {}
    for heading in table.headings:
        if header := next(filter(_name, reversed(heading.names)), None):
            rank = -1 if fold(header) in _COLUMNS else (meaning(header) or ("", 0))[1]
            found.setdefault(_name(header) or "", []).append((rank, heading.position))
    for name, (best, *others) in ((name, sorted(own)) for name, own in found.items()):
        if others and others[0][0] == best[0]:
            raise InputError(Notice("slot_list_header_twice", header=name))
    return {name: min(own)[1] for name, own in found.items()}


def _restow(voyage: Voyage, route: Route, entry: ListedBox, cells: _Cells) -> RestowRow:
    port, lifted_from = unguarded(cells.get("restow_at", "")), cells.get("restow_from", "")
    if not route.calls(port):
        fix = suggestion(port, route.ports)
        raise InputError(Notice("restow_port_unknown", "restow_at", port=port, fix=fix))
    code = _slot_in("restow_from", lifted_from) if lifted_from else None
    return RestowRow(entry, route.name(port), code and voyage.vessel.grid_slot(code))


def _slot(cells: _Cells) -> str | None:
    action, slot = cells.get("action", ""), _position(cells)
    if fold(action) not in (*_ASHORE, *_ABOARD, _RESTOW):
        raise InputError(Notice("slot_list_action_unknown", "action", action=action))
    if slot and fold(action) in _ASHORE:
        raise InputError(Notice("ashore_with_slot", slot=slot))
    if not slot and fold(action) not in _ASHORE:
        raise InputError(Notice("listed_box_without_slot"))
    return slot


def _position(cells: _Cells) -> str | None:
    """Returns the slot from `slot`, or from bay, row and tier. Where both are given, they must agree."""
    parts = {name: _part(name, cells[name]) for name in _PARTS if cells.get(name)}
    if not (text := cells.get("slot")):
        if parts and (lacking := [name for name in _PARTS if name not in parts]):
            raise InputError(Notice("slot_part_missing", part=labelled(lacking[0])))
        return str(Slot(**parts)) if parts else None
    code = _slot_in("slot", text)
    if (other := Slot.parse(code)._replace(**parts)) != Slot.parse(code):
        raise InputError(Notice("slot_columns_disagree", slot=code, other=other))
    return code


def _slot_in(name: str, text: str) -> str:
    if (code := slot_code(str(whole_number(text, ".") or text)) or slot_code(text)) is None:
        raise InputError(Notice("slot_list_bad_slot", name, text=text))
    return code


def _part(name: str, text: str) -> int:
    if (number := whole_number(text)) is None or not 0 <= number <= _PARTS[name]:
        raise InputError(Notice("slot_part_out_of_range", name, text=text, most=_PARTS[name]))
    return number


def _trip(route: Route, cells: _Cells) -> dict[str, str]:
    ports = {}
    for column, field in (("from", "origin"), ("to", "destination")):
        if text := cells.get(column):
            ports[field] = text if route.calls(text) else unguarded(text)
            if not route.calls(ports[field]):
                fix = suggestion(text, route.ports)
                raise InputError(Notice("slot_list_port_unknown", column, port=text, fix=fix))
    trip = route.trip(*ports.values()) if len(ports) == 2 else map(route.name, ports.values())
    return dict(zip(ports, trip, strict=True))


def _facts(cells: _Cells) -> Iterator[tuple[str, Any]]:
    yield from ((name, unguarded(cells[name]) or None) for name in _TEXTS if name in cells)
    yield from ((name, not says_no(cells[name])) for name in _FLAGS if fold(cells.get(name, "")))
    for name in ("over_height_m", "value"):
        if name in cells:
            yield name, (float(_number(name, cells[name])) or None) if cells[name] else None
    if text := cells.get("length_ft"):
        yield "length_ft", int(_number("length_ft", text))
    if text := cells.get("weight_kg"):
        yield "weight_t", _kg(text) / 1000


def _kg(text: str) -> int:
    """Returns a weight in kg. Where the decimal mark or the unit is open, it takes what a box can weigh."""
    numbers, unit = amounts(text)
    weights = [
        round(one * MASS.sizes[its]) for one in numbers.values() for its in ([unit] if unit else ["kg", "t"])
    ]
    if not weights:
        raise InputError(Notice("slot_list_not_a_number", "weight_kg", text=text.removesuffix(" kg")))
    return min(weights, key=lambda kg: (kg not in USUAL_KG, abs(kg - USUAL_KG.start)))


def _number(name: str, text: str) -> Decimal:
    """Returns the number in a cell. In "1.200", the point is taken for a decimal mark."""
    if not (values := list(readings(text).values())):
        raise InputError(Notice("slot_list_not_a_number", name, text=text))
    return min(values)
