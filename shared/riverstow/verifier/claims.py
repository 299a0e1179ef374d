"""Checks what a plan says of itself. A bound cannot be proven again here, only caught in a contradiction."""

from collections.abc import Iterator, Sequence

from riverstow.granularity import storage_units
from riverstow.options import Options
from riverstow.plan import DECIMALS, LevelSummary, Plan
from riverstow.unit_trips import Trips
from riverstow.verifier.ashore import leaves_placeable_cargo
from riverstow.verifier.violation import Violation

_ROUNDING = 0.51 * 10**-DECIMALS


def check(plan: Plan, level: int, trips: Sequence[Trips]) -> Iterator[Violation]:
    yield from _objective(plan, level, trips)
    yield from _status(plan)
    yield from _earlier_aims(plan)


def _objective(plan: Plan, level: int, trips: Sequence[Trips]) -> Iterator[Violation]:
    """Equation 4: the objective is the mean share of the units, or of their TEU, that is occupied."""
    voyage = plan.voyage
    teu = {(unit.bay, unit.rows): unit.teu for unit in storage_units(voyage.vessel, level)}
    occupied = [
        teu[load.bay, load.rows]
        for load, own in zip(plan.units, trips, strict=True)
        for _ in set().union(*own)
    ]
    true = {
        "units": len(occupied) / (voyage.leg_count * len(teu)),
        "capacity": sum(occupied) / (voyage.leg_count * sum(teu.values())),
    }
    stated = [("objective", plan.objective, true[plan.minimises])]
    if plan.occupancy:
        stated += [(f"occupancy.{name}", getattr(plan.occupancy, name), true[name]) for name in true]
    for name, claim, value in stated:
        if claim is None or abs(claim - value) > _ROUNDING:
            yield Violation("objective", f"{name} is given as {claim}, but the stowage has {value:.6f}")


def _status(plan: Plan) -> Iterator[Violation]:
    """A bound is no higher than the plan, and `optimal` has every level's bound at the objective or above."""
    if plan.status in ("infeasible", "time_limit"):
        yield Violation("status", f"the status is {plan.status}, but there is a stowage")
    if plan.options and plan.options.rules != plan.rules:
        yield Violation("rules", f"the rules are {plan.rules}, but {plan.options.rules} were asked for")
    if plan.objective is None:
        return
    if plan.bound is not None and plan.bound > plan.objective + _ROUNDING:
        yield Violation("bound", f"the bound {plan.bound} is above the plan's own objective {plan.objective}")
    if plan.status == "optimal":
        rivals = [one for one in plan.levels if one.level == plan.level or _is_a_rival(plan, one)]
        bounds = [plan.bound, *(level.bound for level in rivals if level.status != "infeasible")]
        least = min(bound or 0.0 for bound in bounds)
        if least < plan.objective - _ROUNDING:
            yield Violation("status", f"optimal is claimed for {plan.objective} with a bound of only {least}")
    if any(level.level == plan.level and level.status == "infeasible" for level in plan.levels):
        yield Violation("status", f"level {plan.level} holds the plan but is marked infeasible")


def _is_a_rival(plan: Plan, level: LevelSummary) -> bool:
    """In occupancy. A level may be ruled out by an earlier aim, and shared stacks by any block stowage."""
    options, voyage = plan.options or Options(), plan.voyage
    if (
        leaves_placeable_cargo(plan)
        or (plan.restows and plan.restows.count)
        or (plan.ballast and plan.ballast.tonnes)
    ):
        return False
    if level.shared:
        return options.sharing == "always" and not voyage.keep
    return not options.may_leave_cargo(voyage, level.level)


def _earlier_aims(plan: Plan) -> Iterator[Violation]:
    """The aims that come before occupancy have bounds too, and `optimal` needs them met."""
    aims = [("the value left ashore", plan.ashore.value, plan.ashore.bound)] if plan.ashore else []
    aims += [("the boxes displaced", plan.changes.displaced, plan.changes.bound)] if plan.changes else []
    aims += [("the restows", plan.restows.count, plan.restows.bound)] if plan.restows else []
    aims += [("the ballast", plan.ballast.tonnes, plan.ballast.bound)] if plan.ballast else []
    for aim, reached, bound in aims:
        if bound > reached:
            yield Violation("bound", f"the bound {bound} on {aim} is above the plan's own {reached}")
        elif bound < reached and plan.status == "optimal":
            yield Violation(
                "status", f"optimal is claimed with {aim} at {reached} and a bound of only {bound}"
            )
