"""Rows that are cancelled, or that are to be discharged rather than loaded."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from riverstow.loadlists.account import Page, passed_over
from riverstow.loadlists.hints import hints_in
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.tabular import flags
from riverstow.loadlists.tabular.headers import BY_CONTENT, IGNORE, Column, header_words
from riverstow.loadlists.tabular.sections import BoxRow, Section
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
    r"|shutout|shortshipped|noshow|rolledover|rollover|notloaded|nottobeloaded|withdrawn|afgezegd|afgemeld|afgeboekt|gaatnietmee"
    r"|storniert|storno|nichtladen|nichtverladen|abgesagt|abgemeldet|entfallt|gestrichen|annulee?|nepascharger"
    r"|cancelad[oa]|anulad[oa]|annullat[oa]|anulowan[oya]|已?取消|已?退关|作废|甩[柜箱]|退载|不装船?)"
)
_OF_A_STATUS = re.compile(r"stat|etat|remark|opmerking|bemerkung|remarque|action|状态|备注")
_OF_A_BOOKING = re.compile(
    r"^(?:booking |load |buchungs|boekings)?(?:status|state|statut|etat)$|^(?:订舱)?状态$"
)
_GOES_AHEAD = re.compile(
    r"ok|confirm|book|accept|approv|releas|plan|ready|activ|load|gate|arriv|yard|clear|open|new|firm|final|export|import"
    r"|tran|bevestig|geboekt|akkoord|gereed|bestatig|gebucht|frei|bereit|valid|reserv|已|正常|确认|放行"
)
_MOST_QUOTED = 5


def is_move(cell: str) -> str | None:
    return _MOVES.get(fold(flags.word_of(cell)))


def is_cancelled(cell: str) -> bool:
    return _CANCELLED.fullmatch(fold(flags.word_of(cell))) is not None


def rows_to_load(
    section: Section, rows: list[BoxRow], named: Mapping[str, str], page: Page, remarks: Remarks
) -> list[BoxRow]:
    """The other rows are quoted in a warning. The columns that tell them apart join the section's."""
    _adopt(section, rows, named)
    marks: dict[int, str] = {}
    for column in section.columns.get("action", ()):
        leaving = [row.number for row in rows if is_move(row.at(column.position)) == "discharge"]
        # In our own slot list, a restow is a second row of its box.
        if any(heading.name == "restow_at" for heading in section.table.headings):
            marks |= {row.number: column.header for row in rows if fold(row.at(column.position)) == "restow"}
        if leaving and len(leaving) == len(rows):
            remarks.warn("", f"{quoted(column.header)} marks every row for discharge; all are read as cargo.")
        else:
            marks |= dict.fromkeys(leaving, column.header)
        for row in rows:
            if (cell := row.at(column.position)) and not (is_move(cell) or is_cancelled(cell)):
                remarks.warn(
                    page.place(row),
                    f"{quoted(cell)} under {quoted(column.header)} is not understood; the row is loaded.",
                )
    for column in section.columns.get("cancelled", ()):
        for row in rows:
            cell = row.at(column.position)
            if is_cancelled(cell) or (column.rank < BY_CONTENT and flags.says_yes(cell)):
                marks[row.number] = column.header
            elif (
                column.rank < BY_CONTENT
                and not flags.says_nothing(cell)
                and not _GOES_AHEAD.match(fold(cell))
            ):
                shown = f"{quoted(cell)} under {quoted(column.header)}"
                remarks.warn(page.place(row), f"{shown} is not understood; the row is loaded.")
    if left := [row for row in rows if row.number in marks]:
        page.enter(
            (line for row in left for line in (row, *row.more)), "left out", passed_over("not to be loaded")
        )
        message = _left_out(left, marks, page)
        for row in left:
            remarks.warn(page.place(row), message)
    _warn_of_odd_statuses(section, [row for row in rows if row.number not in marks], page, remarks)
    return [row for row in rows if row.number not in marks]


def _adopt(section: Section, rows: Sequence[BoxRow], named: Mapping[str, str]) -> None:
    """A status that says cancelled, and a column that spells out load and discharge."""
    ignored = {one.position for one in section.columns.get(IGNORE, ())}
    taken = {one.position for found in section.columns.values() for one in found}
    for heading in section.table.headings:
        position, header = heading.position, heading.name
        is_status = _OF_A_STATUS.search(header_words(header))
        if position in taken and not is_status:
            continue
        said = {row.at(position) for row in rows} - {""} if position not in ignored else set()
        field = None
        if is_status and any(map(is_cancelled, said)):
            field = "cancelled"
        elif position not in taken or header_words(header) == "status":
            moves = {is_move(cell) for cell in said} if len(said) <= len(_MOVES) else set()
            is_spelt_out = all(len(cell) > 2 or not cell.isascii() for cell in said)
            field = (
                "action" if is_spelt_out and {"load", "discharge"} <= moves and None not in moves else None
            )
        if field and field not in named:
            section.columns.setdefault(field, []).append(Column(position, header, BY_CONTENT))


def _warn_of_odd_statuses(section: Section, rows: Sequence[BoxRow], page: Page, remarks: Remarks) -> None:
    """A status that sets some rows apart, in words that are not known, may keep them ashore."""
    ignored = {one.position for one in section.columns.get(IGNORE, ())}
    for heading in section.table.headings:
        if heading.position in ignored or not _OF_A_BOOKING.search(header_words(heading.name)):
            continue
        uses = Counter(row.at(heading.position) for row in rows)
        odd = {cell for cell, count in uses.items() if 2 * count <= len(rows) and _is_odd(cell)}
        for row in rows if odd else ():
            if (cell := row.at(heading.position)) in odd:
                shown = f"{quoted(cell)} under {quoted(heading.name)}"
                remarks.warn(page.place(row), f"{shown} is not understood; the row is loaded.")


def _is_odd(status: str) -> bool:
    word = flags.word_of(status)
    is_known = flags.is_full_or_empty(status) or is_move(status) or _GOES_AHEAD.match(word)
    return not is_known and not hints_in(status)


def _left_out(rows: Sequence[BoxRow], marks: Mapping[int, str], page: Page) -> str:
    headers = " and ".join(map(quoted, dict.fromkeys(marks.values())))
    quotes = [f"{page.place(row)} ({row.shown(12)})" for row in rows[:_MOST_QUOTED]]
    count = "1 row is" if len(rows) == 1 else f"{len(rows):,} rows are"
    return (
        f"{count} left out as cancelled or for discharge, by {headers}: {'; '.join(quotes)}. "
        "If that is not what a column means, name it in --column ignore=HEADER."
    )
