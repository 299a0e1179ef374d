"""Turning the rows of one section into cargo."""

import re
from collections.abc import Iterator
from typing import Any

from riverstow.errors import InputError
from riverstow.loadlists.box_numbers import box_number
from riverstow.loadlists.load_list import Listed
from riverstow.loadlists.numbers import slot_code, whole_number
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.sizes import is_high, is_size, size_of
from riverstow.loadlists.tables import flags
from riverstow.loadlists.tables.headers import NEEDED, Column, named_columns
from riverstow.loadlists.tables.sections import Row, Section
from riverstow.loadlists.weights import USUAL_KG, WeightColumn, amounts, split_unit
from riverstow.spelling import fold, plain, quoted

_ONE_COLUMN = ("id", "count", "from", "to", "slot", "bay", "row", "tier", "loaded_at", "full_empty", "reefer")
_NO_PORT = ("", "-", "?", "n/a", "#n/a", "#ref!", "#value!", "#name?")


class RowReader:
    """Chooses among a section's columns by what `rows`, its boxes, hold; then reads each row."""

    def __init__(self, section: Section, rows: list[Row], settings: ListSettings, remarks: Remarks) -> None:
        self.settings, self.remarks = settings, remarks
        self.named = set(named_columns(settings.columns))
        self.size_codes = {fold(code): meaning for code, meaning in settings.size_codes.items()}
        self.columns = {field: self._chosen(field, found, rows) for field, found in section.columns.items()}
        self._drop_foreign_types(rows)
        if self.columns.get("slot") or not all(self.columns.get(part) for part in ("bay", "row", "tier")):
            self.columns |= {"bay": [], "row": [], "tier": []}
        counts = [whole_number(self._cell(row, "count"), settings.decimal_mark) or 1 for row in rows]
        self.weights = [
            WeightColumn(
                column.header,
                split_unit(column.header)[1] or section.units.get(column.position),
                [(row.at(column.position), count) for row, count in zip(rows, counts, strict=True)],
                settings,
                may_be_total=_may_be_total(column),
            )
            for column in self.columns["weight"]
        ]
        marks = {self._cell(row, "reefer") for row in rows} - {""}
        # In a column that only ever says yes, a blank says no.
        self.blank_is_off = bool(marks) and not any(map(flags.says_no, marks))

    def _chosen(self, field: str, found: list[Column], rows: list[Row]) -> list[Column]:
        def cells(column: Column) -> list[str]:
            return [row.at(column.position) for row in rows]

        if field == "weight":
            weighed = [one for one in found if any(amounts(cell)[0] for cell in cells(one))] or found[:1]
            return (
                [one for one in weighed if not _may_be_total(one)] if self._beside_total(weighed) else weighed
            )
        if field == "full_empty":
            found = [one for one in found if one.rank < 1 or all(map(flags.is_full_or_empty, cells(one)))]
        found = [one for one in found if field in ("from", "to") or any(cells(one))]
        if field not in _ONE_COLUMN:
            return found
        for rival in found[1:]:
            if rival.rank == found[0].rank and [*map(fold, cells(rival))] != [*map(fold, cells(found[0]))]:
                raise InputError(_rivals(field, found[0], rival))
        return found[:1]

    @staticmethod
    def _beside_total(weighed: list[Column]) -> bool:
        """A weight for each box beside "Total weight" leaves no doubt what the total is."""
        keys = {fold(split_unit(one.header)[0]) for one in weighed}
        return len(keys) > 1 and bool(keys & {"totalweight", "unitweight", "单箱重量", "单箱重", "单重"})

    def _drop_foreign_types(self, rows: list[Row]) -> None:
        """A column headed Type may be about something else, such as import and export."""
        sized = [(field, one) for field in ("size", "type") for one in self.columns.get(field, ())]
        foreign = [
            (field, one)
            for field, one in sized
            if one.rank >= 0
            and not any(
                is_size(cell := row.at(one.position)) or fold(cell) in self.size_codes for row in rows
            )
        ]
        for field, one in foreign if len(foreign) < len(sized) and not self.size_codes else ():
            self.columns[field].remove(one)
            self.remarks.warn(
                "",
                f"the column {quoted(one.header)} holds no known size or type, and is ignored. If it marks "
                "high cubes or reefers, say what its codes mean with --size-code.",
            )

    def _cell(self, row: Row, field: str) -> str:
        found = self.columns.get(field)
        return row.at(found[0].position) if found else ""

    def _cells(self, row: Row, field: str) -> Iterator[tuple[str, str]]:
        return ((row.at(column.position), column.header) for column in self.columns.get(field, ()))

    def read(self, row: Row, place: str) -> list[Listed]:
        """The row's cargo, or nothing after reporting all that is wrong with it."""
        if whole_number(self._cell(row, "count")) == 0 and not self._cell(row, "id"):
            return []
        fields: dict[str, Any] = {}
        complete = True
        for step in (self._identity, self._ports, self._flags, self._size, self._weight, self._slot):
            try:
                step(row, place, fields)
            except InputError as error:
                self.remarks.refuse(place, *error.problems)
                complete = False
        return self.remarks.listed(place, fields) if complete else []

    def _identity(self, row: Row, place: str, fields: dict[str, Any]) -> None:
        number = fields["id"] = box_number(self._cell(row, "id"))
        for cell, header in self._cells(row, "count"):
            count = 1 if number and not cell else whole_number(cell, self.settings.decimal_mark)
            shown = f"{quoted(cell)} under {quoted(header)}"
            if count is None or count < 0:
                raise InputError(f"{shown} is not a count of boxes. Write a whole number, such as 12.")
            if number and count != 1:
                raise InputError(
                    f"{shown} counts boxes, but the row names one box. Give each box a row, "
                    "or ignore the column with --column count=."
                )
            fields["count"] = count

    def _ports(self, row: Row, place: str, fields: dict[str, Any]) -> None:
        fields["from"] = self._cell(row, "from") or self.settings.load_port or ""
        fields["to"] = self._cell(row, "to")
        fields["loaded_at"] = self._cell(row, "loaded_at") or None
        fixes = {"from": "Fill it in, or give --load-port.", "to": "Fill it in."}
        if missing := [field for field in fixes if fields[field].lower() in _NO_PORT]:
            raise InputError(*(f"the {NEEDED[field]} is missing. {fixes[field]}" for field in missing))

    def _flags(self, row: Row, place: str, fields: dict[str, Any]) -> None:
        for field in ("empty", "high_cube", "out_of_gauge"):
            fields[field] = any([flags.flag(field, *cell) for cell in self._cells(row, field)])  # noqa: C419
        for cell in self._cells(row, "full_empty"):
            fields["empty"] |= flags.is_empty(*cell)
        for field in ("dangerous", "imdg_class", "un_number"):
            for cell in self._cells(row, field):
                fields |= flags.dangerous_goods(field, *cell)

    def _size(self, row: Row, place: str, fields: dict[str, Any]) -> None:
        cells = [cell for field in ("size", "type") for cell, _ in self._cells(row, field)]
        size = size_of(cells, self.size_codes)
        high = any(is_high(cell) for cell, _ in self._cells(row, "height"))
        fields["length_ft"], fields["iso_code"] = size.length_ft, size.iso_code
        fields["high_cube"] = fields.get("high_cube") or size.high_cube or high
        fields["out_of_gauge"] = fields.get("out_of_gauge") or size.out_of_gauge
        marked = next((flags.flag("reefer", *cell) for cell in self._cells(row, "reefer")), None)
        cooled = any(flags.is_temperature(cell) for cell, _ in self._cells(row, "temperature"))
        # Exports often fill an unused temperature with 0.
        cooled = cooled and (size.reefer_type or whole_number(self._cell(row, "temperature")) != 0)
        by_type = size.reefer_type and not size.switched_off
        if fields.get("empty"):
            fields["reefer"] = bool(marked) and self._means_running
        elif marked is None and by_type and self.blank_is_off and not cooled:
            self.remarks.warn(place, "a reefer that is not marked as running gets no plug.")
        else:
            fields["reefer"] = (cooled or by_type) if marked is None else marked

    def _weight(self, row: Row, place: str, fields: dict[str, Any]) -> None:
        """The surest column that has a weight for this row: a VGM, else the declared gross."""
        count = fields.get("count", 1)
        cells = [
            (one, weights, row.at(one.position))
            for one, weights in zip(self.columns["weight"], self.weights, strict=True)
        ]
        filled = [found for found in cells if re.search("[1-9]", plain(found[2]))] or cells
        column, weights, cell = filled[0]
        kg = weights.kg(cell, count)
        for other, its_weights, its_cell in filled[1:]:
            if abs((its_weights.reading.kg(its_cell, count) or kg) - kg) > 50:
                if other.rank == column.rank:
                    raise InputError(_rivals("weight", column, other))
                self.remarks.warn(
                    place,
                    f"{quoted(column.header)} and {quoted(other.header)} differ; the first is used. "
                    f"For the second give --column {quoted('weight=' + other.header)}.",
                )
        if kg not in USUAL_KG:
            self.remarks.warn(place, "the weight is not that of a usual container. Check it.")
        if weights.reading.per == "row" and count > 1:
            self.remarks.warn(place, f"{quoted(column.header)} is shared evenly among the row's boxes.")
        fields["weight_t"] = kg / 1000

    def _slot(self, row: Row, place: str, fields: dict[str, Any]) -> None:
        parts = [self._cell(row, part) for part in ("bay", "row", "tier")]
        if cell := self._cell(row, "slot") or " ".join(parts).strip():
            fields["slot"] = slot_code(cell)
            if fields["slot"] is None and self.fixes_slots:
                raise InputError(
                    f"{quoted(cell)} is not a slot. Write BBBRRTT, or ignore the column with --column slot=."
                )
            if fields["slot"] is None:
                self.remarks.warn(place, "the position is not a slot on a ship (BBBRRTT), and is left out.")

    @property
    def _means_running(self) -> bool:
        """A column headed Reefer may give only the type, unless the table has a voyage's own names."""
        own_names = any(column.header == "length_ft" for column in self.columns.get("size", ()))
        return own_names or self.columns["reefer"][0].rank <= 0

    @property
    def fixes_slots(self) -> bool:
        return any(column.rank <= 0 for column in self.columns.get("slot", ()))


def _may_be_total(column: Column) -> bool:
    return fold(split_unit(column.header)[0]).startswith(("total", "总重", "總重"))


def _rivals(field: str, one: Column, other: Column) -> str:
    first, second = (f"{column.position + 1} ({quoted(column.header)})" for column in (one, other))
    return (
        f'columns {first} and {second} both look like "{field}" but differ. '
        f'Choose one: --column "{field}=#{one.position + 1}".'
    )
