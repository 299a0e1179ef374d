"""Turning the rows of one section into cargo."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from riverstow.errors import InputError
from riverstow.loadlists.box_numbers import box_number
from riverstow.loadlists.load_list import Listed
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.tabular import flags, special_cargo
from riverstow.loadlists.tabular.choice import chosen_columns
from riverstow.loadlists.tabular.content import is_light
from riverstow.loadlists.tabular.equipment import Equipment
from riverstow.loadlists.tabular.header_words import LABELS
from riverstow.loadlists.tabular.headers import IGNORE, NEEDED
from riverstow.loadlists.tabular.row_weights import RowWeights
from riverstow.loadlists.tabular.sections import BoxRow, Section
from riverstow.spelling import fold, quoted
from riverstow.tables.cell_errors import NOT_AVAILABLE, is_error
from riverstow.tables.numbers import readings, slot_code, whole_number
from riverstow.tables.units import DEGREES, LENGTH

_NO_PORT = ("", "-", "?", "n/a")
_FLAGS = ("empty", "high_cube", "top_only", "must_load")
_MEASURED = {"out_of_gauge": LENGTH, "over_height": LENGTH, "temperature": DEGREES}
_CAN_DO_WITHOUT = ("weight", "tare", "net")
Fields = dict[str, Any]


class RowReader:
    """Judges a section's columns by what `rows`, its boxes, hold; then reads each row."""

    def __init__(
        self, section: Section, rows: list[BoxRow], settings: ListSettings, remarks: Remarks
    ) -> None:
        self.settings, self.remarks = settings, remarks
        size_codes = {fold(code): meaning for code, meaning in settings.size_codes.items()}
        self.columns = chosen_columns(section, rows, size_codes, remarks)
        self._take_units(section, rows)
        counted = [
            (row, whole_number(row.cell(self.columns, "count"), settings.decimal_mark) or 1) for row in rows
        ]
        self.weights = RowWeights(section, self.columns, counted, settings, remarks)
        self.equipment = Equipment(self.columns, rows, size_codes, remarks)
        special = (*special_cargo.GOODS, "marks", "out_of_gauge", "over_height", "overhang")
        self.of_special_cargo = [one.position for field in special for one in self.columns.get(field, ())]
        self.flagged = [field for field in _FLAGS if self.columns.get(field)]
        self.steps = [self._identity, self._ports, self._flags, self.equipment.read, self._weight]
        self.steps.append(self.equipment.check_load)
        self.steps += [self._slots] if any(map(self.columns.get, ("slot", "bay", "pin"))) else []
        self.steps += [self._value] if self.columns.get("value") else []
        self.is_light = partial(is_light, section)
        self.empty_letters = frozenset(self._empty_letters(rows))
        values = [readings(row.cell(self.columns, "value")) for row in rows]
        certain = {mark for found in values if len(found) == 1 for mark in found}
        self.value_mark = settings.decimal_mark or (certain.pop() if len(certain) == 1 else None)

    def _take_units(self, section: Section, rows: list[BoxRow]) -> None:
        """Puts the unit of an overhang or a temperature into its cell or its header."""
        table, lines = section.table, [line for row in rows for line in (row, *row.more)]
        for field, dimension in _MEASURED.items():
            if not (found := self.columns.get(field)):
                continue
            for position in table.take_unit_columns([one.position for one in found], dimension, lines):
                section.parts[position] = f"the unit of the {LABELS[field]}"
            in_captions = dimension.in_titles(table.captions(section.notes))
            for index, column in enumerate(found):
                unit = table.unit_over(column.position, dimension) or in_captions
                if unit and dimension.split(column.header)[1] is None:
                    found[index] = column._replace(header=f"{column.header} ({unit})")

    def _empty_letters(self, rows: list[BoxRow]) -> Iterator[str]:
        """Where no word tells what L or V means, the weights do."""
        for column in self.columns.get("full_empty", ()):
            cells = [row.at(column.position) for row in rows]
            for letter, is_empty in flags.empty_letters(column.header, cells).items():
                own = (row for row, cell in zip(rows, cells, strict=True) if flags.word_of(cell) == letter)
                if is_empty is None and (is_empty := all(map(self.is_light, own))):
                    shown = f"{quoted(letter.upper())} under {quoted(column.header)}"
                    self.remarks.warn("", f"{shown} is taken as empty, by the weights. If not, write F.")
                if is_empty:
                    yield letter

    def read(self, row: BoxRow, place: str) -> list[Listed]:
        """The row's cargo, or nothing after reporting all that is wrong with it."""
        if whole_number(row.cell(self.columns, "count")) == 0 and not row.cell(self.columns, "id"):
            return []
        errors = self._errors(row) if any(map(is_error, row.cells)) else {}
        row = replace(row, cells=["" if is_error(cell) else cell for cell in row.cells]) if errors else row
        fields: Fields = {}
        problems: list[str] = []
        for step in self.steps:
            try:
                step(row, place, fields)
            except InputError as error:
                problems += error.problems
        if errors and (problems or not all(errors.values())):
            problems = [f"{error}. Mend its formula, or type the value." for error in errors]
        for message in errors if not problems else ():
            self.remarks.warn(place, f"{message}, and is taken as blank.")
        self.remarks.refuse(place, *problems)
        return [] if problems else self.remarks.listed(place, fields)

    def _errors(self, row: BoxRow) -> dict[str, bool]:
        """The spreadsheet errors in the columns that are read, and whether each may pass as a blank."""
        return {
            f"{quoted(cell)} under {quoted(header)} is a spreadsheet error": (
                field in _CAN_DO_WITHOUT or cell.upper() in NOT_AVAILABLE
            )
            for field in self.columns
            if field != IGNORE
            for cell, header in row.under(self.columns, field)
            if is_error(cell)
        }

    def _identity(self, row: BoxRow, place: str, fields: Fields) -> None:
        number = fields["id"] = next(
            filter(None, (box_number(cell) for cell, _ in row.under(self.columns, "id"))), None
        )
        for cell, header in row.under(self.columns, "count"):
            count = 1 if number and not cell else whole_number(cell, self.settings.decimal_mark)
            shown = f"{quoted(cell)} under {quoted(header)}"
            if count is None or count < 0:
                raise InputError(f"{shown} is not a count of boxes. Write a whole number, such as 12.")
            if number and count != 1:
                raise InputError(
                    f"{shown} counts boxes, but the row names one box. Give each box a row, "
                    "or if the column counts something else, give --column count=."
                )
            fields["count"] = count

    def _ports(self, row: BoxRow, place: str, fields: Fields) -> None:
        fields["from"] = row.cell(self.columns, "from") or self.settings.load_port or ""
        fields["to"] = row.cell(self.columns, "to")
        fields["loaded_at"] = row.cell(self.columns, "loaded_at") or None
        fixes = {"from": "Fill it in, or give --load-port.", "to": "Fill it in."}
        if missing := [field for field in fixes if fields[field].lower() in _NO_PORT]:
            raise InputError(*(f"the {NEEDED[field]} is missing. {fixes[field]}" for field in missing))

    def _flags(self, row: BoxRow, place: str, fields: Fields) -> None:
        marked, overhang, unknown = special_cargo.marks(row, self.columns)
        for cell in unknown:
            self.remarks.warn(place, f"the mark {quoted(cell)} is not understood, and is not planned for.")
        fields |= dict.fromkeys(marked - {"out_of_gauge"}, True)
        for field in self.flagged:
            said = {flags.flag(field, *cell) for cell in row.under(self.columns, field)} - {None}
            if field in marked or said:
                fields[field] = field in marked or True in said
        for cell, header in row.under(self.columns, "full_empty"):
            fields["empty"] = flags.is_empty(cell, header, self.empty_letters) or fields.get("empty", False)
        if "empty" in marked and not self.is_light(row):
            self.remarks.warn(place, "it is marked as empty, but is too heavy for that. Check it.")
        if row.more or any(map(row.at, self.of_special_cargo)):
            fields |= special_cargo.dangerous_goods(row, self.columns)
            fields |= (overhang | special_cargo.overhang(row, self.columns)).cargo_fields()

    def _weight(self, row: BoxRow, place: str, fields: Fields) -> None:
        fields["weight_t"] = self.weights.kg(row, fields.get("count", 1), place) / 1000

    def _slots(self, row: BoxRow, place: str, fields: Fields) -> None:
        parts = [row.cell(self.columns, part) for part in ("bay", "row", "tier")]
        cell = row.cell(self.columns, "slot") or " ".join(parts)
        if cell.strip("0 .") and not flags.is_blank(cell):
            fields["slot"] = slot_code(cell)
            if fields["slot"] is None and self.fixes_slots:
                raise InputError(
                    f"{quoted(cell)} is not a slot. Write BBBRRTT, or ignore the column with --column slot=."
                )
            if fields["slot"] is None:
                self.remarks.warn(place, "the position is not a slot on a ship (BBBRRTT), and is left out.")
        for cell, header in row.under(self.columns, "pin"):
            fields["pin"] = slot_code(cell)
            if fields["pin"] is None and cell.strip("0") and not flags.says_nothing(cell):
                raise InputError(f"{quoted(cell)} under {quoted(header)} is not a slot. Write BBBRRTT.")

    def _value(self, row: BoxRow, place: str, fields: Fields) -> None:
        for cell, header in row.under(self.columns, "value"):
            found, shown = readings(cell), f"{quoted(cell)} under {quoted(header)}"
            values = {found[self.value_mark]} if self.value_mark in found else set(found.values())
            if len(values) > 1:
                self.remarks.warn(
                    place, f"the mark under {quoted(header)} is taken for thousands. See --decimal-mark."
                )
            if not flags.is_blank(cell):
                if not values or min(values) < Decimal("0.001"):
                    raise InputError(f"{shown} is not a value. Give a number above 0, or leave it blank.")
                fields["value"] = float(round(max(values), 3))

    @property
    def fixes_slots(self) -> bool:
        return any(column.rank <= 0 for column in self.columns.get("slot", ()))
