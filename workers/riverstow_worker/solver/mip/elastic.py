"""MIP(k) in which a box may wait on the quay and the ship be out of balance, each at a penalty.

Whatever has been decided so far, it still has a solution. So it can be solved a part at a time.
"""

from math import inf

from riverstow_worker.solver import cbc
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.goal import Goal, Terms
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.mip.formulation import Formulation
from riverstow_worker.solver.problem import Problem


class Elastic(Formulation):
    def __init__(self, problem: Problem, demand: Demand | None) -> None:
        """It is for plans that carry everything."""
        self.waiting: dict[Lot, int] = {}
        self.excesses: list[int] = []
        """Variables for the tonnes beyond a limit."""
        super().__init__(problem, demand, Goal.carrying_all(), cbc.Model())

    def loaded(self, lot: Lot) -> Terms:
        self.waiting[lot] = self.model.variable(self.problem.all_lots[lot])
        return [*super().loaded(lot), (self.waiting[lot], 1)]

    def balanced(self, tonnes: cbc.Terms, low_kg: float, high_kg: float) -> None:
        over, under = self.model.variable(inf, whole=False), self.model.variable(inf, whole=False)
        self.excesses += over, under
        super().balanced([*tonnes, (over, -1), (under, 1)], low_kg, high_kg)

    def spare_teu(self) -> dict[int, int]:
        """A box that waits leaves more."""
        return {}

    def number_the_stacks(self) -> None:
        """It would only get in the way of a part's changes."""
