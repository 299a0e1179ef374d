"""What each destination needs on each leg, in terms of how many units of each kind serve it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from math import gcd
from random import Random
from typing import NamedTuple

from riverstow_worker.solver.cells import Cell
from riverstow_worker.solver.demand.measures import Lots, Measure, aboard, largest_of, measures
from riverstow_worker.solver.demand.packing import cells_needed
from riverstow_worker.solver.demand.spreading import stacks_for_destination, stacks_for_leg
from riverstow_worker.solver.on_board import Base, Stint
from riverstow_worker.solver.problem import Problem

Counts = dict[tuple[int, int, int], int]
"""How many units serve, by kind, destination and leg. Units held by cargo on board are not counted."""

Serving = Mapping[tuple[int, int, int], list[int]]
"""By the same keys: the variables of a model whose sum is that number."""


class Kind(NamedTuple):
    """Units that differ only in where they are."""

    units: list[int]
    cells: list[Cell]
    cost: int
    free_from: int
    sides: set[int]
    """The sides of the ship on which any of these units has a cell."""


class Cover(NamedTuple):
    """The units that serve a destination on a leg, each worth `worth[kind]`, add up to at least `need`."""

    worth: tuple[int, ...]
    need: int

    def rounded(self) -> "Cover":
        step = gcd(*self.worth) or 1
        return Cover(tuple(worth // step for worth in self.worth), -(-self.need // step))


class Covers(NamedTuple):
    """All that one destination needs on one leg."""

    teu: Cover
    weight: Cover
    others: list[Cover]
    cells: Cover
    """Whole cells, by packing."""

    @property
    def by_measure(self) -> list[Cover]:
        return [self.teu, self.weight, *self.others]

    @property
    def every(self) -> list[Cover]:
        return [*self.by_measure, self.cells]


class Demand:
    """For a plan that carries everything, at a level where a unit has one destination."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.kinds = _kinds(problem)
        self.kind_of = {unit: index for index, kind in enumerate(self.kinds) for unit in kind.units}
        self.largest_cell = largest_of(problem.cells)
        self.covers: dict[tuple[int, int], Covers] = {}
        """By destination and leg, for each leg on which there are boxes to place for the destination."""
        for destination, lots in enumerate(problem.lots_for):
            for leg in range(min((lot.origin for lot in lots), default=destination), destination):
                self.covers[destination, leg] = self._covers(destination, leg)
        self.loadings = dict.fromkeys((lot.destination, lot.origin) for lot in problem.lots)
        """Those of its keys at which boxes come aboard. A unit that joins anywhere else gets none."""
        self.spread_legs = {
            leg: needed
            for leg in range(0 if problem.on_board.boxes else problem.legs)
            if (needed := stacks_for_leg(problem, leg))
            > sum(covers.cells.need for (_, on), covers in self.covers.items() if on == leg)
        }
        """The legs on which balance takes more cells than the destinations do, and how many."""

    def of_destination(self, destination: int) -> "Demand":
        """As if there were no cargo for the others."""
        own = copy(self)
        own.covers = {key: covers for key, covers in self.covers.items() if key[0] == destination}
        own.spread_legs = {}
        return own

    @property
    def destinations(self) -> list[int]:
        return sorted({destination for destination, _ in self.covers})

    def held_cells(self, destination: int, leg: int) -> list[int]:
        """The cells of units that cargo on board keeps for this destination on this leg."""
        return [
            cell
            for stint in self.problem.on_board.stints
            if stint.destination == destination and stint.start <= leg
            for cell in self.problem.unit_cells[stint.unit]
        ]

    def _covers(self, destination: int, leg: int) -> Covers:
        problem = self.problem
        lots = aboard(problem, destination, leg)
        sizes = measures(problem, lots, problem.clearance_mm(leg, destination))
        pinned = [
            (problem.cells[c], problem.on_board.base(c, destination))
            for c in self.held_cells(destination, leg)
        ]
        teu, weight, *others = (self._cover(measure, lots, pinned) for measure in sizes.every)
        # On a base of cargo on board, an odd 20 ft box may well complete a tier.
        needed = cells_needed(lots, sizes, self.largest_cell, stacked=problem.loadable and not pinned)
        needed = max(needed, stacks_for_destination(problem, destination, leg))
        needed -= sum(sizes.teu.room(*room) > 0 for room in pinned)
        return Covers(
            teu, weight, others, Cover(tuple(len(kind.cells) for kind in self.kinds), max(0, needed))
        )

    def _cover(self, measure: Measure, lots: Lots, pinned: Sequence[tuple[Cell, Base]]) -> Cover:
        worth = tuple(sum(measure.room(cell, Base()) for cell in kind.cells) for kind in self.kinds)
        return Cover(worth, measure.of(lots) - sum(measure.room(*room) for room in pinned))

    def cost(self, counts: Counts) -> int:
        return sum(self.kinds[kind].cost * count for (kind, _, _), count in counts.items())

    def stints(self, counts: Counts, random: Random) -> Iterator[Stint]:
        """Gives each stint a random free unit of its kind. Taken in order of their starts, all find one."""
        free_from = list(self.problem.on_board.free_from)
        for kind, destination, leg in sorted(counts, key=lambda key: key[2]):
            free = [unit for unit in self.kinds[kind].units if free_from[unit] <= leg]
            starting = counts[kind, destination, leg] - counts.get((kind, destination, leg - 1), 0)
            for unit in random.sample(free, starting):
                free_from[unit] = destination
                yield Stint(unit, leg, destination)

    @staticmethod
    def worth_of(
        serving: Serving, worth: Sequence[float], destination: int, leg: int
    ) -> list[tuple[int, float]]:
        """As terms of a model: the units that serve a destination on a leg, each worth `worth[kind]`."""
        return [
            (one, each)
            for kind, each in enumerate(worth)
            for one in serving.get((kind, destination, leg), ())
        ]

    def binding_covers(self, destination: int, leg: int) -> list[Cover]:
        """The covers in lowest terms, without those that hold anyway."""
        needs: dict[tuple[int, ...], int] = {}
        for worth, need in map(Cover.rounded, self.covers[destination, leg].every):
            if need > needs.get(worth, 0):
                needs[worth] = need
        return [Cover(*cover) for cover in needs.items()]


def _kinds(problem: Problem) -> list[Kind]:
    is_paired = problem.has_one_unit_a_side
    alike = defaultdict(list)
    for unit, indices in enumerate(problem.unit_cells):
        if problem.on_board.free_from[unit] < problem.legs:
            shape = sorted(
                (
                    cell.teu,
                    cell.columns,
                    cell.kg,
                    cell.plugs * problem.has_reefers,
                    abs(cell.side) * is_paired,
                )
                for cell in map(problem.cells.__getitem__, indices)
            )
            alike[tuple(shape), problem.on_board.free_from[unit]].append(unit)
    kinds = []
    for (_, free_from), units in alike.items():
        sides = {problem.cells[cell].side for unit in units for cell in problem.unit_cells[unit]} - {0}
        cells = [problem.cells[cell] for cell in problem.unit_cells[units[0]]]
        kinds.append(Kind(units, cells, problem.unit_costs[units[0]], free_from, sides))
    return kinds
