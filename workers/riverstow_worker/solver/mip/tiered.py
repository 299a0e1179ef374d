"""MIP(k) down to single slots: exact where heights matter, and far larger than the formulation by stacks.

Each 20 ft column is a path up through steps (tier, height). A box is an arc from one step to the next, and a
40 ft box is an arc of both columns at once, so it can only stand where they are level.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from riverstow_worker.solver.bounds.demand import Demand
from riverstow_worker.solver.bounds.moments import TONNE_TIER
from riverstow_worker.solver.mip.formulation import Formulation
from riverstow_worker.solver.problem import Lot, Problem
from riverstow_worker.solver.stowage import Stowage


class _Arc(NamedTuple):
    lot: Lot
    columns: tuple[int, ...]
    tier: int
    base_mm: int
    used: Any


def most_arcs(problem: Problem) -> int:
    """An upper estimate of the formulation's variables."""
    heights = len({lot.height_mm for lot in problem.lots})
    steps = sum(1 + tier * (heights - 1) for cell in problem.cells for tier in range(cell.teu // 2))
    return steps * sum(3 - lot.teu for lot in problem.lots)


class TieredFormulation(Formulation):
    def __init__(self, demand: Demand) -> None:
        super().__init__(demand)
        self.arcs = {pile: list(self._arcs(*pile)) for pile in self.x}
        for pile, arcs in self.arcs.items():
            self._arcs_are_the_boxes(pile, arcs)
            for column in (0, 1):
                own = [arc for arc in arcs if column in arc.columns]
                self._support(pile, column, own)
                self._loading_order(own)
        if self.problem.has_stability:
            self._stability()

    def read(self) -> Stowage:
        found: dict[Lot, list[tuple[int, int, int]]] = {lot: [] for lot in self.problem.lots}
        for (cell, _), arcs in self.arcs.items():
            for arc in arcs:
                if arc.used.x > 0.5:
                    found[arc.lot].append((cell, arc.columns[0], arc.tier))
        rows = np.array([place for places in found.values() for place in places], np.int64).reshape(-1, 3)
        return Stowage(rows[:, 0], rows[:, 1], rows[:, 2])

    def _arcs(self, cell: int, destination: int) -> Iterator[_Arc]:
        """Every step that a box could stand on and still pass under its bridges."""
        problem, base = self.problem, self.problem.base(cell, destination)
        lots = self.x[cell, destination]
        heights = {lot.height_mm for lot in lots}
        steps = []
        for column in (0, 1):
            reached, own = {base.height_mm[column]}, set()
            for tier in range(base.tiers[column], problem.cells[cell].teu // 2):
                own |= {(tier, mm) for mm in reached}
                reached = {mm + height for mm in reached for height in heights}
            steps.append(own)
        for lot in lots:
            ceiling = problem.ceiling_mm(lot.origin, destination)
            for columns in [(0, 1)] if lot.teu == 2 else [(0,), (1,)]:
                for tier, mm in sorted(steps[columns[0]] & steps[columns[-1]]):
                    if mm + lot.height_mm <= ceiling:
                        yield _Arc(lot, columns, tier, mm, self.model.variable())

    def _arcs_are_the_boxes(self, pile: tuple[int, int], arcs: list[_Arc]) -> None:
        terms = {lot: [(x, -1)] for lot, x in self.x[pile].items()}
        for arc in arcs:
            terms[arc.lot].append((arc.used, 1))
        for row in terms.values():
            self.model.exactly(row, 0)

    def _support(self, pile: tuple[int, int], column: int, arcs: list[_Arc]) -> None:
        """At most one box stands on the base, and at most one on each box."""
        flow = defaultdict(list)
        for arc in arcs:
            flow[arc.tier, arc.base_mm].append((arc.used, 1))
            flow[arc.tier + 1, arc.base_mm + arc.lot.height_mm].append((arc.used, -1))
        first_tier = self.problem.base(*pile).tiers[column]
        for (tier, _), terms in flow.items():
            self.model.at_most(terms, int(tier == first_tier))

    def _loading_order(self, arcs: list[_Arc]) -> None:
        """A box rests on one that is loaded no later, and a 20 ft box on a 20 ft box."""
        ranks = sorted({(arc.lot.teu, arc.lot.origin) for arc in arcs})
        by_tier = defaultdict(list)
        for arc in arcs:
            by_tier[arc.tier].append(arc)
        for tier in sorted(by_tier)[1:]:
            for rank in ranks[:-1]:
                pair = [*by_tier[tier], *by_tier[tier - 1]]
                early = [arc for arc in pair if (arc.lot.teu, arc.lot.origin) <= rank]
                self.model.at_most([(arc.used, 1 if arc.tier == tier else -1) for arc in early], 0)

    def _stability(self) -> None:
        """On each leg, KG is at or below the permissible KG."""
        problem, terms = self.problem, defaultdict(list)
        for arcs in self.arcs.values():
            for lot, _, _, base_mm, used in arcs:
                for leg in range(lot.origin, lot.destination):
                    terms[leg].append((used, lot.kg * (2 * base_mm + lot.height_mm) / TONNE_TIER))
        for leg, row in terms.items():
            self.model.at_most(
                row, (problem.moment_limits[leg] - problem.fixed_moment[leg]) / TONNE_TIER + 1e-5
            )
