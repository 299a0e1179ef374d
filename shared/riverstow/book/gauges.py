"""A table of gauges: the name of each, and its reading."""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from riverstow.book.figures import Figure, FigureTable, check_fields, explained, named_headings
from riverstow.book.settings import TableSettings
from riverstow.errors import InputError
from riverstow.files.json_file import read_bytes
from riverstow.limits import MAX_METRES, MAX_VOYAGE_BYTES
from riverstow.loadlists.account import Account, Page, passed_over
from riverstow.loadlists.load_list import InputWarning
from riverstow.loadlists.tabular.headers import header_words
from riverstow.spelling import fold, quoted
from riverstow.tables.grid import Grid, Row
from riverstow.tables.layout import Table, Vocabulary, is_figure, total_labels
from riverstow.tables.opening import chosen_grids, sheets_of, source_of
from riverstow.tables.units import LENGTH
from riverstow.water_levels import gauge_key

LABELS = {"gauge": "name of the gauge", "reading_m": "reading"}

_NOT_TODAYS = (
    r"forecast|vorhers|verwacht|previs|yesterday|gestern|vortag|gister|chang|diff|trend|tend|预|涨|警"
)
_HEADERS = {
    "reading_m": r"reading|level|stand\b|waterhoogte|hauteur|niveau|\bcote\b|height|value"
    r"|wert\b|waarde|水位$|水位 "
    r"|^(?:w|h|pegel|gauge|peil) (?:in )?[cdm]?m$",
    "gauge": r"gauge|gage|pegel|station|peilschaal|meetpunt|locat|echelle|\bname?\b|\bnaam"
    r"|\bnom\b|\bort\b|place|站",
}
_DATE = re.compile(r"[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{2,4}")
_HIGHEST_BARE_M = 20
_UNIT_FIX = 'Write the unit in the header, as in "Reading (cm)".'


def read_gauges(
    path: str | PathLike[str],
    settings: TableSettings | None = None,
    warn: Callable[[str], None] | None = None,
) -> dict[str, float]:
    """The readings in metres, by gauge. Raises InputError for bad input.

    Each warning is passed to `warn`; without it, each is issued as an InputWarning.
    """
    account = Account()
    try:
        readings = _readings(read_bytes(Path(path), MAX_VOYAGE_BYTES), settings or TableSettings(), account)
    except InputError as error:
        raise error.within(path) from None
    for warning in account.warnings:
        if warn:
            warn(f"{path}: {warning}")
        else:
            warnings.warn(f"{path}: {warning}", InputWarning, stacklevel=2)
    return readings


def explain_gauges(content: bytes | str, settings: TableSettings | None = None) -> dict[str, Any]:
    """As `explain_ship_table`, for the gauges. `value` has the readings in metres, by gauge."""
    return explained(partial(_readings, content, settings or TableSettings()), LABELS)


def _readings(content: bytes | str, settings: TableSettings, account: Account) -> dict[str, float]:
    check_fields(settings, LABELS)
    table = _table(content, settings, account)
    names, levels = _columns(table.table, settings)
    table.notes = [row for row in table.rows if sum(map(bool, row.cells)) == 1 and len(row.shown()) > 30]
    totals = [row for row in table.rows if row.at(names) in total_labels(row) and " " not in row.at(names)]
    table.page.enter(table.notes, "note", passed_over("a note"))
    table.page.enter(totals, "total", passed_over("a total"))
    settled = {row.number for row in (*table.notes, *totals)}
    table.rows = [row for row in table.rows if row.at(names) and row.number not in settled]
    stated = table.stated_unit(levels, "reading_m", LENGTH)
    by_mark = [table.figures(levels, mark, LENGTH, may_lack=True) for mark in table.marks([levels], LENGTH)]
    # "1.020" has decimals in metres, and a thousands mark in anything smaller.
    choose = min if stated in (None, "m") else max
    figures = choose(by_mark, key=lambda found: sum(abs(one.value) for one in found))
    unit = _checked_unit(stated, [one for one in figures if one.unit is None])
    table.use(names, "gauge", LABELS["gauge"])
    table.use(levels, "reading_m", LABELS["reading_m"], unit)
    settled |= {one.row.number for one in figures}
    for row in (row for row in table.table.rows if row.number not in settled):
        account.warn(table.page.place(row), f"{row.shown()} gives no gauge with a reading.")
    readings: dict[str, tuple[str, float]] = {}
    for figure in figures:
        name, metres = (
            str(figure.row.at(names)),
            round(float(figure.value * LENGTH.sizes[figure.unit or unit]), 3),
        )
        if abs(metres) > MAX_METRES:
            raise InputError(f"{table.cell(figure.row, levels)} is no water level. Correct it, or its unit.")
        if readings.setdefault(gauge_key(name), (name, metres))[1] != metres:
            raise InputError(
                f"{table.cell(figure.row, levels)} is a second reading of {quoted(name)}. Keep one."
            )
    if not readings:
        raise InputError("the table gives no reading.")
    return dict(readings.values())


def _checked_unit(stated: str | None, bare: Sequence[Figure]) -> str:
    """Too high a reading grounds the ship, and too low a one takes it into a bridge, so none is guessed."""
    sizes = [abs(one.value) for one in bare]
    are_whole, highest = all(size == int(size) for size in sizes), max(sizes, default=Decimal(0))
    if bare and stated is None and (are_whole or highest > _HIGHEST_BARE_M):
        raise InputError(
            f"a reading of {highest.normalize():f} may be in metres or in centimetres. {_UNIT_FIX}"
        )
    looks_like = "centimetres" if stated == "m" and are_whole and highest > _HIGHEST_BARE_M else None
    if stated in ("cm", "mm") and not are_whole and highest < _HIGHEST_BARE_M:
        looks_like = "metres"
    if looks_like:
        raise InputError(
            f"the readings are said to be in {stated}, but look like {looks_like}. "
            "Correct the unit, or write it after each reading."
        )
    return stated or "m"


def _field_of(header: str) -> str | None:
    words = header_words(header[:100])
    if is_figure(header) or re.search(_NOT_TODAYS, words):
        return None
    return next((field for field, pattern in _HEADERS.items() if re.search(pattern, words)), None)


def _score(settings: TableSettings, cells: list[str]) -> int:
    named = {
        field for field, name in settings.columns.items() if fold(name) in map(fold, filter(None, cells))
    }
    return (
        0 if any(map(is_figure, cells)) else len(named | {_field_of(cell) for cell in cells if cell} - {None})
    )


def _table(content: bytes | str, settings: TableSettings, account: Account) -> FigureTable:
    source = source_of(content, settings.encoding)
    sheets, account.format = sheets_of(source, Vocabulary(partial(_score, settings), 2))
    account.encoding = source.encoding
    found = {sheet.grid: sheet.tables for sheet in sheets}
    if not any(found.values()) or settings.sheet:
        found = {grid: tables or [*_unheaded(grid)][:1] for grid, tables in found.items()}
    names = [settings.sheet] if settings.sheet else []
    grids = chosen_grids([*found], [grid for grid in found if found[grid]], names, "gauges", '"sheet"')
    if not grids or not found[grids[0]]:
        raise InputError('no table of gauges found. Give two columns, headed "Gauge" and "Reading (cm)".')
    table, *others = found[grids[0]]
    if others:
        raise InputError(
            f"{table.grid.place(others[0].header.number)} heads a second table of gauges. Join them."
        )
    account.pages.append(page := Page(table.grid))
    return FigureTable(table, page, settings, account)


def _unheaded(grid: Grid) -> Iterator[Table]:
    """Names beside figures, in either direction, under headers that are not known or under none."""
    directions = [grid, grid.turned()] if len(grid.cells) < 10 else [grid]
    is_one_day = [bool(_DATE.match(row.at(0))) for row in grid.rows()][-2:] == [False, True]
    for one in reversed(directions) if is_one_day else directions:
        rows = list(one.rows())
        is_reading = [
            any(map(is_figure, row.cells)) and not all(map(is_figure, filter(None, row.cells)))
            for row in rows
        ]
        if True in is_reading:
            top = is_reading.index(True)
            has_header = top > 0 and sum(map(bool, rows[top - 1].cells)) > 1
            head = rows[top - 1] if has_header else Row(0, [])
            yield Table(one, [head], titles=rows[: top - has_header], rows=rows[top:])


def _columns(table: Table, settings: TableSettings) -> tuple[int, int]:
    """The positions of the names and of the readings: by a setting, by the header, or as the only such."""
    named, positions = named_headings(table, settings), []
    free = [one for one in table.headings if not any(one in found for found in named.values())]
    for field, label in LABELS.items():
        cells = {one: [cell for row in table.rows if (cell := row.at(one.position))] for one in free}
        is_numeric = {one: 2 * sum(map(is_figure, own)) >= len(own) for one, own in cells.items() if own}
        fitting = [one for one, numeric in is_numeric.items() if numeric == (field == "reading_m")]
        fitting = [one for one in fitting if not all(map(LENGTH.named, cells[one]))]
        fitting = [one for one in fitting if not re.search(_NOT_TODAYS, header_words(one.name[:100]))]
        found = named.get(field) or [one for one in fitting if _field_of(one.name) == field] or fitting
        if len(found) != 1:
            among = " or ".join(quoted(one.name) for one in found[:5])
            fault = f"it is not plain whether {among} gives" if found else "no column gives"
            raise InputError(
                f'{fault} the {label}. Head just one column "{"Gauge" if field == "gauge" else "Reading"}".'
            )
        positions.append(found[0].position)
    return positions[0], positions[1]
