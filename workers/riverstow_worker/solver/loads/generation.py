"""A linear model that shares the boxes among loads, and makes new loads as its prices call for them."""

import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from riverstow_worker.solver import cbc
from riverstow_worker.solver.bounds.aims import Terms
from riverstow_worker.solver.bounds.moments import TONNE_TIER
from riverstow_worker.solver.loads.berths import Berth, Berths
from riverstow_worker.solver.loads.filling import Filling, Load, TooManyWaysError
from riverstow_worker.solver.loads.sorts import sorts_of
from riverstow_worker.solver.problem import Problem

_WORTHWHILE = 1e-4
_SOME_LACK = 0.01
_MOST_ROUNDS, _MOST_NEW_LOADS = 200, 12
_MOST_ARCS = 10_000_000
_GRAIN, _SLACK = 2.0**-17, 1e-3
"""A cut is rounded to its weaker side, by more than CBC's tolerances."""


class _Priced(NamedTuple):
    """The prices of boxes by sort and of moments by leg, and what each berth's best load is then worth."""

    sorts: cbc.Values
    moments: cbc.Values
    berths: dict[Berth, float]


class Generation:
    """Boxes may be short and KG too high, at a price above any use of stacks."""

    def __init__(self, problem: Problem, berths: Berths) -> None:
        self.problem, self.berths, self.sorts = problem, berths, sorts_of(problem)
        self.boxes = [sort.boxes for sort in self.sorts]
        """Those that are in no load yet."""
        model = berths.model.copy()
        dear = 2.0 * problem.legs * max(problem.unit_costs)
        short = [model.variable(inf) for _ in self.sorts]
        self._sort_rows = [model.at_least([(one, 1)], n) for one, n in zip(short, self.boxes, strict=True)]
        self._berth_rows = {berth: model.at_least(terms, 0) for berth, terms in berths.counts.items()}
        self._moment_room = [
            (limit - held) / TONNE_TIER + 1e-3
            for limit, held in zip(problem.moment_limits, problem.on_board.moment, strict=True)
            if problem.has_stability
        ]
        too_high = [model.variable(inf) for _ in self._moment_room]
        self._moment_rows = [
            model.at_least([(one, 1)], -most) for one, most in zip(too_high, self._moment_room, strict=True)
        ]
        self._lacking = [*((one, dear) for one in short), *((one, dear / 20) for one in too_high)]
        self.relaxation = cbc.Growing(model, [*berths.cost, *self._lacking])
        self.loads: dict[tuple[Berth, Load], int] = {}
        self._priced: _Priced | None = None
        self._fillings = list(self._every_filling())
        self._leg_kg = np.array(
            [
                [sort.kg * (sort.origin <= leg < sort.destination) for leg in range(len(too_high))]
                for sort in self.sorts
            ]
        )

    def _every_filling(self) -> Iterator[tuple[Filling, list[Berth]]]:
        alike = defaultdict(list)
        for berth in self.berths.counts:
            alike[berth.shape, berth.base, None if self.problem.is_shared else berth.last].append(berth)
        size = 0
        for (shape, base, last), berths in alike.items():
            sorts = {index: sort for index, sort in enumerate(self.sorts) if last in (None, sort.destination)}
            filling = Filling(self.problem, sorts, shape, base)
            if (size := size + filling.size) > _MOST_ARCS:
                raise TooManyWaysError
            yield filling, berths

    def improve(self, deadline: float, rounds: int = _MOST_ROUNDS) -> float:
        """Adds loads until none would help. Returns the objective: infinite with no solution, or no time."""
        for round_ in count():
            value = self.relaxation.solve() if time.monotonic() < deadline else inf
            if value == inf or round_ == rounds or not self._add_loads():
                break
        return value

    def _add_loads(self) -> bool:
        duals, known = np.maximum(self.relaxation.duals(), 0), len(self.loads)
        self._priced = priced = _Priced(duals[self._sort_rows], duals[self._moment_rows], {})
        lever_prices = self._leg_kg @ priced.moments / TONNE_TIER
        for filling, berths in self._fillings:
            spans = [(berth.first, berth.last) for berth in berths]
            best = dict(zip(berths, filling.best(spans, self.boxes, priced.sorts, lever_prices), strict=True))
            priced.berths.update({berth: worth for berth, (worth, _) in best.items()})
            gains = {berth: priced.berths[berth] - duals[self._berth_rows[berth]] for berth in berths}
            for berth in sorted(gains, key=gains.__getitem__)[-_MOST_NEW_LOADS:]:
                if gains[berth] > _WORTHWHILE and (berth, load := best[berth][1]()) not in self.loads:
                    self._add(berth, load)
        return len(self.loads) > known

    def _add(self, berth: Berth, load: Load) -> None:
        moments = np.array(load.levers_mm) @ self._leg_kg[list(load.sorts)] / TONNE_TIER
        self.loads[berth, load] = self.relaxation.add(
            [
                (self._berth_rows[berth], -1),
                *((self._sort_rows[sort], 1) for sort in load.sorts),
                *zip(self._moment_rows, (-moments).tolist(), strict=True),
            ]
        )

    def hold_counts(self, values: cbc.Values) -> None:
        """At a solution of the berths' model."""
        for variable in np.flatnonzero(self.berths.model.whole).tolist():
            self.relaxation.bound(variable, values[variable], values[variable])

    def lacks(self) -> bool:
        """Whether the latest solution leaves boxes short or KG too high."""
        values = self.relaxation.values()
        return bool(sum(values[one] * each for one, each in self._lacking) > _SOME_LACK)

    def cuts(self) -> Iterator[tuple[Terms, float]]:
        """At the latest prices, the berths in use are worth at least what the boxes are.

        That holds for any prices, so it rests on the fillings alone, and not on CBC. Destinations that
        nothing ties together have a cut each.
        """
        if (priced := self._priced) is None:
            return
        is_one = self.problem.is_shared or priced.moments.any()
        needs: dict[int, float] = defaultdict(float, {0: -float(priced.moments @ self._moment_room)})
        for sort, price in zip(self.sorts, priced.sorts.tolist(), strict=True):
            needs[0 if is_one else sort.destination] += price * sort.boxes
        for last, need in needs.items():
            worths = {berth: worth for berth, worth in priced.berths.items() if is_one or berth.last == last}
            if need > _SLACK and (most := max(worths.values(), default=0)) > _SLACK:
                terms = cbc.summed(
                    (one, each * worth / most)
                    for berth, worth in worths.items()
                    for one, each in self.berths.counts[berth]
                )
                yield (
                    [(one, ceil(each / _GRAIN) * _GRAIN) for one, each in terms.items()],
                    need / most - _SLACK,
                )
