"""Heel in the counting bound, for levels at which a bay has just one unit to each side.

There, a unit without a partner across the bay can carry no more to its side than the heel limit. So on each
leg the side units in use come in pairs, but for some that are nearly empty.
"""

from collections import defaultdict

from riverstow_worker.solver import cbc
from riverstow_worker.solver.demand.covers import Demand, Kind, Serving
from riverstow_worker.solver.demand.measures import Lots, Measure, aboard, measures
from riverstow_worker.solver.on_board import Base
from riverstow_worker.solver.problem import Problem


def paired_legs(problem: Problem) -> range:
    """The legs on which the argument holds. Cargo on board could balance a lone unit."""
    return range(
        max(problem.on_board.free_from) if problem.has_one_unit_a_side else problem.legs, problem.legs
    )


def add_pairing_cuts(model: cbc.Model, demand: Demand, serving: Serving) -> None:
    problem = demand.problem
    for leg in paired_legs(problem):
        paired: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for destination in [port for port, on in demand.covers if on == leg]:
            lone = {}
            for index, kind in enumerate(demand.kinds):
                if kind.sides:
                    in_use = [(one, 1) for one in serving[index, destination, leg]]
                    lone[index] = model.variable(len(kind.units))
                    model.at_least([*in_use, (lone[index], -1)], 0)
                    paired[sum(kind.sides)] += [*in_use, (lone[index], -1)]
            lots = aboard(problem, destination, leg)
            sizes = measures(problem, lots, problem.clearance_mm(leg, destination))
            covers = demand.covers[destination, leg]
            for measure, (worth, need) in ((sizes.teu, covers.teu), (sizes.weight, covers.weight)):
                terms = demand.worth_of(serving, worth, destination, leg)
                terms += [(x, -_room_lost(problem, demand.kinds[k], measure, lots)) for k, x in lone.items()]
                model.at_least(
                    [(x, value / max(1, *worth)) for x, value in terms], (need - 0.5) / max(1, *worth)
                )
        pairs = model.variable(problem.bays)
        model.exactly([*paired[-1], *paired[0], *paired[1], (pairs, -2)], 0)
        for side in (-1, 1):
            model.at_most([*paired[side], (pairs, -1)], 0)


def _room_lost(problem: Problem, kind: Kind, measure: Measure, lots: Lots) -> int:
    """How much less a lone unit takes: its side cells hold at best the lightest boxes, to the heel limit."""
    room, spare_kg = 0, int(problem.ship.most_bay_heel)
    for lot in sorted(lots, key=lambda lot: lot.kg / measure.size(lot)):
        kg = min(spare_kg, lot.kg * lots[lot])
        room += kg * measure.size(lot) // lot.kg
        if not (spare_kg := spare_kg - kg):
            break
    return max(0, sum(measure.room(cell, Base()) for cell in kind.cells if cell.side) - room)
