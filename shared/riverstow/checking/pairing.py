"""Knowing a listing's boxes as the voyage's: by number, or else by their facts."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

from riverstow.cargo import Box, Cargo, Container, LeftAshore, in_slot
from riverstow.checking.listing import Entry, Listing
from riverstow.errors import InputError
from riverstow.hazards import UNKNOWN, classes_of
from riverstow.loadlists.remarks import Remarks, boxes
from riverstow.spelling import fold, quoted
from riverstow.validation import validated
from riverstow.voyage import Voyage

_SAME_WEIGHT_KG = 50
_ESSENTIAL = {"origin": "from", "destination": "to", "length_ft": "length_ft", "weight_t": "weight_kg"}
_MARKS = ("high_cube", "reefer", "dangerous")

_Facts = dict[str, Any]


class Stowage(NamedTuple):
    stowed: list[tuple[int | None, Container]]
    """Each box in its slot, with its cargo row if it is as booked."""
    left_ashore: list[LeftAshore]
    warnings: list[str]
    keeps_a_plan: bool


def paired(voyage: Voyage, listing: Listing, *, leave_ashore: bool) -> Stowage:
    """A box that is not as booked is stowed as it is listed, so that the verifier misses the booked one."""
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
            ashore.append(_ashore(box, 1, "The slot list marks it as left ashore."))
        else:
            is_as_booked = row is not None and box is voyage.cargo[row]
            stowed.append((row if is_as_booked else None, in_slot(box, int(entry.slot), entry.restows)))
    if remarks.problems:
        raise InputError(*remarks.problems).within(listing.path)
    if leave_ashore:
        lacking = ((row, count) for row, count in zip(voyage.cargo, left, strict=True) if count)
        ashore += [_ashore(row, count, "The stowage that was checked lacks it.") for row, count in lacking]
    elif sum(left):
        remarks.warn(
            "", f"it lacks {boxes(sum(left))} of those booked. If that is meant, give --leave-ashore."
        )
    warnings = [*listing.warnings, *(f"{listing.path.name}: {warning}" for warning in remarks.warnings)]
    return Stowage(stowed, ashore, warnings, listing.keeps_a_plan)


def _ashore(row: Cargo, count: int, cause: str) -> LeftAshore:
    return validated(LeftAshore, row.model_dump() | {"count": count, "cause": cause})


def _number(facts: _Facts) -> str | None:
    """A spreadsheet drops the zeros that lead a number made only of digits."""
    text = "".join((facts.get("id") or "").upper().split())
    return (text.lstrip("0") or "0" if text.isdigit() else text) or None


def _trip(facts: _Facts) -> Hashable:
    return facts.get("origin"), facts.get("destination"), facts.get("length_ft")


_LIKENESSES: tuple[Callable[[_Facts], Hashable], ...] = (
    _number,
    lambda facts: (_trip(facts), facts.get("weight_t")),
    _trip,
)


def _rows(voyage: Voyage, entries: list[Entry], left: list[int]) -> dict[int, int]:
    """By entry, the cargo row that it fulfils. Counts it off `left`."""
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
            for row in alike.get(likeness(entry.told), ())
            if likeness is _number or _may_be(voyage.cargo[row], entry.told)
        )
        for _, index, row in choices:
            if left[row] and index not in found:
                found[index] = row
                left[row] -= 1
    return found


def _may_be(booked: Cargo, told: _Facts) -> bool:
    return not (booked.id and told.get("id")) and _same("weight_t", booked, told.get("weight_t", -1))


def _unlikeness(voyage: Voyage, row: int, entry: Entry) -> tuple[int, ...]:
    """Lower is likelier. Where the listing cannot tell boxes apart, it has the benefit of the doubt."""
    booked = voyage.cargo[row]
    fixed, is_ashore = booked.slot or booked.pin, entry.slot is None
    differing = [name for name, value in entry.told.items() if not _same(name, booked, value)]
    return (
        sum(name in _ESSENTIAL for name in differing),
        (fixed != entry.slot) * 2 if fixed else 1,
        len(differing),
        abs(booked.kg - round(entry.told.get("weight_t", 0) * 1000)),
        (row in voyage.unplaceable) != is_ashore,
        booked.must_load == is_ashore,
        booked.worth if is_ashore else -booked.worth,
    )


def _same(name: str, booked: Box, told: Any) -> bool:
    own = getattr(booked, name)
    if name == "weight_t":
        return bool(abs(booked.kg - round(told * 1000)) <= _SAME_WEIGHT_KG)
    if name == "dangerous":
        return bool(booked.is_dangerous == told)
    if name == "imdg_class" and told:
        return classes_of(booked) == classes_of(booked.model_copy(update={name: told}))
    if isinstance(own, str) and isinstance(told, str) and name not in _ESSENTIAL:
        return fold(own).lstrip("0") == fold(told).lstrip("0")
    return bool(own == told)


def _as_listed(voyage: Voyage, row: int, entry: Entry, remarks: Remarks) -> Cargo:
    """The booked box, unless the listing says something else of it on which safety depends."""
    booked = voyage.cargo[row]
    differing = dict(_contradictions(booked, entry.told))
    for name, told in differing.items():
        said, own = (_shown(name, value) for value in (told, getattr(booked, name)))
        column = _ESSENTIAL.get(name, name)
        remarks.warn(
            entry.place, f"{booked.label}: {column} is {said}, but {own} in the voyage. Correct one."
        )
    for name in _MARKS:
        if entry.told.get(name) is False and not _same(name, booked, False):
            remarks.warn(entry.place, f"not marked {name} as in the voyage, by which it is judged.")
    if not differing and round(entry.told.get("weight_t", booked.weight_t) * 1000) != booked.kg:
        remarks.warn(
            entry.place, f"the weight is within {_SAME_WEIGHT_KG} kg of the voyage's, which is used."
        )
    return _box(voyage, booked.__dict__ | differing) if differing else booked


def _contradictions(booked: Cargo, told: _Facts) -> Iterator[tuple[str, Any]]:
    """A mark that the listing lacks is none, as the voyage's own still counts. Nor is a mangled class."""
    for name in (*_ESSENTIAL, *_MARKS, "over_height_m", "imdg_class"):
        value = told.get(name)
        if (value or (name in _ESSENTIAL and name in told)) and not _same(name, booked, value):
            if name == "over_height_m" and told[name] <= (booked.over_height_m or 0) + 0.01:
                continue
            if name != "imdg_class" or UNKNOWN not in classes_of(booked.model_copy(update={name: value})):
                yield name, value


def _shown(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None:
        return "not given"
    return f"{round(value * 1000):,}" if name == "weight_t" else quoted(str(value))


def _unbooked(voyage: Voyage, entry: Entry, remarks: Remarks) -> Cargo:
    number = _number(entry.told)
    twin = next((row for row in voyage.cargo if number and _number(row.__dict__) == number), None)
    essentials = {name: told for name, told in entry.told.items() if name in _ESSENTIAL}
    facts = twin.__dict__ | essentials if twin else entry.told
    if lacking := [column for name, column in _ESSENTIAL.items() if name not in facts]:
        named = f"{quoted(facts['id'])} is not booked" if number else "the box has no id"
        raise InputError(f"{named}, and its {lacking[0]} is not given. Give a booked id, or all its facts.")
    box = _box(voyage, facts)
    fault = "is listed more often than it is booked." if twin else "is not booked. Is the voyage up to date?"
    remarks.warn(entry.place, f"{box.label} {fault}")
    return box


def _box(voyage: Voyage, facts: _Facts) -> Cargo:
    keys = {"origin": "from", "destination": "to"}
    own = facts | {"count": 1, "dangerous_items": ()}
    box = validated(Cargo, {keys.get(name, name): value for name, value in own.items()})
    if voyage.port_index.get(box.origin, len(voyage.ports)) >= voyage.port_index.get(box.destination, 0):
        raise InputError(f"to: {quoted(box.destination)} is no call after {quoted(box.origin)}. Correct one.")
    return box
