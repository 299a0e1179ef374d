"""The search's outer loop: which allocations to try, and for how long.

It starts from the counting bound's allocation, since a plan on that is optimal. While the boxes will not
settle it gives them more units, so a first plan comes early. Then it takes units away from the best plan, and
in between starts afresh, with more patience each time.
"""

import math
import time
from collections.abc import Callable, Generator, Iterator
from itertools import cycle
from random import Random

import numpy as np

from riverstow_worker.solver.bounds.counting import roomy_counts
from riverstow_worker.solver.demand.covers import Counts, Demand
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.on_board import Stint
from riverstow_worker.solver.search.piles.allocation import Allocation
from riverstow_worker.solver.search.piles.state import PileTables
from riverstow_worker.solver.stowage import PerBox, Stowage, stints_of

_MOVES_A_STEP = 100_000
_FIRST_MOVES_A_BOX = 200
_MOST_MOVES_A_BOX = 8_000
_PATIENCE_GROWTH = 1.2
_FAILURES_NEAR, _FAILURES_FAR, _NEAR = 2, 8, 1.03
"""Tightening ends after so many. Near the bound, a fresh start on its counts is the better hope."""
_REFUSAL, _MOST_REFUSAL = 0.7, 0.4
"""What each failure to spare a unit adds to the strain there, and the most that counts in adding units."""
_SECONDS_TO_RECOUNT = 0.2
_HURRY = 0.05
_WISH_BY_STRAIN = 5
_TEU_WEIGHTS = (8.0, 2.5, 0.8)
"""What a box too many counts as, in mean box weights. Much suits full stacks, and little heavy ones."""


class PileSearch:
    def __init__(
        self, demand: Demand, incumbent: Incumbent, seed: int, offer: Callable[[Stowage], bool]
    ) -> None:
        """`offer` takes a stowage that meets this search's rules, and says whether it could meet all."""
        self.demand, self.problem, self.incumbent, self.offer = demand, demand.problem, incumbent, offer
        self.tables = PileTables(self.problem)
        self.random = Random(seed)
        self.patience = _FIRST_MOVES_A_BOX + len(self.tables.boxes) // 10
        """In moves a box. A small ship gains more from other allocations, and a large one from going on."""
        self._was_hurried = False
        self.teu_weight = _TEU_WEIGHTS[0]
        self.strain = np.zeros((self.problem.legs + 1, self.problem.legs))
        """By destination and leg: how hard the latest failed drafts found it."""
        self.refusals = np.zeros_like(self.strain)
        """Likewise: how often a unit could not be spared there, although the cargo would have fitted."""

    def steps(self) -> Iterator[None]:
        """Searches for ever, offering each plan. Pauses every few hundredths of a second."""
        counts = self.incumbent.counts
        for teu_weight in cycle(_TEU_WEIGHTS):
            self.teu_weight = teu_weight
            yield from self._afresh(counts)
            if self._was_hurried and self.incumbent.complete_cost is not None:
                self._was_hurried = False
                yield from self._afresh(self.incumbent.counts)
            yield from self._tighten()
            self.patience = min(_MOST_MOVES_A_BOX, int(_PATIENCE_GROWTH * self.patience))
            counts = self._other_counts() or self.incumbent.counts
            yield

    def _other_counts(self) -> Counts | None:
        """With units of several kinds, many counts cost the same, and only some of them hold a plan."""
        incumbent, random = self.incumbent, self.random
        if len(self.demand.kinds) <= 1:
            return None
        cutoff = min(incumbent.complete_cutoff, round(1.1 * incumbent.least.cost) + 5)
        if random.random() < 0.5:
            cutoff = random.randint(min(incumbent.least.cost + 1, cutoff), cutoff)
        wishes = {
            key: random.uniform(0.5, 2) * np.exp(_WISH_BY_STRAIN * (self.strain[key] - self.strain.max()))
            for key in self.demand.covers
        }
        seconds = min(_SECONDS_TO_RECOUNT, incumbent.seconds_left)
        return roomy_counts(self.demand, cutoff - incumbent.held_cost, wishes, seconds)

    def _allocation(self, stints: list[Stint], cells: PerBox) -> Allocation:
        return Allocation(self.demand, self.tables.boxes, stints, cells, self.random)

    def _settle(
        self, allocation: Allocation, seconds: float = math.inf
    ) -> Generator[None, None, Allocation | None]:
        """Repairs a stowage on this allocation, which it returns if patience or time ends first."""
        draft = self.tables.start(
            allocation.stints, allocation.cells, self.random.getrandbits(62), self.teu_weight
        )
        left, until = self.patience * len(self.tables.boxes), time.monotonic() + seconds
        while not draft.repair(min(left, _MOVES_A_STEP)):
            left -= _MOVES_A_STEP
            yield
            if left <= 0 or time.monotonic() > until:
                self._was_hurried |= left > 0
                self.strain = (self.strain + draft.strain()) / 2
                return self._allocation(draft.stints(), draft.cells())
        is_taken = self.offer(draft.stowage())
        yield
        return None if is_taken else self._allocation(draft.stints(), draft.cells())

    def _widen(self, allocation: Allocation, most_cost: int, units: int = 1) -> Generator[None, None, bool]:
        """Whether any unit could be added."""
        cost = allocation.cost
        yield from allocation.widen(self.strain + self.refusals.clip(0, _MOST_REFUSAL), most_cost, units)
        return allocation.cost > cost

    def _afresh(self, counts: Counts) -> Iterator[None]:
        """From these counts, adds ever more units until there is a plan or it could be no better."""
        incumbent, full_cost = self.incumbent, self.problem.full_cost
        allocation = Allocation.from_counts(self.demand, self.tables.boxes, counts, self.random)
        while allocation.is_short() and (yield from self._widen(allocation, full_cost)):
            pass
        yield from self._widen(allocation, incumbent.least.cost, full_cost)
        step = 1 + len(allocation.stints) // 30
        # Until there is a plan, no attempt but the roomiest may take much of the time.
        seconds = _HURRY * incumbent.seconds_left if incumbent.complete_cost is None else math.inf
        while unsettled := (yield from self._settle(allocation, seconds)):
            allocation = unsettled
            most = full_cost if incumbent.complete_cost is None else incumbent.complete_cost - 1
            if not (yield from self._widen(allocation, most, step)):
                if incumbent.complete_cost is None:
                    yield from self._settle(allocation)
                return
            step *= 3

    def _tighten(self) -> Iterator[None]:
        """Takes units from the best plan. When that fails, moves a spare unit to where one is missed."""
        incumbent, step, failures = self.incumbent, 1, 0
        while (
            incumbent.stowage is not None
            and incumbent.complete_cost is not None
            and failures
            < (_FAILURES_NEAR if incumbent.complete_cost <= _NEAR * incumbent.least.cost else _FAILURES_FAR)
        ):
            cells = incumbent.stowage.cells
            allocation = self._allocation(stints_of(self.problem, cells), cells)
            narrowed = [allocation.narrow(self.strain + self.refusals) for _ in range(step)]
            if not narrowed[0]:
                return
            failed = yield from self._settle(allocation)
            if failed and step == 1:
                self.refusals[narrowed[0]] += _REFUSAL
                most = failed.cost
                if failed.narrow(self.strain + self.refusals) and (yield from self._widen(failed, most)):
                    failed = yield from self._settle(failed)
            failures = failures + (step == 1) if failed else 0
            step = max(1, step // 4) if failed else step + 1
