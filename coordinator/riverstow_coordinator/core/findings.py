"""What has been established about one voyage. Nothing that a worker claims gets in unchecked."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Literal

from riverstow import Options, Plan, Voyage, verify
from riverstow.granularity import nests_in, shared_level, storage_units
from riverstow.plan import LevelStatus
from riverstow.wire.results import LevelResult, Placement, Score, cannot_win, full_cost, is_close_enough
from riverstow_coordinator.core.assembly import assemble_plan, concluded, stowage_plan
from riverstow_coordinator.core.fallback_bound import FallbackBound
from riverstow_coordinator.core.level_order import likeliest_first
from riverstow_coordinator.core.levels import Level

Cutoff = Literal["cancelled", "time_limit"]
"""Why a voyage was ended before its levels were settled."""

CUTOFF_REASONS: dict[Cutoff, str] = {
    "cancelled": "The run was cancelled before a plan was found.",
    "time_limit": "The batch's deadline came before a plan was found. Retry the batch, or add workers.",
}


_FINEST_RATIO = 500_000_000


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
    def to_beat(self) -> Fraction | None:
        """What another level must beat, unless the best plan could be beaten in an earlier aim.

        A plan that shares stacks loses a tie, so it counts as a hair worse.
        """
        if self.winner is None or self.best is None or self.winner.result.ashore or self.voyage.keep:
            return None
        if self.winner.result.level < shared_level(self.voyage.vessel.rows) or len(self.levels) == 1:
            return self.best
        return self.best + Fraction(1, _FINEST_RATIO // self.best.denominator * self.best.denominator)

    def start_for(self, level: int) -> tuple[Placement, ...] | None:
        """The best stowage, if it is one of this level too."""
        if self.winner is None or self.options.rules == "paper" or self.options.all_levels:
            return None
        result = self.winner.result
        return result.placements if nests_in(self.voyage.vessel.rows, level, result.level) else None

    @property
    def finer_levels(self) -> list[int]:
        """The next group of levels, if there is one and no plan yet."""
        groups = [] if self.winner else self.options.level_groups(self.voyage)
        return next((group for group in groups if not self.levels.keys() & set(group)), [])

    def go_finer(self) -> list[int]:
        """Opens those levels, and returns them."""
        opened = likeliest_first(self.voyage, self.options, self.finer_levels)
        self.levels |= {level: Level.fresh(level) for level in opened}
        return opened

    @property
    def bound(self) -> Fraction | None:
        bounds = (self._with_fallback(level.result).bound for level in self.levels.values())
        return min((bound for bound in bounds if bound is not None), default=None)

    @cached_property
    def _fallback(self) -> FallbackBound:
        return FallbackBound(self.voyage, self.options.objective)

    def _with_fallback(self, result: LevelResult) -> LevelResult:
        """A level that was never solved would otherwise give a good plan a gap of 100%."""
        if result.least_cost or result.status == "infeasible":
            return result
        if self.options.may_leave_cargo(self.voyage, result.level):
            return result
        least, full = self._fallback.at(result.level)
        return result.model_copy(update={"least_cost": least, "full_cost": full, "bound_by": "counting"})

    def take(self, number: int, claim: LevelResult) -> None:
        """Keeps the better plan and the better bound. On RejectedError the level loses its bound."""
        level = self.levels[number]
        try:
            self._check_figures(level.result, claim)
            if self._is_news(level, claim):
                self._take_plan(level, claim)
            self._take_bound(level, claim)
        except RejectedError:
            status = "time_limit" if level.result.cost is None else "feasible"
            level.amend(status=status, least_cost=0, least_ashore=0, least_displaced=0, bound_by=None)
            raise

    def _is_news(self, level: Level, claim: LevelResult) -> bool:
        """A better plan, or a later finish of the best one."""
        known, score = level.result, claim.score
        if score is None or known.score is None:
            return score is not None
        is_refinished = level is self.winner and claim.placements != known.placements
        return score < known.score or (score == known.score and is_refinished)

    def _check_figures(self, known: LevelResult, claim: LevelResult) -> None:
        if claim.level != known.level:
            raise RejectedError(f"the result is for level {claim.level}")
        if claim.status in ("failed", "cancelled"):
            raise RejectedError(claim.reason or f"the solver reported {claim.status}")
        if (claim.cost is None) != (claim.placements is None):
            raise RejectedError("a cost and a stowage must come together")
        if claim.status == "optimal" and claim.score != claim.least:
            raise RejectedError(
                f"optimal is claimed for a cost of {claim.cost} and a bound of {claim.least_cost}"
            )
        if claim.cost is not None or claim.least_cost:
            units = storage_units(self.voyage.vessel, known.level)
            if claim.full_cost != full_cost(units, self.voyage.leg_count, self.options.objective):
                raise RejectedError(f"{claim.full_cost} is not the cost of the full ship")

    def _take_plan(self, level: Level, claim: LevelResult) -> None:
        try:
            plan = stowage_plan(self.voyage, self.options, claim)
            violations = verify(plan)
        except (ValueError, LookupError) as error:
            raise RejectedError(f"the stowage cannot be read: {str(error)[:200]}") from None
        if violations:
            raise RejectedError(str(violations[0]))
        # The verifier sees the objective to six places. A proof needs the exact count.
        if claim.score != (true := self._true_score(plan, claim.level)):
            raise RejectedError(f"the stowage does not cost {claim.cost}: it has {true}")
        if true.ashore and not self.options.may_leave_cargo(self.voyage, claim.level):
            raise RejectedError("only the finest level may leave cargo ashore")
        rival = self.winner.result if self.winner else None
        level.amend(status="feasible", full_cost=claim.full_cost, found_by=claim.found_by, **true._asdict())
        if (
            rival is None
            or level is self.winner
            or (claim.merit, plan.shares_stacks) < (rival.merit, self._shares(rival))
        ):
            if self.winner:
                self.winner.amend(placements=None)
            level.amend(placements=claim.placements)
            self.winner, self._stowage = level, plan

    def _shares(self, result: LevelResult) -> bool:
        return result.level == shared_level(self.voyage.vessel.rows)

    def _true_score(self, plan: Plan, level: int) -> Score:
        voyage, cost = self.voyage, 0
        for unit, load in zip(storage_units(voyage.vessel, level), plan.units, strict=True):
            trips = {(row.origin, row.destination): row for row in load.cargo if row.count}
            legs = len(set().union(*map(voyage.legs_of, trips.values())))
            cost += legs * (unit.teu if self.options.objective == "capacity" else 1)
        ashore = sum(row.worth * row.count for row in plan.left_ashore)
        ashore -= sum(voyage.cargo[index].worth * voyage.cargo[index].count for index in voyage.unplaceable)
        return Score(ashore, plan.changes.displaced if plan.changes else 0, cost)

    def _take_bound(self, level: Level, claim: LevelResult) -> None:
        known = level.result
        if known.cost is not None and claim.status == "infeasible":
            raise RejectedError("infeasible is claimed for a level that has a plan")
        least = Score(*map(max, claim.least, known.least))
        if known.score is not None and _contradicts(least, known.score, is_best=level is self.winner):
            raise RejectedError(f"a bound is claimed above a verified plan that costs {known.cost}")
        if least != known.least:
            level.amend(**{f"least_{aim}": value for aim, value in least._asdict().items()})
            level.amend(full_cost=claim.full_cost, bound_by=claim.bound_by)
        if least != known.least or claim.status == "infeasible":
            level.amend(bound_rests_on_cbc=known.bound_rests_on_cbc or claim.bound_rests_on_cbc)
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
        best, bound = self.to_beat, level.result.bound
        if self.winner and self.winner.result.least_ashore and level is not self.winner:
            return True
        if self.options.all_levels or best is None or bound is None:
            return False
        return cannot_win(bound, best, self.options.gap)

    def verdict(self, level: Level) -> LevelStatus | None:
        """The level's final status if more time could not change it. It follows from the figures alone."""
        result = level.result
        if result.bound is None:
            return "infeasible"
        if result.score == result.least:
            return "optimal"
        if level is not self.winner and self.cannot_win(level):
            return "dominated"
        if result.score is not None and is_close_enough(result.least, result.score, self.options.gap):
            return "feasible"
        return None

    def plan(self, cutoff: Cutoff | None = None) -> Plan:
        """The plan as it stands. The stowage is the verified one, and is not assembled again."""
        results = [self._with_fallback(self._as_reported(level, cutoff)) for level in self.levels.values()]
        if self._stowage is None or self.winner is None:
            return assemble_plan(self.voyage, self.options, results)
        return concluded(self._stowage, results, self.winner.result)

    def _as_reported(self, level: Level, cutoff: Cutoff | None) -> LevelResult:
        if level.settled or cutoff is None:
            return level.result
        status = "feasible" if cutoff == "time_limit" and level.result.cost is not None else cutoff
        reason = None if self.winner else CUTOFF_REASONS[cutoff]
        return level.result.model_copy(update={"status": status, "reason": reason})


def _contradicts(least: Score, score: Score, *, is_best: bool) -> bool:
    """A later aim's bound speaks only of plans as good as the voyage's best in the earlier ones."""
    return least > score or (is_best and any(bound > own for bound, own in zip(least, score, strict=True)))
