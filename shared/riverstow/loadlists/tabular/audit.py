"""Holding every cell of a box's rows against the box that was read, so that no fact is lost in silence.

Each cell is judged by itself, whatever its column or row was taken for. Only a setting silences one.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from riverstow.cargo import Cargo
from riverstow.loadlists.account import Account, ColumnEntry, Entry, Page
from riverstow.loadlists.hints import Hint, hints_in
from riverstow.loadlists.sizes import is_size
from riverstow.loadlists.tabular import flags
from riverstow.loadlists.tabular.column_entries import BY_SETTING
from riverstow.loadlists.tabular.header_words import LABELS
from riverstow.loadlists.tabular.headers import ADDED_UP, header_words
from riverstow.loadlists.tabular.sections import BoxRow, Section
from riverstow.loadlists.tabular.special_cargo import GOODS
from riverstow.loadlists.tabular.suspicions import OF_DANGEROUS_GOODS, suspicions
from riverstow.spelling import quoted
from riverstow.tables.grid import Row

MOST_QUOTED = 8
_NEEDS_ONE = ("count", "height", "tare")
_OF_THE_EQUIPMENT = ("size", "type", "height", "high_cube")
SPEAK_OF = {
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
            page.cells[rows[index].number, position] = Entry("not understood", plural(field))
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
            warn_of_comment(page, number, position, hint, account)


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
            is_read = column.meaning in SPEAK_OF.get(hint.field, ()) and (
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
    quotes = ", ".join(f"{place} ({quoted(cell)})" for cell, place in [*first.items()][:MOST_QUOTED])
    name, own = column.header, section.columns.get(field, [])
    is_prose = field != "cancelled" and any(len(cell.split()) > 2 for cell in first)
    is_mixed = field != "marks" and any(
        cell not in first and not flags.says_nothing(cell) for cell in set(cells)
    )
    advice = f'put that in a column headed "{own[0].header if own else field}"'
    if column.entry.fate == "used":
        return f"the column {quoted(name)} may also give {plural(field)} in {quotes}. If it does, {advice}."
    if not (is_prose or (is_mixed and field != "count")):
        kept = [one.header for one in own if field in ADDED_UP and one.header != name]
        advice = f'give --column "{field}={"|".join([*kept, name])}"'
    return (
        f"the column {quoted(name)} is ignored, but may give {plural(field)} in {quotes}. "
        f'If it does, {advice}; if not, give --column "ignore={name}".'
    )


def warn_of_comment(page: Page, number: int, position: int, hint: Hint, account: Account) -> None:
    account.warn(
        page.prefix + page.grid.place(number),
        f"the comment on {page.grid.cell_name(number, position)}, "
        f"{quoted(page.grid.comments[number, position])}, "
        f"may give {plural(hint.field)}, but is not read. If it does, write it in a column.",
    )


def plural(field: str) -> str:
    return _PLURALS.get(field) or LABELS[field]
