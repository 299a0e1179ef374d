"""What the reader of a plan must be told, though no rule is broken."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import attrgetter

from riverstow.cargo import Cargo
from riverstow.departures import departures
from riverstow.fields import counted, kilograms, tonnes_text
from riverstow.free_columns import free_columns
from riverstow.hazards import UNKNOWN, classes_of
from riverstow.plan import Plan
from riverstow.slots import Slot
from riverstow.stacking import stow
from riverstow.stays import stowed_in
from riverstow.verifier.special_boxes import breaches

_SEGREGATION = {
    "off": "Segregation is not checked.",
    "imdg": (
        "Checked: the IMDG segregation table by class, with the holds; the distance from running reefers; "
        "barred stacks. Not checked: substance rules, compatibility groups, open units, cones and national "
        "bans. The ship's dangerous goods papers govern."
    ),
    "adn": (
        "Checked: ADN 7.1.4.4 by class, as we have it at second hand; the distance from running reefers; "
        "barred stacks. A box counts as closed unless its type or over-height says otherwise. Not checked: "
        "substance rules, compatibility groups, quantities, cones and national bans. The ship's dangerous "
        "goods papers govern."
    ),
}
EVEN_KEEL = "Draughts and air draughts are for an even keel: with no hull data, trim and list are not known."
LEAST_GM_M = 1
"""The European least for unsecured containers."""
_WITH_BALLAST = "The plan holds only with its ballast"
MUCH_LIGHTER_KG = 15_000
_NAMED = 5
"""The most boxes or faults that are named one by one."""
_ON_A_LIGHTER_BOX = f"on one that is at least {tonnes_text(MUCH_LIGHTER_KG)} lighter"


def warnings_of(plan: Plan) -> list[str]:
    """For a plan with or without a stowage."""
    dangerous = [row for row in plan.voyage.cargo if row.is_dangerous and row.count]
    found = [left_ashore_text(plan), dangerous_goods_text(plan) if dangerous else None]
    if plan.segregation != "off":
        found += _beyond_the_table(plan, dangerous)
    if plan.has_stowage:
        book = plan.voyage.vessel.stability
        found += [_ballast(plan), EVEN_KEEL if book and book.draughts else None, _low_gm(plan)]
    found += [*_arrives_wrong(plan), _heavy_on_light(plan), *plan.voyage.warnings]
    return [text for text in found if text]


def calls_for_action(warning: str) -> bool:
    """Some hold for nearly every plan of a ship or a trade, and wake nobody."""
    return not any(routine in warning for routine in (_ON_A_LIGHTER_BOX, _WITH_BALLAST, EVEN_KEEL))


def _boxes(count: int, one: str, many: str) -> str:
    return f"1 box {one}" if count == 1 else f"{count} boxes {many}"


def left_ashore_text(plan: Plan) -> str | None:
    rows = plan.left_ashore
    if not (count := sum(row.count for row in rows)):
        return None
    teu, kg = sum(row.count * row.teu for row in rows), sum(row.count * row.kg for row in rows)
    return f"{_boxes(count, 'is', 'are')} left ashore: {teu} TEU, {tonnes_text(kg)}."


def dangerous_goods_text(plan: Plan) -> str | None:
    """How many boxes, and what was and was not checked. None if no dangerous goods are booked."""
    if not (count := sum(row.count for row in plan.voyage.cargo if row.is_dangerous)):
        return None
    return f"{_boxes(count, 'holds', 'hold')} dangerous goods. {segregation_text(plan)}"


def segregation_text(plan: Plan) -> str:
    return _SEGREGATION[plan.segregation]


def _ballast(plan: Plan) -> str | None:
    if not (plan.ballast and plan.ballast.tonnes):
        return None
    legs = counted(sum(bool(leg.full) for leg in plan.ballast.legs), "leg")
    return f"{_WITH_BALLAST}: tanks are full on {legs}, {tonnes_text(kilograms(plan.ballast.tonnes))} in all."


def _low_gm(plan: Plan) -> str | None:
    """For a hull that gives no least GM of its own."""
    if (hull := plan.voyage.vessel.hull) is None or hull.min_gm_m is not None:
        return None
    low = {
        one.port: one.afloat.gm_m for one in departures(plan) if one.afloat and one.afloat.gm_m < LEAST_GM_M
    }
    if not low:
        return None
    port = min(low, key=low.__getitem__)
    return (
        f"GM is below {LEAST_GM_M:.2f} m, the European least for unsecured containers, on "
        f"{counted(len(low), 'leg')}: {float(low[port]):.3f} m leaving {port}. To make it a rule, give "
        "hull.min_gm_m."
    )


def _beyond_the_table(plan: Plan, dangerous: Sequence[Cargo]) -> Iterator[str]:
    if unknown := [row for row in dangerous if UNKNOWN in classes_of(row)]:
        count = sum(row.count for row in unknown)
        names = "; ".join(row.label for row in unknown[:_NAMED]) + ("; ..." if unknown[_NAMED:] else "")
        yield (
            f"{_boxes(count, 'holds', 'hold')} dangerous goods whose class is missing or not understood "
            f"({names}). Such a box is kept a space apart from other dangerous goods, which may be too "
            "little. Give its imdg_class."
        )
    explosives = [row for row in dangerous if any(name.startswith("1.") for name in classes_of(row))]
    legs = range(plan.voyage.leg_count if explosives else 0)
    if any(sum(row.count for row in explosives if leg in plan.voyage.legs_of(row)) > 1 for leg in legs):
        yield (
            "Boxes of class 1 are booked to travel together. They are kept a space apart, but their "
            "compatibility groups are not checked, and may ask for more."
        )


def _arrives_wrong(plan: Plan) -> list[str]:
    """The faults among the cargo on board, which the verifier spares."""
    if not (aboard := [(row, row.slot) for row in plan.voyage.cargo if row.slot]):
        return []
    vessel = plan.voyage.vessel
    stowed = stowed_in(plan) if plan.containers else stow(plan.voyage.ports, aboard, vessel.own_bays)
    arrived = [one for one in stowed if one.arrived] if plan.containers else stowed
    faults = [message for _, message, _ in breaches(plan, arrived)]
    if vessel.max_free_tiers is not None and plan.containers:
        towers = (one for one in free_columns(plan.voyage, stowed) if one.tiers > vessel.max_free_tiers)
        faults += dict.fromkeys(f"{one.top} stands above max_free_tiers" for one in towers if one.top.arrived)
    found = [f"The cargo on board breaks a rule, and stays as it is: {text}." for text in faults[:_NAMED]]
    if more := len(faults[_NAMED:]):
        found.append(f"The cargo on board has {more} more such fault(s).")
    return found


@lru_cache(maxsize=16_384)
def _slots_beneath(code: str) -> tuple[str, ...]:
    slot = Slot.parse(code)
    return tuple(str(Slot(bay, slot.row, slot.tier - 2)) for bay in sorted({slot.bay, *slot.halves}))


def _heavy_on_light(plan: Plan) -> str | None:
    """Only the lightest and the heaviest boxes are looked at."""
    boxes = sorted(plan.stays, key=attrgetter("weight_t"))
    if not boxes:
        return None
    light = boxes[: bisect_right(boxes, boxes[-1].kg - MUCH_LIGHTER_KG, key=attrgetter("kg"))]
    heavy = boxes[bisect_left(boxes, boxes[0].kg + MUCH_LIGHTER_KG, key=attrgetter("kg")) :]
    light_slots = set(map(attrgetter("slot"), light))
    if not (heavy := [box for box in heavy if not light_slots.isdisjoint(_slots_beneath(box.slot))]):
        return None
    by_slot = defaultdict(list)
    for box in light:
        by_slot[box.slot].append(box)
    pairs = [
        (box, under)
        for box in heavy
        for slot in _slots_beneath(box.slot)
        for under in by_slot.get(slot, ())
        if box.kg - under.kg >= MUCH_LIGHTER_KG
        and plan.voyage.port_index[box.origin] in plan.voyage.legs_of(under)
    ]
    if not pairs:
        return None
    worst, under = max(pairs, key=lambda pair: pair[0].kg - pair[1].kg)
    count = len({(box.slot, box.origin) for box, _ in pairs})
    upper, lower = (plan.voyage.vessel.slot_with_own_bay(box.slot) for box in (worst, under))
    return (
        f"{_boxes(count, 'stands', 'stand')} {_ON_A_LIGHTER_BOX}. "
        f"The worst is {tonnes_text(worst.kg)} in {upper} on {tonnes_text(under.kg)} in {lower}, "
        f"leaving {worst.origin}."
    )
