"""The order in which a plan's boxes go aboard."""

from typing import NamedTuple

from riverstow.plan import Plan
from riverstow.stacking import Stowed, stow


class Lift(NamedTuple):
    """A box and its turn at its port of loading, from 1. Cargo that arrives on board has no turn."""

    stowed: Stowed
    turn: int | None


def loading_order(plan: Plan) -> list[Lift]:
    """Cargo on board first, then port by port.

    Each port loads tier by tier, so that a box always lands on its support and the weight is spread along
    the ship. A tier is filled from bow to stern, and each bay from the centreline out, side and side about.
    """
    arrived = {row.slot for row in plan.voyage.cargo if row.slot}

    def to_load(one: Stowed) -> bool:
        return one.legs.start > 0 or str(one.slot) not in arrived

    stowed = stow(plan.voyage.ports, [(box, box.slot) for box in plan.containers])
    stowed.sort(key=lambda one: (one.legs.start, to_load(one), one.slot.tier, one.slot.stack, one.slot.bay))
    turns = [0] * plan.voyage.leg_count
    lifts = []
    for one in stowed:
        turns[one.legs.start] += to_load(one)
        lifts.append(Lift(one, turns[one.legs.start] if to_load(one) else None))
    return lifts
