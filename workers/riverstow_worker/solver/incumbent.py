"""A level's best plan and bounds so far, and whether there is any point in going on."""

import math
import time
from collections.abc import Callable
from fractions import Fraction

from riverstow.options import Options
from riverstow.plan import LevelStatus, Stage
from riverstow.wire.results import (
    COST,
    DISPLACED,
    VALUE,
    LevelResult,
    Placement,
    Score,
    cannot_win,
    is_close_enough,
)
from riverstow_worker.solver.channel import Channel
from riverstow_worker.solver.demand.covers import Counts
from riverstow_worker.solver.goal import NO_TARGET, Goal
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.stowage import Stowage, cost_of, placements, score_of

_FIRST_NEWS_SECONDS = 0.15
"""A plan is finished before it is published. Most levels are settled sooner, and finish only one."""
_NEWS_SHARE = 0.2
"""Later, the pause between two pieces of news is this share of the time so far."""


class Incumbent:
    def __init__(self, problem: Problem, options: Options, channel: Channel, began: float) -> None:
        self.problem, self.channel, self.began = problem, channel, began
        self.gap, self.deadline = options.gap, began + options.time_limit
        self.held_cost = cost_of(problem, problem.on_board.stints)
        """That of the units which cargo on board occupies."""
        self.least = Score(0, 0, self.held_cost)
        self.is_infeasible = False
        self.score: Score | None = None
        self.stowage: Stowage | None = None
        self.improved_at = began
        self.counts: Counts = {}
        """The cheapest counts that the counting bound has found."""
        self.size: tuple[int, int] | tuple[None, None] = None, None
        self.reason: str | None = None
        self.finish: Callable[[Stowage], Stowage] = lambda stowage: stowage
        self._finished: tuple[Score, tuple[Placement, ...]] | None = None
        self._found_by: Stage | None = None
        self._bound_by: Stage = "counting"
        self._rests_on_cbc = [False for _ in self.least]
        self._has_news, self._news_at = False, began + _FIRST_NEWS_SECONDS

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def target(self) -> Score:
        """Only a plan that scores less than this is of any use."""
        problem, best = self.problem, self.channel.best_objective()
        own = self.score or Score(
            NO_TARGET * problem.may_leave, NO_TARGET * bool(problem.kept), problem.full_cost + 1
        )
        return own if best is None else min(own, Score(0, 0, math.ceil(best * problem.full_cost)))

    @property
    def goal(self) -> Goal:
        """To beat the target in the first aim in which that has not been ruled out."""
        target = self.target
        return Goal(next((aim for aim in (VALUE, DISPLACED) if self.least[aim] < target[aim]), COST), target)

    @property
    def complete_cost(self) -> int | None:
        """That of the best plan, if it carries everything."""
        return self.score.cost if self.score and not self.score.ashore else None

    @property
    def complete_cutoff(self) -> int:
        """A plan that carries everything, and keeps no slots, is of use only if it costs less."""
        return target.cost if not (target := self.target).ashore else self.problem.full_cost + 1

    def is_settled(self) -> bool:
        """Nothing better, by more than the accepted gap, can be found at this level."""
        is_done = self.score is not None and is_close_enough(self.least, self.score, self.gap)
        return self.is_infeasible or is_done or self._cannot_beat(self.channel.best_objective())

    def is_open(self) -> bool:
        """Every stage asks this often, so it is also where news goes out."""
        if self.seconds_left <= 0 or self.is_settled():
            return False
        if self._has_news and (now := time.monotonic()) >= self._news_at:
            self._has_news, self._news_at = False, now + _NEWS_SHARE * (now - self.began)
            self.channel.publish(self.result())
        return True

    def _cannot_beat(self, objective: Fraction | None) -> bool:
        bound = Fraction(self.least.cost, self.problem.full_cost)
        return objective is not None and cannot_win(bound, objective, self.gap)

    def offer(self, stowage: Stowage, stage: Stage, *, wins_ties: bool = False) -> None:
        """Takes a stowage that meets every rule, if it is the best so far."""
        score = score_of(self.problem, stowage)
        if score <= self.target and any(own < least for own, least in zip(score, self.least, strict=True)):
            raise RuntimeError(f"a plan of {score} contradicts the {self._bound_by} bound of {self.least}")
        if self.score is None or score < self.score or (wins_ties and score == self.score):
            self.improved_at = self.improved_at if score == self.score else time.monotonic()
            self.score, self.stowage, self._found_by = score, stowage, stage
            self._finished, self._has_news = None, True

    def prove(self, goal: Goal, least: float, stage: Stage, *, by_cbc: bool) -> None:
        """Takes a bound on the goal's aim that was proven among the plans which meet the goal."""
        aim, target = goal
        beyond_any_plan = self.problem.full_cost + 1 if aim == COST else NO_TARGET
        least = min(least, target[aim])
        if least <= self.least[aim] or self.is_infeasible:
            return
        if least >= beyond_any_plan:
            self.is_infeasible = True
        else:
            self.least = self.least._replace(**{Score._fields[aim]: int(least)})
        self._bound_by, self._rests_on_cbc[aim], self._has_news = stage, by_cbc, True

    def result(self) -> LevelResult:
        if self.stowage is not None and self._finished is None:
            finished = self.finish(self.stowage)
            if score_of(self.problem, finished) != self.score:
                self.offer(finished, self._found_by or "search")
            self._finished = score_of(self.problem, finished), placements(self.problem, finished)
        score, placed = self._finished or (None, None)
        least = Score(0, 0, 0) if self.is_infeasible else self.least
        return LevelResult.model_construct(
            level=self.problem.level,
            status=self._status(),
            full_cost=self.problem.full_cost,
            **(score._asdict() if score else {}),
            **{f"least_{aim}": value for aim, value in least._asdict().items()},
            placements=placed,
            found_by=self._found_by,
            bound_by=self._bound_by,
            bound_rests_on_cbc=any(self._rests_on_cbc),
            variables=self.size[0],
            constraints=self.size[1],
            seconds=time.monotonic() - self.began,
            reason=None if score else self.reason,
        )

    def _status(self) -> LevelStatus:
        if self.is_infeasible:
            return "infeasible"
        if self.score == self.least:
            return "optimal"
        best, cost = self.channel.best_objective(), self.complete_cost
        is_beaten = best is not None and (cost is None or best < Fraction(cost, self.problem.full_cost))
        if is_beaten and self._cannot_beat(best):
            return "dominated"
        return "time_limit" if self.score is None else "feasible"
