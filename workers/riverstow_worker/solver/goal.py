"""Pursuing one of a plan's aims in a model, with the earlier ones held."""

from typing import NamedTuple

from riverstow.wire.results import COST, VALUE, Score
from riverstow_worker.solver import cbc
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.problem import Problem

NO_TARGET = 1 << 61

Terms = list[tuple[int, float]]


class Aims(NamedTuple):
    """A score as terms of a model. The value ashore is counted in the problem's `worth_step`."""

    ashore: Terms
    displaced: Terms
    cost: Terms


class Goal(NamedTuple):
    """A plan that beats `target` in this aim, and is no worse in those before it."""

    aim: int
    target: Score

    @property
    def carries_all(self) -> bool:
        return self.target.ashore == 0

    @property
    def question(self) -> tuple[int, int]:
        """Equal for goals that a model without kept slots would answer alike."""
        return self.aim, self.target.ashore if self.aim == COST else 0

    def require(self, problem: Problem, model: cbc.Model, aims: Aims, *, beaten: bool = True) -> None:
        for aim, step in enumerate((problem.worth_step, 1, 1)[: self.aim + beaten]):
            if self.target[aim] < NO_TARGET:
                model.at_most(aims[aim], (self.target[aim] - (aim == self.aim)) // step)

    def pursue(
        self, problem: Problem, model: cbc.Model, aims: Aims, deadline: float, seed: int = 1
    ) -> cbc.Answer[cbc.Values]:
        self.require(problem, model, aims)
        answer = cbc.minimise(model, aims[self.aim], deadline, seed=seed)
        return answer._replace(least=answer.least * (problem.worth_step if self.aim == VALUE else 1))


def left_ashore(problem: Problem, model: cbc.Model, goal: Goal) -> tuple[dict[Lot, int], Terms]:
    """A variable for how many are left of each lot that may be, and their value."""
    left = {lot: model.variable(n) for lot, n in problem.lots.items() if lot.worth and not goal.carries_all}
    return left, [(variable, lot.worth // problem.worth_step) for lot, variable in left.items()]
