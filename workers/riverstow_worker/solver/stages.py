"""The three stages of a solve, and how they share its time: counting bound, search and MIP(k)."""

import math
import time
from collections.abc import Iterator
from functools import cached_property

from riverstow.options import Options
from riverstow_worker.solver import cbc
from riverstow_worker.solver.bounds.balance import is_lightly_loaded
from riverstow_worker.solver.bounds.counting import can_be_thorough, counting_bound, rough_bound
from riverstow_worker.solver.bounds.demand import Demand
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.mip.formulation import Formulation, model_size
from riverstow_worker.solver.mip.tiered import TieredFormulation, most_arcs
from riverstow_worker.solver.reasons.obstacles import first_obstacle
from riverstow_worker.solver.search.piles.draft import Drafts
from riverstow_worker.solver.search.piles.strategy import Search
from riverstow_worker.solver.stowage import Stowage, leg_moments, stints_of

_MOST_VARIABLES = 30_000
"""Beyond this the search makes better use of the time than CBC does."""
_MOST_ARCS = 100_000
_TINY_MODEL = 300
_QUICK_COUNT_SECONDS = 0.3


class Stages:
    MOST_CRASHES = 3

    def __init__(self, incumbent: Incumbent, options: Options) -> None:
        self.incumbent, self.problem, self.options = incumbent, incumbent.problem, options
        self.demand = Demand(self.problem)
        self._is_counted = False
        self._reserve = 0.0
        self.crashes = 0
        self._mip_runs = 0
        self._needs_tiers = False
        incumbent.size = self.size = model_size(self.demand)

    @cached_property
    def drafts(self) -> Drafts:
        return Drafts(self.problem)

    def run(self, reserve: float = 0) -> None:
        """Until the level is settled or its time is up. Without a plan, it stops `reserve` seconds early."""
        incumbent, self._reserve = self.incumbent, reserve
        if reason := first_obstacle(self.demand):
            incumbent.reason = reason
        incumbent.prove(
            math.inf if reason else rough_bound(self.demand), self.problem.full_cost + 1, "counting"
        )
        if not incumbent.is_settled():
            self.count(min(_QUICK_COUNT_SECONDS, 0.5 * incumbent.seconds_left), thorough=False)
        if self.options.method == "auto":
            self._take_turns()
            return
        if not self._is_counted and self._seconds():
            self.count(0.1 * self._seconds())
        while self._seconds() > 0.05 and self.crashes < self.MOST_CRASHES:
            self.solve_mip(self._seconds())

    def _take_turns(self) -> None:
        """The search and CBC take ever longer turns. The larger the model, the more the search gets."""
        if self.incumbent.is_settled():
            return
        steps = Search(self.drafts, self.demand, self.incumbent, self.options.seed).steps()
        variables = self.size[0]
        search_turn, cbc_turn = 0.01 + min(variables / 1000, 4), 0.5 + variables / 10_000
        if is_lightly_loaded(self.demand) or variables < _TINY_MODEL:
            # A few boxes are searched out at once, and what is left is a proof that only CBC can give.
            search_turn, cbc_turn = 0.01 + len(self.drafts.boxes) / 200, 3.0
        self.search(steps, min(0.1 * search_turn, 0.5 * self._seconds()))
        if not self._is_counted and self._seconds() and self.incumbent.cost is not None:
            self.count(min(_QUICK_COUNT_SECONDS + variables / 10_000, 0.3 * self._seconds()))
        while left := self._seconds():
            self.search(steps, min(search_turn, 0.8 * left) if left > 0.5 else left)
            if (seconds := min(cbc_turn, self._seconds())) > 0.1:
                self._cbc_turn(seconds)
            search_turn, cbc_turn = 3 * search_turn, 2 * cbc_turn

    def _cbc_turn(self, seconds: float) -> None:
        """On a large voyage CBC can only raise the counting bound, and that can wait for a first plan."""
        is_small = self.size[0] <= _MOST_VARIABLES
        if self._is_counted:
            if is_small:
                self.solve_mip(seconds)
        elif is_small or self.incumbent.cost is not None:
            self.count(seconds)

    def _seconds(self) -> float:
        """What is left to work with: nothing once the level is settled."""
        incumbent = self.incumbent
        left = incumbent.seconds_left - (self._reserve if incumbent.cost is None else 0)
        return 0.0 if incumbent.is_settled() else max(0.0, left)

    def count(self, seconds: float, *, thorough: bool = True) -> None:
        incumbent, ceiling = self.incumbent, self.incumbent.ceiling
        most = ceiling - incumbent.pinned_cost
        answer = counting_bound(self.demand, most, seconds, incumbent.is_open, thorough=thorough)
        incumbent.prove(answer.least, ceiling, "counting")
        if answer.found is not None:
            cost = self.demand.cost(answer.found)
            is_least = cost + incumbent.pinned_cost <= incumbent.least_cost
            self._is_counted = is_least and (thorough or not can_be_thorough(self.demand))
            if is_least or not incumbent.counts or cost < self.demand.cost(incumbent.counts):
                incumbent.counts = answer.found

    def search(self, steps: Iterator[None], seconds: float) -> None:
        until = time.monotonic() + seconds
        for _ in steps:
            if time.monotonic() >= until or not self.incumbent.is_open():
                return

    def solve_mip(self, seconds: float) -> None:
        """One run of CBC, looking only for plans better than the best in hand."""
        incumbent, ceiling = self.incumbent, self.incumbent.ceiling
        formulation = TieredFormulation if self._needs_tiers else Formulation
        self._mip_runs += 1
        seed = (self.options.seed + self._mip_runs) % 2**30 + 1

        def solve(deadline: float) -> cbc.Answer[Stowage]:
            return formulation(self.demand).solve(ceiling - incumbent.pinned_cost, deadline, seed)

        answer = cbc.isolated(solve, seconds, incumbent.is_open)
        self.crashes += answer.crashed
        if answer.found is not None:
            if stowage := self._checked(answer.found):
                incumbent.offer(stowage, "mip")
            else:
                self._needs_tiers = self.problem.heights_matter and most_arcs(self.problem) <= _MOST_ARCS
        incumbent.prove(answer.least, ceiling, "mip")

    def _checked(self, stowage: Stowage) -> Stowage | None:
        """CBC works to tolerances, and may have solved a relaxation, so its plan is measured again."""
        problem = self.problem
        if len(stowage.cells) != len(problem.box_lots):
            return None
        draft = self.drafts.start(stints_of(problem, stowage.cells), stowage.cells)
        if draft.repair(0) and (draft.cells() == stowage.cells).all():
            return draft.stowage()
        if stowage.tiers is not None and draft.is_sound_if_stacked(leg_moments(problem, stowage)):
            return stowage
        return None
