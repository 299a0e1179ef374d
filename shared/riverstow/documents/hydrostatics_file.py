"""A hydrostatic table in a CSV file or a workbook, which a vessel's hull may point to."""

import re
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from riverstow.errors import InputError
from riverstow.files.decoding import decode
from riverstow.files.json_file import read_bytes
from riverstow.hull import Hydrostatics
from riverstow.limits import MAX_VOYAGE_BYTES
from riverstow.loadlists.numbers import MARKS, readings
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.tables.cell_errors import is_error
from riverstow.loadlists.tables.delimited import read_delimited
from riverstow.loadlists.tables.grid import WORKBOOK_MARKS, Grid
from riverstow.loadlists.tables.headers import header_words
from riverstow.loadlists.tables.sections import Row
from riverstow.spelling import quoted
from riverstow.validation import validated

_METRES: dict[str, Decimal | int] = {"": 1, "m": 1, "cm": Decimal("0.01"), "mm": Decimal("0.001")}
# For each column: what its header begins with, and what may follow as its unit.
_COLUMNS: dict[str, tuple[str, dict[str, Decimal | int]]] = {
    "displacement_t": (
        "displacement|displ|disp|deplacement|waterverplaatsing|verdrae?ngung|δ|排水量",
        {"": 1, "t": 1, "mt": 1, "ton": 1, "tons": 1, "tonnes": 1, "吨": 1, "kg": Decimal("0.001")},
    ),
    "draught_m": ("(?:mean )?(?:draught|draft)|diepgang|tiefgang|tirant d eau|t|d|吃水", _METRES),
    "km_m": ("km ?t?|横稳心高度?", _METRES),
    "lcb_m": ("lcb|xb|浮心纵向位置", _METRES),
    "lcf_m": ("lcf|xf|漂心纵向位置", _METRES),
    "mct_tm_per_cm": (
        "(?:mct|mtc|etm)(?: ?1 ?cm|c)?|每厘米纵倾力矩",
        {
            "": 1,
            "tm": 1,
            "tmcm": 1,
            "tmpercm": 1,
            "mtcm": 1,
            "tmm": Decimal("0.01"),
            "tmperm": Decimal("0.01"),
        },
    ),
}
_DEEPEST_M = 30

_Found = dict[str, tuple[int, Decimal | int]]
"""By field, the position of its column and what its unit is multiplied by."""


def read_hydrostatics(path: Path, encoding: str | None) -> list[Hydrostatics]:
    """Figures are rounded to three decimals. Raises InputError with each bad row."""
    columns, rows = _table(_grids(read_bytes(path, MAX_VOYAGE_BYTES), encoding))
    remarks, table = Remarks(), {}
    mark = _decimal_mark(columns, rows)
    for row in rows:
        try:
            table[f"row {row.number}"] = validated(Hydrostatics, _figures(row, columns, mark))
        except InputError as error:
            remarks.refuse(f"row {row.number}", *error.problems)
    for (_, before), (place, after) in pairwise(table.items()):
        for key in ("displacement_t", "draught_m"):
            if (own := getattr(after, key)) <= (last := getattr(before, key)):
                remarks.refuse(place, f"{key}: {own:g} follows {last:g}. The table must rise.")
    if remarks.problems:
        raise InputError(*remarks.problems)
    return list(table.values())


def _grids(content: bytes, encoding: str | None) -> list[Grid]:
    if content.startswith(WORKBOOK_MARKS):
        from riverstow.loadlists.tables.workbook import read_workbook

        return [grid for grid in read_workbook(content) if not grid.hidden]
    return [read_delimited(decode(content, encoding)[0], lambda cells: len(_columns(cells)))]


def _columns(headers: list[str]) -> _Found:
    """A header with an unknown unit or datum, such as "LCB from AP", is none."""
    found: _Found = {}
    for position, words in enumerate(map(header_words, headers)):
        for field, (name, units) in _COLUMNS.items():
            match = re.fullmatch(rf"(?:{name})(?: (?:in )?(.*))?", words)
            if match and (unit := (match[1] or "").replace(" ", "")) in units:
                found.setdefault(field, (position, units[unit]))
    return found


def _table(grids: list[Grid]) -> tuple[_Found, list[Row]]:
    """The columns, and the rows beneath them that hold any figure. Units may have a row of their own."""
    headers = [
        (len(_columns(cells)), grid, top) for grid in grids for top, cells in enumerate(grid.rows[:100])
    ]
    if len({grid.sheet for count, grid, _ in headers if count == len(_COLUMNS)}) > 1:
        raise InputError("several sheets hold a hydrostatic table. Keep one, or hide the others.")
    _, grid, top = max(headers, key=lambda one: one[0], default=(0, Grid([[]]), 0))
    header, *rows = (Row(number, cells) for number, cells in enumerate(grid.rows[top:], top + 1))
    if rows and not any(map(readings, rows[0].cells)):
        units = [rows[0].at(position) * (cell not in _COLUMNS) for position, cell in enumerate(header.cells)]
        header = Row(0, [f"{cell} {unit}" for cell, unit in zip(header.cells, units, strict=True)])
    columns = _columns(header.cells)
    if lacking := [field for field in _COLUMNS if field not in columns]:
        raise InputError(
            f"no column for {', '.join(lacking)} among {header.shown() or 'nothing'}. Use those headers; "
            "lcb_m and lcf_m are metres forward of midships."
        )
    for position, cell in enumerate(header.cells):
        for field in (field for field in _columns([cell]) if columns[field][0] != position):
            raise InputError(f"two columns give {field}; the second is {quoted(cell)}. Keep one.")
    cells = {row.number: [row.at(position) for position, _ in columns.values()] for row in rows}
    return columns, [
        row for row in rows if any(readings(_signed(one)) or is_error(one) for one in cells[row.number])
    ]


def _signed(cell: str) -> str:
    return cell.replace("−", "-") if "−" in cell else cell


def _decimal_mark(columns: _Found, rows: list[Row]) -> str:
    """The mark that reads the most cells, and makes the draughts those of a ship."""
    position, scale = columns["draught_m"]

    def merit(mark: str) -> tuple[int, int]:
        cells = (readings(_signed(row.at(at))) for row in rows for at, _ in columns.values())
        draughts = (readings(row.at(position)).get(mark, Decimal("inf")) * scale for row in rows)
        return sum(mark in cell for cell in cells), sum(draught < _DEEPEST_M for draught in draughts)

    return max(MARKS, key=merit)


def _figures(row: Row, columns: _Found, mark: str) -> dict[str, float]:
    figures = {}
    for field, (position, scale) in columns.items():
        if (number := readings(_signed(cell := row.at(position))).get(mark)) is None:
            fault = (
                "a spreadsheet error" if is_error(cell) else f'not a number with the decimal mark "{mark}"'
            )
            raise InputError(f"{field}: {quoted(cell)} is {fault}. Correct it.")
        figures[field] = round(float(number * scale), 3)
    return figures
