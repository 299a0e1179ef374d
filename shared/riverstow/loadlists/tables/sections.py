"""Finding the lists in a grid: their headers, and which rows are boxes rather than titles or totals."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from riverstow.loadlists.box_numbers import is_container_number
from riverstow.loadlists.sizes import is_size
from riverstow.loadlists.tables.grid import Grid
from riverstow.loadlists.tables.headers import NEEDED, Columns, columns_of, size_header
from riverstow.loadlists.weights import amounts, split_unit
from riverstow.spelling import fold, plain, quoted

FIELDS_IN_A_HEADER = 3

_TOTAL = re.compile(
    r"^\W*(?:(?:grand|sub)[ -]?)?(?:totals?|totaal|totaux|sum|summe|zwischensumme|gesamt(?:summe)?|ttl)"
    r"(?![a-z0-9-])|\b(?:sub)?total\W*$"
    r"|[合总總小共] ?[计計]|汇总|^总数|^共 ?[0-9]"
)
_START_OF_A_BOX_NUMBER = re.compile(r"[a-z]{3}[ujz] ?[0-9]")
_LABELS = {
    "total",
    "totals",
    "totaal",
    "subtotal",
    "subtotaal",
    "summe",
    "gesamt",
    "grandtotal",
    "合计",
    "总计",
    "小计",
}
_ESSENTIAL = ("id", "from", "to", "size", "type", "weight", "count")


class Row(NamedTuple):
    number: int
    cells: list[str]
    boxes_weighed: int | None = None
    """In a forecast, the boxes of all the sizes that share this row's weight."""

    def at(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""

    def under(self, columns: Columns, name: str) -> list[tuple[str, str]]:
        """The cell and the header of each column of a field."""
        return [(self.at(column.position), column.header) for column in columns.get(name, ())]

    def cell(self, columns: Columns, name: str) -> str:
        """In the surest column of a field."""
        return self.at(found[0].position) if (found := columns.get(name)) else ""

    def shown(self, most: int = 30) -> str:
        cells = [quoted(cell) for cell in self.cells if cell]
        return ", ".join(cells[:most]) + (", ..." if len(cells) > most else "")


_NO_ROW = Row(0, [])


@dataclass
class Section:
    """A header and the rows beneath it, up to the next header."""

    header: Row
    columns: Columns
    units: dict[int, str] = field(default_factory=dict)
    """Units of weight that stand above or below a header, by position."""
    rows: list[Row] = field(default_factory=list)
    above: Row = _NO_ROW
    """The row just above the header."""
    explained: set[int] = field(default_factory=set)
    """The positions of columns that are not read, and need no warning."""

    def cells(self, row: Row, *fields: str) -> list[str]:
        """The row's filled cells in the columns of these fields."""
        found = (row.at(column.position) for name in fields for column in self.columns.get(name, ()))
        return [cell for cell in found if cell]

    def is_total(self, row: Row) -> bool:
        labels = [cell for cell in row.cells if cell and _TOTAL.search(plain(cell))]
        if not labels or any(map(is_container_number, row.cells)):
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
        filled = [cell for cell in self.cells(row, *_ESSENTIAL) if cell.strip("0-_=*.")]
        if len(filled) > 1 and any(fold(cell) in ports for cell in self.cells(row, "from", "to")):
            return True
        if any(map(is_container_number, row.cells)):
            return True
        if any(":" in plain(cell) for cell in filled):  # Such as "Checked by:".
            return False
        return (
            len(filled) >= 3
            or any(_START_OF_A_BOX_NUMBER.match(plain(cell)) for cell in self.cells(row, "id"))
            or any(map(is_size, self.cells(row, "size", "type")))
            or any(amounts(cell)[0] and cell != "0" for cell in self.cells(row, "weight", "count"))
        )

    def ports(self) -> set[str]:
        whole = (row for row in self.rows if any(map(is_size, self.cells(row, "size", "type"))))
        return set(map(fold, {cell for row in whole for cell in self.cells(row, "from", "to")}))

    def overflows(self) -> Iterator[Row]:
        """The rows of a text file in which a stray separator has pushed cells along."""
        width = len(self.header.cells)
        usual = Counter(len(row.cells) for row in self.rows).most_common(1)
        for row in self.rows:
            if len(row.cells) > width:
                split_weight = any(
                    row.at(column.position).isdigit() and row.at(column.position + 1).isdigit()
                    for column in self.columns.get("weight", ())
                    if len(row.cells) > usual[0][0] or not self.header.at(column.position + 1)
                )
                if split_weight or any(row.cells[width:]):
                    yield row


def header_score(cells: list[str], named: Mapping[str, str]) -> int:
    """How many fields a row would name as a header. Words that a box may have, like Empty, add only one."""
    if sum(map(bool, cells)) < 2 or any(map(is_container_number, cells)):
        return 0
    fields = columns_of(cells, {name: header for name, header in named.items() if header[:1] != "#"})
    essential = sum(name in _ESSENTIAL for name in fields)
    if "to" in fields and not fields.keys() & {"size", "type"} and any(map(size_header, cells)):
        essential += 2  # A forecast: its sizes stand over their counts.
    return essential + (len(fields) > essential > 0)


def sections_of(grid: Grid, named: Mapping[str, str]) -> tuple[list[Row], list[Section]]:
    """The rows above the first header, and the sections. Blank rows are dropped."""
    titles: list[Row] = []
    sections: list[Section] = []
    above = _NO_ROW
    for number, cells in enumerate(grid.rows, 1):
        row = Row(number, cells)
        if not any(cells):
            continue
        last = sections[-1] if sections else None
        has_weight = last is not None and any(amounts(cell)[0] for cell in last.cells(row, "weight"))
        if not has_weight and _is_header(cells, named, last):
            sections.append(_section(row, above if above.number == number - 1 else _NO_ROW, named, last))
        elif last is None:
            titles.append(row)
        elif last.rows or has_weight or not _joins_header(last, row, named):
            last.rows.append(row)
        above = row
    return titles, sections


def _is_header(cells: list[str], named: Mapping[str, str], last: Section | None) -> bool:
    """Columns that are named by position count for the first row of words that is wide enough."""
    if last is not None:
        return cells == last.header.cells or header_score(cells, named) >= FIELDS_IN_A_HEADER
    by_position = sum(header[:1] == "#" for header in named.values())
    is_words = sum(map(bool, cells)) >= len(NEEDED) - 1 and not any(amounts(cell)[0] for cell in cells)
    return header_score(cells, named) + by_position * is_words >= FIELDS_IN_A_HEADER


def _section(header: Row, above: Row, named: Mapping[str, str], last: Section | None) -> Section:
    """A header of two rows leaves gaps in the lower one, or gives it in a second language."""
    section = Section(header, columns_of(header.cells, named), above=above)
    if last is not None and last.rows:
        return section
    cells = [cell or above.at(position) for position, cell in enumerate(header.cells)]
    is_header = last is not None and last.header.number == above.number and not any(map(is_size, above.cells))
    for name, found in columns_of(above.cells if is_header else cells, named).items():
        taken = {column.position for columns in section.columns.values() for column in columns}
        if name not in section.columns and (free := [one for one in found if one.position not in taken]):
            section.columns[name] = free
    section.units = _units(above) if sum(map(bool, above.cells)) > 1 else {}
    return section


def _joins_header(section: Section, row: Row, named: Mapping[str, str]) -> bool:
    """Takes in a row of units, or of headers such as Gross and Tare beneath Weight."""
    if any(re.search(r"[0-9]", cell) for cell in row.cells):
        return False
    words = [cell if fold(split_unit(cell)[0]) not in ("", "ft", "feet") else "" for cell in row.cells]
    lower = {name: found for name, found in columns_of(words, named).items() if name in _ESSENTIAL}
    units = _units(row)
    if not lower and not any(column.position in units for column in section.columns.get("weight", ())):
        return False
    taken = {column.position for found in lower.values() for column in found}
    upper = {
        name: [one for one in found if one.position not in taken] for name, found in section.columns.items()
    }
    section.columns = {name: found for name, found in upper.items() if found} | lower
    section.units |= _units(section.header) | units
    return True


def _units(row: Row) -> dict[int, str]:
    return {position: unit for position, cell in enumerate(row.cells) if (unit := split_unit(cell)[1])}
