"""Filling the searches' arrays from the problem."""

from collections.abc import Sequence

import numpy as np

from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.search.compiling import Table
from riverstow_worker.solver.ship_limits import UNLIMITED


def fill(table: Table, records: Sequence[object], *names: str) -> None:
    """Copies these attributes to the fields of the same names. A name that either lacks is an error."""
    for name in names:
        table[name] = [getattr(one, name) for one in records]


def clearances_of(problem: Problem) -> Table:
    """[origin, destination]: the lowest bridge on the way."""
    clearances = np.full((problem.legs, problem.legs + 1), UNLIMITED, np.int64)
    for leg in range(problem.legs):
        clearances[leg, leg + 1 :] = np.minimum.accumulate(problem.bridges_mm[leg:])
    return clearances
