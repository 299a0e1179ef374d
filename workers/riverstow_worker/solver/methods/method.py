"""What a method is, and the loop that gives out the time."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import ClassVar

from riverstow.plan import Stage
from riverstow_worker.solver import cbc
from riverstow_worker.solver.cbc.model import Found
from riverstow_worker.solver.goal import Goal
from riverstow_worker.solver.level import Level
from riverstow_worker.solver.news import FINISHING
from riverstow_worker.solver.parameters import Budget, Restows


class Method(ABC):
    """One way to find a plan, a start or a bound. It keeps what it knows from one turn to the next."""

    name: ClassVar[str]
    stage: ClassVar[Stage]
    """As a plan's `found_by` or `bound_by` gives it."""

    def __init__(self, level: Level) -> None:
        self.level, self.problem, self.incumbent = level, level.problem, level.incumbent
        self.turns = 0
        """Those that it has had."""

    @abstractmethod
    def applies(self) -> bool:
        """Whether its argument holds for the level, and it could still gain anything."""

    @abstractmethod
    def run(self, seconds: float) -> None: ...

    def is_wanted(self) -> bool:
        """Whether the plans that it deals with could be of any use. For most, those without restows."""
        standing = self.level.standing
        return standing.leaves_room(standing.shift_free_least)

    def share(self) -> float:
        """Of its budget, where another method is the better hope: so it is while restows are being saved."""
        restowed = self.level.standing.with_restows.best
        return (
            Restows.long_shot
            if restowed and restowed.restows > Restows.few and self.incumbent.score is None
            else 1
        )

    def carry_on(self) -> bool:
        return self.level.carry_on() and self.is_wanted()

    def on_cbc(self, solve: Callable[[float], cbc.Answer[Found]], seconds: float) -> cbc.Answer[Found]:
        return cbc.isolated(solve, seconds, self.carry_on)

    def prove(self, goal: Goal, least: float, *, by_cbc: bool) -> None:
        self.incumbent.prove(goal, least, self.stage, by_cbc=by_cbc)


class Search(Method):
    """A method that could go on for ever, and picks up where it paused."""

    stage = "search"

    @abstractmethod
    def steps(self) -> Iterator[None]:
        """Offers each plan that it finds, and yields every few hundredths of a second."""

    @cached_property
    def _steps(self) -> Iterator[None]:
        return self.steps()

    def run(self, seconds: float) -> None:
        until, steps = time.monotonic() + seconds, self._steps
        next(steps)
        while self.carry_on() and self.applies() and time.monotonic() < until:
            next(steps)


Schedule = Sequence[tuple[Callable[[Level], Method], Budget]]


class Turns:
    """Gives a level's time to the methods of a schedule."""

    def __init__(self, level: Level, schedule: Schedule) -> None:
        self._level, self._methods = level, [(make(level), budget) for make, budget in schedule]

    def take(self) -> None:
        """Round after round, until the level is settled, its time is up, or no method applies."""
        while sum(_turn(self._level, method, budget) for method, budget in self._methods):
            pass


def _turn(level: Level, method: Method, budget: Budget) -> bool:
    """Runs the method if it applies and there is time, and records what it gained."""
    if not (method.carry_on() and method.applies()):
        return False
    seconds = budget.first * level.pace.get(budget.pace or "", 1) * budget.growth ** min(method.turns, 20)
    seconds = method.share() * min(seconds, budget.share * level.seconds_left)
    if seconds <= budget.shortest:
        return False
    records, (plans, bounds) = level.news.records, level.standing.gains
    record, began = records[method.name], level.seconds - records[FINISHING].seconds
    method.run(seconds)
    method.turns += 1
    record.seconds += level.seconds - records[FINISHING].seconds - began
    record.plans += level.standing.gains[0] - plans
    record.bounds += level.standing.gains[1] - bounds
    return True
