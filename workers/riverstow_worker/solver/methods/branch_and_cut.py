"""Solves MIP(k) itself on CBC."""

from riverstow_worker.solver import cbc
from riverstow_worker.solver.meter import Budget
from riverstow_worker.solver.methods.method import Method
from riverstow_worker.solver.mip.formulation import Formulation
from riverstow_worker.solver.mip.slots import SlotFormulation
from riverstow_worker.solver.parameters import Sizes, Stopping


class BranchAndCut(Method):
    """It looks only for plans that meet the goal, so if it finds that there are none, the goal is a bound."""

    name, stage = "branch and cut", "mip"

    def applies(self) -> bool:
        return self.level.crashes < Stopping.most_crashes

    def run(self, budget: Budget) -> None:
        level, goal, seed = self.level, self.incumbent.goal, self.level.seed()
        by_slots = level.needs_slots and level.arcs(goal) <= Sizes.most_in_slots
        formulation = SlotFormulation if by_slots else Formulation
        # The paper rules have no dive and no repair, so under `--method mip` every plan is CBC's own.
        # Each of its settings solves voyages that the other does not, so they alternate.
        is_alone = self.problem.options.method == "mip" and not self.problem.loadable
        model = cbc.Model(may_work_uncounted=is_alone and self.turns_taken % 2 == 1)
        answer = self.on_cbc(
            lambda budget: formulation(self.problem, level.demand, goal, model).solve(budget, seed), budget
        )
        level.crashes += answer.crashed
        if answer.found is not None:
            level.accept(answer.found, self.stage)
            level.needs_slots |= self.problem.loadable and self.incumbent.target >= goal.target
        self.prove(goal, answer.least, by_cbc=True)
