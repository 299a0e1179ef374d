"""A plan's boxes in their slots, each once for every slot in which it sails."""

from riverstow.plan import Plan
from riverstow.stacking import Stowed, stow


def stowed_in(plan: Plan) -> list[Stowed]:
    """In the order of `plan.stays`."""
    voyage, stays = plan.voyage, plan.stays
    stowed = stow(voyage.ports, [(box, box.slot) for box in stays], voyage.vessel.own_bays)
    arrivals = {row.slot for row in voyage.cargo if row.slot}
    if stays is not plan.containers:
        wholes = (box for box in plan.containers for _ in box.stays())
        for one, box in zip(stowed, wholes, strict=True):
            one.restowed = box if box.restows else None
        arrivals -= {box.slot for box in plan.containers if box.is_restowed_at(voyage.ports[0])}
    for one, box in zip(stowed, stays, strict=True) if arrivals else ():
        one.arrived = one.legs.start == 0 and box.slot in arrivals
    return stowed
