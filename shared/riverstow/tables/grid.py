"""A sheet's cells, before anything is known of what they mean."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from riverstow.errors import InputError
from riverstow.limits import MAX_BOXES
from riverstow.spelling import quoted

MAX_TABLE_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CELLS = 10_000_000

Address = tuple[int, int]
"""A row's number, from 1, and a position in it, from 0."""


@dataclass(slots=True)
class Row:
    number: int
    cells: list[str]
    repeated: frozenset[int] = frozenset()
    """The positions that are merged with the cell above, and only repeat it."""

    def at(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""

    def own(self, position: int) -> str:
        return "" if position in self.repeated else self.at(position)

    def shown(self, most: int = 30) -> str:
        cells = [quoted(cell) for cell in self.cells if cell]
        return ", ".join(cells[:most]) + (", ..." if len(cells) > most else "")


@dataclass(frozen=True, eq=False)
class Grid:
    """`cells[0]` is the row that a spreadsheet numbers 1. Cells are clean text."""

    cells: list[list[str]]
    sheet: str | None = None
    hidden: bool = False
    separator: str | None = None
    merged: tuple[tuple[Address, Address], ...] = ()
    """The first and the last cell of each merged range."""
    comments: Mapping[Address, str] = field(default_factory=dict)
    sideways: bool = False
    """The grid has been turned, so that its rows are the file's columns."""

    def rows(self) -> Iterator[Row]:
        """Those that are not blank. A cell that is merged downwards, or marked ditto, is filled in."""
        sources: dict[int, dict[int, str]] = {}
        for (top, left), (bottom, _) in self.merged:
            text = Row(top, self.cells[top - 1]).at(left) if top <= len(self.cells) else ""
            for number in range(top + 1, min(bottom, len(self.cells)) + 1) if text else ():
                sources.setdefault(number, {})[left] = text
        above = Row(0, [])
        for number, cells in enumerate(self.cells, 1):
            if not _DITTO.isdisjoint(cells):
                cells = [above.at(at) or cell if cell in _DITTO else cell for at, cell in enumerate(cells)]
            if repeats := sources.get(number, {}):
                cells = [repeats.get(position, cell) for position, cell in enumerate(cells)]
            if any(cells):
                yield (above := Row(number, cells, frozenset(repeats)))

    def turned(self) -> "Grid":
        def across(address: Address) -> Address:
            return address[1] + 1, address[0] - 1

        return replace(
            self,
            cells=[list(column) for column in zip_longest(*self.cells, fillvalue="")],
            merged=tuple((across(first), across(last)) for first, last in self.merged),
            comments={across(address): text for address, text in self.comments.items()},
            sideways=not self.sideways,
        )

    def place(self, number: int) -> str:
        """A row, as the file's owner sees it."""
        return f"column {_letters(number)}" if self.sideways else f"row {number}"

    def cell_name(self, number: int, position: int) -> str:
        """Such as B43."""
        return f"{_letters(number)}{position + 1}" if self.sideways else f"{_letters(position + 1)}{number}"


_DITTO = frozenset(
    spelling
    for mark in ('"', "''", "〃", "„", "”", "ditto", "dito", "dto.", "idem", "同上")
    for spelling in (mark, mark.title(), mark.upper())
)


def column_number(letters: bytes) -> int:
    """A is 1."""
    return sum((letter & 31) * 26**place for place, letter in enumerate(reversed(letters)))


def _letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(ord("A") + last)


def check_filled_rows(rows: int) -> None:
    """Leaves room for titles and totals; the boxes themselves are counted once they are read."""
    if rows > MAX_BOXES * 1.1:
        raise InputError(f"{rows:,} rows are more than the limit of {MAX_BOXES:,} boxes.")


def check_extent(rows: int, cells: int, what: str, columns: int = 0) -> None:
    if rows > MAX_TABLE_ROWS or cells > MAX_CELLS or columns > MAX_COLUMNS:
        raise InputError(
            f"{what} is larger than the limit of {MAX_TABLE_ROWS:,} rows, {MAX_COLUMNS:,} columns and "
            f"{MAX_CELLS:,} cells. Delete whatever lies outside the table."
        )
