"""Handing a model to CBC, and deciding how much of its answer to believe."""

import math
import time
from collections.abc import Sequence
from math import inf
from typing import Any

import mip
import numpy as np
from mip.cbc import cbc_set_parameter

from riverstow_worker.solver.cbc.model import Answer, Model, Terms, Values, summed

_STATUS = mip.OptimizationStatus
_WHOLE, _NO_LOSS = 1e-5, 1e-3
_TRUSTED_SHARE = 0.9
"""CBC has said `optimal` and `infeasible` on a time-out. Past this share of its time, neither counts."""
_LARGEST_ENTRY = 1e6
"""Times CBC's tolerance for whole numbers, a larger coefficient is worth a whole unit."""


def minimise(
    model: Model, objective: Terms, deadline: float, *, seed: int = 1, gap: float = 0
) -> Answer[Values]:
    """Until a deadline on the monotonic clock. Its bound is for an objective that only takes whole values.

    A solution that breaks the model's own rows discredits its run, bound and all. A model with too large
    a coefficient proves nothing.
    """
    run = _Run(model, summed(objective), relaxed=False)
    answer = _branch_and_cut(model, run, deadline, seed, gap)
    return answer if run.is_well_scaled else Answer(found=answer.found, is_final=answer.is_final)


def _branch_and_cut(model: Model, run: "_Run", deadline: float, seed: int, gap: float) -> Answer[Values]:
    if run.is_contradictory:
        return Answer(math.inf, is_final=True)
    if not run.variables:
        return Answer(run.constant, run.values(), is_final=True)
    run.cbc.seed, run.cbc.max_mip_gap = seed, gap
    began = time.monotonic()
    seconds = max(0.001, deadline - began)
    status = run.cbc.optimize(max_seconds=seconds)
    in_time = time.monotonic() - began < _TRUSTED_SHARE * seconds
    if status in (_STATUS.INFEASIBLE, _STATUS.INT_INFEASIBLE):
        return Answer(math.inf, is_final=True) if in_time else Answer()
    if status not in (_STATUS.OPTIMAL, _STATUS.FEASIBLE):
        return Answer()
    values = run.values()
    reached = sum(values[variable] * each for variable, each in run.objective.items())
    if not model.holds(values) or abs(reached - run.constant - run.cbc.objective_value) > 0.5:
        return Answer()
    if status == _STATUS.OPTIMAL:
        return Answer(round(reached) if in_time and not gap else -math.inf, values, is_final=in_time)
    least = _whole_bound(run.cbc.objective_bound + run.constant)
    # A run that stopped on time cannot have closed its gap; a bound that says so is not believed.
    return Answer(least if least < round(reached) else -math.inf, values)


def minimise_relaxed(model: Model, objective: Terms) -> Answer[Values]:
    """The bound from letting every variable be fractional."""
    run = _Run(model, summed(objective), relaxed=True)
    if run.is_contradictory:
        return Answer(math.inf, is_final=True)
    if not run.variables or not run.is_well_scaled or run.cbc.optimize(relax=True) != _STATUS.OPTIMAL:
        return Answer()
    values = run.values()
    return (
        Answer(_whole_bound(run.cbc.objective_value + run.constant), values)
        if model.holds(values)
        else Answer()
    )


def dive(
    model: Model, objective: Terms, deadline: float, turns: Sequence[Sequence[int]], seed: int
) -> Answer[Values]:
    """A good solution, if rounding finds one, and no bound.

    It solves the relaxation again and again. Each time it rounds the variable that is nearest the next whole
    number, among the first of `turns` that has a fractional one: up, or down if that costs less.
    """
    run = _Run(model, summed(objective), relaxed=True)
    groups = [np.array(turn, np.int64) for turn in (*turns, np.flatnonzero(model.whole))]
    random = np.random.default_rng(seed)
    value = inf if run.is_contradictory or not run.variables else run.relaxed()
    while value < inf and time.monotonic() < deadline:
        values = run.values()
        parts = (values + _WHOLE) % 1
        fractional = next((own for group in groups if len(own := group[parts[group] > 2 * _WHOLE])), None)
        if fractional is None:
            values[groups[-1]] = values[groups[-1]].round()
            return Answer(found=values) if model.holds(values) else Answer()
        index = fractional[np.argmax(parts[fractional] + 0.2 * random.random(len(fractional)))]
        variable, above = run.variables[index], math.ceil(values[index])
        least, most, variable.lb = variable.lb, variable.ub, above
        if (up := run.relaxed()) > value + _NO_LOSS:
            variable.lb, variable.ub = least, above - 1
            if (down := run.relaxed()) < up:
                up = down
            else:
                variable.ub, variable.lb = most, above
                up = run.relaxed()
        value = up
    return Answer()


def load() -> None:
    """Has python-mip parse its C declarations now, and not again in every child."""
    model = Model()
    model.at_most([(model.variable(), 1)], 1)
    minimise(model, [], time.monotonic() + 60)


def _whole_bound(bound: float) -> int:
    return math.ceil(bound - 1e-3 - 1e-7 * abs(bound))


def safely_set() -> Any:
    """Every model that CBC gets is made here."""
    cbc = mip.Model(solver_name="CBC")
    # With 0 threads it is serial. Even 1 starts its parallel machinery, which has crashed.
    cbc.verbose, cbc.threads = 0, 0
    # Preprocessing has cut off optima, and has returned solutions that break the model.
    cbc.preprocess = 0
    # Bound propagation takes bounds that close in slowly for a proof that there is no solution.
    cbc_set_parameter(cbc.solver, "boundPropLevel", "off")
    cbc_set_parameter(cbc.solver, "nodeBoundProp", "off")
    # The default strategy restarts after fixing by reduced cost, and then does both, whatever is set above.
    cbc_set_parameter(cbc.solver, "strategy", "easy")
    # Left alone, CBC spends up to a hundred rounds on root cuts that never move these models' bounds.
    cbc.cut_passes = 3
    cbc_set_parameter(cbc.solver, "timeMode", "elapsed")
    return cbc


class _Run:
    """The model as CBC gets it: without the variables whose values are known."""

    def __init__(self, model: Model, objective: dict[int, float], *, relaxed: bool) -> None:
        self.cbc, self.objective = safely_set(), objective
        self.known = np.zeros(len(model.most))
        self.variables: dict[int, Any] = {}
        for index, (least, most, whole) in enumerate(zip(model.least, model.most, model.whole, strict=True)):
            if least == most:
                self.known[index] = least
            else:
                kind = mip.INTEGER if whole and not relaxed else mip.CONTINUOUS
                self.variables[index] = self.cbc.add_var(lb=least, ub=most, var_type=kind)
        self.whole = [index for index in self.variables if model.whole[index] and not relaxed]
        self._nonzero = {index: value for index, value in enumerate(self.known.tolist()) if value}
        self.is_contradictory, self.is_well_scaled = False, True
        for row, low, high in zip(model.rows, model.low, model.high, strict=True):
            self._require(row, low, high)
        terms, self.constant = self._split(objective)
        self.cbc.objective = mip.LinExpr(expr=terms)

    def _split(self, row: dict[int, float]) -> tuple[dict[Any, float], float]:
        variables, nonzero = self.variables, self._nonzero
        terms = {variables[index]: each for index, each in row.items() if each and index in variables}
        self.is_well_scaled &= max(map(abs, terms.values()), default=0) <= _LARGEST_ENTRY
        return terms, sum([nonzero[index] * each for index, each in row.items() if index in nonzero])

    def _require(self, row: dict[int, float], low: float, high: float) -> None:
        """python-mip drops a row without variables even when it cannot hold, so that case is kept here."""
        terms, constant = self._split(row)
        if not terms:
            self.is_contradictory |= not low - 1e-6 <= constant <= high + 1e-6
            return
        sides = (
            [(mip.EQUAL, low)] if low == high else [(mip.GREATER_OR_EQUAL, low), (mip.LESS_OR_EQUAL, high)]
        )
        for sense, limit in sides:
            if abs(limit) < math.inf:
                self.cbc.add_constr(mip.LinExpr(expr=terms, const=constant - limit, sense=sense))

    def relaxed(self) -> float:
        """Solves the relaxation, from the last basis. Infinite if it finds no optimum."""
        return self.cbc.objective_value if self.cbc.optimize(relax=True) == _STATUS.OPTIMAL else inf

    def values(self) -> Values:
        values = self.known.copy()
        values[list(self.variables)] = [variable.x for variable in self.variables.values()]
        values[self.whole] = values[self.whole].round()
        return values
