"""The rules for cargo that is left ashore."""

from collections.abc import Iterator

from riverstow.plan import Plan
from riverstow.verifier.violation import Violation


def check(plan: Plan, level: int) -> Iterator[Violation]:
    if plan.left_ashore:
        yield from _allowed(plan, level)
        yield from _must_travel(plan)
    if plan.left_ashore or plan.ashore:
        yield from _value(plan)


def leaves_placeable_cargo(plan: Plan) -> bool:
    """Whether more is left than the boxes that no slot of this ship could ever take."""
    if not plan.left_ashore:
        return False
    never = {plan.voyage.cargo[index].facts() for index in plan.voyage.unplaceable}
    return any(row.count and row.facts() not in never for row in plan.left_ashore)


def _allowed(plan: Plan, level: int) -> Iterator[Violation]:
    """Cargo is left only on request, only by the finest level, and only if no level carries it all."""
    if plan.options is None or not plan.options.leave_ashore or plan.rules == "paper":
        yield Violation("ashore", "cargo is left ashore, which needs --leave-ashore and the loadable rules")
    elif leaves_placeable_cargo(plan):
        if not plan.options.may_leave_cargo(plan.voyage, level):
            yield Violation("ashore", f"level {level} leaves cargo ashore, which only the finest level may")
        for other in plan.levels:
            has_to_carry_all = not plan.options.may_leave_cargo(plan.voyage, other.level)
            if other.level != level and other.objective is not None and has_to_carry_all:
                yield Violation("ashore", f"cargo is left ashore, though level {other.level} carries it all")


def _must_travel(plan: Plan) -> Iterator[Violation]:
    """A box that must be loaded, is pinned or is already on board is never left."""
    for row in plan.left_ashore:
        if row.count and (row.must_load or row.pin or row.slot):
            why = "is on board" if row.slot else f"is pinned to {row.pin}" if row.pin else "must be loaded"
            yield Violation("must_load", f"{row.label} is left ashore, but it {why}")


def _value(plan: Plan) -> Iterator[Violation]:
    """The value that the plan gives is that of the boxes that it lists."""
    true = sum(row.count * row.worth for row in plan.left_ashore) / 1000
    stated = plan.ashore.value if plan.ashore else None
    if stated != true:
        yield Violation("ashore", f"ashore.value is given as {stated}, but the boxes left are worth {true}")
