"""The search's outer loop: where to start from, what to aim for, and for how long."""

from collections import Counter, deque
from collections.abc import Iterator
from random import Random

import numpy as np

from riverstow.wire.results import ASHORE, COST, DISPLACED, Score
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.search.stacks.draft import NO_CAP, Draft, Weights, resumed
from riverstow_worker.solver.search.stacks.tables import Tables
from riverstow_worker.solver.stowage import Stowage

_MOVES_A_STEP = 15_000
_MENDING_MOVES_A_BOX = 200
_FIRST_MOVES_A_BOX = 1_500

SETTLING = Weights(occupied=0.3, looseness=0.5, temperature=0.1, fault_price=2)
MENDING = Weights(ashore=2, displaced=1, occupied=1, looseness=0.2, temperature=0.05, fault_price=2)
BY_AIM = {
    ASHORE: Weights(ashore=1, displaced=0.05, occupied=0.02, looseness=0.1, temperature=0.15, fault_price=2),
    DISPLACED: Weights(ashore=2, displaced=1, occupied=0.02, temperature=0.2, fault_price=1, limit_price=1),
    COST: Weights(
        ashore=1, displaced=1, occupied=0.3, looseness=0.5, shared=0.01, temperature=0.1, fault_price=2
    ),
}


class StackSearch:
    def __init__(self, tables: Tables, incumbent: Incumbent, seed: int) -> None:
        self.tables, self.problem, self.incumbent = tables, tables.problem, incumbent
        self.random = Random(seed)
        self._suggested: deque[tuple[Stowage | None, dict[Lot, int]]] = deque(maxlen=1)
        self._offered: tuple[Score, int] | None = None

    def suggest(self, start: Stowage | None, left: dict[Lot, int]) -> None:
        """The next start: a stowage that may break rules, and the boxes that should stay ashore."""
        self._suggested.append((start, left))

    def mended(self, stowage: Stowage) -> Stowage | None:
        """The stowage if it is sound; else, if a short search finds one, a sound one near it."""
        draft = resumed(self.tables, stowage, self.random.getrandbits(62))
        if not draft.is_sound:
            draft.aim(MENDING)
            draft.run(_MENDING_MOVES_A_BOX * min(len(self.tables.lots), 1000), until_sound=True)
        return draft.stowage(best=True) if draft.best_score else None

    def steps(self) -> Iterator[None]:
        """Searches for ever, offering each plan. Pauses every few hundredths of a second."""
        moves = _FIRST_MOVES_A_BOX * max(20, len(self.tables.lots))
        while True:
            yield from self._round(moves)
            moves += moves // 4

    def _round(self, moves: int) -> Iterator[None]:
        incumbent, seed = self.incumbent, self.random.getrandbits(62)
        aim, target = incumbent.goal
        if self._suggested:
            start, left = self._suggested.pop()
            draft = Draft(self.tables, start, seed)
            draft.aim(MENDING)
            draft.load(self._all_but(left))
            yield from self._work(draft, MENDING, moves // 2)
            return
        if incumbent.stowage is None:
            draft = Draft(self.tables, None, seed)
            draft.aim(BY_AIM[aim])
            draft.load(self._all_but({}) if self.problem.may_leave and not incumbent.least.ashore else None)
        else:
            draft = resumed(self.tables, incumbent.stowage, seed)
        draft.cap(Score(*target[:aim], *[NO_CAP] * (3 - aim)))
        yield from self._work(draft, BY_AIM[aim], moves)

    def _all_but(self, left: dict[Lot, int]) -> np.ndarray:
        spare, wanted = Counter(left), []
        for lot in reversed(self.tables.lots):
            spare[lot] -= 1
            wanted.append(spare[lot] < 0)
        return np.array([*reversed(wanted), False])

    def _work(self, draft: Draft, weights: Weights, moves: int) -> Iterator[None]:
        draft.aim(weights)
        aim = self.incumbent.goal.aim
        for _ in range(0, moves, _MOVES_A_STEP):
            draft.run(_MOVES_A_STEP, until_sound=self.incumbent.score is None)
            if (best := draft.best_score) and (self._offered is None or best < self._offered):
                self._offered = best
                self.incumbent.offer(draft.stowage(best=True), "search", wins_ties=True)
            yield
            if self._suggested or self.incumbent.goal.aim != aim:
                return
