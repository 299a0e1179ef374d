"""The two searches at work on one level, and the door through which other stages' plans come in."""

import time
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from riverstow.plan import Stage
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.search.piles.state import PileTables
from riverstow_worker.solver.search.piles.strategy import PileSearch
from riverstow_worker.solver.search.stacks.finishing import finished
from riverstow_worker.solver.search.stacks.strategy import StackSearch
from riverstow_worker.solver.search.stacks.tables import Tables
from riverstow_worker.solver.stowage import Stowage, stints_of

_HEAD_START_SECONDS = 0.6
"""The piles settle nearly every ordinary level within this, so until then they have the time alone."""
_LEAD = 4
"""Unless a plan of theirs has needed mending, they then get this many times the other search's time."""
_KEEPING_SHARE = 0.5
"""The piles know nothing of kept slots. They are tried only once this share of the time has given no plan."""


class Searcher:
    def __init__(self, incumbent: Incumbent, demand: Demand | None, seed: int) -> None:
        self.incumbent, self.problem, self.demand, self.seed = incumbent, incumbent.problem, demand, seed
        self._piles_fall_short = False
        if self.problem.loadable:
            incumbent.finish = lambda stowage: finished(self.tables, stowage, seed)

    @cached_property
    def tables(self) -> Tables:
        return Tables(self.problem)

    @cached_property
    def stacks(self) -> StackSearch:
        return StackSearch(self.tables, self.incumbent, self.seed)

    @property
    def has_suggestion(self) -> bool:
        """Whether a start from CBC is still waiting for its turn."""
        return self.problem.loadable and self.stacks.has_suggestion

    def accept(self, stowage: Stowage, stage: Stage = "search") -> bool:
        """Checks and mends a stowage from a stage that knows only some rules, or works to tolerances."""
        if self.problem.loadable:
            sound = self.stacks.mended(stowage)
        else:
            draft = PileTables(self.problem).start(stints_of(self.problem, stowage.cells), stowage.cells)
            sound = draft.stowage() if draft.repair(0) else None
        if sound is not None:
            self.incumbent.offer(sound, stage)
        self._piles_fall_short |= sound is None or not np.array_equal(sound.cells, stowage.cells)
        return sound is not None

    def steps(self) -> Iterator[None]:
        """The piles lead where they apply. After their head start, the two searches share the time."""
        piles = (
            PileSearch(self.demand, self.incumbent, self.seed, self.accept).steps() if self.demand else None
        )
        stacks = None
        piles_seconds = stacks_seconds = 0.0
        while True:
            began = time.monotonic()
            if piles and self._is_the_piles_turn(piles_seconds, stacks_seconds):
                next(piles)
                piles_seconds += time.monotonic() - began
            else:
                next(stacks := stacks or self.stacks.steps())
                stacks_seconds += time.monotonic() - began
            yield

    def _is_the_piles_turn(self, their_seconds: float, stacks_seconds: float) -> bool:
        if not self.problem.loadable or not self._piles_apply():
            return not self.problem.loadable
        if self._piles_fall_short or self.problem.may_leave:
            return their_seconds <= stacks_seconds
        return their_seconds <= _HEAD_START_SECONDS + _LEAD * stacks_seconds

    def _piles_apply(self) -> bool:
        incumbent = self.incumbent
        if self.problem.kept:
            is_late = incumbent.seconds_left < (1 - _KEEPING_SHARE) * (incumbent.deadline - incumbent.began)
            return is_late and incumbent.score is None
        return not incumbent.least.ashore
