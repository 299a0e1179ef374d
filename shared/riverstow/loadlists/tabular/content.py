"""Columns that no header explains, but whose cells are box numbers, sizes, types, heights or marks."""

import re
from collections.abc import Callable, Mapping, Sequence

from riverstow.loadlists.box_numbers import box_number, check_digit, is_container_number
from riverstow.loadlists.dangerous_goods import classes_in
from riverstow.loadlists.sizes import is_height, is_size, part_of_size
from riverstow.loadlists.tabular import flags
from riverstow.loadlists.tabular.headers import BY_CONTENT, Column, header_words
from riverstow.loadlists.tabular.sections import BoxRow, Section
from riverstow.loadlists.weights import HEAVIEST_EMPTY_KG
from riverstow.spelling import fold
from riverstow.tables.numbers import whole_number
from riverstow.tables.units import MASS, amounts

_ANOTHER_NUMBER = re.compile(
    r"book|boek|buch|\bb ?l\b|\b[mh]bl\b|lading|seal|zegel|siegel|plomb|ref|order|auftrag|chassis|bundle"
    r"|genset|提单|订舱|封"
)
_OF_A_SIZE = re.compile(r"siz|typ|iso|stif|equip|\bsz|soort|\bart\b|kind|尺|型")
_OF_A_HEIGHT = re.compile(r"height|hgt|high|hoog|hoe?he|haut|高")
_OF_SOMETHING_ELSE = re.compile(
    r"weight|wt|wgt|gewicht|poids|tar+[ae]|net|payload|重|temp|温|bay|row|tier|day|\bage\b|country|land|pays"
    r"|\bun\b|time|price|rate|vent|humid|yard|block|over|oog"
)
_MOST_SIZES = 500
# Each of these types is also a country, a yard block or a word, so alone they prove nothing.
_DOUBTFUL_TYPE = re.compile(
    r".|[a-z][0-9]|fr|pl|hr|re|tn|ht|gh|sd|st|pf|pw|td|tg|dc|pc|box|van|high|standard|general"
)


def adopt_columns(section: Section, named: Mapping[str, str]) -> None:
    """Adds them to the section's columns, after those that a header names. `named` fields get none."""
    rows = [row for row in section.rows if section.cells(row, "to") and not section.is_total(row)]
    _release_misnamed_ids(section, rows)
    for column in [*section.columns.get("type", ())]:
        if column.rank >= 0 and _are_kinds_of_cargo({row.at(column.position) for row in rows} - {""}):
            section.columns["type"].remove(column)
    taken = {column.position for found in section.columns.values() for column in found}
    for heading in (one for one in section.table.headings if one.position not in taken):
        column = Column(heading.position, heading.name, BY_CONTENT)
        filled = [row for row in rows if (cell := row.at(column.position)) and not flags.is_blank(cell)]
        judged = _Unexplained(section, column, filled)
        field = next((name for name, fits in judged.tests() if filled and fits()), None)
        if field and field not in named:
            section.columns.setdefault(field, []).append(column)


def _release_misnamed_ids(section: Section, rows: Sequence[BoxRow]) -> None:
    """A column headed Container may hold the size, and one headed ID may number the rows."""
    vague = [one for one in section.columns.get("id", ()) if one.rank > 0]
    has_numbers = bool(vague) and any(is_container_number(cell) for row in rows[:200] for cell in row.cells)
    for column in vague:
        cells = [cell for row in rows if (cell := row.at(column.position))]
        are_sizes = all(is_size(cell) and not cell.isdigit() for cell in cells)
        if cells and (are_sizes or (has_numbers and all(map(str.isdigit, cells)))):
            section.columns["id"].remove(column)


class _Unexplained:
    def __init__(self, section: Section, column: Column, filled: Sequence[BoxRow]) -> None:
        self.section, self.rows = section, filled
        self.cells = [row.at(column.position) for row in filled]
        self.distinct = set(self.cells)
        self.words = header_words(column.header)
        self.is_something_else = bool(_OF_SOMETHING_ELSE.search(self.words) or MASS.split(column.header)[1])

    def tests(self) -> list[tuple[str, Callable[[], bool]]]:
        return [
            ("id", self._holds_box_numbers),
            ("imdg_class", self._holds_classes),
            ("full_empty", self._holds_full_or_empty),
            ("marks", self._holds_kinds_of_cargo),
            ("type", self._holds_sizes),
            ("height", self._holds_heights),
            ("marks", self._holds_marks),
        ]

    def _holds_box_numbers(self) -> bool:
        """Bookings and bills of lading can have the same shape, but no check digit, and they repeat."""
        numbers = [fold(cell).upper() for cell in self.cells if is_container_number(cell)]
        if 2 * len(numbers) <= len(self.cells) or _ANOTHER_NUMBER.search(self.words):
            return False
        checked = 2 * sum(check_digit(number) == int(number[10]) for number in numbers) > len(numbers)
        if not checked and (len(set(numbers)) < len(numbers) or any(one[3] not in "UJZ" for one in numbers)):
            return False
        return all(
            all(box_number(own) in (None, box_number(cell)) for own in self.section.cells(row, "id"))
            and all(whole_number(count) == 1 for count in self.section.cells(row, "count"))
            for row, cell in zip(self.rows, self.cells, strict=True)
        )

    def _holds_sizes(self) -> bool:
        if len(self.distinct) > _MOST_SIZES:
            return False
        known = {cell for cell in self.distinct if is_size(cell)}
        if 2 * sum(cell in known for cell in self.cells) <= len(self.cells):
            return False
        if _OF_A_SIZE.search(self.words):
            return True
        if self.is_something_else:
            return False
        if any(not amounts(cell)[0] and not _DOUBTFUL_TYPE.fullmatch(fold(cell)) for cell in known):
            return True
        # Numbers alone may be anything, so they count only where the table has no other length.
        lengths = {(size := part_of_size(cell)) and size.length_ft for cell in self.distinct}
        return lengths <= {20, 40, 45} and not any(
            (size := part_of_size(cell)) and size.length_ft
            for row in self.rows
            for cell in self.section.cells(row, "size", "type")
        )

    def _holds_classes(self) -> bool:
        """Class may be that of anything, so it counts only beside other columns on dangerous goods."""
        return (
            self.words in ("class", "klasse", "classe", "clase", "kl", "cl", "类别")
            and any(self.section.columns.get(field) for field in ("un_number", "dangerous"))
            and all(flags.says_no(cell) or classes_in(cell) for cell in self.distinct)
        )

    def _holds_heights(self) -> bool:
        if self.is_something_else or not all(map(is_height, self.distinct)):
            return False
        return bool(_OF_A_HEIGHT.search(self.words)) or any(
            fold(cell) in ("86", "96", "2591", "2896", "259", "289") and (len(self.cells) > 1 or "'" in cell)
            for cell in self.distinct
        )

    def _holds_full_or_empty(self) -> bool:
        """E may stand for export, so the boxes must also be light enough to be empty."""
        if any(self.section.columns.get(field) for field in ("full_empty", "empty")):
            return False
        if re.search("unit|uom|einheit|eenheid", self.words):
            return False
        if not all(flags.is_full_or_empty(cell) and not cell.isdigit() for cell in self.distinct):
            return False
        letters = frozenset(
            one for one, empty in flags.empty_letters(self.words, self.distinct).items() if empty
        )
        return self._are_light(lambda cell: flags.is_empty(cell, "", letters))

    def _holds_kinds_of_cargo(self) -> bool:
        return _are_kinds_of_cargo(self.distinct) and (
            all(flags.marked_field(cell) != "empty" for cell in self.distinct) or self._empties_are_light()
        )

    def _holds_marks(self) -> bool:
        return all(map(flags.marked_field, self.distinct)) and self._empties_are_light()

    def _empties_are_light(self) -> bool:
        return self._are_light(lambda cell: flags.marked_field(cell) == "empty")

    def _are_light(self, is_empty: Callable[[str], bool]) -> bool:
        empties = [row for row, cell in zip(self.rows, self.cells, strict=True) if is_empty(cell)]
        return bool(empties) and all(is_light(self.section, row) for row in empties)


def _are_kinds_of_cargo(cells: set[str]) -> bool:
    """Words such as standard, reefer and dangerous goods, which are more than types of box."""
    return all(map(flags.is_kind_of_cargo, cells)) and not all(map(is_size, cells))


def is_light(section: Section, row: BoxRow) -> bool:
    """Whether the box weighs no more than an empty one can, in kilograms or in tonnes."""
    numbers = (number for cell in section.cells(row, "weight")[:1] for number in amounts(cell)[0].values())
    return any(
        0 < number * 1000 <= HEAVIEST_EMPTY_KG or 1000 <= number <= HEAVIEST_EMPTY_KG for number in numbers
    )
