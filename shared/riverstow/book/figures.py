"""A table of figures: which table of a file it is, which column is which, and what its cells amount to."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from riverstow.book.headers import is_about
from riverstow.book.settings import TableSettings
from riverstow.errors import InputError, suggestion
from riverstow.loadlists.account import Account, ColumnEntry, Page, passed_over, used
from riverstow.spelling import quoted
from riverstow.tables.cell_errors import is_error
from riverstow.tables.grid import Row
from riverstow.tables.layout import Heading, Table, is_figure, total_labels
from riverstow.tables.numbers import MARKS
from riverstow.tables.units import Dimension

IGNORE = "ignore"
_NO_FIGURE = re.compile(r"[-–—/x?]*|n\.?/?a\.?", re.IGNORECASE)


class Figure(NamedTuple):
    row: Row
    value: Decimal
    unit: str | None = None
    """The one typed in its cell."""


def explained(read: Callable[[Account], object], labels: Mapping[str, str]) -> dict[str, Any]:
    """What `read` gives, with its remarks and its account, ready for JSON."""
    account, value = Account(), None
    try:
        value = read(account)
    except InputError as error:
        account.refuse("", *error.problems)
    meanings = {**labels, IGNORE: "nothing: pass it over"}
    return {"value": None if account.problems else value, **account.as_json(meanings)}


def named_headings(table: Table, settings: TableSettings) -> dict[str, list[Heading]]:
    """By field, the columns that the settings name."""
    return {
        field: [
            one for one in table.headings if any(map(one.is_called, filter(None, [given, *given.split("|")])))
        ]
        for field, given in settings.columns.items()
    }


def check_fields(settings: TableSettings, fields: Iterable[str]) -> None:
    known = [*fields, IGNORE]
    for key in ("columns", "units"):
        for field in getattr(settings, key):
            if field not in known:
                raise InputError(
                    f"{key}: {quoted(field)} is not one of {', '.join(known)}.{suggestion(field, known)}"
                )


class FigureTable:
    """The rows of a table that hold figures, entered in the account as they are used."""

    def __init__(self, table: Table, page: Page, settings: TableSettings, account: Account) -> None:
        self.table, self.page, self.settings, self.account = table, page, settings, account
        page.is_read = True
        account.layout = account.layout or table.layout_key
        self.columns = page.open_table(table)
        self.rows: list[Row] = table.rows
        self.notes: list[Row] = []
        page.enter(table.titles, "title", used("any unit, sign or height that it gives"))
        page.enter(table.rows, "record", self.columns)
        for one in table.headings:
            self.columns[one.position] = ColumnEntry(one.name, passed_over("not needed for a plan"))

    def keep_rows(self, positions: Sequence[int]) -> None:
        """Those with a figure in these columns. A line that is mostly words is a note."""
        self.rows = []
        for row in self.table.rows:
            cells = [cell for position in positions if not _NO_FIGURE.fullmatch(cell := row.at(position))]
            figures = sum(is_figure(cell) or is_error(cell) for cell in cells)
            if total_labels(row):
                self.page.enter([row], "total", passed_over("a total"))
            elif figures and (2 * figures >= len(cells) or is_figure(cells[0])):
                self.rows.append(row)
            else:
                self.notes.append(row)
                self.page.enter([row], "note", passed_over("a note"))
                if figures or sum(bool(re.search("[0-9]", cell)) for cell in cells) > 1:
                    self.account.warn(self.page.place(row), f"{row.shown()} is taken for a note.")

    def use(self, position: int, field: str, label: str, unit: str | None = None) -> None:
        is_named, header = field in self.settings.columns, self.columns[position].header
        self.columns[position] = ColumnEntry(
            header, used(label), field, unit, "setting" if is_named else "header"
        )

    def stated_unit(self, position: int, field: str, dimension: Dimension) -> str | None:
        """From the settings, the heading or a caption. A column of units is written into the cells."""
        for found in self.table.take_unit_columns([position], dimension, self.rows):
            self.columns[found] = ColumnEntry(self.columns[found].header, used("the unit"))
        if (given := self.settings.units.get(field)) is None:
            captions = (
                one for one in self.table.captions(self.notes) if field == "reading_m" or is_about(one, field)
            )
            return self.table.unit_over(position, dimension) or dimension.in_titles(captions)
        if (unit := dimension.named(given)) is None:
            raise InputError(f"units.{field}: {quoted(given)} is not one of {', '.join(dimension.sizes)}.")
        return unit

    def marks(self, positions: Iterable[int], dimension: Dimension) -> list[str]:
        """The decimal marks that read the most cells."""
        if self.settings.decimal_mark:
            return [self.settings.decimal_mark]
        cells = [dimension.amounts(row.at(position))[0] for position in positions for row in self.rows]
        counts = {mark: sum(mark in cell for cell in cells) for mark in MARKS}
        return [mark for mark in MARKS if counts[mark] == max(counts.values())]

    def figures(
        self, position: int, mark: str, dimension: Dimension, *, may_lack: bool = False
    ) -> list[Figure]:
        """Raises InputError with each cell that is no number."""
        found, problems = [], []
        for row in self.rows:
            numbers, unit = dimension.amounts(cell := row.at(position))
            if mark in numbers:
                found.append(Figure(row, numbers[mark], unit))
            elif not (may_lack and _NO_FIGURE.fullmatch(cell)):
                fault = (
                    "a spreadsheet error"
                    if is_error(cell)
                    else f'not a number with the decimal mark "{mark}"'
                )
                problems.append(f"{self.cell(row, position)} is {fault if cell else 'blank'}. Correct it.")
        if problems:
            raise InputError(*problems[:50])
        return found

    def cell(self, row: Row, position: int) -> str:
        """Such as: row 43: cell B43, "1548" under "Draught",."""
        name, header = self.page.grid.cell_name(row.number, position), self.table.headings[position].name
        return f"{self.page.place(row)}: cell {name}, {quoted(row.at(position))} under {quoted(header)},"
