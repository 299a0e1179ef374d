"""Rows that are cancelled, or that are to be discharged rather than loaded."""

import re
from collections.abc import Mapping, Sequence

from riverstow.loadlists.remarks import Remarks, some_of
from riverstow.loadlists.tables import flags
from riverstow.loadlists.tables.headers import BY_CONTENT, IGNORE, Column, header_words
from riverstow.loadlists.tables.sections import Row, Section
from riverstow.spelling import fold, quoted

_MOVES = {
    word: move
    for move, words in (
        ("load", "l ld loa load loading laden laad beladen verladen chargement charger 装 装船"),
        ("discharge", "d u dis dsch disch discharge discharging unload unloading uld lossen los loschen"),
        ("discharge", "loeschen entladen dechargement decharger 卸 卸船"),
        ("stay", "onboard rob transit restow shift"),
    )
    for word in words.split()
}
_CANCELLED = re.compile(
    r"(?:booking)?(?:cancel(?:l?ed)?|cxl|cnl|canx?|canc|void|deleted|donotload|rolled|geannuleerd|vervallen|nietladen"
    r"|storniert|storno|nichtladen|annulee?|已?取消|已?退关|作废)"
)
_OF_A_STATUS = re.compile(r"stat|etat|remark|opmerking|bemerkung|remarque|action|状态|备注")
_MOST_QUOTED = 5


def is_move(cell: str) -> str | None:
    return _MOVES.get(fold(flags.word_of(cell)))


def is_cancelled(cell: str) -> bool:
    return _CANCELLED.fullmatch(fold(flags.word_of(cell))) is not None


def rows_to_load(
    section: Section, rows: list[Row], named: Mapping[str, str], prefix: str, remarks: Remarks
) -> list[Row]:
    """The other rows are quoted in a warning. The columns that tell them apart join the section's."""
    _adopt(section, rows, named)
    marks: dict[int, str] = {}
    for column in section.columns.get("action", ()):
        leaving = [row.number for row in rows if is_move(row.at(column.position)) == "discharge"]
        if leaving and len(leaving) == len(rows):
            remarks.warn("", f"{quoted(column.header)} marks every row for discharge; all are read as cargo.")
        else:
            marks |= dict.fromkeys(leaving, column.header)
        for row in rows:
            if (cell := row.at(column.position)) and not (is_move(cell) or is_cancelled(cell)):
                remarks.warn(
                    f"{prefix}row {row.number}",
                    f"{quoted(cell)} under {quoted(column.header)} is not understood; the row is loaded.",
                )
    for column in section.columns.get("cancelled", ()):
        for row in rows:
            cell = row.at(column.position)
            if is_cancelled(cell) or (column.rank < BY_CONTENT and flags.says_yes(cell)):
                marks[row.number] = column.header
    if left := [row for row in rows if row.number in marks]:
        remarks.warn("", _left_out(left, marks, prefix))
    return [row for row in rows if row.number not in marks]


def _adopt(section: Section, rows: Sequence[Row], named: Mapping[str, str]) -> None:
    """A status that says cancelled, and a column that spells out load and discharge."""
    ignored = {one.position for one in section.columns.get(IGNORE, ())}
    taken = {one.position for found in section.columns.values() for one in found}
    for position, header in enumerate(section.header.cells):
        said = {row.at(position) for row in rows} - {""} if position not in ignored else set()
        field = None
        if _OF_A_STATUS.search(header_words(header)) and any(map(is_cancelled, said)):
            field = "cancelled"
        elif position not in taken or header_words(header) == "status":
            moves = {is_move(cell) for cell in said}
            is_spelt_out = all(len(cell) > 2 or not cell.isascii() for cell in said)
            field = (
                "action" if is_spelt_out and {"load", "discharge"} <= moves and None not in moves else None
            )
        if field and field not in named:
            section.columns.setdefault(field, []).append(Column(position, header, BY_CONTENT))


def _left_out(rows: Sequence[Row], marks: Mapping[int, str], prefix: str) -> str:
    headers = " and ".join(map(quoted, dict.fromkeys(marks.values())))
    quotes = [f"{prefix}row {row.number} ({row.shown(12)})" for row in rows[:_MOST_QUOTED]]
    if more := rows[_MOST_QUOTED:]:
        quotes.append(some_of([f"{prefix}row {row.number}" for row in more]))
    count = "1 row is" if len(rows) == 1 else f"{len(rows):,} rows are"
    return (
        f"{count} left out as cancelled or for discharge, by {headers}: {'; '.join(quotes)}. "
        "If that is not what a column means, name it in --column ignore=HEADER."
    )
