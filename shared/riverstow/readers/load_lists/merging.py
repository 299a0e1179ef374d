"""Merges several lists into one cargo, in which a box that stands in two of them counts once."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain

from riverstow.model.cargo import REFERENCES, TERMS, Cargo
from riverstow.problems.errors import InputError
from riverstow.problems.key_labels import labelled
from riverstow.problems.notice import Notice
from riverstow.readers.load_lists.load_list import Listed
from riverstow.readers.load_lists.on_board import dangerous_goods_of_both, number_of
from riverstow.readers.load_lists.port_names import Route, port_key
from riverstow.readers.load_lists.remarks import Remarks, in_file

# A list that has no column for one of these facts does not take it back.
_OF_THE_SIZE = ("high_cube", "iso_code")
_KEPT_UNLESS_GIVEN = (
    "reefer", "temperature_c", "out_of_gauge", "over_height_m", "top_only", "value", "must_load", "pin",
    "slot", "loaded_at", *REFERENCES, *TERMS,
)  # fmt: skip


def merged_lists(
    lists: Sequence[Sequence[Listed]], route: Route | None, warn: Callable[[str], None]
) -> list[Listed]:
    """Returns the rows of all lists. Of a numbered box that two have for one leg, the later list holds."""
    rows: list[Listed | None] = []
    earlier: dict[str | None, list[int]] = defaultdict(list)
    remarks: dict[str, Remarks] = defaultdict(Remarks)
    for count, listed in enumerate(lists):
        if listed and any(list(listed) == list(other) for other in lists[:count]):
            remarks[listed[0].file].warn("", Notice("list_given_twice"))
            continue
        start, unnumbered = len(rows), {one.row.facts() for one in rows if one and not one.row.id}
        for one in listed:
            whole = one
            for index in earlier.get(number_of(one.row), ()):
                if (old := rows[index]) and index < start and _ride_together(route, old.row, one.row):
                    whole, rows[index] = _over(old, whole, route, remarks[one.file]), None
            if one.row.id:
                earlier[number_of(one.row)].append(len(rows))
            elif one.row.count and one.row.facts() in unnumbered:
                remarks[one.file].warn(one.place, Notice("unnumbered_boxes_added_again"))
            rows.append(whole)
    for file, said in remarks.items():
        for warning in said.warnings:
            warn(in_file(file, warning))
    return [one for one in rows if one]


def _legs(route: Route | None, row: Cargo) -> set[int]:
    """Returns the legs on which a box is aboard, or none if its ports are not the route's."""
    with suppress(InputError, ValueError):
        if route:
            return set(range(*map(route.ports.index, route.trip(row.origin, row.destination))))
    return set()


def _ride_together(route: Route | None, one: Cargo, other: Cargo) -> bool:
    if (own := _legs(route, one)) and (others := _legs(route, other)):
        return not own.isdisjoint(others)
    ends = (one.origin, other.origin), (one.destination, other.destination)
    return any(port_key(port) == port_key(twin) for port, twin in ends)


def _over(old: Listed, new: Listed, route: Route | None, remarks: Remarks) -> Listed:
    """Returns the box as the later list has it, with what only the earlier one knows, and reports it."""
    before, row = old.row, new.row
    kept = chain(_KEPT_UNLESS_GIVEN, _OF_THE_SIZE if before.length_ft == row.length_ft else ())
    known = {name: getattr(before, name) for name in kept if _is_unsaid(getattr(row, name))}
    whole = new.changed(**known | dangerous_goods_of_both(row, before))
    if not (row.slot or row.pin):
        whole = whole._replace(has_own_bays=old.has_own_bays)
    was, now = before.model_dump(), whole.row.model_dump()
    is_same_ride = (legs := _legs(route, before)) and legs == _legs(route, row)
    alike = ("id", "from", "to") if is_same_ride else ("id",)
    changes = [
        Notice("fact_replaced", name=labelled(name), was=was[name], now=now.get(name, False))
        for name in was
        if name not in (*alike, "dangerous_items") and was[name] != now.get(name)
    ]
    if changes:
        remarks.warn(new.place, Notice("box_differs_in_lists", id=row.id, other=old.where, changes=changes))
    else:
        remarks.warn(new.place, Notice("box_in_two_lists", id=row.id, other=old.where))
    return whole


def _is_unsaid(value: object) -> bool:
    """A temperature of 0 is a value."""
    return value is None or value is False
