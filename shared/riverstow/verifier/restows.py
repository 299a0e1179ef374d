"""The rules for lifting a box and loading it again. The slot rules judge each of its stays."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from riverstow.cargo import Container
from riverstow.fields import counted
from riverstow.plan import Plan
from riverstow.stacking import stow
from riverstow.verifier.violation import Violation, by_boxes


def references(plan: Plan) -> Iterator[Violation]:
    """A box is restowed at calls on its way, in route order. Cargo on board can be at the first port too."""
    if not (restowed := [box for box in plan.containers if box.restows]):
        return
    calls = plan.voyage.port_index
    aboard = Counter((row.slot, row.facts()) for row in plan.voyage.cargo if row.slot)
    for box in restowed:
        start = calls.get(box.origin, 0)
        if box.is_restowed_at(box.origin) and aboard[box.slot, box.facts()]:
            aboard[box.slot, box.facts()] -= 1
            start = -1
        stops = [start, *(calls.get(one.at, -1) for one in box.restows), calls.get(box.destination, 0)]
        if any(later <= earlier for earlier, later in pairwise(stops)):
            ports = ", ".join(one.at for one in box.restows)
            message = (
                f"{box.label} is restowed at {ports}, but only the calls between {box.origin} and "
                f"{box.destination} will do, each once and in order"
            )
            yield Violation("restows", message, (box.slot,))


def check(plan: Plan) -> Iterator[Violation]:
    restowed = [box for box in plan.containers if box.restows]
    count = sum(len(box.restows) for box in restowed)
    if count != (plan.restows.count if plan.restows else 0):
        stated = plan.restows.count if plan.restows else "not given"
        yield Violation("restows", f"restows.count is {stated}, but the containers have {count}")
    if count:
        yield from _allowed(plan, count)
        yield from _never_pinned(plan, restowed)
        yield from _free_on_arrival(plan, restowed)


def _allowed(plan: Plan, count: int) -> Iterator[Violation]:
    """Boxes are restowed only on request, no more often than that allows, and in shared stacks."""
    if count > (most := plan.options.restows if plan.options else 0):
        yield Violation("restows", f"the plan has {counted(count, 'restow')}; --restows allows only {most}")
    if not plan.shares_stacks:
        yield Violation("restows", f"level {plan.level} has restows, which only that of shared stacks may")


def _never_pinned(plan: Plan, restowed: Sequence[Container]) -> Iterator[Violation]:
    """A pinned box is never lifted, even to be put back."""
    for box in restowed:
        if box.pin:
            at, slot = box.restows[0].at, box.restows[0].slot
            message = f"{box.label} is pinned, but is restowed at {at}"
            yield Violation("pin", message, (slot,), plan.voyage.port_index[at])


def _free_on_arrival(plan: Plan, restowed: Sequence[Container]) -> Iterator[Violation]:
    """At the first port, a box on board is lifted only with all that arrives on top of it."""
    voyage = plan.voyage
    if not (lifted := {box.slot for box in restowed if box.is_restowed_at(voyage.ports[0])}):
        return
    aboard = [(row, row.slot) for row in voyage.cargo if row.slot]
    for one in stow(voyage.ports, aboard, voyage.vessel.own_bays):
        under = next((under for under in one.beneath if under and str(under.slot) in lifted), None)
        if under and str(one.slot) not in lifted:
            message = f"{under} is restowed at {voyage.ports[0]} from under {one}, which is not"
            yield by_boxes("overstow", message, one)
