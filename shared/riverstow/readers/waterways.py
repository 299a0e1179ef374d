"""Reads a waterway from a JSON file, or from a spreadsheet with a row for each place, shoal and bridge."""

from collections.abc import Iterator
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from riverstow.files.json_file import holds_json_object, parse_json, read_bytes
from riverstow.files.numbers import readings
from riverstow.files.spelling import fold
from riverstow.model.fields import Record
from riverstow.model.limits import MAX_VOYAGE_BYTES
from riverstow.model.water_levels import MAX_KM, Bridge, Shoal
from riverstow.model.waterway import Waterway, WaterwayPlace
from riverstow.problems.errors import InputError
from riverstow.problems.key_labels import labelled
from riverstow.problems.notice import Notice, Place, within
from riverstow.problems.validation import validated
from riverstow.readers import lexicon
from riverstow.readers.tables.grid import Grid, Row
from riverstow.readers.tables.layout import Vocabulary
from riverstow.readers.tables.opening import sheets_of, source_of

_FIGURES = ("km", "plus_m", "clearance_m", "at_reading_m")
_KINDS: dict[str, type[Record]] = {"place": WaterwayPlace, "shoal": Shoal, "bridge": Bridge}


def read_waterway(path: str | PathLike[str], *, encoding: str | None = None) -> Waterway:
    """Reads a waterway from JSON, CSV, Excel or ODS. Raises InputError for bad input."""
    try:
        return waterway_in(read_bytes(Path(path), MAX_VOYAGE_BYTES), Path(path).stem, encoding)
    except InputError as error:
        raise error.within(Place(str(path), file=str(path))) from None


def waterway_in(content: bytes, name: str, encoding: str | None = None) -> Waterway:
    """Returns the waterway in a file's bytes. It gets `name` unless it has one of its own."""
    if holds_json_object(content):
        return validated(Waterway, {"name": name} | parse_json(content, encoding))
    sheets, _ = sheets_of(source_of(content, encoding), Vocabulary(_score, enough=2))
    places: dict[str, Record] = {}
    found: dict[str, list[Record]] = {"shoal": [], "bridge": []}
    problems: list[str] = []
    for grid in (sheet.grid for sheet in sheets):
        for row, columns in _rows(grid):
            try:
                kind, own, record = _entry(row, columns)
                if kind != "place":
                    found[kind].append(record)
                elif places.setdefault(own, record) != record:
                    raise InputError(Notice("waterway_place_twice", name=own))
            except InputError as error:
                problems += error.within(_place(grid, row)).problems
    if problems or not places:
        raise InputError(*problems or [Notice("waterway_without_places")])
    parts = {"places": places, "shoals": found["shoal"], "bridges": found["bridge"]}
    return validated(Waterway, {"name": name} | parts)


def with_waterway_codes(frame: dict[str, Any]) -> dict[str, Any]:
    """Returns a voyage's data with its waterway's codes, by which a list may name the ports."""
    ports = frame.get("ports")
    if frame.get("waterway") is None or not isinstance(ports, list | tuple):
        return frame
    try:
        waterway = validated(Waterway, frame["waterway"])
    except InputError as error:
        raise InputError(*(within(("waterway",), one, ".") for one in error.problems)) from None
    frame = frame | {"waterway": waterway}
    for key, kind in (("locodes", "locode"), ("terminals", "terminal")):
        if isinstance(own := frame.get(key, {}), dict):
            given = set(map(fold, own))
            calls = [port for port in ports if isinstance(port, str) and fold(port) not in given]
            frame[key] = waterway.codes(calls, kind) | own
    return frame


@cache
def _meanings(section: str) -> dict[str, str]:
    return {fold(word): key for key in lexicon.keys(section) for word in lexicon.words(section, key)}


def _score(cells: list[str]) -> int:
    return len({_meanings("waterway_headers").get(fold(cell)) for cell in cells} - {None})


def _place(grid: Grid, row: Row) -> Place:
    label = grid.place(row.number)
    return Place(
        Notice("listed", items=[grid.sheet, label]) if grid.sheet else label, sheet=grid.sheet, row=row.number
    )


def _rows(grid: Grid) -> Iterator[tuple[Row, list[str | None]]]:
    """Yields each row beneath a header, with the field of each column. Only a title may stand above."""
    columns: list[str | None] = []
    for row in grid.rows():
        fields = [_meanings("waterway_headers").get(fold(cell)) for cell in row.cells]
        if "km" in fields and _score(row.cells) > 1:
            columns = fields
            for cell, field in zip(row.cells, fields, strict=True):
                if cell and field != "remark" and (field is None or fields.count(field) > 1):
                    known = lexicon.keys("waterway_headers")
                    raise InputError(Notice("waterway_column", _place(grid, row), header=cell, known=known))
        elif columns:
            yield row, columns
        elif sum(map(bool, row.cells)) > 1:
            raise InputError(Notice("waterway_without_header", _place(grid, row), cells=row.shown()))


def _entry(row: Row, columns: list[str | None]) -> tuple[str, str, Record]:
    """Returns a row's kind, name and record. Without a kind, the cells that are filled tell what it is."""
    cells: dict[str, Any] = {}
    for position, cell in enumerate(row.cells):
        field = columns[position] if position < len(columns) else None
        if cell and field is None:
            raise InputError(Notice("waterway_cell_without_header", text=cell))
        if cell and field and field != "remark":
            cells[field] = _figure(field, cell) if field in _FIGURES else str(cell)
    kind = "bridge" if "clearance_m" in cells else "shoal" if cells.keys() & {"plus_m", "gauge"} else "place"
    if typed := cells.pop("kind", None):
        if fold(typed) not in _meanings("waterway_kinds"):
            raise InputError(Notice("waterway_kind", text=typed))
        kind = _meanings("waterway_kinds")[fold(typed)]
    if missing := [key for key in ("km", "name")[: 1 if kind == "shoal" else 2] if key not in cells]:
        raise InputError(Notice("waterway_cell_empty", kind=labelled(kind), fields=[*map(labelled, missing)]))
    if "locode" in cells:
        cells["locode"] = cells["locode"].replace(" ", "").upper()
    name = cells.pop("name") if kind == "place" else ""
    return kind, name, validated(_KINDS[kind], cells)


def _figure(field: str, cell: str) -> float:
    """Returns a number with either decimal mark. "546,300" is 546.3, since no river is that long."""
    if not (values := readings(cell).values()):
        raise InputError(Notice("waterway_figure", field=field, text=cell))
    if field == "km" and len({one for one in values if abs(one) <= MAX_KM}) > 1:
        raise InputError(Notice("waterway_km_in_doubt", text=cell))
    value = float(min(values, key=abs))
    if field != "km" and abs(value) > 100:
        raise InputError(Notice("waterway_not_metres", field=field, text=cell))
    return value
