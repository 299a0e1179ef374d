"""The cells of a CSV or TSV file."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice

from riverstow.errors import InputError
from riverstow.limits import MAX_BOXES
from riverstow.spelling import clean, quoted
from riverstow.tables.grid import Grid, check_extent, check_filled_rows

SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", "，": "full-width commas"}
# The two ways to make a spreadsheet keep a cell as text: ="0170102" and '=text.
_KEPT_AS_TEXT = re.compile(r"""="([^"]*)"|'([=+@'-].*|[0-9]+)""")


def read_delimited(text: str, score: Callable[[list[str]], int]) -> Grid:
    """The separator is the one that gives the best header, in a row or in the first column."""
    lines = max(text.count("\n"), text.count("\r"))
    start = text[: 2**16]

    def merit(separator: str) -> tuple[int, int]:
        rows = [[*map(_cell, row)] for row in islice(_records(start, separator), 100)]
        first_column = [row[0] for row in rows if len(row) > 1]
        return max(map(score, [*rows, first_column])), start.count(separator)

    separator = max(SEPARATORS, key=merit)
    check_extent(lines, lines + text.count(separator), "the table")
    check_filled_rows(sum(1 for _ in re.finditer(r"\w[^\r\n]*", text)) if lines > MAX_BOXES else 0)
    rows: list[list[str]] = []
    for number, record in enumerate(_records(text, separator), 1):
        for cell in record:
            if ("\n" in cell or "\r" in cell) and _swallows_rows(cell, separator, rows):
                raise InputError(
                    f"row {number}: a quotation mark opens {quoted(cell)} and takes in the rows below. "
                    "Close or remove it."
                )
        rows.append([_cell(cell) if cell else "" for cell in record])
    width = max(map(len, rows), default=0)
    check_extent(len(rows), sum(map(bool, rows)) * width, "the table", width)
    return Grid(rows, separator=separator)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise InputError(
            f"line {reader.line_num}: {error}. Is a quotation mark left open above it?"
        ) from None


def _swallows_rows(cell: str, separator: str, above: list[list[str]]) -> bool:
    """Whether a cell of several lines holds what looks like a row of the table."""
    width = max((len(row) for row in above[-5:]), default=0)
    return width > 2 and any(line.count(separator) >= min(width - 2, 4) + 1 for line in cell.splitlines()[1:])


def _cell(text: str) -> str:
    text = clean(text)
    if text[:1] in ("=", "'") and (kept := _KEPT_AS_TEXT.fullmatch(text)):
        return kept[1] or kept[2] or ""
    return text
