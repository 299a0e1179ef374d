"""A table's cells, before anything is known of what they mean."""

from collections.abc import Callable
from typing import NamedTuple

from riverstow.errors import InputError
from riverstow.limits import MAX_BOXES

MAX_TABLE_ROWS = 1_048_576
MAX_CELLS = 10_000_000
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Grid(NamedTuple):
    """`rows[0]` is the row that a spreadsheet numbers 1. Cells are clean text."""

    rows: list[list[str]]
    sheet: str | None = None
    hidden: bool = False
    separator: str | None = None
    workbook: str | None = None
    """The format of the workbook that it is a sheet of."""


HeaderScore = Callable[[list[str]], int]


def check_filled_rows(rows: int) -> None:
    """Leaves room for titles and totals; the boxes themselves are counted once they are read."""
    if rows > MAX_BOXES * 1.1:
        raise InputError(f"{rows:,} rows are more than the limit of {MAX_BOXES:,} boxes.")


def check_extent(rows: int, cells: int, what: str) -> None:
    if rows > MAX_TABLE_ROWS or cells > MAX_CELLS:
        raise InputError(
            f"{what} is larger than the limit of {MAX_TABLE_ROWS:,} rows and {MAX_CELLS:,} cells. "
            "Delete whatever lies outside the list."
        )
