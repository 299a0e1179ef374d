"""Giving each restow of a slot list to the box that it moves."""

from collections.abc import Sequence
from typing import NamedTuple

from riverstow.cargo import Restow
from riverstow.checking.listing import Entry
from riverstow.errors import InputError
from riverstow.loadlists.remarks import Remarks
from riverstow.voyage import Voyage


class RestowRow(NamedTuple):
    entry: Entry
    """Its `slot` is the one that the box goes to."""
    at: str
    lifted_from: str | None


def with_restows(voyage: Voyage, entries: Sequence[Entry], rows: Sequence[RestowRow]) -> list[Entry]:
    """A box is known by its number, or else by the slot that it is lifted from. Raises InputError."""
    entries, remarks, calls = list(entries), Remarks(), voyage.port_index

    def is_meant(box: Entry, row: RestowRow) -> bool:
        if box.slot is None or any(one.at == row.at for one in box.restows):
            return False
        first, last = (calls.get(box.told.get(end, "")) for end in ("origin", "destination"))
        if not (first or 0) <= calls[row.at] < (len(calls) if last is None else last):
            return False
        if number := row.entry.told.get("id"):
            return bool(box.told.get("id") == number)
        is_same_trip = all(
            row.entry.told.get(end) in (None, box.told.get(end)) for end in ("origin", "destination")
        )
        return is_same_trip and row.lifted_from == (box.restows[-1].slot if box.restows else box.slot)

    for row in sorted(rows, key=lambda one: calls[one.at]):
        meant = [index for index, box in enumerate(entries) if is_meant(box, row)]
        if not meant:
            remarks.refuse(
                row.entry.place,
                f"no box on board at {row.at} is the one that this restow moves. "
                "Give its id, or under restow_from the slot in which it arrives there.",
            )
            continue
        # A box that is loaded at this port may take the slot that the restow frees.
        index = min(meant, key=lambda one: calls.get(entries[one].told.get("origin", ""), 0))
        restow = Restow(at=row.at, slot=row.entry.slot or "")
        entries[index] = entries[index]._replace(restows=(*entries[index].restows, restow))
    if remarks.problems:
        raise InputError(*remarks.problems)
    return entries
