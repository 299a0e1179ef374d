"""The rules for pinned, 45 ft, top-only and dangerous boxes. A plan with none of them pays for one pass."""

from collections.abc import Iterator, Sequence
from operator import attrgetter

from riverstow.plan import Plan
from riverstow.stacking import Stowed
from riverstow.verifier import segregation
from riverstow.verifier.violation import Violation, by_boxes
from riverstow.vessel import Vessel

Breach = tuple[str, str, tuple[Stowed, ...]]
"""A rule, what is wrong, and the boxes at fault."""

_MARKS = "pin", "top_only", "over_height_m", "out_of_gauge", "dangerous", "imdg_class", "un_number"
_KIND = attrgetter("box.length_ft", *(f"box.{mark}" for mark in _MARKS))


def check(plan: Plan, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """What is wrong only among boxes that arrive on board is spared, since no plan could mend it."""
    if _has_special(stowed):
        yield from _pins(plan.voyage.vessel, stowed)
        yield from _placeable(stowed)
        for rule, message, boxes in breaches(plan, stowed):
            if not all(one.arrived for one in boxes):
                yield by_boxes(rule, message, *boxes)


def breaches(plan: Plan, stowed: Sequence[Stowed]) -> Iterator[Breach]:
    """Of the rules that cargo on board may already be breaking."""
    vessel = plan.voyage.vessel
    yield from _forty_five_tiers(vessel, stowed)
    yield from _top_only(stowed)
    dangerous = [one for one in stowed if one.box.is_dangerous]
    yield from _barred_stacks(vessel, dangerous)
    if dangerous and plan.segregation != "off":
        reefers = [one for one in stowed if one.box.reefer]
        yield from segregation.breaches(vessel, plan.segregation, dangerous, reefers)


def _has_special(stowed: Sequence[Stowed]) -> bool:
    kinds = set(map(_KIND, stowed))
    return any(length_ft not in (20, 40) or any(marks) for length_ft, *marks in kinds)


def _pins(vessel: Vessel, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """A pinned box is in the slot that it is pinned to."""
    for one in stowed:
        if one.box.pin and one.box.pin != str(one.slot):
            yield by_boxes("pin", f"{one} is pinned to {vessel.slot_with_own_bay(one.box.pin)}", one)


def _placeable(stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """Only 20, 40 and 45 ft boxes have slots, and nothing overhangs their sides or ends."""
    for one in stowed:
        if one.box.length_ft not in (20, 40, 45):
            yield by_boxes("unplaceable", f"{one}: no slot takes a {one.box.length_ft} ft box", one)
        elif one.box.out_of_gauge and one.box.over_height_m is None:
            yield by_boxes("unplaceable", f"{one} is out of gauge, and not only over height", one)


def _forty_five_tiers(vessel: Vessel, stowed: Sequence[Stowed]) -> Iterator[Breach]:
    """A 45 ft box stands in a stack that takes them, no lower than the tier from which it does."""
    for one in stowed:
        if one.box.length_ft == 45 and (stack := vessel.grid.get(one.stack)):
            lowest = stack.forty_five_from_tier
            if lowest is None or one.slot.tier < lowest:
                takes = f"45 ft boxes only from tier {lowest:02}" if lowest else "no 45 ft boxes"
                place = f"bay {vessel.own_bay(stack.bay)} row {stack.row}"
                yield "forty_five", f"{one}: {place} takes {takes}", (one,)


def _top_only(stowed: Sequence[Stowed]) -> Iterator[Breach]:
    """Nothing stands on a top-only or an over-height box."""
    for one in stowed:
        if under := next((under for under in one.beneath if under and under.box.bears_nothing), None):
            kind = "over-height" if under.box.over_height_m else "top-only"
            yield "top_only", f"{one} stands on the {kind} {under}", (one, under)


def _barred_stacks(vessel: Vessel, dangerous: Sequence[Stowed]) -> Iterator[Breach]:
    """No dangerous goods stand in a stack that is barred to them, whether or not they are segregated."""
    for one in dangerous:
        if (stack := vessel.grid.get(one.stack)) and not stack.takes_dangerous:
            place = f"bay {vessel.own_bay(stack.bay)} row {stack.row}"
            yield "barred_stack", f"{one}: {place} takes no dangerous goods", (one,)
