"""How the bounds, the searches and MIP(k) share a level's time."""

import time
from collections.abc import Iterator
from functools import cached_property

from riverstow.options import Options
from riverstow.plan import Stage
from riverstow.wire.results import ASHORE, COST
from riverstow_worker.solver import cbc
from riverstow_worker.solver.bounds.aims import Goal
from riverstow_worker.solver.bounds.balance import is_lightly_loaded
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.mip.patterns import Patterns
from riverstow_worker.solver.proving import Prover
from riverstow_worker.solver.search.piles.draft import Drafts
from riverstow_worker.solver.search.piles.strategy import PileSearch
from riverstow_worker.solver.search.stacks.finishing import finished
from riverstow_worker.solver.search.stacks.strategy import StackSearch
from riverstow_worker.solver.search.stacks.tables import Tables
from riverstow_worker.solver.stowage import Stowage, of_placements, stints_of
from riverstow_worker.solver.turns import first_turns

MOST_CRASHES = 3

_QUICK_COUNT_SECONDS = 0.3
"""Enough for the plain counting bound of a ship of usual size."""
_SHORTEST_CBC_SECONDS = 0.1
"""In less, CBC would hardly have read its model."""
_LAST_SECONDS = 0.5
"""The search has the end of the time to itself."""
_LEAST_PATIENCE_SECONDS, _PATIENCE = 3.0, 3
"""When slots are kept, a level ends once it has not improved for this long, and this many times its age."""


class Stages:
    def __init__(self, incumbent: Incumbent, options: Options) -> None:
        self.incumbent, self.problem, self.options = incumbent, incumbent.problem, options
        self.prover = Prover(incumbent, options.seed)
        self._reserve = 0.0
        self._patterns_for: set[tuple[int, int]] = set()
        if self.problem.loadable:
            incumbent.finish = lambda stowage: finished(self.tables, stowage, options.seed)

    @cached_property
    def tables(self) -> Tables:
        return Tables(self.problem)

    @cached_property
    def stack_search(self) -> StackSearch:
        return StackSearch(self.tables, self.incumbent, self.options.seed)

    def run(self, reserve: float = 0) -> None:
        """Until the level is settled or its time is up. Without a plan, it stops `reserve` seconds early."""
        self._reserve = reserve
        self.prover.reckon()
        if self._seconds() and not self.problem.kept:
            self.prover.count(min(_QUICK_COUNT_SECONDS, self._seconds() / 2), thorough=False)
        if self._seconds() and (start := self.incumbent.channel.start()):
            self._accept(
                of_placements(self.problem, start), "mip" if self.options.method == "mip" else "search"
            )
        if self.options.method == "mip":
            self._leave_to_cbc()
        elif self._seconds():
            self._take_turns()

    def _seconds(self) -> float:
        """What is left to work with: nothing once the level is settled."""
        incumbent = self.incumbent
        left = incumbent.seconds_left - (0 if incumbent.score else self._reserve)
        if incumbent.score and self.problem.kept and not self.prover.mip_is_small(incumbent.goal):
            # No proof is within reach, and a planner is waiting.
            age = incumbent.improved_at - incumbent.began
            patience = max(_LEAST_PATIENCE_SECONDS, _PATIENCE * age)
            left = min(left, incumbent.improved_at + patience - time.monotonic())
        return max(0.0, left) if incumbent.is_open() else 0.0

    def _leave_to_cbc(self) -> None:
        if not self.prover.counting_is_exhausted and self._seconds():
            self.prover.count(self._seconds() / 10)
        while self._seconds() > _SHORTEST_CBC_SECONDS / 2 and self.prover.crashes < MOST_CRASHES:
            self.prover.reckon()
            if not self._bound_by_room(self._seconds() / 4):
                self._solve_mip(self._seconds())

    def _take_turns(self) -> None:
        """The searches and CBC take ever longer turns."""
        prover, demand = self.prover, self.prover.demand
        turns = first_turns(
            self.problem, prover.variables, is_light=bool(demand and is_lightly_loaded(demand))
        )
        steps = self._search_steps()
        self._search(steps, min(turns.glance, self._seconds() / 2))
        if not prover.counting_is_exhausted and self.incumbent.score and self._seconds():
            prover.count(min(turns.recount, self._seconds() / 3))
        while left := self._seconds():
            self._search(steps, min(turns.search, 0.8 * left) if left > _LAST_SECONDS else left)
            if (seconds := min(turns.cbc, self._seconds())) > _SHORTEST_CBC_SECONDS:
                self._cbc_turn(seconds)
            turns = turns.longer()

    def _search_steps(self) -> Iterator[None]:
        """The piles lead where they can. The search of stacks joins in once they have had a fair try."""
        problem, incumbent, demand = self.problem, self.incumbent, self.prover.demand
        piles = PileSearch(demand, incumbent, self.options.seed, self._accept).steps() if demand else None
        stacks = None
        spent = {"piles": self._head_start_of_stacks(), "stacks": self._head_start_of_piles()}
        while True:
            piles_help = piles and not incumbent.least.ashore and not (problem.kept and incumbent.score)
            began = time.monotonic()
            if piles and piles_help and (spent["piles"] <= spent["stacks"] or not problem.loadable):
                yield next(piles)
                spent["piles"] += time.monotonic() - began
            else:
                yield next(stacks := stacks or self.stack_search.steps())
                spent["stacks"] += time.monotonic() - began

    def _head_start_of_piles(self) -> float:
        return 0.0 if self.problem.kept else 1.0

    def _head_start_of_stacks(self) -> float:
        return 1.0 if self.problem.kept else 0.0

    def _search(self, steps: Iterator[None], seconds: float) -> None:
        until = time.monotonic() + seconds
        while time.monotonic() < until and self._seconds():
            next(steps)
            self.prover.reckon()

    def _cbc_turn(self, seconds: float) -> None:
        """The cheaper models first. On a large voyage, a better bound can wait for a first plan."""
        prover, until = self.prover, time.monotonic() + seconds
        is_small = prover.mip_is_small(self.incumbent.goal)
        if not prover.counting_is_exhausted and (is_small or self.incumbent.score):
            prover.count(seconds)
        while (left := min(until - time.monotonic(), self._seconds())) > _SHORTEST_CBC_SECONDS:
            if not (self._bound_by_room(left) or self._suggest_patterns(left)):
                if prover.mip_is_small(self.incumbent.goal):
                    self._solve_mip(left)
                return

    def _bound_by_room(self, seconds: float) -> bool:
        """Whether there was a room model to solve. The occupancy gets a bound even while its turn has not come."""
        prover, goal = self.prover, self.incumbent.goal
        occupancy = Goal(COST, goal.target) if self.incumbent.score else goal
        for one, nested in ((goal, False), (occupancy, False), (goal, True)):
            if not prover.room_is_exhausted(one, nested=nested):
                left = prover.find_room(one, seconds, nested=nested)
                if left and one.aim == ASHORE and self.options.method == "auto":
                    self.stack_search.suggest(None, left)
                return True
        return False

    def _suggest_patterns(self, seconds: float) -> bool:
        """Whether CBC was asked for the pattern of a stowage, as a start for the search."""
        problem, goal = self.problem, self.incumbent.goal
        key = goal.aim, goal.target.ashore * (goal.aim == COST)
        if not problem.is_shared or problem.pins or problem.kept or key in self._patterns_for:
            return False
        answer = cbc.isolated(
            lambda until: Patterns(problem, goal).solve(until, 1), seconds, self.incumbent.is_open
        )
        if answer.found or answer.is_final:
            self._patterns_for.add(key)
        if answer.found:
            self.stack_search.suggest(*answer.found)
        return True

    def _solve_mip(self, seconds: float) -> None:
        goal = self.incumbent.goal

        def accept(stowage: Stowage) -> bool:
            return self._accept(stowage, "mip") and self.incumbent.target < goal.target

        self.prover.solve_mip(goal, seconds, accept)

    def _accept(self, stowage: Stowage, stage: Stage = "search") -> bool:
        """Measures a stowage from a stage that knows only some rules, or works to tolerances, and mends it."""
        if self.problem.loadable:
            sound = self.stack_search.mended(stowage)
        else:
            draft = Drafts(self.problem).start(stints_of(self.problem, stowage.cells), stowage.cells)
            sound = draft.stowage() if draft.repair(0) else None
        if sound is not None:
            self.incumbent.offer(sound, stage)
        return sound is not None
