"""Holding what stands round the boxes, such as titles, totals and other sheets, against the whole cargo."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence

from riverstow.cargo import Cargo
from riverstow.loadlists.account import Account, Entry, Page
from riverstow.loadlists.hints import Hint, hints_in
from riverstow.loadlists.load_list import Listed
from riverstow.loadlists.tabular import flags
from riverstow.loadlists.tabular.audit import MOST_QUOTED, SPEAK_OF, plural, warn_of_comment
from riverstow.loadlists.tabular.headers import is_plain_header
from riverstow.spelling import plain, quoted
from riverstow.tables.units import amounts

_OF_EVERY_BOX = re.compile(r"\b(?:all|alle|each|every|tous|toutes|todos)\b|全部|所有|均为")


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
                page.cells[number, position] = Entry("not understood", plural(hint.field))
                place = page.prefix + page.grid.place(number)
                if role != "note" or place not in quoted_whole or len(cell) > 80:
                    doubts[hint.field].setdefault(place, cell)
    for field, cells_by_place in doubts.items():
        quotes = ", ".join(map(quoted, [*dict.fromkeys(cells_by_place.values())][:MOST_QUOTED]))
        for place in cells_by_place:
            account.warn(
                place,
                f"{quotes} may give {plural(field)}, but stands outside the boxes' rows and is not read. "
                "If it does, write it in the row of each box that it is about.",
            )
    for (number, position), text in page.grid.comments.items():
        if page.role(number) not in ("record", "continuation", "left out") and (hint := cargo.lacks(text)):
            warn_of_comment(page, number, position, hint, account)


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
            if is_word and (figures_only or not self.fields.isdisjoint(SPEAK_OF.get(hint.field, ())[:2])):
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
