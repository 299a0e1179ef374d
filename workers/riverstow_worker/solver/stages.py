"""How the bounds, the searches and MIP(k) share a level's time."""

import time
from collections.abc import Iterator

from riverstow.options import Options
from riverstow.wire.results import COST, VALUE
from riverstow_worker.solver import half_ship
from riverstow_worker.solver.bounds.balance import is_lightly_loaded
from riverstow_worker.solver.channel import Alone
from riverstow_worker.solver.goal import Goal
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.proposing import Proposer
from riverstow_worker.solver.proving import Prover
from riverstow_worker.solver.searching import Searcher
from riverstow_worker.solver.stowage import Stowage, of_placements, placements
from riverstow_worker.solver.turns import SMALL_MODEL, TINY_MODEL, first_turns

MOST_CRASHES = 3

_QUICK_COUNT_SECONDS = 0.3
"""Enough for the plain counting bound of a ship of usual size."""
_SHORTEST_CBC_SECONDS = 0.1
"""In less, CBC would hardly have read its model."""
_GLANCE_OF_CBC_SECONDS = 1.0
"""Enough for most proofs that a small model has no solution."""
_PARTS_SECONDS = 10
"""Under `--method mip`, parts have this and half of the time. The whole model has the rest."""
_HALF_SHIP_SECONDS = 1.0
_MIDDLING_MODEL = 40_000
"""Up to here the thorough count is quick, and on a full ship its counts are what gives a first plan."""
_LAST_SECONDS = 0.5
"""The search has the end of the time to itself."""
_LEAST_PATIENCE_SECONDS, _PATIENCE = 3.0, 3
"""A change of plan ends once it has not improved for this long, and for this many times its age."""


class Stages:
    def __init__(self, incumbent: Incumbent, options: Options) -> None:
        self.incumbent, self.problem, self.options = incumbent, incumbent.problem, options
        self.prover = Prover(incumbent, options.seed)
        self.searcher = Searcher(incumbent, self.prover.demand, options.seed)
        self.proposer = Proposer(incumbent, self.prover.demand, options.seed)
        self._reserve = 0.0
        self._has_tried_parts = False

    def run(self, reserve: float = 0) -> None:
        """Until the level is settled or its time is up. Without a plan, it stops `reserve` seconds early."""
        self._reserve, is_mip = reserve, self.options.method == "mip"
        self.prover.reckon()
        if self._seconds():
            self.prover.count(min(_QUICK_COUNT_SECONDS, self._seconds() / 2), thorough=False)
        if self._seconds() and (start := self.incumbent.channel.start()):
            self.searcher.accept(of_placements(self.problem, start), "mip" if is_mip else "search")
        if self._seconds():
            self._leave_to_cbc() if is_mip else self._take_turns()

    def _seconds(self) -> float:
        """What is left to work with: nothing once the level is settled."""
        incumbent = self.incumbent
        left = incumbent.seconds_left - (0 if incumbent.score else self._reserve)
        if incumbent.score and self.problem.kept and not self.prover.mip_is_small(incumbent.goal):
            # No proof is within reach, and a planner is waiting.
            patience = max(_LEAST_PATIENCE_SECONDS, _PATIENCE * (incumbent.improved_at - incumbent.began))
            left = min(left, incumbent.improved_at + patience - time.monotonic())
        return max(0.0, left) if incumbent.is_open() else 0.0

    def _leave_to_cbc(self) -> None:
        """A model that CBC would not solve whole in a few seconds is taken in parts first."""
        prover = self.prover
        if not prover.counting_is_exhausted:
            prover.count(self._seconds() / 10)
        if prover.loads_may_tell and self._seconds():
            prover.fit_loads(self._seconds() / 10)
        if prover.variables > (SMALL_MODEL if self.problem.is_shared else 2 * TINY_MODEL):
            if prover.variables <= SMALL_MODEL and self._seconds():
                self._solve_whole(min(_GLANCE_OF_CBC_SECONDS, self._seconds() / 2))
            self._work_on_parts(_PARTS_SECONDS + self._seconds() / 2, fluid=False)
        while self._seconds() > _SHORTEST_CBC_SECONDS / 2 and prover.crashes < MOST_CRASHES:
            prover.reckon()
            if not self._bound_by_room(self._seconds() / 4):
                self._solve_mip(self._seconds())

    def _take_turns(self) -> None:
        """The searches and CBC take ever longer turns."""
        prover, demand = self.prover, self.prover.demand
        turns = first_turns(
            self.problem, prover.variables, is_light=bool(demand and is_lightly_loaded(demand))
        )
        steps = self.searcher.steps()
        self._search(steps, min(turns.glance, self._seconds() / 2))
        if self._seconds() and half_ship.suits(self.problem):
            self._mirror_the_port_side(self._seconds() / 4)
        if not prover.counting_is_exhausted and self.incumbent.score and self._seconds():
            prover.count(min(turns.recount, self._seconds() / 3))
        if demand and prover.loads_may_tell and self.incumbent.score and self._seconds():
            prover.fit_loads(min(turns.recount, self._seconds() / 3))
        while left := self._seconds():
            self._search(steps, min(turns.search, 0.8 * left) if left > _LAST_SECONDS else left)
            if (seconds := min(turns.cbc, self._seconds())) > _SHORTEST_CBC_SECONDS:
                self._cbc_turn(seconds)
            turns = turns.longer()

    def _mirror_the_port_side(self, seconds: float) -> None:
        """Its bounds say nothing of the whole ship, whose plans need not be symmetrical."""
        options = self.options.model_copy(update={"time_limit": min(seconds, _HALF_SHIP_SECONDS)})
        problem = Problem(half_ship.port_side(self.problem), options, self.problem.level)
        half = Incumbent(problem, options, Alone(), time.monotonic())
        Stages(half, options).run()
        if half.stowage is not None:
            self.searcher.accept(half_ship.mirrored(self.problem, placements(problem, half.stowage)))

    def _search(self, steps: Iterator[None], seconds: float) -> None:
        until = time.monotonic() + seconds
        while time.monotonic() < until and self._seconds():
            next(steps)
            self.prover.reckon()

    def _cbc_turn(self, seconds: float) -> None:
        """The cheaper models first. On a large voyage, a first plan is the search's to find."""
        prover, until = self.prover, time.monotonic() + seconds
        is_worth_it = prover.mip_is_small(self.incumbent.goal) or self.incumbent.score is not None
        if is_worth_it or prover.variables <= _MIDDLING_MODEL:
            if not prover.counting_is_exhausted:
                prover.count(seconds)
            if prover.loads_may_tell and self._seconds():
                prover.fit_loads(min(seconds, self._seconds() / 2))
        while (left := min(until - time.monotonic(), self._seconds())) > _SHORTEST_CBC_SECONDS:
            if not self._bound_by_room(left):
                break
        if prover.mip_is_small(self.incumbent.goal):
            if left > _SHORTEST_CBC_SECONDS:
                self._solve_mip(left)
        elif is_worth_it and self.problem.is_shared and not self.searcher.has_suggestion:
            self._suggest_a_start(self._seconds() / 3)

    def _bound_by_room(self, seconds: float) -> bool:
        """Whether there was a room model to solve. The occupancy gets a bound even before its turn."""
        prover, goal = self.prover, self.incumbent.goal
        occupancy = Goal(COST, goal.target) if self.incumbent.score else goal
        for one, nested in ((goal, False), (occupancy, False), (goal, True)):
            if not prover.room_is_exhausted(one, nested=nested):
                left = prover.find_room(one, seconds, nested=nested)
                if left and one.aim == VALUE and not nested and self.options.method == "auto":
                    self.searcher.stacks.suggest(None, left)
                return True
        return False

    def _suggest_a_start(self, seconds: float) -> None:
        if seconds > _SHORTEST_CBC_SECONDS and (start := self.proposer.start(seconds)):
            self.searcher.stacks.suggest(*start)

    def _work_on_parts(self, seconds: float, *, fluid: bool) -> None:
        """Fluid parts are only for a first plan."""
        until = time.monotonic() + seconds

        def left() -> float:
            is_done = fluid and self.incumbent.complete_cost is not None
            return 0 if is_done else min(until - time.monotonic(), self._seconds())

        if self.proposer.has_parts and left():
            self.proposer.work_on_parts(
                left, lambda stowage: self.searcher.accept(stowage, "mip"), fluid=fluid
            )

    def _solve_mip(self, seconds: float) -> None:
        """On a small, tight ship parts find a plan sooner, but only the whole shows that there is none."""
        is_tight = self.problem.is_shared and self.incumbent.complete_cost is None
        if (
            is_tight
            and self.prover.variables <= SMALL_MODEL
            and self.proposer.has_parts
            and not self._has_tried_parts
        ):
            self._has_tried_parts = True
            self._solve_whole(min(seconds, _GLANCE_OF_CBC_SECONDS))
            self._work_on_parts(self._seconds() / 2, fluid=True)
            seconds = self._seconds() * (self.incumbent.score is None)
        if seconds:
            self._solve_whole(seconds)

    def _solve_whole(self, seconds: float) -> None:
        goal = self.incumbent.goal

        def meets_the_goal(stowage: Stowage) -> bool:
            return self.searcher.accept(stowage, "mip") and self.incumbent.target < goal.target

        self.prover.solve_mip(goal, seconds, meets_the_goal)
