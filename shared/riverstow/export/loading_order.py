"""The order in which a plan's boxes go aboard."""

from typing import NamedTuple

from riverstow.plan import Plan
from riverstow.stacking import Stowed
from riverstow.stays import stowed_in


class Lift(NamedTuple):
    """A box and its turn where it goes aboard, from 1. Cargo that arrives on board has no turn."""

    stowed: Stowed
    turn: int | None


def loading_order(plan: Plan) -> list[Lift]:
    """Cargo on board first, then port by port as `crane.moves_at` works. A restow has a turn of its own."""
    stowed = stowed_in(plan)
    stowed.sort(
        key=lambda one: (one.legs.start, not one.arrived, one.slot.tier, one.slot.stack, one.slot.bay)
    )
    turns = [0] * plan.voyage.leg_count
    lifts = []
    for one in stowed:
        turns[one.legs.start] += not one.arrived
        lifts.append(Lift(one, None if one.arrived else turns[one.legs.start]))
    return lifts
