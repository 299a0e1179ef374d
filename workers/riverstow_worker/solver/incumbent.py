"""How a level stands: its best plan, its bound, and whether there is any point in going on."""

import math
import time
from fractions import Fraction

from riverstow.options import Options
from riverstow.plan import LevelStatus, Stage
from riverstow.wire.results import LevelResult, Placement, cannot_win
from riverstow_worker.solver.bounds.demand import Counts
from riverstow_worker.solver.channel import Channel
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.stowage import Stowage, placements, stints_of


class Incumbent:
    def __init__(self, problem: Problem, options: Options, channel: Channel, began: float) -> None:
        self.problem, self.channel, self.began = problem, channel, began
        self.gap, self.deadline = options.gap, began + options.time_limit
        self.pinned_cost = problem.cost(problem.pinned)
        self.least_cost = self.pinned_cost
        self.cost: int | None = None
        self.stowage: Stowage | None = None
        self.counts: Counts = {}
        """The cheapest counts that the counting bound has found."""
        self.size: tuple[int, int] | tuple[None, None] = None, None
        self.reason: str | None = None
        self._placements: tuple[Placement, ...] | None = None
        self._found_by: Stage | None = None
        self._bound_by: Stage = "counting"

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def ceiling(self) -> int:
        """Only a plan that costs less than this is of any use."""
        best, full = self.channel.best_objective(), self.problem.full_cost
        own = full + 1 if self.cost is None else self.cost
        return own if best is None else min(own, math.ceil(best * full))

    @property
    def is_infeasible(self) -> bool:
        return self.least_cost > self.problem.full_cost

    def is_settled(self) -> bool:
        """Nothing better, by more than the accepted gap, can be found at this level."""
        full = self.problem.full_cost
        own = None if self.cost is None else Fraction(self.cost, full)
        return (
            self.is_infeasible or self._cannot_beat(own) or self._cannot_beat(self.channel.best_objective())
        )

    def is_open(self) -> bool:
        return self.seconds_left > 0 and not self.is_settled()

    def _cannot_beat(self, objective: Fraction | None) -> bool:
        bound = Fraction(self.least_cost, self.problem.full_cost)
        return objective is not None and cannot_win(bound, objective, self.gap)

    def offer(self, stowage: Stowage, stage: Stage) -> None:
        """Takes a stowage that meets every rule, if it is the best so far."""
        cost = self.problem.cost(stints_of(self.problem, stowage.cells))
        if cost < self.least_cost:
            raise RuntimeError(
                f"a plan of cost {cost} contradicts the {self._bound_by} bound of {self.least_cost}"
            )
        if self.cost is None or cost < self.cost:
            self.cost, self.stowage, self._found_by = cost, stowage, stage
            self._placements = placements(self.problem, stowage)
            self.channel.publish(self.result())

    def prove(self, least_unpinned_cost: float, ceiling: int, stage: Stage) -> None:
        """Takes a bound that was proven among the plans that cost less than `ceiling`."""
        least = min(least_unpinned_cost + self.pinned_cost, ceiling)
        if least > self.least_cost:
            self.least_cost, self._bound_by = int(least), stage
            if not self.is_infeasible:
                self.channel.publish(self.result())

    def result(self) -> LevelResult:
        return LevelResult.model_construct(
            level=self.problem.level,
            status=self._status(),
            full_cost=self.problem.full_cost,
            cost=self.cost,
            least_cost=0 if self.is_infeasible else self.least_cost,
            placements=self._placements,
            found_by=self._found_by,
            bound_by=self._bound_by,
            variables=self.size[0],
            constraints=self.size[1],
            seconds=time.monotonic() - self.began,
            reason=self.reason if self.cost is None else None,
        )

    def _status(self) -> LevelStatus:
        if self.is_infeasible:
            return "infeasible"
        if self.cost == self.least_cost:
            return "optimal"
        best = self.channel.best_objective()
        is_beaten = best is not None and (
            self.cost is None or best < Fraction(self.cost, self.problem.full_cost)
        )
        if is_beaten and self._cannot_beat(best):
            return "dominated"
        return "time_limit" if self.cost is None else "feasible"
