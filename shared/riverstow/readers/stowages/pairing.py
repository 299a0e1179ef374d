"""Pairs the boxes of a listing with those that are booked, by number or else by their facts."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

from riverstow.files.spelling import fold, quoted
from riverstow.model.cargo import Box, Cargo, Container, LeftAshore, in_slot
from riverstow.model.hazards import UNKNOWN, classes_of
from riverstow.model.voyage import Voyage
from riverstow.problems.errors import InputError
from riverstow.problems.key_labels import labelled
from riverstow.problems.notice import Notice, Place, within
from riverstow.problems.validation import validated
from riverstow.readers.load_lists.remarks import Remarks
from riverstow.readers.stowages.listing import ListedBox, Listing

_SAME_WEIGHT_KG = 50
_ESSENTIAL = {"origin": "from", "destination": "to", "length_ft": "length_ft", "weight_t": "weight_kg"}
_MARKS = ("high_cube", "reefer", "dangerous")

_Facts = dict[str, Any]


class PairedStowage(NamedTuple):
    stowed: list[tuple[int | None, Container]]
    """This has each box in its slot, with its cargo row if it is as booked."""
    left_ashore: list[LeftAshore]
    warnings: list[str]
    keeps_a_plan: bool


def paired(voyage: Voyage, listing: Listing, *, leave_ashore: bool) -> PairedStowage:
    """Pairs the boxes. One that is not as booked is stowed as listed, and the booked one is then missing."""
    remarks, left = Remarks(), [row.count for row in voyage.cargo]
    rows = _rows(voyage, listing.entries, left)
    stowed: list[tuple[int | None, Container]] = []
    ashore = []
    for index, entry in enumerate(listing.entries):
        try:
            row = rows.get(index)
            box = (
                _unbooked(voyage, entry, remarks) if row is None else _as_listed(voyage, row, entry, remarks)
            )
        except InputError as error:
            remarks.refuse(entry.place, *error.problems)
            continue
        if entry.slot is None:
            ashore.append(_ashore(box, 1, Notice("left_by_slot_list")))
        else:
            is_as_booked = row is not None and box is voyage.cargo[row]
            stowed.append((row if is_as_booked else None, in_slot(box, int(entry.slot), entry.restows)))
    if remarks.problems:
        raise InputError(*remarks.problems).within(listing.path)
    if leave_ashore:
        lacking = ((row, count) for row, count in zip(voyage.cargo, left, strict=True) if count)
        ashore += [_ashore(row, count, Notice("left_by_stowage")) for row, count in lacking]
    elif sum(left):
        remarks.warn("", Notice("stowage_lacks_boxes", count=sum(left)))
    warnings = [
        *listing.warnings,
        *(within(Place(listing.path.name, str(listing.path)), warning) for warning in remarks.warnings),
    ]
    return PairedStowage(stowed, ashore, warnings, listing.keeps_a_plan)


def _ashore(row: Cargo, count: int, cause: str) -> LeftAshore:
    return validated(LeftAshore, row.model_dump() | {"count": count, "cause": cause})


def _number(facts: _Facts) -> str | None:
    """Returns a box's number for comparing, without the leading zeros that a spreadsheet would drop."""
    text = "".join((facts.get("id") or "").upper().split())
    return (text.lstrip("0") or "0" if text.isdigit() else text) or None


def _trip(facts: _Facts) -> Hashable:
    return facts.get("origin"), facts.get("destination"), facts.get("length_ft")


_LIKENESSES: tuple[Callable[[_Facts], Hashable], ...] = (
    _number,
    lambda facts: (_trip(facts), facts.get("weight_t")),
    _trip,
)


def _rows(voyage: Voyage, entries: list[ListedBox], left: list[int]) -> dict[int, int]:
    """Returns the cargo row that each listed box fulfils, and counts it off `left`."""
    found: dict[int, int] = {}
    for likeness in _LIKENESSES:
        alike = defaultdict(list)
        for row, booked in enumerate(voyage.cargo):
            if left[row] and (key := likeness(booked.__dict__)):
                alike[key].append(row)
        choices = sorted(
            (_unlikeness(voyage, row, entry), index, row)
            for index, entry in enumerate(entries)
            if index not in found
            for row in alike.get(likeness(entry.facts), ())
            if likeness is _number or _may_be(voyage.cargo[row], entry.facts)
        )
        for _, index, row in choices:
            if left[row] and index not in found:
                found[index] = row
                left[row] -= 1
    return found


def _may_be(booked: Cargo, stated: _Facts) -> bool:
    return not (booked.id and stated.get("id")) and _same("weight_t", booked, stated.get("weight_t", -1))


def _unlikeness(voyage: Voyage, row: int, entry: ListedBox) -> tuple[int, ...]:
    """Ranks a pairing, lowest first. Where the listing cannot tell boxes apart, the kindest one wins."""
    booked = voyage.cargo[row]
    fixed, is_ashore = booked.slot or booked.pin, entry.slot is None
    differing = [name for name, value in entry.facts.items() if not _same(name, booked, value)]
    return (
        sum(name in _ESSENTIAL for name in differing),
        (fixed != entry.slot) * 2 if fixed else 1,
        len(differing),
        abs(booked.kg - round(entry.facts.get("weight_t", 0) * 1000)),
        (row in voyage.unplaceable) != is_ashore,
        booked.must_load == is_ashore,
        booked.worth if is_ashore else -booked.worth,
    )


def _same(name: str, booked: Box, stated: Any) -> bool:
    own = getattr(booked, name)
    if name == "weight_t":
        return bool(abs(booked.kg - round(stated * 1000)) <= _SAME_WEIGHT_KG)
    if name == "dangerous":
        return bool(booked.is_dangerous == stated)
    if name == "imdg_class" and stated:
        return classes_of(booked) == classes_of(booked.model_copy(update={name: stated}))
    if isinstance(own, str) and isinstance(stated, str) and name not in _ESSENTIAL:
        return fold(own).lstrip("0") == fold(stated).lstrip("0")
    return bool(own == stated)


def _as_listed(voyage: Voyage, row: int, entry: ListedBox, remarks: Remarks) -> Cargo:
    """Returns the booked box, changed wherever the listing differs in a fact on which safety depends."""
    booked = voyage.cargo[row]
    differing = dict(_contradictions(booked, entry.facts))
    for name, stated in differing.items():
        said, own = (_shown(name, value) for value in (stated, getattr(booked, name)))
        column = labelled(_ESSENTIAL.get(name, name))
        remarks.warn(
            entry.place,
            Notice("listed_fact_differs", box=booked.label, column=column, listed=said, booked=own),
        )
    for name in _MARKS:
        if entry.facts.get(name) is False and not _same(name, booked, False):
            remarks.warn(entry.place, Notice("listed_mark_missing", mark=labelled(name)))
    if not differing and round(entry.facts.get("weight_t", booked.weight_t) * 1000) != booked.kg:
        remarks.warn(entry.place, Notice("listed_weight_close", kg=_SAME_WEIGHT_KG))
    return _box(voyage, booked.__dict__ | differing) if differing else booked


def _contradictions(booked: Cargo, stated: _Facts) -> Iterator[tuple[str, Any]]:
    """Yields the listed facts that contradict the booking. A missing mark or a garbled class does not."""
    for name in (*_ESSENTIAL, *_MARKS, "over_height_m", "imdg_class"):
        value = stated.get(name)
        if (value or (name in _ESSENTIAL and name in stated)) and not _same(name, booked, value):
            if name == "over_height_m" and stated[name] <= (booked.over_height_m or 0) + 0.01:
                continue
            if name != "imdg_class" or UNKNOWN not in classes_of(booked.model_copy(update={name: value})):
                yield name, value


def _shown(name: str, value: Any) -> str:
    if isinstance(value, bool | None):
        return Notice("fact_not_given" if value is None else "fact_yes" if value else "fact_no")
    return f"{round(value * 1000):,}" if name == "weight_t" else quoted(str(value))


def _unbooked(voyage: Voyage, entry: ListedBox, remarks: Remarks) -> Cargo:
    number = _number(entry.facts)
    twin = next((row for row in voyage.cargo if number and _number(row.__dict__) == number), None)
    essentials = {name: stated for name, stated in entry.facts.items() if name in _ESSENTIAL}
    facts = twin.__dict__ | essentials if twin else entry.facts
    if lacking := [column for name, column in _ESSENTIAL.items() if name not in facts]:
        code = "unbooked_box_lacks_fact" if number else "unnumbered_box_lacks_fact"
        raise InputError(Notice(code, id=facts.get("id"), column=labelled(lacking[0])))
    box = _box(voyage, facts)
    remarks.warn(entry.place, Notice("box_listed_too_often" if twin else "box_not_booked", box=box.label))
    return box


def _box(voyage: Voyage, facts: _Facts) -> Cargo:
    keys = {"origin": "from", "destination": "to"}
    own = facts | {"count": 1, "dangerous_items": ()}
    box = validated(Cargo, {keys.get(name, name): value for name, value in own.items()})
    if voyage.port_index.get(box.origin, len(voyage.ports)) >= voyage.port_index.get(box.destination, 0):
        raise InputError(
            Notice("listed_trip_backwards", "to", destination=box.destination, origin=box.origin)
        )
    return box
