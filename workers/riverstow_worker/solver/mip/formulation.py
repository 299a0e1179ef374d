"""MIP(k) in its tight form.

`y[unit, destination, leg]` says that a unit serves a destination. It stands for the paper's y and z together,
which makes equations 11 and 12 and their big M unnecessary. `x[cell, lot]` counts boxes.

It is exact unless heights matter. Then it is a relaxation: its bound holds, but its plan may not.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from riverstow_worker.solver import cbc
from riverstow_worker.solver.bounds.counting import add_counting_cuts, counting_cuts_size
from riverstow_worker.solver.bounds.demand import Demand
from riverstow_worker.solver.bounds.measures import aboard, measures
from riverstow_worker.solver.problem import Lot, Problem
from riverstow_worker.solver.stowage import Stowage


class Formulation:
    def __init__(self, demand: Demand) -> None:
        self.demand, self.problem, self.model = demand, demand.problem, cbc.Model()
        problem, model = self.problem, self.model
        self.y = {
            (unit, destination, leg): model.variable()
            for unit, free_from in enumerate(problem.free_from)
            for destination, leg in demand.covers
            if leg >= free_from
        }
        self.x: dict[tuple[int, int], dict[Lot, Any]] = {}
        """By cell and destination, then lot."""
        for unit, destination, first_leg in _openings(problem):
            for cell in problem.unit_cells[unit]:
                teu = problem.cells[cell].teu
                self.x[cell, destination] = {
                    lot: model.variable(min(count, teu // lot.teu))
                    for lot, count in problem.lots_for[destination].items()
                    if lot.origin >= first_leg
                }
        self.cost = [(y, problem.unit_costs[unit]) for (unit, _, _), y in self.y.items()]
        self._every_box_loaded()
        self._one_destination()
        self._capacity()
        self._heel_and_trim()
        if problem.loadable:
            self._forties_on_twenties()
        serving = defaultdict(list)
        for (unit, destination, leg), y in self.y.items():
            serving[demand.kind_of[unit], destination, leg].append(y)
        add_counting_cuts(model, demand, serving)

    def solve(self, ceiling: int, deadline: float, seed: int) -> cbc.Answer[Stowage]:
        """Equation 4 for the units that are not pinned, among plans where they cost less than `ceiling`."""
        self.model.at_most(self.cost, ceiling - 1)
        self.model.mip.seed, self.model.mip.preprocess = seed, 0
        return self.model.minimise(self.cost, cbc.seconds_until(deadline), self.read)

    def read(self) -> Stowage:
        cells: dict[Lot, list[int]] = {lot: [] for lot in self.problem.lots}
        for (cell, _), counts in self.x.items():
            for lot, x in counts.items():
                cells[lot] += [cell] * round(x.x)
        return Stowage(np.array([cell for found in cells.values() for cell in found], np.int64))

    def _every_box_loaded(self) -> None:
        """Equation 5: every booked box is loaded."""
        terms: dict[Lot, list[Any]] = {lot: [] for lot in self.problem.lots}
        for counts in self.x.values():
            for lot, x in counts.items():
                terms[lot].append((x, 1))
        for lot, count in self.problem.lots.items():
            self.model.exactly(terms[lot], count)

    def _one_destination(self) -> None:
        """Equation 6: a unit serves one destination on a leg, and goes on serving it until it is reached."""
        choices = defaultdict(list)
        for (unit, destination, leg), y in self.y.items():
            choices[unit, leg].append((y, 1))
            if leg + 1 < destination:
                self.model.at_most([(y, 1), (self.y[unit, destination, leg + 1], -1)], 0)
        for terms in choices.values():
            self.model.at_most(terms, 1)

    def _capacity(self) -> None:
        """Equations 7 and 8, plugs and bridges: a cell takes at most its room, and only if it serves."""
        problem = self.problem
        for destination, leg in self.demand.covers:
            lots = aboard(problem, destination, leg)
            for measure in measures(problem, lots, problem.ceiling_mm(leg, destination)):
                scale = cbc.TONNE if max(map(measure.size, lots)) > cbc.TONNE else 1
                for index, cell in enumerate(problem.cells):
                    if (counts := self.x.get((index, destination))) is None:
                        continue
                    terms = [(x, measure.size(lot) / scale) for lot, x in counts.items() if lot.origin <= leg]
                    room = measure.room(cell, problem.base(index, destination)) / scale
                    room += cbc.HALF_KG if scale == cbc.TONNE else 0
                    if (y := self.y.get((cell.unit, destination, leg))) is None:
                        self.model.at_most(terms, room)
                    else:
                        self.model.at_most([*terms, (y, -room)], 0)

    def _heel_and_trim(self) -> None:
        """Equation 9: each bay's sides balance. Equation 10: aft minus fore weight lies within its limits."""
        problem = self.problem
        heel, trim = defaultdict(list), defaultdict(list)
        for (index, destination), counts in self.x.items():
            cell = problem.cells[index]
            for lot, x in counts.items():
                for leg in range(lot.origin, destination):
                    heel[cell.bay, leg].append((x, cell.side * lot.kg / cbc.TONNE))
                    trim[leg].append((x, cell.end * lot.kg / cbc.TONNE))
        for leg in range(problem.legs):
            self._between(trim[leg], problem.fixed_trim[leg], *problem.trim_limits)
            for bay in _heeling_bays(problem):
                self._between(
                    heel[bay, leg], problem.fixed_heel[bay][leg], -problem.heel_limit, problem.heel_limit
                )

    def _between(self, terms: list[tuple[Any, float]], fixed: int, low: int, high: int) -> None:
        self.model.weighs_between(terms, low - fixed, high - fixed)

    def _forties_on_twenties(self) -> None:
        """Once a stack has a 40 ft box it takes no 20 ft box, and those beneath fill whole tiers."""
        model = self.model
        for (index, destination), counts in self.x.items():
            base, teu = self.problem.base(index, destination), self.problem.cells[index].teu
            twenties = [(lot.origin, x) for lot, x in counts.items() if lot.teu == 1]
            forties = [(lot.origin, x) for lot, x in counts.items() if lot.teu == 2]
            model.at_most([(x, 1) for _, x in twenties], 0 if base.has_forty else teu)
            for port in sorted({origin for origin, _ in forties}):
                closed = model.variable()
                model.at_most([*((x, 1) for origin, x in forties if origin <= port), (closed, -teu // 2)], 0)
                model.at_most([*((x, 1) for origin, x in twenties if origin > port), (closed, teu)], teu)
            if forties:
                pairs, odd = model.variable(teu // 2), model.variable()
                model.exactly([*((x, 1) for _, x in twenties), (pairs, -2), (odd, -1)], -sum(base.tiers))
                model.at_most([(odd, 1), (closed, 1)], 1)


def _openings(problem: Problem) -> Iterator[tuple[int, int, int]]:
    """Each unit and destination with boxes to place, and the first port at which the unit can take them."""
    wanted = [port for port, lots in enumerate(problem.lots_for) if lots]
    yield from ((one.unit, one.destination, one.start) for one in problem.pinned if one.destination in wanted)
    for unit, free_from in enumerate(problem.free_from):
        yield from ((unit, destination, free_from) for destination in wanted if destination > free_from)


def _heeling_bays(problem: Problem) -> list[int]:
    return sorted({cell.bay for cell in problem.cells if cell.side})


def model_size(demand: Demand) -> tuple[int, int]:
    """The variables and constraints of the formulation, counted without building it."""
    problem = demand.problem
    variables, constraints = counting_cuts_size(demand)
    constraints += len(problem.lots) + 2 * problem.legs * (1 + len(_heeling_bays(problem)))
    for kind in demand.kinds:
        served = [(destination, leg) for destination, leg in demand.covers if leg >= kind.free_from]
        goes_on = sum(leg + 1 < destination for destination, leg in served)
        variables += len(kind.units) * len(served)
        constraints += len(kind.units) * (goes_on + len({leg for _, leg in served}))
    capacity_rows: dict[int, int] = defaultdict(int)
    for (destination, _), covers in demand.covers.items():
        capacity_rows[destination] += len(covers) - 1
    cells: dict[tuple[int, int], int] = defaultdict(int)
    for unit, destination, first_leg in _openings(problem):
        cells[destination, first_leg] += len(problem.unit_cells[unit])
    for (destination, first_leg), count in cells.items():
        lots = [lot for lot in problem.lots_for[destination] if lot.origin >= first_leg]
        ports = len({lot.origin for lot in lots if lot.teu == 2})
        variables += count * (len(lots) + problem.loadable * (ports + 2 * bool(ports)))
        constraints += count * (
            capacity_rows[destination] + problem.loadable * (1 + 2 * ports + 2 * bool(ports))
        )
    return variables, constraints
