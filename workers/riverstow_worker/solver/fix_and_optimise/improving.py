"""A solution of the elastic model, bettered part by part. A fault's penalty rises for as long as it stays."""

import time
from bisect import bisect_right
from dataclasses import dataclass, field
from math import inf
from random import Random

import numpy as np

from riverstow_worker.solver import cbc
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.fix_and_optimise.elastic import Elastic
from riverstow_worker.solver.fix_and_optimise.neighbourhoods import SOME, Neighbourhoods
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.stowage import ASHORE, Stowage

_WAITING_A_TEU, _EXCESS_A_TONNE = 5.0, 0.1
"""The first penalties, in units on one leg."""
_RISE = 1.2
_PATIENCE = 14
"""After so many parts without a gain, a new start is the better hope."""
_PART_SECONDS, _PORT_SECONDS = 0.2, 0.5
_FIRST_SIZE, _LARGER, _SMALLER = 150.0, 1.1, 0.75
"""In variables. A kind of part grows while CBC finishes it in time, and shrinks when it does not."""


@dataclass
class Progress:
    """All that changes, so that a child process can do some of the work and hand it back."""

    penalties: cbc.Values
    values: cbc.Values | None = None
    sizes: dict[str, float] = field(default_factory=dict)
    idle: int = 0
    """The parts since the last that gained anything."""
    found: Stowage | None = None
    """It breaks no rule of the model, and costs less than was asked."""


class Improving:
    def __init__(self, problem: Problem, demand: Demand | None, *, fluid: bool) -> None:
        """If `fluid`, a part is some choices, and all the boxes may flow round them in fractions."""
        self.problem, self.model, self.fluid = problem, Elastic(problem, demand), fluid
        self.whole, self.neighbourhoods = cbc.Whole(self.model.model), Neighbourhoods(self.model)
        self._faults = np.array([*self.model.waiting.values(), *self.model.excesses])
        self._costs = np.zeros(len(self.whole.most))
        for variable, each in self.model.aims.cost:
            self._costs[variable] += each
        first = [_WAITING_A_TEU * (1 + lot.teu) for lot in self.model.waiting]
        self.progress = Progress(self._costs.copy())
        self.progress.penalties[self._faults] = np.mean(problem.unit_costs) * np.array(
            first + [_EXCESS_A_TONNE] * len(self.model.excesses)
        )
        self._random = Random(0)
        self._first_penalties = self.progress.penalties.copy()

    def work(self, start: Stowage | None, cutoff: int, seed: int, deadline: float) -> Progress:
        """Until it has a plan that costs less than `cutoff`, or no time is left for another part."""
        progress, self._random = self.progress, Random(seed)
        progress.found = None
        if progress.values is None:
            progress.penalties, progress.idle = self._first_penalties.copy(), 0
            progress.values = self._port_by_port(deadline) if self.fluid else self._adopted(start, deadline)
        while (values := progress.values) is not None:
            progress.found = self._plan(values, cutoff)
            if progress.found or time.monotonic() + _PART_SECONDS > deadline:
                break
            solved = self._with_other_choices(values) if self.fluid else self._with_other_boxes(values)
            gain = -inf if solved is None else progress.penalties @ (values - solved)
            progress.values = solved if gain > -SOME else values
            progress.idle = 0 if gain > SOME else progress.idle + 1
            if progress.idle > _PATIENCE * (1 + self.fluid):
                progress.values = None
            elif progress.idle and not self.fluid:
                progress.penalties[self._faults[values[self._faults] > SOME]] *= _RISE
        return progress

    def _solve(self, part: cbc.Part, seconds: float) -> cbc.Answer[cbc.Values]:
        seed = self._random.randrange(1, 2**30)
        answer = cbc.minimise(
            part.model(), part.terms(self.progress.penalties), time.monotonic() + seconds, seed=seed
        )
        return answer.read_by(part.completed)

    def _adopted(self, start: Stowage | None, deadline: float) -> cbc.Values | None:
        """The start's boxes, and the cheapest choices that let them be."""
        problem, values = self.problem, self.whole.least.copy()
        boxes = [(lot, place.cell) for lot, place in problem.on_board.boxes]
        boxes += zip(problem.box_lots, start.cells.tolist(), strict=True) if start else ()
        for lot, cell in boxes:
            if cell != ASHORE:
                values[self.model.x[cell][lot]] += 1
        return self._solve(
            cbc.Part(self.whole, values, ~self.neighbourhoods.is_box), deadline - time.monotonic()
        ).found

    def _port_by_port(self, deadline: float) -> cbc.Values | None:
        """Each port's choices are made with those of the later ports still in fractions."""
        neighbourhoods, values = self.neighbourhoods, self.whole.least
        for port in np.unique(neighbourhoods.port[neighbourhoods.is_choice]).tolist():
            is_open, is_now = (
                neighbourhoods.is_choice & (neighbourhoods.port >= port),
                neighbourhoods.port == port,
            )
            part = cbc.Part(
                self.whole, values, ~neighbourhoods.is_choice | is_open, ~(neighbourhoods.is_choice & is_now)
            )
            if (found := self._solve(part, min(_PORT_SECONDS, deadline - time.monotonic())).found) is None:
                return None
            values = found
        return values

    def _with_other_choices(self, values: cbc.Values) -> cbc.Values | None:
        neighbourhoods = self.neighbourhoods
        free = ~neighbourhoods.is_choice | neighbourhoods.some_choices(values, self._random)
        return self._solve(cbc.Part(self.whole, values, free, ~neighbourhoods.is_choice), _PART_SECONDS).found

    def _with_other_boxes(self, values: cbc.Values) -> cbc.Values | None:
        chosen, sizes = self.neighbourhoods.some_boxes(values, self._random), self.progress.sizes

        def part_of(units: int) -> cbc.Part:
            return cbc.Part(self.whole, values, self.neighbourhoods.within(chosen, units))

        size = sizes.get(chosen.kind, _FIRST_SIZE)
        units = 2 + bisect_right(
            range(3, len(chosen.units) + 1), size, key=lambda n: part_of(n).whole_variables
        )
        answer = self._solve(part_of(units), _PART_SECONDS)
        if not answer.is_final or units < len(chosen.units):
            sizes[chosen.kind] = size * (_LARGER if answer.is_final else _SMALLER)
        return answer.found

    def _plan(self, values: cbc.Values, cutoff: int) -> Stowage | None:
        def will_do(own: cbc.Values) -> bool:
            return bool(own[self._faults].max() < SOME and self._costs @ own < cutoff - SOME)

        if self.fluid and will_do(values):
            whole = self._solve(
                cbc.Part(self.whole, values, ~self.neighbourhoods.is_choice), _PART_SECONDS
            ).found
            return self.model.read(whole) if whole is not None and will_do(whole) else None
        return self.model.read(values) if will_do(values) else None
