"""What has been established about one voyage. Nothing that a worker claims gets in unchecked."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Literal

from riverstow import Options, Plan, Voyage, verify
from riverstow.granularity import storage_units
from riverstow.plan import LevelStatus
from riverstow.wire.results import LevelResult, cannot_win, full_cost
from riverstow_coordinator.core.assembly import assemble_plan
from riverstow_coordinator.core.fallback_bound import FallbackBound
from riverstow_coordinator.core.levels import Level

Cutoff = Literal["cancelled", "time_limit"]
"""Why a voyage was ended before its levels were settled."""

CUTOFF_REASONS: dict[Cutoff, str] = {
    "cancelled": "The run was cancelled before a plan was found.",
    "time_limit": "The batch's deadline came before a plan was found. Retry the batch, or add workers.",
}


class RejectedError(Exception):
    """A result breaks a rule or contradicts what is known."""


class Findings:
    def __init__(self, voyage: Voyage, options: Options, levels: Iterable[Level]) -> None:
        self.voyage, self.options = voyage, options
        self.levels = {level.result.level: level for level in levels}
        """The most promising first."""
        self.winner = next((one for one in self.levels.values() if one.result.placements is not None), None)
        self._stowage: Plan | None = None

    @property
    def best(self) -> Fraction | None:
        return self.winner.result.objective if self.winner else None

    @property
    def bound(self) -> Fraction | None:
        bounds = (self._with_floor(level.result).bound for level in self.levels.values())
        return min((bound for bound in bounds if bound is not None), default=None)

    @cached_property
    def _floors(self) -> dict[int, tuple[int, int]]:
        floors = FallbackBound(self.voyage, self.options.objective)
        return {level: floors.at(level) for level in self.levels}

    def _with_floor(self, result: LevelResult) -> LevelResult:
        """A level that was never solved would otherwise give a good plan a gap of 100%."""
        if result.least_cost or result.status == "infeasible":
            return result
        least, full = self._floors[result.level]
        return result.model_copy(update={"least_cost": least, "full_cost": full, "bound_by": "counting"})

    def take(self, number: int, claim: LevelResult) -> None:
        """Keeps the better plan and the better bound. On RejectedError the level loses its bound."""
        level = self.levels[number]
        try:
            self._check_figures(level.result, claim)
            if claim.cost is not None and (level.result.cost is None or claim.cost < level.result.cost):
                self._take_plan(level, claim)
            self._take_bound(level, claim)
        except RejectedError:
            status = "time_limit" if level.result.cost is None else "feasible"
            level.amend(status=status, least_cost=0, bound_by=None)
            raise

    def _check_figures(self, known: LevelResult, claim: LevelResult) -> None:
        if claim.level != known.level:
            raise RejectedError(f"the result is for level {claim.level}")
        if claim.status in ("failed", "cancelled"):
            raise RejectedError(claim.reason or f"the solver reported {claim.status}")
        if (claim.cost is None) != (claim.placements is None):
            raise RejectedError("a cost and a stowage must come together")
        if claim.status == "optimal" and claim.cost != claim.least_cost:
            raise RejectedError(
                f"optimal is claimed for a cost of {claim.cost} and a bound of {claim.least_cost}"
            )
        if claim.cost is not None or claim.least_cost:
            units = storage_units(self.voyage.vessel, known.level)
            if claim.full_cost != full_cost(units, self.voyage.leg_count, self.options.objective):
                raise RejectedError(f"{claim.full_cost} is not the cost of the full ship")

    def _take_plan(self, level: Level, claim: LevelResult) -> None:
        stowage = claim.model_copy(update={"status": "feasible", "least_cost": 0})
        try:
            plan = assemble_plan(self.voyage, self.options, [stowage])
            violations = verify(plan)
        except (ValueError, LookupError) as error:
            raise RejectedError(f"the stowage cannot be read: {str(error)[:200]}") from None
        if violations:
            raise RejectedError(str(violations[0]))
        # The verifier sees the objective to six places. A proof needs the exact count.
        if claim.cost != self._true_cost(plan, claim.level):
            raise RejectedError(f"the stowage does not cost {claim.cost}")
        best = self.best
        level.amend(status="feasible", cost=claim.cost, full_cost=claim.full_cost, found_by=claim.found_by)
        if best is None or Fraction(claim.cost or 0, claim.full_cost) < best:
            if self.winner:
                self.winner.amend(placements=None)
            level.amend(placements=claim.placements)
            self.winner, self._stowage = level, plan

    def _true_cost(self, plan: Plan, level: int) -> int:
        voyage, cost = self.voyage, 0
        for unit, load in zip(storage_units(voyage.vessel, level), plan.units, strict=True):
            trips = {(row.origin, row.destination): row for row in load.cargo if row.count}
            legs = len(set().union(*map(voyage.legs_of, trips.values())))
            cost += legs * (unit.teu if self.options.objective == "capacity" else 1)
        return cost

    def _take_bound(self, level: Level, claim: LevelResult) -> None:
        known = level.result
        if known.cost is not None and claim.status == "infeasible":
            raise RejectedError("infeasible is claimed for a level that has a plan")
        if known.cost is not None and max(claim.least_cost, known.least_cost) > known.cost:
            raise RejectedError(f"a bound is claimed above a verified plan that costs {known.cost}")
        if claim.least_cost > known.least_cost:
            level.amend(least_cost=claim.least_cost, full_cost=claim.full_cost, bound_by=claim.bound_by)
        if claim.status == "dominated" and not self.cannot_win(level):
            raise RejectedError("dominated is claimed, but no plan dominates this level")
        level.amend(
            status="infeasible" if claim.status == "infeasible" else known.status,
            bound_by=level.result.bound_by or claim.bound_by,
            variables=claim.variables or known.variables,
            constraints=claim.constraints or known.constraints,
            reason=claim.reason and claim.reason[:2000],
        )

    def cannot_win(self, level: Level) -> bool:
        best, bound = self.best, level.result.bound
        if self.options.all_levels or best is None or bound is None:
            return False
        return cannot_win(bound, best, self.options.gap)

    def verdict(self, level: Level) -> LevelStatus | None:
        """The level's final status if more time could not change it. It follows from the figures alone."""
        result = level.result
        if result.bound is None:
            return "infeasible"
        if result.cost == result.least_cost:
            return "optimal"
        if level is not self.winner and self.cannot_win(level):
            return "dominated"
        if result.objective is not None and cannot_win(result.bound, result.objective, self.options.gap):
            return "feasible"
        return None

    def plan(self, cutoff: Cutoff | None = None) -> Plan:
        """The plan as it stands. The stowage is the verified one, and is not assembled again."""
        results = [self._with_floor(self._as_reported(level, cutoff)) for level in self.levels.values()]
        if self._stowage is None:
            return assemble_plan(self.voyage, self.options, results)
        bare = [result.model_copy(update={"placements": None}) for result in results]
        outcome = assemble_plan(self.voyage, self.options, bare)
        status = "optimal" if self.bound == self.best else "feasible"
        return self._stowage.model_copy(
            update={"status": status, "bound": outcome.bound, "levels": outcome.levels}
        )

    def _as_reported(self, level: Level, cutoff: Cutoff | None) -> LevelResult:
        if level.settled or cutoff is None:
            return level.result
        status = "feasible" if cutoff == "time_limit" and level.result.cost is not None else cutoff
        reason = None if self.winner else CUTOFF_REASONS[cutoff]
        return level.result.model_copy(update={"status": status, "reason": reason})
