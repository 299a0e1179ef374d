"""Handing a model to CBC, and deciding how much of its answer to believe."""

import math
from ctypes import CDLL, c_void_p
from math import inf
from typing import Any

import mip
import numpy as np
from mip.cbc import cbc_set_parameter, ffi, libfile

from riverstow_worker.solver.cbc.model import Answer, Model, Terms, Values, summed
from riverstow_worker.solver.meter import Budget, Cost

_LIBRARY = CDLL(libfile)
"""python-mip does not pass on CBC's counts of nodes and iterations."""
_STATUS = mip.OptimizationStatus
_ROOT_NODES, _MOST_NODES = 20, 10**9
"""The root, with its cuts, takes about as long as so many other nodes."""
_LITTLE_UNCOUNTED_WORK = {
    "feasibilityPump": "off",
    "feasibilityJump": "off",
    "strongBranching": "2",
    "trustPseudoCosts": "1",
    "hotStartMaxIts": "10",
}
_LARGEST_ENTRY = 1e6
"""Times CBC's tolerance for whole numbers, a larger coefficient is worth a whole unit."""


def minimise(
    model: Model, objective: Terms, budget: Budget, *, seed: int = 1, gap: float = 0
) -> Answer[Values]:
    """Searches as many nodes as the budget allows. The objective must take only whole values.

    A solution that breaks the model's own rows discredits its run, bound and all. A model with too large
    a coefficient proves nothing.
    """
    run = _Run(model, summed(objective), budget, relaxed=False)
    answer = _branch_and_cut(model, run, seed, gap)
    return answer if run.is_well_scaled else Answer(found=answer.found, is_final=answer.is_final)


def _branch_and_cut(model: Model, run: "_Run", seed: int, gap: float) -> Answer[Values]:
    if run.is_contradictory:
        return Answer(math.inf, is_final=True)
    if not run.variables:
        return Answer(run.constant, run.values(), is_final=True)
    run.cbc.seed, run.cbc.max_mip_gap = seed, gap
    status, has_ended = run.branch()
    if status in (_STATUS.INFEASIBLE, _STATUS.INT_INFEASIBLE):
        return Answer(math.inf, is_final=True) if has_ended else Answer()
    if status not in (_STATUS.OPTIMAL, _STATUS.FEASIBLE):
        return Answer()
    values = run.values()
    reached = sum(values[variable] * each for variable, each in run.objective.items())
    if not model.holds(values) or abs(reached - run.constant - run.cbc.objective_value) > 0.5:
        return Answer()
    if status == _STATUS.OPTIMAL:
        return Answer(round(reached) if has_ended and not gap else -math.inf, values, is_final=has_ended)
    least = _whole_bound(run.cbc.objective_bound + run.constant)
    # A run that stopped at its limit cannot have closed its gap; a bound that says so is not believed.
    return Answer(least if least < round(reached) else -math.inf, values)


def minimise_relaxed(model: Model, objective: Terms, budget: Budget) -> Answer[Values]:
    """Returns the bound from letting every variable be fractional."""
    run = _Run(model, summed(objective), budget, relaxed=True)
    if run.is_contradictory:
        return Answer(math.inf, is_final=True)
    if not run.variables or not run.is_well_scaled or run.relaxed() == inf:
        return Answer()
    values = run.values()
    return (
        Answer(_whole_bound(run.cbc.objective_value + run.constant), values)
        if model.holds(values)
        else Answer()
    )


def load() -> None:
    """Has python-mip parse its C declarations now, and not again in every child."""
    model = Model()
    model.at_most([(model.variable(), 1)], 1)
    minimise(model, [], Budget())


def _whole_bound(bound: float) -> int:
    return math.ceil(bound - 1e-3 - 1e-7 * abs(bound))


def safely_set(*, may_work_uncounted: bool = False) -> Any:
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
    # Neither limit nor count covers the pumps and strong branching, which would take most of the time.
    if not may_work_uncounted:
        for name, value in _LITTLE_UNCOUNTED_WORK.items():
            cbc_set_parameter(cbc.solver, name, value)
    return cbc


def _count(cbc: Any, what: str) -> int:
    """Returns the nodes or the iterations of a model's latest run."""
    return int(
        getattr(_LIBRARY, f"Cbc_get{what}Count")(c_void_p(int(ffi.cast("uintptr_t", cbc.solver._model))))
    )


def solve_relaxation(cbc: Any, budget: Budget) -> float:
    """Solves a linear program from its last basis. Returns the optimum, or infinity if it finds none."""
    status = cbc.optimize(relax=True)
    budget.spend(Cost.simplex_run + Cost.simplex_entry * cbc.num_nz)
    return float(cbc.objective_value) if status == _STATUS.OPTIMAL else inf


class _Run:
    """The model as CBC gets it: without the variables whose values are known."""

    def __init__(self, model: Model, objective: dict[int, float], budget: Budget, *, relaxed: bool) -> None:
        self.cbc = safely_set(may_work_uncounted=model.may_work_uncounted)
        self.objective, self.budget = objective, budget
        budget.spend(Cost.cbc_run + Cost.cbc_entry * sum(map(len, model.rows)))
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
        return solve_relaxation(self.cbc, self.budget)

    def branch(self) -> tuple[Any, bool]:
        """Returns CBC's status, and whether it ended short of its limit, at which it may claim too much."""
        cbc, budget = self.cbc, self.budget
        if not self.whole:
            return cbc.optimize(), True
        a_node = Cost.cbc_node + Cost.cbc_node_a_cell * cbc.num_rows * cbc.num_cols
        if (most := int(min(budget.left / a_node - _ROOT_NODES, _MOST_NODES))) < 1:
            return _STATUS.NO_SOLUTION_FOUND, False
        status = cbc.optimize(max_nodes=most)
        nodes, an_iteration = (
            _count(cbc, "Node"),
            Cost.cbc_iteration + Cost.cbc_iteration_an_entry * cbc.num_nz,
        )
        budget.spend(max(Cost.cbc_node * nodes, an_iteration * _count(cbc, "Iteration")))
        return status, nodes < most

    def values(self) -> Values:
        values = self.known.copy()
        values[list(self.variables)] = [variable.x for variable in self.variables.values()]
        values[self.whole] = values[self.whole].round()
        return values
