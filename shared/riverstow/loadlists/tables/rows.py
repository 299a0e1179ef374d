"""Turning the rows of one section into cargo."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from riverstow.errors import InputError
from riverstow.loadlists.box_numbers import box_number
from riverstow.loadlists.load_list import Listed
from riverstow.loadlists.numbers import readings, slot_code, whole_number
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.sizes import Size, is_high, is_only_a_length, is_size, part_of_size, size_of
from riverstow.loadlists.tables import flags, special_cargo
from riverstow.loadlists.tables.cell_errors import NOT_AVAILABLE, is_error
from riverstow.loadlists.tables.choice import chosen_columns
from riverstow.loadlists.tables.content import is_light
from riverstow.loadlists.tables.headers import BY_CONTENT, NEEDED, header_words
from riverstow.loadlists.tables.row_weights import RowWeights
from riverstow.loadlists.tables.sections import Row, Section
from riverstow.loadlists.temperatures import celsius, is_temperature
from riverstow.spelling import fold, quoted

_NO_PORT = ("", "-", "?", "n/a")
_CAN_DO_WITHOUT = ("weight", "tare")
Fields = dict[str, Any]


class RowReader:
    """Judges a section's columns by what `rows`, its boxes, hold; then reads each row."""

    def __init__(self, section: Section, rows: list[Row], settings: ListSettings, remarks: Remarks) -> None:
        self.settings, self.remarks = settings, remarks
        self.size_codes = {fold(code): meaning for code, meaning in settings.size_codes.items()}
        self.columns = chosen_columns(section, rows, self.size_codes, remarks)
        counted = [(row, whole_number(self._cell(row, "count"), settings.decimal_mark) or 1) for row in rows]
        self.weights = RowWeights(section, self.columns, counted, settings, remarks)
        marks = {self._cell(row, "reefer") for row in rows} - {""}
        # In a column that only ever says yes, a blank says no.
        self.blank_is_off = bool(marks) and not any(map(flags.says_no, marks))
        self.empty_letters = frozenset(self._empty_letters(section, rows))
        values = [readings(self._cell(row, "value")) for row in rows]
        certain = {mark for found in values if len(found) == 1 for mark in found}
        self.value_mark = settings.decimal_mark or (certain.pop() if len(certain) == 1 else None)

    def _empty_letters(self, section: Section, rows: list[Row]) -> Iterator[str]:
        """Where no word tells what L or V means, the weights do."""
        for column in self.columns.get("full_empty", ()):
            cells = [row.at(column.position) for row in rows]
            for letter, is_empty in flags.empty_letters(column.header, cells).items():
                own = (row for row, cell in zip(rows, cells, strict=True) if flags.word_of(cell) == letter)
                if is_empty is None and (is_empty := all(is_light(section, row) for row in own)):
                    shown = f"{quoted(letter.upper())} under {quoted(column.header)}"
                    self.remarks.warn("", f"{shown} is taken as empty, by the weights. If not, write F.")
                if is_empty:
                    yield letter

    def _cell(self, row: Row, field: str) -> str:
        found = self.columns.get(field)
        return row.at(found[0].position) if found else ""

    def _cells(self, row: Row, field: str) -> Iterator[tuple[str, str]]:
        return ((row.at(column.position), column.header) for column in self.columns.get(field, ()))

    def read(self, row: Row, place: str) -> list[Listed]:
        """The row's cargo, or nothing after reporting all that is wrong with it."""
        if whole_number(self._cell(row, "count")) == 0 and not self._cell(row, "id"):
            return []
        errors = {
            f"{quoted(cell)} under {quoted(header)} is a spreadsheet error": (
                field in _CAN_DO_WITHOUT or cell.upper() in NOT_AVAILABLE
            )
            for field in (self.columns if any(map(is_error, row.cells)) else ())
            for cell, header in self._cells(row, field)
            if is_error(cell)
        }
        row = row._replace(cells=["" if is_error(cell) else cell for cell in row.cells]) if errors else row
        fields: Fields = {}
        problems: list[str] = []
        for step in (
            self._identity,
            self._ports,
            self._flags,
            self._size,
            self._weight,
            self._slots,
            self._value,
        ):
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

    def _identity(self, row: Row, place: str, fields: Fields) -> None:
        number = fields["id"] = next(
            filter(None, (box_number(cell) for cell, _ in self._cells(row, "id"))), None
        )
        for cell, header in self._cells(row, "count"):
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

    def _ports(self, row: Row, place: str, fields: Fields) -> None:
        fields["from"] = self._cell(row, "from") or self.settings.load_port or ""
        fields["to"] = self._cell(row, "to")
        fields["loaded_at"] = self._cell(row, "loaded_at") or None
        fixes = {"from": "Fill it in, or give --load-port.", "to": "Fill it in."}
        if missing := [field for field in fixes if fields[field].lower() in _NO_PORT]:
            raise InputError(*(f"the {NEEDED[field]} is missing. {fixes[field]}" for field in missing))

    def _flags(self, row: Row, place: str, fields: Fields) -> None:
        marked, overhang, unknown = special_cargo.marks(row, self.columns)
        for cell in unknown:
            self.remarks.warn(place, f"the mark {quoted(cell)} is not understood, and is not planned for.")
        fields |= dict.fromkeys(marked - {"out_of_gauge"}, True)
        for field in ("empty", "high_cube", "top_only", "must_load"):
            said = [flags.flag(field, *cell) for cell in self._cells(row, field)]
            fields[field] = field in marked or any(said)
        for cell, header in self._cells(row, "full_empty"):
            fields["empty"] |= flags.is_empty(cell, header, self.empty_letters)
        fields |= special_cargo.dangerous_goods(row, self.columns)
        fields |= (overhang | special_cargo.overhang(row, self.columns)).cargo_fields()

    def _size(self, row: Row, place: str, fields: Fields) -> None:
        size = self._size_code(row, place)
        high = any(is_high(cell) for cell, _ in self._cells(row, "height"))
        size = size._replace(high_cube=fields.get("high_cube") or size.high_cube or high)
        fields["out_of_gauge"] = fields.get("out_of_gauge") or size.out_of_gauge
        setting = self._temperature(row, place, size)
        running = self._runs(row, place, fields, size, cooled=setting is not None)
        fields |= size.cargo_fields(running=running) | {"temperature_c": setting if running else None}

    def _size_code(self, row: Row, place: str) -> Size:
        """A column that is known by its content gives what those known by their headers leave open."""
        columns = [one for field in ("size", "type") for one in self.columns.get(field, ())]
        cells = [cell for one in columns if one.rank != BY_CONTENT and (cell := row.at(one.position))]
        for column in (one for one in columns if one.rank == BY_CONTENT):
            if flags.is_blank(cell := row.at(column.position)):
                continue
            code, shown = (
                self.size_codes.get(fold(cell), cell),
                f"{quoted(cell)} under {quoted(column.header)}",
            )
            parts = [part_of_size(self.size_codes.get(fold(one), one)) for one in cells]
            has_length = any(part and part.length_ft for part in parts) or any(
                fold(one) == "45gp" for one in cells
            )
            if not has_length or (is_size(code) and all(map(is_only_a_length, cells))):
                cells.append(cell)
            elif not (other := part_of_size(code)):
                self.remarks.warn(place, f"{shown} is not a known type, and is ignored. See --size-code.")
            elif _adds_to(other, size_of(cells, self.size_codes)):
                self.remarks.warn(place, f"{shown} disagrees with {quoted(' '.join(cells))}, which is used.")
        return size_of(cells, self.size_codes)

    def _temperature(self, row: Row, place: str, size: Size) -> float | None:
        for cell, header in (*self._cells(row, "temperature"), *self._cells(row, "reefer")):
            in_own_column = (cell, header) not in self._cells(row, "reefer")
            if not is_temperature(cell):
                if in_own_column and not flags.says_nothing(cell):
                    self.remarks.warn(place, f"{quoted(cell)} under {quoted(header)} is not a temperature.")
            # Exports often fill an unused temperature with 0, and under Reefer, 0 and 1 are no and yes.
            elif (
                (size.reefer_type or whole_number(cell) != 0)
                if in_own_column
                else whole_number(cell) not in (0, 1)
            ):
                in_header = "f" if header_words(header).endswith((" f", "fahrenheit")) else ""
                return celsius(cell, self._cell(row, "temperature_unit").lstrip("°") or in_header)
        return None

    def _runs(self, row: Row, place: str, fields: Fields, size: Size, *, cooled: bool) -> bool:
        """A reefer column decides; failing that a temperature; failing that the type."""
        marked = next(
            (flags.flag("reefer", *cell) for cell in self._cells(row, "reefer")), fields.get("reefer")
        )
        by_type = size.reefer_type and not size.switched_off
        if fields.get("empty"):
            return bool(marked) and self._means_running
        if marked is None and by_type and self.blank_is_off and not cooled:
            self.remarks.warn(place, "a reefer that is not marked as running gets no plug.")
            return False
        return (cooled or by_type) if marked is None else marked

    def _weight(self, row: Row, place: str, fields: Fields) -> None:
        fields["weight_t"] = self.weights.kg(row, fields.get("count", 1), place) / 1000

    def _slots(self, row: Row, place: str, fields: Fields) -> None:
        parts = [self._cell(row, part) for part in ("bay", "row", "tier")]
        if cell := self._cell(row, "slot") or " ".join(parts).strip():
            fields["slot"] = slot_code(cell)
            if fields["slot"] is None and self.fixes_slots:
                raise InputError(
                    f"{quoted(cell)} is not a slot. Write BBBRRTT, or ignore the column with --column slot=."
                )
            if fields["slot"] is None:
                self.remarks.warn(place, "the position is not a slot on a ship (BBBRRTT), and is left out.")
        for cell, header in self._cells(row, "pin"):
            fields["pin"] = slot_code(cell)
            if fields["pin"] is None and not flags.says_nothing(cell):
                raise InputError(f"{quoted(cell)} under {quoted(header)} is not a slot. Write BBBRRTT.")

    def _value(self, row: Row, place: str, fields: Fields) -> None:
        for cell, header in self._cells(row, "value"):
            found, shown = readings(cell), f"{quoted(cell)} under {quoted(header)}"
            values = {found[self.value_mark]} if self.value_mark in found else set(found.values())
            if len(values) > 1:
                raise InputError(f"{shown} may have decimals or thousands. Say which, with --decimal-mark.")
            if not flags.is_blank(cell):
                if not values or min(values) < Decimal("0.001"):
                    raise InputError(f"{shown} is not a value. Give a number above 0, or leave it blank.")
                fields["value"] = float(round(values.pop(), 3))

    @property
    def _means_running(self) -> bool:
        """A column headed Reefer may give only the type, unless the table has a voyage's own names."""
        own_names = any(column.header == "length_ft" for column in self.columns.get("size", ()))
        return own_names or any(column.rank <= 0 for column in self.columns.get("reefer", ()))

    @property
    def fixes_slots(self) -> bool:
        return any(column.rank <= 0 for column in self.columns.get("slot", ()))


def _adds_to(other: Size, size: Size) -> bool:
    is_longer = other.length_ft not in (None, size.length_ft)
    return is_longer or other.high_cube > size.high_cube or other.reefer_type > size.reefer_type
