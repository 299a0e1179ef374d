"""The ship's tables as its book has them: hydrostatics, permissible KG, KG curves and draughts."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from typing import Any, Literal

from riverstow.book.figures import FigureTable, check_fields, explained, named_headings
from riverstow.book.headers import LABELS, field_of, stow_height_m
from riverstow.book.measuring import Measurer, Series
from riverstow.book.sense import ShipSize
from riverstow.book.settings import TableSettings
from riverstow.errors import InputError
from riverstow.loadlists.account import Account, Page
from riverstow.spelling import fold, plain, quoted
from riverstow.tables.grid import Row
from riverstow.tables.layout import Heading, Table, Vocabulary, is_figure
from riverstow.tables.opening import chosen_grids, sheets_of, source_of
from riverstow.tables.units import LENGTH

Kind = Literal["hydrostatics", "permissible_kg", "kg_curves", "draughts"]

_NEEDS: dict[str, tuple[str, ...]] = {
    "hydrostatics": ("displacement_t", "draught_m", "km_m", "lcb_m", "lcf_m", "mct_tm_per_cm"),
    "permissible_kg": ("displacement_t", "kg_m"),
    "kg_curves": ("displacement_t", "kg_m"),
    "draughts": ("displacement_t", "draught_m"),
}
_MOST_ROWS, _MOST_CURVES = 1000, 100
_OF_SEA_WATER = ("sw", "salt", "sea", "zout", "see", "1025")

_Columns = dict[str, list[Heading]]


def explain_ship_table(
    content: bytes | str, kind: Kind, settings: TableSettings | None = None
) -> dict[str, Any]:
    """Reads one of the ship's tables from its content. `value` is what the vessel's field `kind` takes.

    Bad input raises nothing: `problems` says what is wrong, and the account goes as far as it can.
    """
    read = partial(read_ship_table, content, kind, settings or TableSettings(), ShipSize())
    fields = (*_NEEDS.get(kind, ()), *["up_to_m"] * (kind == "kg_curves"))
    return explained(read, {field: LABELS[field] for field in fields})


def read_ship_table(
    content: bytes | str, kind: Kind, settings: TableSettings, ship: ShipSize, account: Account
) -> list[Any]:
    """Figures are rounded to three decimals. Raises InputError for bad input."""
    if kind not in _NEEDS:
        raise InputError(f"{quoted(kind)} is not one of {', '.join(_NEEDS)}.")
    check_fields(settings, LABELS)
    tables = _fitting_tables(content, kind, settings, account)
    if kind == "kg_curves":
        return _in_rising_order(
            [curve for table, columns in tables for curve in _curves(table, columns, ship)]
        )
    if len(tables) > 1:
        places = " and ".join(table.page.place(table.table.header) for table, _ in tables[:2])
        raise InputError(f"{places} each head such a table. Keep one on the sheet.")
    table, columns = tables[0]
    positions = {field: _only(field, columns[field]) for field in _NEEDS[kind]}
    series = _measured(table, [*positions.items()], ship)
    rows = [[one[number] for one in series] for number in series[0] if number in series[-1]]
    return [dict(zip(positions, row, strict=True)) for row in rows] if kind == "hydrostatics" else rows


def _fitting_tables(
    content: bytes | str, kind: Kind, settings: TableSettings, account: Account
) -> list[tuple[FigureTable, _Columns]]:
    """The tables that have every column, on the one sheet that is meant."""
    source = source_of(content, settings.encoding)
    sheets, account.format = sheets_of(source, Vocabulary(partial(_score, settings), 2, _continues_head))
    account.encoding = source.encoding
    pages = {sheet.grid: Page(sheet.grid) for sheet in sheets}
    account.pages += pages.values()
    found = {table: _columns(table, settings) for sheet in sheets for table in sheet.tables}

    def lacking(table: Table) -> list[str]:
        return [field for field in _NEEDS[kind] if not found[table].get(field)]

    fitting = [*dict.fromkeys(table.grid for table in found if not lacking(table))]
    names = [settings.sheet] if settings.sheet else []
    grids = chosen_grids([*pages], fitting, names, "such a table", '"sheet"') or [*pages]
    within = [table for table in found if table.grid in grids]
    if tables := [table for table in within if not lacking(table)]:
        account.notes += [f"sheet: {quoted(tables[0].grid.sheet)}"] if tables[0].grid.sheet else []
        return [(FigureTable(table, pages[table.grid], settings, account), found[table]) for table in tables]
    rows = list(grids[0].rows())
    nearest = min(within, key=lambda table: len(lacking(table)), default=None)
    table = nearest or Table(grids[0], rows[:1] or [Row(1, [])], rows=rows[1:])
    FigureTable(table, pages[table.grid], settings, account)
    missing = lacking(table) if nearest else _NEEDS[kind]
    raise InputError(
        f"no column for {', '.join(missing)} among {table.header.shown() or 'nothing'}. "
        f'Use those headers, or name them: "columns": {{"{missing[0]}": "HEADER"}}.'
    )


def _score(settings: TableSettings, cells: list[str]) -> int:
    """Columns that are named by position count for any row of words."""
    words = [cell for cell in cells if cell and not is_figure(cell)]
    fields = {field for cell in words if (field := field_of(cell))}
    keys, is_wordy = {*map(fold, words)}, len(words) == sum(map(bool, cells)) > 1
    fields |= {
        one for one, name in settings.columns.items() if (is_wordy if name[:1] == "#" else fold(name) in keys)
    }
    has_curves = "displacement_t" in fields and any(map(stow_height_m, filter(None, cells)))
    return (
        len(fields | {"kg_m"} if has_curves else fields) if not fields.isdisjoint(_NEEDS["draughts"]) else 0
    )


def _continues_head(table: Table, row: Row) -> bool:
    """Until the figures start. A row of heights over the KG curves has no displacement."""
    headers = {field_of(cell): position for position, cell in enumerate(table.header.cells) if cell}
    under = row.own(headers.get("displacement_t", 0))
    is_heights = not is_figure(under) and all(stow_height_m(cell) for cell in row.cells if is_figure(cell))
    is_words = not is_figure(under) and 4 * sum(map(is_figure, row.cells)) <= sum(map(bool, row.cells))
    return is_words or (is_heights and "km_m" not in headers)


def _columns(table: Table, settings: TableSettings) -> _Columns:
    """A column without figures counts only where its field has no other."""
    named = named_headings(table, settings)
    taken = {one.position for found in named.values() for one in found}
    columns: _Columns = defaultdict(list)
    blank: _Columns = defaultdict(list)
    for heading in table.headings:
        if heading.position in taken:
            continue
        names = (heading.name, *reversed(heading.names))
        field = next(filter(None, map(field_of, names)), None)
        if field in (None, "up_to_m") and _height_over(heading):
            field = "kg_m"
        has_figures = any(is_figure(row.at(heading.position)) for row in table.rows)
        (columns if has_figures else blank)[field or ""].append(heading)
    return (
        {field: found[:1] for field, found in blank.items() if field and field != "up_to_m"} | columns | named
    )


def _height_over(heading: Heading) -> Decimal | None:
    """A label over the curves may say what their bare numbers count, or how high their tiers are."""
    own = heading.names[-1] if heading.names else ""
    whole = f"{heading.group} {own}"
    unit = (
        "m"
        if is_figure(own) and LENGTH.split(heading.group)[1] and field_of(heading.group) == "up_to_m"
        else ""
    )
    return stow_height_m(f"{whole} {unit}") or stow_height_m(own) if own else None


def _only(field: str, found: list[Heading]) -> int:
    """Inland, the displacement in fresh water is the one."""
    if field == "displacement_t":
        found = [one for one in found if not any(word in fold(one.name) for word in _OF_SEA_WATER)] or found
    if len(found) > 1:
        raise InputError(
            f"two columns give {field}: {quoted(found[0].name)} and {quoted(found[1].name)}. "
            f'Choose one: "columns": {{"{field}": "#{found[0].position + 1}"}}.'
        )
    return found[0].position


def _measured(table: FigureTable, columns: list[tuple[str, int]], ship: ShipSize) -> list[Series]:
    """A series for each field and position. Of two decimal marks, only one may give a ship."""
    positions = [position for _, position in columns]
    table.keep_rows(positions)
    if not 2 <= len(table.rows) <= _MOST_ROWS:
        raise InputError(f"the table has {len(table.rows):,} rows of figures. It needs 2 to {_MOST_ROWS:,}.")
    for field, position in columns:
        table.use(position, field, LABELS[field])
    results, errors = [], []
    for mark in table.marks(positions, LENGTH):
        try:
            results.append((measurer := Measurer(table, mark, ship), list(_series(measurer, columns))))
        except InputError as error:
            errors.append(error)
    if not results:
        raise errors[0]
    results.sort(key=lambda result: len(result[0].doubts))
    (measurer, series), *others = results
    if any(other != series and len(its.doubts) == len(measurer.doubts) for its, other in others):
        raise InputError('its figures give a ship with either decimal mark. Say which: "decimal_mark".')
    for field, position in columns:
        table.use(position, field, LABELS[field], measurer.units[position])
    for doubt in measurer.doubts:
        table.account.warn(*doubt)
    return series


def _series(measurer: Measurer, columns: list[tuple[str, int]]) -> Iterator[Series]:
    """The displacement comes first, and the draught before the moment. Every faulty column is named."""
    yield (displacements := measurer.displacements(columns[0][1]))
    found: dict[str, Series] = {}
    problems: list[str] = []
    for field, position in columns[1:]:
        steps: dict[str, Callable[[], Series]] = {
            "draught_m": partial(measurer.draughts, position, displacements),
            "lcb_m": partial(measurer.centres, position, field),
            "lcf_m": partial(measurer.centres, position, field),
            "mct_tm_per_cm": partial(measurer.moments, position, found.get("draught_m", {}), displacements),
        }
        try:
            if field != "mct_tm_per_cm" or "draught_m" in found:
                found[field] = steps.get(field, partial(measurer.heights, position, field, displacements))()
                yield found[field]
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))


def _curves(table: FigureTable, columns: _Columns, ship: ShipSize) -> Iterator[dict[str, Any]]:
    """A curve has its height in its header, in a column beside it, or in the title of a table of its own."""
    displacement, curves = (
        ("displacement_t", _only("displacement_t", columns["displacement_t"])),
        columns["kg_m"],
    )
    if columns.get("up_to_m") and len(curves) == 1:
        yield from _curves_beneath_one_another(table, columns, ship)
        return
    in_titles = [height for text in table.table.captions() if (height := stow_height_m(text))]
    heights = [
        _height_over(one) or (in_titles[-1] if in_titles and len(curves) == 1 else None) for one in curves
    ]
    for heading in [
        *columns.get("", ()),
        *(one for one, its in zip(curves, heights, strict=True) if not its),
    ]:
        if heading in curves or any(letter.isdigit() for letter in plain(" ".join(heading.names))):
            raise InputError(
                f'{quoted(heading.name)} does not say for what height it holds. Head it "up to 5.2 m" or '
                f'"2 tiers 9\'6", or pass it over: "columns": {{"ignore": "#{heading.position + 1}"}}.'
            )
    if len(curves) > _MOST_CURVES:
        raise InputError(f"{len(curves):,} curves are more than the limit of {_MOST_CURVES}.")
    tonnes, *series = _measured(table, [displacement, *(("kg_m", one.position) for one in curves)], ship)
    for height, curve in zip(heights, series, strict=True):
        yield {
            "up_to_m": float(height or 0),
            "permissible_kg": [[tonnes[row], kg] for row, kg in curve.items()],
        }


def _curves_beneath_one_another(
    table: FigureTable, columns: _Columns, ship: ShipSize
) -> Iterator[dict[str, Any]]:
    """A blank height is that of the row above."""
    heading, rows = columns["up_to_m"][0], table.table.rows
    positions = [(field, _only(field, columns[field])) for field in _NEEDS["kg_curves"]]
    unit = table.stated_unit(heading.position, "up_to_m", LENGTH)
    by_height: dict[Decimal, list[Row]] = defaultdict(list)
    height = None
    for row in (row for row in rows if any(is_figure(row.at(position)) for _, position in positions)):
        if (cell := row.at(heading.position)) or height is None:
            height = stow_height_m(
                f"{cell} {unit}" if unit and cell[-1:].isdigit() else f"{cell} {heading.name}"
            )
        if height is None or len(by_height) > _MOST_CURVES:
            raise InputError(
                f'{table.cell(row, heading.position)} is not a height, such as 5.2 m or "2 tiers".'
            )
        by_height[height].append(row)
    table.use(heading.position, "up_to_m", LABELS["up_to_m"], unit)
    for height, own in by_height.items():
        table.table.rows = own
        tonnes, curve = _measured(table, positions, ship)
        yield {"up_to_m": float(height), "permissible_kg": [[tonnes[row], kg] for row, kg in curve.items()]}


def _in_rising_order(curves: list[dict[str, Any]]) -> list[dict[str, Any]]:
    heights = [curve["up_to_m"] for curve in curves]
    if not curves:
        raise InputError("the table has no rows of figures.")
    if twice := next((height for height in heights if heights.count(height) > 1), None):
        raise InputError(
            f'two curves are for a height of {twice:g} m. Pass one over: "columns": {{"ignore": ...}}.'
        )
    return sorted(curves, key=lambda curve: curve["up_to_m"])
