"""The search's outer loop: where to start from, what to aim for, and for how long."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import count
from random import Random

import numpy as np

from riverstow.wire.results import COST, DISPLACED, VALUE, Score
from riverstow_worker.solver.goal import NO_TARGET
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.search.compiling import Table
from riverstow_worker.solver.search.stacks.state import SearchState, resumed
from riverstow_worker.solver.search.stacks.tables import Tables
from riverstow_worker.solver.search.stacks.weights import BY_AIM, MENDING, SETTLING, Weights
from riverstow_worker.solver.stowage import Stowage

_MOVES_A_STEP = 10_000
_MENDING_MOVES_A_BOX, _MOST_MENDING_MOVES = 300, 200_000
_PATIENCE_A_BOX = 3_000
"""A round ends after so many moves without a better plan."""
_MOVES_TO_CLOSING = 320_000
_FEWEST_BOXES = 20
_LOOSE = 1.12
_SHARE_WITH_CARGO_HELD = 0.8
"""Other boxes ashore may lower the occupancy, but at low water few choices leave as little value."""


class StackSearch:
    def __init__(self, tables: Tables, incumbent: Incumbent, seed: int) -> None:
        self.tables, self.problem, self.incumbent = tables, tables.problem, incumbent
        self.random = Random(seed)
        self.patience = _PATIENCE_A_BOX * max(_FEWEST_BOXES, len(tables.lots))
        self._suggested: tuple[Stowage | None, Mapping[Lot, int]] | None = None
        self._has_begun_afresh = False
        self._offered: tuple[Score, int] | None = None

    def suggest(self, start: Stowage | None, left: Mapping[Lot, int]) -> None:
        """The next start: a stowage that may break rules, and the boxes that should stay ashore."""
        self._suggested = start, left

    @property
    def has_suggestion(self) -> bool:
        return self._suggested is not None

    def mended(self, stowage: Stowage) -> Stowage | None:
        """The stowage if it is sound; else, if a short search finds one, a sound one near it."""
        draft = resumed(self.tables, stowage, self.random.getrandbits(62))
        if not draft.is_sound:
            draft.aim(MENDING)
            draft.run(
                min(_MENDING_MOVES_A_BOX * len(self.tables.lots), _MOST_MENDING_MOVES), until_sound=True
            )
        return draft.stowage(best=True) if draft.best_score else None

    def steps(self) -> Iterator[None]:
        """Searches for ever, offering each plan. Pauses every few hundredths of a second."""
        for number in count():
            if self._suggested:
                (start, left), self._suggested = self._suggested, None
                yield from self._follow(start, left)
            elif self.problem.kept and (number % 2 == 0 or self.incumbent.stowage is None):
                yield from self._from_kept_slots(number)
            elif self.incumbent.stowage is None:
                yield from self._first_plan(number)
            elif self._is_loose():
                yield from self._afresh(self.incumbent.stowage)
            else:
                # An earlier aim that stays unproven must not keep the occupancy from its turn.
                aim = self.incumbent.goal.aim if number % 3 != 2 else COST
                draft = resumed(self.tables, self.incumbent.stowage, self.random.getrandbits(62))
                if aim == COST and self.random.random() < _SHARE_WITH_CARGO_HELD:
                    draft.hold_cargo()
                yield from self._pursue(draft, aim)

    def _loaded(self, start: Stowage | None, weights: Weights, wanted: Table | None = None) -> SearchState:
        draft = SearchState(self.tables, start, self.random.getrandbits(62))
        draft.aim(weights)
        draft.want(wanted)
        draft.load()
        return draft

    def _first_plan(self, number: int) -> Iterator[None]:
        """Where cargo may be left, a plan with less of it comes first, and the rest is tried after."""
        if self.problem.may_leave:
            wanted = None if self.incumbent.least.ashore else self._all_but({})
            draft = self._loaded(None, BY_AIM[COST], wanted)
            draft.want()
            yield from self._work(draft, BY_AIM[VALUE], self.patience // 30)
            if not self.incumbent.least.ashore and not self._suggested:
                self.suggest(None, {})
            return
        draft = self._loaded(None, BY_AIM[COST])
        yield from self._work(draft, SETTLING, (number + 2) * self.patience, until_sound=True)

    def _is_loose(self) -> bool:
        """Whether the best plan is so far from the bound that it is quicker, once, to start again."""
        aim, target = self.incumbent.goal
        is_far = aim == COST and target.cost > _LOOSE * self.incumbent.least.cost
        return is_far and self.problem.is_shared and not self.problem.kept and not self._has_begun_afresh

    def _afresh(self, stowage: Stowage) -> Iterator[None]:
        """With the same cargo."""
        self._has_begun_afresh = True
        left = Counter(
            lot for lot, cell in zip(self.problem.box_lots, stowage.cells, strict=True) if cell < 0
        )
        draft = self._loaded(None, BY_AIM[COST], self._all_but(left))
        draft.hold_cargo()
        yield from self._pursue(draft, COST)

    def _from_kept_slots(self, number: int) -> Iterator[None]:
        """Each round that has ended without a plan makes the next less loath to move boxes."""
        draft = self._loaded(
            None, BY_AIM[DISPLACED], None if self.incumbent.least.ashore else self._all_but({})
        )
        if self.incumbent.score is None and number:
            yield from self._work(draft, SETTLING, number * self.patience, until_sound=True)
        else:
            yield from self._work(draft, BY_AIM[DISPLACED], self.patience // 3)

    def _follow(self, start: Stowage | None, left: Mapping[Lot, int]) -> Iterator[None]:
        """Presses for just the boxes that the suggestion loads, and then settles for what can be had.

        A pattern that misses the bound on the value is nearly sound as it stands, and pressing would only
        break it up.
        """
        aim, leaves_cargo = self.incumbent.goal.aim, any(left.values())
        misses = sum(lot.worth * boxes for lot, boxes in left.items()) > self.incumbent.least.ashore
        is_good_as_it_is = aim == VALUE and start is not None and misses
        draft = self._loaded(start, BY_AIM[COST], None if is_good_as_it_is else self._all_but(left))
        if self.incumbent.score is None or (aim == VALUE and not is_good_as_it_is):
            yield from self._work(draft, SETTLING, self.patience // (3 if leaves_cargo else 1))
        if self.incumbent.goal.aim != aim:
            return
        draft.hold_cargo() if aim == COST else draft.want()
        yield from self._pursue(draft, aim)

    def _all_but(self, left: Mapping[Lot, int]) -> Table:
        spare, wanted = Counter(left), []
        for lot in reversed(self.tables.lots):
            spare[lot] -= 1
            wanted.append(spare[lot] < 0)
        return np.array([*reversed(wanted), False])

    def _pursue(self, draft: SearchState, aim: int) -> Iterator[None]:
        """Rounds differ in temperature, since the best one differs from ship to ship."""
        draft.cap(Score(*self.incumbent.target[:aim], *[NO_TARGET] * (3 - aim)))
        weights = BY_AIM[aim]._replace(temperature=BY_AIM[aim].temperature * self.random.uniform(0.7, 1.4))
        yield from self._work(draft, weights, self.patience // (1 if aim == self.incumbent.goal.aim else 8))

    def _close(self, draft: SearchState) -> Iterator[None]:
        """Prices rise slowly, so a draft can long stay just out of balance. A copy is pressed harder."""
        best = self.incumbent.score
        if (
            best is None
            or draft.is_sound
            or draft.score[:COST] != best[:COST]
            or draft.score.cost >= best.cost - 1
        ):
            return
        copy = SearchState(self.tables, draft.stowage(), self.random.getrandbits(62))
        copy.hold_cargo()
        copy.cap(best._replace(cost=best.cost - 1))
        copy.aim(MENDING)
        for _ in range(0, _MOVES_TO_CLOSING // 4, _MOVES_A_STEP):
            copy.run(_MOVES_A_STEP, until_sound=True)
            if copy.best_score:
                self.incumbent.offer(copy.stowage(best=True), "search")
                return
            yield

    def _work(
        self, draft: SearchState, weights: Weights, patience: int, *, until_sound: bool = False
    ) -> Iterator[None]:
        """Until patience ends, or there is a suggestion, or the level's aim has changed."""
        draft.aim(weights)
        aim, best = self.incumbent.goal.aim, None
        # Beside a plan in hand, a draft must soon show that it can be sound at all.
        left = patience // 3 if self.incumbent.score and aim == COST else patience
        while left > 0:
            draft.run(_MOVES_A_STEP, until_sound=until_sound or self.incumbent.score is None)
            left -= _MOVES_A_STEP
            if (found := draft.best_score) and found != best:
                left, best = patience if best is None or found[0] < best[0] else left, found
                if self._offered is None or found < self._offered:
                    self._offered = found
                    self.incumbent.offer(draft.stowage(best=True), "search", wins_ties=True)
            elif aim == COST and (patience - left) % _MOVES_TO_CLOSING < _MOVES_A_STEP:
                yield from self._close(draft)
            yield
            if self._suggested or self.incumbent.goal.aim != aim or (until_sound and self.incumbent.score):
                return
