"""A table seen as a load list: its columns by field, and which rows are boxes, further lines or totals."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

from riverstow.loadlists.box_numbers import box_number, is_container_number
from riverstow.loadlists.sizes import is_size
from riverstow.loadlists.tabular.headers import NEEDED, Columns, columns_of, headings_of, size_header
from riverstow.spelling import fold, plain
from riverstow.tables.grid import Row
from riverstow.tables.layout import Table, Vocabulary, total_labels
from riverstow.tables.units import MASS, amounts

_FIELDS_IN_A_HEADER = 3
_START_OF_A_BOX_NUMBER = re.compile(r"[a-z]{3}[ujz] ?[0-9]")
_LABELS = {
    "total", "totals", "totaal", "subtotal", "subtotaal", "summe", "gesamt", "grandtotal",
    "合计", "总计", "小计",
}  # fmt: skip
_ESSENTIAL = ("id", "from", "to", "size", "type", "weight", "count")


@dataclass(slots=True)
class BoxRow(Row):
    more: list[Row] = field(default_factory=list)
    """The lines beneath it that say more of the same box."""
    boxes_weighed: int | None = None
    """In a forecast, the boxes of all the sizes that share this row's weight."""

    def under(self, columns: Columns, name: str) -> list[tuple[str, str]]:
        """The cell and the header of each column of a field, and then the filled cells of further lines."""
        if not (found := columns.get(name)):
            return []
        cells = [(self.at(column.position), column.header) for column in found]
        for line in self.more:
            cells += [(cell, column.header) for column in found if (cell := line.own(column.position))]
        return cells

    def cell(self, columns: Columns, name: str) -> str:
        """In the surest column of a field."""
        return self.at(found[0].position) if (found := columns.get(name)) else ""


class Section:
    def __init__(self, table: Table, named: Mapping[str, str]) -> None:
        self.table = table
        self.columns = columns_of(table.headings, named)
        self.rows = [BoxRow(row.number, row.cells, row.repeated) for row in table.rows]
        self.notes: list[BoxRow] = []
        self.reasons: dict[int, str] = {}
        """By position, why a column that is understood is not read."""
        self.parts: dict[int, str] = {}
        """By position, the facts that columns give without being a field's, as a column of units does."""

    def cells(self, row: Row, *fields: str) -> list[str]:
        """The row's filled cells in the columns of these fields."""
        columns = self.columns
        return [cell for name in fields for one in columns.get(name, ()) if (cell := row.at(one.position))]

    def is_total(self, row: Row) -> bool:
        if any(map(is_container_number, row.cells)) or not (labels := total_labels(row)):
            return False
        if any(fold(cell) in _LABELS for cell in self.cells(row, *_ESSENTIAL)):
            return True
        # A shipper or a terminal may be called Total.
        has_trip = self.cells(row, "to") and (self.cells(row, "from") or "from" not in self.columns)
        is_box = has_trip and self.cells(row, "size", "type")
        return not is_box or any(fold(cell) in _LABELS - {"total"} for cell in labels)

    def may_be_bare_total(self, row: Row, ports: set[str]) -> bool:
        """A last row with a weight, but with no port and no box number."""
        if row is not self.rows[-1] or not self.cells(row, "weight") or self.cells(row, "to"):
            return False
        if any(fold(cell) in ports or is_container_number(cell) for cell in row.cells):
            return False
        return len(self.rows) > (2 if self.cells(row, "id", "from", "size", "type") else 1)

    def is_box(self, row: Row, ports: set[str]) -> bool:
        """Whether a row is meant as a box, however badly. `ports` are those of the whole rows, folded."""
        if any(map(is_container_number, row.cells)):
            return True
        filled = [cell for cell in self.cells(row, *_ESSENTIAL) if cell.strip("0-_=*.")]
        if len(filled) > 1 and any(fold(cell) in ports for cell in self.cells(row, "from", "to")):
            return True
        if any(":" in plain(cell) for cell in filled):  # Such as "Checked by:".
            return False
        return (
            len(filled) >= 3
            or any(_START_OF_A_BOX_NUMBER.match(plain(cell)) for cell in self.cells(row, "id"))
            or any(map(is_size, self.cells(row, "size", "type")))
            or any(amounts(cell)[0] and cell != "0" for cell in self.cells(row, "weight", "count"))
        )

    def names_no_other_box(self, row: Row, box: Row) -> bool:
        """Whether a row leaves blank what tells boxes apart, or repeats it under the same box number."""
        numbers = [box_number(cell) for cell in self.cells(row, "id")]
        is_same = any(numbers) and numbers == [box_number(cell) for cell in self.cells(box, "id")]
        for name in _ESSENTIAL:
            for column in self.columns.get(name, ()):
                cell = row.own(column.position)
                if cell and not (is_same and fold(cell) == fold(box.at(column.position))):
                    return False
        return True

    def ports(self) -> set[str]:
        whole = (row for row in self.rows if any(map(is_size, self.cells(row, "size", "type"))))
        return set(map(fold, {cell for row in whole for cell in self.cells(row, "from", "to")}))

    def overflows(self) -> Iterator[Row]:
        """The rows of a text file in which a stray separator has pushed cells along."""
        header = self.table.header
        width = max(len(row.cells) for row in self.table.head)
        usual = Counter(len(row.cells) for row in self.rows).most_common(1)
        for row in self.rows:
            if len(row.cells) > width:
                split_weight = any(
                    row.at(column.position).isdigit() and row.at(column.position + 1).isdigit()
                    for column in self.columns.get("weight", ())
                    if len(row.cells) > usual[0][0] or not header.at(column.position + 1)
                )
                if split_weight or any(row.cells[width:]):
                    yield row


def vocabulary(named: Mapping[str, str]) -> Vocabulary:
    """`named` are the columns that the user has named, by field."""
    by_name = {name: header for name, header in named.items() if header[:1] != "#"}
    score = partial(_header_score, by_name=by_name, by_position=len(named) - len(by_name))
    return Vocabulary(score, _FIELDS_IN_A_HEADER, _continues_head)


def _header_score(cells: list[str], by_name: Mapping[str, str], by_position: int) -> int:
    """How many fields a row would name as a header. Words that a box may have, like Empty, add only one.

    Columns that are named by position count for any row of words that is wide enough.
    """
    filled = sum(map(bool, cells))
    if filled < 2 or any(map(is_container_number, cells)):
        return 0
    if any(len(cell) > 3 and amounts(cell)[0] and not size_header(cell) for cell in cells):
        return 0
    fields = columns_of(headings_of(cells), by_name)
    essential = sum(name in _ESSENTIAL for name in fields)
    if "to" in fields and not fields.keys() & {"size", "type"} and any(map(size_header, cells)):
        essential += 2  # A forecast: its sizes stand over their counts.
    if by_position and filled >= len(NEEDED) - 1 and not any(amounts(cell)[0] for cell in cells):
        essential += by_position
    return essential + (len(fields) > essential > 0)


def _continues_head(table: Table, row: Row) -> bool:
    """A row of words with a unit of weight, or with headers such as Gross and Tare beneath Weight."""
    if any(re.search(r"[0-9]", cell) for cell in row.cells):
        return False
    own = [row.own(position) for position in range(len(row.cells))]
    lower = columns_of(headings_of(own), {})
    if any(name in (*_ESSENTIAL, "net", "tare") for name in lower):
        return True
    upper = columns_of(headings_of(table.header.cells), {})
    if any(MASS.split(row.at(column.position))[1] for column in upper.get("weight", ())):
        return True
    is_beside = not any(row.own(one.position) for name in _ESSENTIAL for one in upper.get(name, ()))
    return is_beside and bool(lower) and sum(map(bool, own)) > 1
