"""The counts that loads have to fit: how many stacks of each shape are in use from which port to which."""

from collections import Counter, defaultdict
from itertools import product
from typing import NamedTuple

from riverstow_worker.solver import cbc
from riverstow_worker.solver.bounds.counting import Counting
from riverstow_worker.solver.bounds.room import stacks_needed
from riverstow_worker.solver.cells import Cell
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.goal import Terms
from riverstow_worker.solver.on_board import Base
from riverstow_worker.solver.problem import Problem


class Interval(NamedTuple):
    """A place for one load: a stack of some shape, on some base, between two ports."""

    shape: Cell
    base: Base
    first: int
    last: int


class Intervals(NamedTuple):
    model: cbc.Model
    cost: Terms
    counts: dict[Interval, Terms]


def has_whole_loads(problem: Problem) -> bool:
    if not problem.loadable or not problem.lots:
        return False
    meet = max(lot.origin for lot in problem.lots) < min(lot.destination for lot in problem.lots)
    return not problem.is_shared or (meet and not problem.on_board.boxes)


def shape_of(problem: Problem, cell: Cell) -> Cell:
    """Without its place in the ship, and without the limits that loads do not look at."""
    kg, plugs = (0, 0) if problem.is_shared else (cell.kg, cell.plugs * problem.has_reefers)
    return Cell(0, 0, 0, 0, cell.teu, kg, plugs, cell.columns)


def interval_for(problem: Problem, cell: int, start: int, destination: int) -> Interval | None:
    """That of a cell which serves a destination from a port on. None if no box could use it."""
    first = min((lot.origin for lot in problem.lots_for[destination] if lot.origin >= start), default=None)
    shape, base = shape_of(problem, problem.cells[cell]), problem.on_board.base(cell, destination)
    return None if first is None else Interval(shape, base, first, destination)


def counted_intervals(demand: Demand, counting: Counting) -> Intervals:
    """Below the shared level, a unit's stacks begin their loads when it begins to serve a destination."""
    problem, counts = demand.problem, defaultdict[Interval, Terms](list)
    for (kind, destination, leg), (count,) in counting.serving.items():
        before = counting.serving.get((kind, destination, leg - 1), [])
        for cell in problem.unit_cells[demand.kinds[kind].units[0]]:
            if interval := interval_for(problem, cell, leg, destination):
                counts[interval] += [(count, 1), *((one, -1) for one in before)]
    always = counting.model.variable(1, least=1)
    for unit, start, destination in problem.on_board.stints:
        for cell in problem.unit_cells[unit]:
            if interval := interval_for(problem, cell, start, destination):
                counts[interval].append((always, 1))
    return Intervals(counting.model, counting.cost, counts)


def shared_intervals(problem: Problem, cutoff: int) -> Intervals:
    """At the shared level, each stack has one load, and all are aboard together.

    Only each leg's stacks are counted whole: whole intervals take more cuts, and seldom add to the bound.
    """
    model, costs = cbc.Model(), []
    intervals = Intervals(model, [(model.variable(cutoff - 1), 1)], {})
    stacks = Counter((shape_of(problem, cell), problem.unit_costs[cell.unit]) for cell in problem.cells)
    firsts, lasts = {lot.origin for lot in problem.lots}, {lot.destination for lot in problem.lots}
    for (shape, cost), count in stacks.items():
        own = {
            Interval(shape, Base(), *span): model.variable(count, whole=False)
            for span in product(sorted(firsts), sorted(lasts))
        }
        model.at_most([(one, 1) for one in own.values()], count)
        for interval, one in own.items():
            intervals.counts[interval] = [(one, 1)]
            costs.append((one, cost * (interval.last - interval.first)))
    for leg in range(problem.legs):
        in_use = model.variable(
            len(problem.cells), least=min(stacks_needed(problem, leg), len(problem.cells))
        )
        terms = [
            t
            for interval, own in intervals.counts.items()
            if interval.first <= leg < interval.last
            for t in own
        ]
        model.exactly([*terms, (in_use, -1)], 0)
    model.at_most([*costs, (intervals.cost[0][0], -1)], 0)
    return intervals
