"""MIP(k) itself on CBC: whole, and in parts."""

from riverstow_worker.solver import cbc
from riverstow_worker.solver.methods.method import Method
from riverstow_worker.solver.mip.fix_and_optimise import FixAndOptimise
from riverstow_worker.solver.mip.formulation import Formulation
from riverstow_worker.solver.mip.slots import SlotFormulation
from riverstow_worker.solver.parameters import Sizes, Timing


class BranchAndCut(Method):
    """It looks only for plans that meet the goal, so if it finds that there are none, the goal is a bound."""

    name, stage = "branch and cut", "mip"

    def applies(self) -> bool:
        level = self.level
        is_due = self.problem.options.method == "mip" or (level.is_stubborn and level.mip_is_small)
        return is_due and level.crashes < Timing.most_crashes

    def share(self) -> float:
        """On a large model it seldom gets beyond its root, and another dive is the better hope."""
        is_large = (
            self.problem.loadable
            and self.level.variables > Sizes.for_diving
            and self.problem.options.method == "mip"
            and not self.problem.kept
        )
        return Timing.large_model_share if is_large else super().share()

    def run(self, seconds: float) -> None:
        level, goal, seed = self.level, self.incumbent.goal, self.level.seed()
        by_slots = level.needs_slots and level.arcs(goal) <= Sizes.most_in_slots
        formulation = SlotFormulation if by_slots else Formulation
        answer = self.on_cbc(
            lambda deadline: formulation(self.problem, level.demand, goal, cbc.Model()).solve(deadline, seed),
            seconds,
        )
        level.crashes += answer.crashed
        if answer.found is not None:
            level.accept(answer.found, self.stage)
            level.needs_slots |= self.problem.loadable and self.incumbent.target >= goal.target
        self.prove(goal, answer.least, by_cbc=True)


class InParts(Method):
    """On a small, packed ship this finds a plan sooner, but only the whole model shows that there is none."""

    name, stage = "fix and optimise", "mip"

    def applies(self) -> bool:
        level, problem = self.level, self.problem
        is_plain = (
            problem.is_shared and bool(problem.lots) and not (problem.kept or self.incumbent.least.ashore)
        )
        is_small = Sizes.tiny < level.variables <= Sizes.small
        return is_plain and is_small and level.is_stubborn and self.incumbent.complete_cost is None

    def run(self, seconds: float) -> None:
        seed = self.level.seed()
        answer = self.on_cbc(
            lambda end: cbc.Answer(found=FixAndOptimise(self.problem, seed).first_plan(end)), seconds
        )
        if answer.found is not None:
            self.level.accept(answer.found, self.stage)
