"""The size of MIP(k), without building it."""

from collections import defaultdict
from collections.abc import Iterator

from riverstow.wire.results import Aim
from riverstow_worker.solver import cbc
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.goal import ANY_SCORE, Goal
from riverstow_worker.solver.mip.formulation import Formulation
from riverstow_worker.solver.problem import Problem


class _Sampled(Formulation):
    """The formulation for one of each group of like units, which counts for them all."""

    model: cbc.Tally

    def units(self) -> Iterator[int]:
        problem, alike = self.problem, defaultdict(list)
        for unit, cells in enumerate(problem.unit_cells):
            kind = self.demand.kind_of.get(unit) if self.demand else None
            shapes = frozenset((problem.cells[cell].teu, problem.cells[cell].columns) for cell in cells)
            alike[len(cells), shapes, problem.on_board.free_from[unit], kind].append(unit)
        for units in alike.values():
            self.model.times = len(units)
            yield units[0]
        self.model.times = 1


def model_size(problem: Problem, demand: Demand | None) -> tuple[int, int]:
    """Its variables and its constraints."""
    return _Sampled(problem, demand, Goal(Aim.COST, ANY_SCORE), cbc.Tally()).model.size
