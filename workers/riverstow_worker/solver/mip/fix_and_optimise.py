"""A first plan for a small, packed ship, from MIP(k) a part at a time. A part proves nothing.

Relax and fix makes each port's choices with those of the later ports still in fractions. Fix and optimise
then makes a few of them again. Throughout, the boxes may flow round the choices in fractions.
"""

import time
from random import Random

import numpy as np

from riverstow.wire.results import Aim
from riverstow_worker.solver import cbc
from riverstow_worker.solver.mip.elastic import Elastic
from riverstow_worker.solver.parameters import Parts
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.stowage import Stowage

_SOME = 1e-4


class FixAndOptimise:
    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.model, self.random = problem, Elastic(problem, None), Random(seed)
        self.whole = cbc.Whole(self.model.model)
        self.unit, self.port = np.full((2, len(self.whole.most)), -1)
        for variable, unit, port in self.model.choices:
            self.unit[variable], self.port[variable] = unit, port
        self.is_choice = self.unit >= 0
        self._faults = np.array([*self.model.waiting.values(), *self.model.excesses])
        self._costs = np.zeros(len(self.unit))
        for variable, each in self.model.aims[Aim.COST]:
            self._costs[variable] += each
        penalties = [Parts.waiting * (1 + lot.teu) for lot in self.model.waiting]
        penalties += [Parts.excess] * len(self.model.excesses)
        self._costs[self._faults] = np.mean(problem.unit_costs) * np.array(penalties)

    def first_plan(self, deadline: float) -> Stowage | None:
        """It starts again whenever it has stopped gaining."""
        while time.monotonic() < deadline:
            values, idle = self._port_by_port(deadline), 0
            while values is not None and idle <= Parts.patience and time.monotonic() < deadline:
                if stowage := self._in_whole_boxes(values):
                    return stowage
                free = ~self.is_choice | self._neighbourhood(values)
                solved = self._solve(cbc.Part(self.whole, values, free, ~self.is_choice), Parts.seconds)
                gain = -1 if solved is None else self._costs @ (values - solved)
                values, idle = solved if gain > -_SOME else values, 0 if gain > _SOME else idle + 1
        return None

    def _solve(self, part: cbc.Part, seconds: float) -> cbc.Values | None:
        deadline, seed = time.monotonic() + seconds, self.random.randrange(1, 2**30)
        return (
            cbc.minimise(part.model(), part.terms(self._costs), deadline, seed=seed)
            .read_by(part.completed)
            .found
        )

    def _port_by_port(self, deadline: float) -> cbc.Values | None:
        values = self.whole.least
        for port in np.unique(self.port[self.is_choice]).tolist():
            part = cbc.Part(self.whole, values, ~self.is_choice | (self.port >= port), self.port != port)
            if (found := self._solve(part, min(Parts.port_seconds, deadline - time.monotonic()))) is None:
                return None
            values = found
        return values

    def _neighbourhood(self, values: cbc.Values) -> cbc.Mask:
        """The choices of a few units, or of a few ports in a row on the way of a box that waits."""
        random, units = self.random, range(len(self.problem.units))
        if random.random() < 0.5:
            return np.isin(self.unit, random.sample(units, min(Parts.few, len(units))))
        waiting = [lot for lot, one in self.model.waiting.items() if values[one] > _SOME]
        lot = random.choice(waiting or list(self.problem.all_lots))
        first = random.randrange(max(0, lot.origin - Parts.few), lot.destination)
        return np.isin(self.port, range(first, first + Parts.few))

    def _in_whole_boxes(self, values: cbc.Values) -> Stowage | None:
        if values[self._faults].max() >= _SOME:
            return None
        whole = self._solve(cbc.Part(self.whole, values, ~self.is_choice), Parts.seconds)
        return self.model.read(whole) if whole is not None and whole[self._faults].max() < _SOME else None
