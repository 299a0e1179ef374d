"""Reading our slot list back, after a spreadsheet has had it."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from riverstow.checking.listing import Entry, Listing
from riverstow.errors import InputError, suggestion
from riverstow.files.decoding import decode
from riverstow.files.json_file import read_bytes
from riverstow.limits import MAX_VOYAGE_BYTES
from riverstow.loadlists.numbers import readings, slot_code, whole_number
from riverstow.loadlists.port_names import Route
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.tables.delimited import read_delimited
from riverstow.loadlists.tables.flags import says_no
from riverstow.loadlists.tables.grid import Grid
from riverstow.slots import Slot
from riverstow.spelling import fold, quoted
from riverstow.voyage import Voyage

_Cells = dict[str, str]
"""A row, by the names of the slot list's columns."""

_PARTS = {"bay": 999, "row": 99, "tier": 99}
_FLAGS = ("high_cube", "reefer", "empty", "dangerous", "top_only", "must_load")
_TEXTS = ("id", "iso_code", "imdg_class", "un_number")
_NUMBERS = ("length_ft", "weight_kg", "over_height_m", "value")
_COLUMNS = {
    fold(name): name
    for name in ("action", "from", "to", "slot", "change", *_PARTS, *_FLAGS, *_TEXTS, *_NUMBERS)
}
_ASHORE, _ABOARD = ("leftashore", "leaveashore", "ashore"), ("load", "onboard", "")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_slot_table(voyage: Voyage, path: Path, settings: ListSettings) -> Listing:
    """Columns may be in any order. Those that say where a box stands, and which it is, are enough."""
    remarks, route, entries = Remarks(), Route(voyage.ports, voyage.locodes), []
    try:
        grid, top = _table(read_bytes(path, MAX_VOYAGE_BYTES), settings)
        columns = _columns(grid.rows[top])
    except InputError as error:
        raise error.within(path) from None
    for number, row in enumerate(grid.rows[top + 1 :], top + 2):
        cells = {name: row[index] if index < len(row) else "" for name, index in columns.items()}
        if any(cells.values()) and not _is_header(row):
            try:
                slot = _slot(cells)
                told = _trip(route, cells) | dict(_facts(cells))
                entries.append(Entry(f"row {number}", slot and voyage.vessel.slot_from_the_floor(slot), told))
            except InputError as error:
                remarks.refuse(f"row {number}", *error.problems)
    if remarks.problems:
        raise InputError(*remarks.problems).within(path)
    return Listing(path, entries, keeps_a_plan="change" in columns)


def _table(content: bytes, settings: ListSettings) -> tuple[Grid, int]:
    """The sheet that holds the list, and the index of its header."""
    if content.startswith(_WORKBOOKS):
        from riverstow.loadlists.tables.workbook import read_workbook

        grids = read_workbook(content)
        grids = [one for one in grids if one.sheet in settings.sheets] or [g for g in grids if not g.hidden]
    else:
        grids = [read_delimited(decode(content, settings.encoding)[0], lambda row: len(_names(row)))]
    headers = [
        (grid, next((n for n, row in enumerate(grid.rows) if _is_header(row)), None)) for grid in grids
    ]
    tables = [(grid, top) for grid, top in headers if top is not None]
    if not tables:
        raise InputError(
            'no row names the columns of a slot list: "slot", or "bay", "row" and "tier". Give the list that '
            "riverstow export --format csv writes, or a folder of BAPLIEs."
        )
    if len(tables) > 1:
        sheets = " and ".join(quoted(grid.sheet or "") for grid, _ in tables)
        raise InputError(f"the sheets {sheets} each hold a slot list. Name one with --sheet.")
    return tables[0]


def _names(row: list[str]) -> list[str]:
    return [_COLUMNS[name] for name in map(fold, row) if name in _COLUMNS]


def _is_header(row: list[str]) -> bool:
    names = set(_names(row))
    return len(names) > 1 and ("slot" in names or names >= _PARTS.keys())


def _columns(header: list[str]) -> dict[str, int]:
    names = _names(header)
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f'two columns are headed "{twice[0]}". Rename or delete one.')
    return {_COLUMNS[name]: index for index, name in enumerate(map(fold, header)) if name in _COLUMNS}


def _slot(cells: _Cells) -> str | None:
    action, slot = cells.get("action", ""), _position(cells)
    if fold(action) not in (*_ASHORE, *_ABOARD):
        raise InputError(f'action: {quoted(action)} should be "load", "on board" or "left ashore".')
    if slot and fold(action) in _ASHORE:
        raise InputError(f'the box is left ashore but has the slot {slot}. Clear it, or write "load".')
    if not slot and fold(action) in _ABOARD:
        raise InputError('the box has no slot. Give it one, or write "left ashore" under action.')
    return slot


def _position(cells: _Cells) -> str | None:
    """From `slot`, or from bay, row and tier. Where both are given, neither outranks the other."""
    parts = {name: _part(name, cells[name]) for name in _PARTS if cells.get(name)}
    if not (text := cells.get("slot")):
        if parts and (lacking := [name for name in _PARTS if name not in parts]):
            raise InputError(f"there is no slot, and no {lacking[0]}. Give one or the other.")
        return str(Slot(**parts)) if parts else None
    if (code := slot_code(str(whole_number(text, ".") or text)) or slot_code(text)) is None:
        raise InputError(f"slot: {quoted(text)} should be BBBRRTT, such as 0050202.")
    if (other := Slot.parse(code)._replace(**parts)) != Slot.parse(code):
        raise InputError(
            f"slot {code} disagrees with the bay, row and tier columns, which give {other}. "
            "Make them agree, or clear one."
        )
    return code


def _part(name: str, text: str) -> int:
    if (number := whole_number(text)) is None or not 0 <= number <= _PARTS[name]:
        raise InputError(f"{name}: {quoted(text)} should be a whole number from 0 to {_PARTS[name]}.")
    return number


def _trip(route: Route, cells: _Cells) -> dict[str, str]:
    ports = {}
    for column, field in (("from", "origin"), ("to", "destination")):
        if text := cells.get(column):
            ports[field] = text if route.calls(text) else _unguarded(text)
            if not route.calls(ports[field]):
                fix = suggestion(text, route.ports)
                raise InputError(f"{column}: {quoted(text)} is not a port of this voyage.{fix}")
    trip = route.trip(*ports.values()) if len(ports) == 2 else map(route.name, ports.values())
    return dict(zip(ports, trip, strict=True))


def _unguarded(text: str) -> str:
    """Without the apostrophes that keep a spreadsheet from running text as a formula."""
    return re.sub(r"(?:^|(?<=;))'(?=\s*[-=+@＝＋－＠])", "", text)


def _facts(cells: _Cells) -> Iterator[tuple[str, Any]]:
    yield from ((name, _unguarded(cells[name]) or None) for name in _TEXTS if name in cells)
    yield from ((name, not says_no(cells[name])) for name in _FLAGS if fold(cells.get(name, "")))
    for name in ("over_height_m", "value"):
        if name in cells:
            yield name, (float(_number(name, cells[name], min)) or None) if cells[name] else None
    if text := cells.get("length_ft"):
        yield "length_ft", int(_number("length_ft", text, min))
    if text := cells.get("weight_kg"):
        yield "weight_t", round(_number("weight_kg", text, max)) / 1000


def _number(name: str, text: str, choose: Callable[[list[Decimal]], Decimal]) -> Decimal:
    """`choose` settles "16.800", which is a weight with a thousands mark or a length with decimals."""
    if not (values := list(readings(text).values())):
        raise InputError(f"{name}: {quoted(text)} should be a number.")
    return choose(values)
