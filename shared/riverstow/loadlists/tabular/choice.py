"""Choosing, by what its boxes hold, among the columns that a section has for each field."""

import re
from collections.abc import Callable, Mapping, Sequence

from riverstow.errors import InputError
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.sizes import is_size
from riverstow.loadlists.tabular import flags
from riverstow.loadlists.tabular.headers import BY_CONTENT, Column, Columns
from riverstow.loadlists.tabular.sections import BoxRow, Section
from riverstow.spelling import fold, quoted
from riverstow.tables.grid import Row
from riverstow.tables.numbers import readings, slot_code, whole_number
from riverstow.tables.units import MASS, amounts

_ONE_COLUMN = (
    "count", "from", "to", "slot", "bay", "row", "tier", "loaded_at", "full_empty", "reefer", "value", "pin",
)  # fmt: skip
_TOTALS = ("total", "totaal", "gesamt", "poidstotal", "总重", "總重")
_FOR_EACH_BOX = re.compile(r"unitweight|单箱重量?|单重")
# A PIN may be a release code, and a value may be a word.
_HOLDS: dict[str, tuple[Callable[[str], object], str]] = {
    "pin": (slot_code, "slot"),
    "value": (readings, "number"),
}


def chosen_columns(
    section: Section, rows: Sequence[BoxRow], size_codes: Mapping[str, str], remarks: Remarks
) -> Columns:
    """Raises InputError where two columns are equally sure of one fact, and differ."""
    has_counts = any(whole_number(cell) != 1 for row in rows for cell in section.cells(row, "count"))
    lines = [line for row in rows for line in (row, *row.more)]
    columns = {field: _chosen(field, found, lines, has_counts) for field, found in section.columns.items()}
    if all(section.cells(row, "id") for row in rows):
        # Beside box numbers, the vaguest words for a quantity count packages.
        columns["count"] = [one for one in columns.get("count", ()) if one.rank < 2]
    _drop_foreign_types(columns, rows, size_codes, remarks)
    for field, (parse, what) in _HOLDS.items():
        for one in columns.get(field, [])[:1]:
            if one.rank >= 0 and not any(parse(row.at(one.position)) for row in rows):
                columns[field] = []
                remarks.warn("", f"the column {quoted(one.header)} holds no {what}, and is ignored.")
    if columns.get("slot") or not all(columns.get(part) for part in ("bay", "row", "tier")):
        columns |= {"bay": [], "row": [], "tier": []}
    return columns


def _chosen(field: str, found: list[Column], rows: Sequence[Row], has_counts: bool) -> list[Column]:
    def cells(column: Column) -> list[str]:
        return [row.at(column.position) for row in rows]

    if field == "weight":
        weighed = [one for one in found if any(amounts(cell)[0] for cell in cells(one))] or found[:1]
        if has_counts and _beside_total(weighed):
            return [one for one in weighed if not may_be_total(one)] or weighed
        return weighed
    if field == "full_empty":
        found = [one for one in found if one.rank < 1 or all(map(flags.is_full_or_empty, cells(one)))]
    found = [one for one in found if field in ("from", "to") or any(cells(one))]
    if field not in _ONE_COLUMN and field != "id":
        return found
    for rival in found[1:]:
        if rival.rank == found[0].rank != BY_CONTENT and [*map(fold, cells(rival))] != [
            *map(fold, cells(found[0]))
        ]:
            raise InputError(rivals(field, found[0], rival))
    return found[:1] + [one for one in found[1:] if field == "id" and one.rank == BY_CONTENT]


def _beside_total(weighed: list[Column]) -> bool:
    """A weight for each box beside "Total weight" leaves no doubt what the total is."""
    keys = {fold(MASS.split(one.header)[0]) for one in weighed}
    return len(keys) > 1 and any(key.startswith(_TOTALS[:4]) or _FOR_EACH_BOX.fullmatch(key) for key in keys)


def _drop_foreign_types(
    columns: Columns, rows: Sequence[BoxRow], size_codes: Mapping[str, str], remarks: Remarks
) -> None:
    """A column headed Type may be about something else, such as import and export."""
    sized = [(field, one) for field in ("size", "type") for one in columns.get(field, ())]
    foreign = [
        (field, one)
        for field, one in sized
        if one.rank >= 0
        and not any(is_size(cell := row.at(one.position)) or fold(cell) in size_codes for row in rows)
    ]
    for field, one in foreign if len(foreign) < len(sized) and not size_codes else ():
        columns[field].remove(one)
        remarks.warn(
            "",
            f"the column {quoted(one.header)} holds no known size or type, and is ignored. If it marks "
            "high cubes or reefers, say what its codes mean with --size-code.",
        )


def may_be_total(column: Column) -> bool:
    return fold(MASS.split(column.header)[0]).startswith(_TOTALS)


def rivals(field: str, one: Column, other: Column) -> str:
    first, second = (f"{column.position + 1} ({quoted(column.header)})" for column in (one, other))
    options = " or ".join(f'--column "{field}=#{column.position + 1}"' for column in (one, other))
    return f'columns {first} and {second} both look like "{field}" but differ. Choose one: {options}.'
