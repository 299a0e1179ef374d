"""Holding every cell of a sheet against the cargo that was read, so that no fact is lost in silence.

Each cell is judged by itself, whatever its column or row was taken for. Only a setting silences one.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence

from riverstow.cargo import Cargo
from riverstow.loadlists.account import Account, ColumnEntry, Entry, Page
from riverstow.loadlists.hints import Hint, hints_in
from riverstow.loadlists.load_list import Listed
from riverstow.loadlists.sizes import is_size
from riverstow.loadlists.tabular import flags
from riverstow.loadlists.tabular.column_entries import BY_SETTING
from riverstow.loadlists.tabular.header_words import LABELS
from riverstow.loadlists.tabular.headers import ADDED_UP, header_words, is_plain_header
from riverstow.loadlists.tabular.sections import BoxRow, Section
from riverstow.loadlists.tabular.special_cargo import GOODS
from riverstow.loadlists.tabular.suspicions import OF_DANGEROUS_GOODS, suspicions
from riverstow.spelling import plain, quoted
from riverstow.tables.grid import Row
from riverstow.tables.units import amounts

_MOST_QUOTED = 8
_OF_EVERY_BOX = re.compile(r"\b(?:all|alle|each|every|tous|toutes|todos)\b|全部|所有|均为")
_NEEDS_ONE = ("count", "height", "tare")
_OF_THE_EQUIPMENT = ("size", "type", "height", "high_cube")
_SPEAK_OF = {
    "dangerous": GOODS,
    "out_of_gauge": ("out_of_gauge", "over_height", "overhang", *_OF_THE_EQUIPMENT),
    "temperature": ("temperature", "reefer", "over_height", "overhang", "out_of_gauge"),
    "reefer": ("reefer", "temperature", "marks", *_OF_THE_EQUIPMENT),
    "top_only": ("top_only",),
    "weight": ("weight", "tare", "net"),
    "type": _OF_THE_EQUIPMENT,
}
"""By hint, the fields whose own reading of a cell is the better one."""
_PLURALS = {
    "un_number": "UN numbers",
    "imdg_class": "classes of dangerous goods",
    "over_height": "over-heights",
    "out_of_gauge": "overhangs",
    "overhang": "overhangs of the sides or ends",
    "marks": "empty boxes",
    "empty": "empty boxes",
    "reefer": "reefers",
    "top_only": "top-only boxes",
    "must_load": "boxes that must load",
    "type": "sizes or types",
    "count": "counts of boxes",
    "weight": "weights",
    **{name: f"{LABELS[name]}s" for name in ("tare", "temperature", "cancelled", "height")},
}


def audit_boxes(
    section: Section,
    columns: Mapping[int, ColumnEntry],
    read: Sequence[tuple[BoxRow, Cargo]],
    named: set[str],
    page: Page,
    account: Account,
) -> None:
    """The rows that were read, each against its own box. `named` are the fields that the user has settled."""
    rows: list[Row] = [line for row, _ in read for line in (row, *row.more)]
    boxes = [box for row, box in read for _ in range(1 + len(row.more))]
    for position, column in columns.items():
        cells = [row.at(position) for row in rows]
        if column.entry == BY_SETTING or position in section.parts or not any(cells):
            continue
        doubts = dict(_doubts(section, column, cells, boxes, named))
        by_field: dict[str, list[int]] = defaultdict(list)
        for index, field in sorted(doubts.items()):
            by_field[field].append(index)
            page.cells[rows[index].number, position] = Entry("not understood", _plural(field))
        for field, indices in by_field.items():
            message = _message(
                section, column, field, cells, indices, [page.place(rows[at]) for at in indices]
            )
            for index in indices:
                account.warn(page.place(rows[index]), message)
    of_row = {row.number: box for row, box in zip(rows, boxes, strict=True)}
    for (number, position), text in page.grid.comments.items():
        if number in of_row and (
            hint := next((one for one in hints_in(text) if not one.fits(of_row[number])), None)
        ):
            _warn_of_comment(page, number, position, hint, account)


def _doubts(
    section: Section, column: ColumnEntry, cells: Sequence[str], boxes: Sequence[Cargo], named: set[str]
) -> Iterator[tuple[int, str]]:
    """The cells that seem to say what their box lacks, each with one field. The last for a cell counts."""
    is_of_goods = column.meaning == "packing_group" or OF_DANGEROUS_GOODS.search(
        header_words(column.header[:200])
    )
    hinted = {cell: hints for cell in set(cells) if cell and (hints := hints_in(cell))}
    for index, cell in enumerate(cells) if hinted else ():
        for hint in reversed(hinted.get(cell, ())):
            is_read = column.meaning in _SPEAK_OF.get(hint.field, ()) and (
                hint.field != "type" or is_size(cell)
            )
            is_read |= bool(is_of_goods) and hint.field in ("temperature", "weight")
            if not is_read and not hint.fits(boxes[index]):
                yield index, hint.field
    if is_of_goods:
        stray = (
            at for at, cell in enumerate(cells) if not (flags.says_nothing(cell) or boxes[at].is_dangerous)
        )
        yield from ((index, "dangerous") for index in stray)
    elif column.entry.fate == "not understood":
        for field, indices in reversed([*suspicions(column.header, cells, boxes)]):
            has_one = section.columns.get(field) or (field == "count" and section.columns.get("id"))
            if not (field in _NEEDS_ONE if has_one else field in named):
                yield from ((index, field) for index in indices)


def _message(
    section: Section,
    column: ColumnEntry,
    field: str,
    cells: Sequence[str],
    indices: list[int],
    places: list[str],
) -> str:
    """Naming a column replaces those of its field, and would read its other text as that field too."""
    first: dict[str, str] = {}
    for index, place in zip(indices, places, strict=True):
        first.setdefault(cells[index], place)
    quotes = ", ".join(f"{place} ({quoted(cell)})" for cell, place in [*first.items()][:_MOST_QUOTED])
    name, own = column.header, section.columns.get(field, [])
    is_prose = field != "cancelled" and any(len(cell.split()) > 2 for cell in first)
    is_mixed = field != "marks" and any(
        cell not in first and not flags.says_nothing(cell) for cell in set(cells)
    )
    advice = f'put that in a column headed "{own[0].header if own else field}"'
    if column.entry.fate == "used":
        return f"the column {quoted(name)} may also give {_plural(field)} in {quotes}. If it does, {advice}."
    if not (is_prose or (is_mixed and field != "count")):
        kept = [one.header for one in own if field in ADDED_UP and one.header != name]
        advice = f'give --column "{field}={"|".join([*kept, name])}"'
    return (
        f"the column {quoted(name)} is ignored, but may give {_plural(field)} in {quotes}. "
        f'If it does, {advice}; if not, give --column "ignore={name}".'
    )


def audit_surroundings(page: Page, listed: Sequence[Listed], fields: set[str], account: Account) -> None:
    """Titles, headers, totals, notes and other sheets, each cell against the whole cargo.

    `fields` are those that the list has columns for.
    """
    cargo = _Cargo([one.row for one in listed], fields)
    doubts: dict[str, dict[str, str]] = defaultdict(dict)
    weighed = {at for table in page.tables.values() for at, column in table.items() if column.unit}
    quoted_whole = account.warned
    for number, cells in page.filled():
        if (role := page.role(number)) in ("record", "continuation", "left out"):
            continue
        for position, cell in enumerate(cells):
            if role == "header" and is_plain_header(cell):
                continue
            is_denied = position + 1 < len(cells) and flags.says_no(cells[position + 1])
            is_label = role in ("header", "total") or is_denied or not page.is_read
            is_sum = role == "total" and position in weighed and bool(amounts(cell)[0])
            if hint := cargo.lacks(cell, figures_only=is_label, is_sum=is_sum):
                page.cells[number, position] = Entry("not understood", _plural(hint.field))
                place = page.prefix + page.grid.place(number)
                if role != "note" or place not in quoted_whole or len(cell) > 80:
                    doubts[hint.field].setdefault(place, cell)
    for field, cells_by_place in doubts.items():
        quotes = ", ".join(map(quoted, [*dict.fromkeys(cells_by_place.values())][:_MOST_QUOTED]))
        for place in cells_by_place:
            account.warn(
                place,
                f"{quotes} may give {_plural(field)}, but stands outside the boxes' rows and is not read. "
                "If it does, write it in the row of each box that it is about.",
            )
    for (number, position), text in page.grid.comments.items():
        if page.role(number) not in ("record", "continuation", "left out") and (hint := cargo.lacks(text)):
            _warn_of_comment(page, number, position, hint, account)


class _Cargo:
    """All the boxes, for the text that is about no one of them."""

    def __init__(self, boxes: Sequence[Cargo], fields: set[str]) -> None:
        self.boxes, self.fields = boxes, fields
        self._fitting: dict[Hashable, bool] = {}

    def lacks(self, text: str, *, figures_only: bool = False, is_sum: bool = False) -> Hint | None:
        """The first hint that no box bears out. A mere word needs only a column on its subject."""
        for hint in hints_in(text) if text else ():
            if (
                _OF_EVERY_BOX.search(plain(text))
                and not is_sum
                and hint.field != "weight"
                and not self._fits(hint, all)
            ):
                return hint
            is_word = hint.value is None
            if is_word and (figures_only or not self.fields.isdisjoint(_SPEAK_OF.get(hint.field, ())[:2])):
                continue
            if not (is_sum and hint.field == "weight") and not self._fits(hint):
                return hint
        return None

    def _fits(self, hint: Hint, how_many: Callable[[Iterable[bool]], bool] = any) -> bool:
        """Past a hundred different hints, the rest are shown unchecked."""
        if (hint, how_many) not in self._fitting and len(self._fitting) < 100:
            kg = sum(box.kg * box.count for box in self.boxes)
            is_total = hint.field == "weight" and any(abs(one - kg) <= 500 for one in hint.value)
            self._fitting[hint, how_many] = is_total or how_many(map(hint.fits, self.boxes))
        return self._fitting.get((hint, how_many), False)


def _warn_of_comment(page: Page, number: int, position: int, hint: Hint, account: Account) -> None:
    account.warn(
        page.prefix + page.grid.place(number),
        f"the comment on {page.grid.cell_name(number, position)}, "
        f"{quoted(page.grid.comments[number, position])}, "
        f"may give {_plural(hint.field)}, but is not read. If it does, write it in a column.",
    )


def _plural(field: str) -> str:
    return _PLURALS.get(field) or LABELS[field]
