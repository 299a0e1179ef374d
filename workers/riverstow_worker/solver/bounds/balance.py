"""Heel and trim in the counting bound, for a lightly loaded ship.

With few stacks in use, balance decides how many are needed, and CBC cannot show that on MIP(k), where any bay
can stand in for any other. Here the bays of each end are merged, and units are only counted by place.
"""

from collections import Counter, defaultdict

from riverstow_worker.solver import cbc
from riverstow_worker.solver.demand.covers import Demand, Serving
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.problem import Problem

_MOST_STACKS_A_LEG = 14
_MOST_LOTS = 40
_MOST_LEGS = 8
_MOST_WHOLE_BOXES = _MOST_LOTS
"""Up to here boxes are placed whole. It cannot be more, since bulk must be divisible."""

Terms = list[tuple[int, float]]
_Place = tuple[int, int, tuple[tuple[int, int, int], ...]]
"""A kind, an end of the ship, and a unit's side, TEU and weight limit for each side that it has cells on."""


def is_lightly_loaded(demand: Demand) -> bool:
    problem = demand.problem
    is_light = (
        sum(covers.cells.need for covers in demand.covers.values()) <= _MOST_STACKS_A_LEG * problem.legs
    )
    return is_light and problem.legs <= _MOST_LEGS and not problem.on_board.boxes


def add_balance_cuts(model: cbc.Model, demand: Demand, serving: Serving) -> None:
    balance = _Balance(model, demand)
    for (kind, destination, leg), counts in balance.counts.items():
        model.exactly([*counts, *((one, -1) for one in serving[kind, destination, leg])], 0)
    for lot, count in balance.lots.items():
        model.exactly(balance.shares[lot], count)
    for leg in range(demand.problem.legs):
        balance.trim(leg)
        for end in (-1, 0, 1):
            balance.heel(end, leg)


def _places(demand: Demand) -> Counter[_Place]:
    problem = demand.problem
    places: Counter[_Place] = Counter()
    for unit, kind in demand.kind_of.items():
        cells = [problem.cells[index] for index in problem.unit_cells[unit]]
        parts = [[cell for cell in cells if cell.side == side] for side in (-1, 0, 1)]
        sides = [(part[0].side, sum(c.teu for c in part), sum(c.kg for c in part)) for part in parts if part]
        places[kind, cells[0].end, tuple(sides)] += 1
    return places


def _bulk(problem: Problem) -> dict[Lot, int]:
    """Each trip's cargo as one lot that has weight but takes no room, and can be divided at will."""
    weights: Counter[tuple[int, int]] = Counter()
    for lot, count in problem.lots.items():
        weights[lot.destination, lot.origin] += count * lot.kg
    return {Lot(destination, 0, origin, -kg, 0, False): 1 for (destination, origin), kg in weights.items()}


class _Balance:
    def __init__(self, model: cbc.Model, demand: Demand) -> None:
        self.model, self.demand, self.problem = model, demand, demand.problem
        self.lots = self.problem.lots if len(self.problem.lots) <= _MOST_LOTS else _bulk(self.problem)
        self.counts: dict[tuple[int, int, int], Terms] = defaultdict(list)
        self.shares: dict[Lot, Terms] = defaultdict(list)
        self.tonnes: dict[tuple[int, int, int], Terms] = defaultdict(list)
        self.units: dict[tuple[int, int, int], Terms] = defaultdict(list)
        """Both by end, side and leg."""
        for place, available in _places(demand).items():
            in_use = {key: model.variable(available) for key in demand.covers}
            for (destination, leg), count in in_use.items():
                self.counts[place[0], destination, leg].append((count, 1))
                if leg + 1 < destination:
                    model.at_most([(count, 1), (in_use[destination, leg + 1], -1)], 0)
            for leg in range(self.problem.legs):
                model.at_most([(count, 1) for (_, on), count in in_use.items() if on == leg], available)
            for side, teu, kg in place[2]:
                self._carry(in_use, place[1], side, teu, kg)

    def _carry(self, in_use: dict[tuple[int, int], int], end: int, side: int, teu: int, kg: int) -> None:
        """The cargo on one side of the units in one place, within their pooled limits."""
        model, lots = self.model, self.lots
        whole = sum(self.problem.lots.values()) <= _MOST_WHOLE_BOXES
        boxes = {lot: model.variable(count, whole=whole) for lot, count in lots.items()}
        for lot, x in boxes.items():
            self.shares[lot].append((x, 1))
        for (destination, leg), count in in_use.items():
            own = [lot for lot in lots if lot.destination == destination and lot.origin <= leg]
            tonnes = [(boxes[lot], lot.kg / cbc.TONNE) for lot in own]
            most_teu = min(teu, sum(lot.teu * lots[lot] for lot in own))
            most_kg = min(kg, sum(lot.kg * lots[lot] for lot in own))
            model.at_most([*((boxes[lot], lot.teu) for lot in own), (count, -most_teu)], 0)
            model.at_most([*tonnes, (count, -most_kg / cbc.TONNE - cbc.HALF_KG)], 0)
            self.tonnes[end, side, leg] += tonnes
            self.units[end, side, leg].append((count, 1))

    def trim(self, leg: int) -> None:
        """Equation 10."""
        terms = [
            (x, end * t) for end in (-1, 1) for side in (-1, 0, 1) for x, t in self.tonnes[end, side, leg]
        ]
        passage = self.problem.ship.passages[leg]
        self.model.weighs_between(terms, passage.least_trim_kg, passage.most_trim_kg)

    def heel(self, end: int, leg: int) -> None:
        """Equation 9, summed: a side is heavier by at most the limit for each bay in which it has cargo."""
        limit = min(self.problem.ship.most_bay_heel, self.problem.cargo_kg[leg]) / cbc.TONNE + cbc.HALF_KG
        for side in (-1, 1):
            excess = [*self.tonnes[end, side, leg], *((x, -t) for x, t in self.tonnes[end, -side, leg])]
            self.model.at_most([*excess, *((count, -limit) for count, _ in self.units[end, side, leg])], 0)
