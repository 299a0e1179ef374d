"""The problem as the search's arrays, before any box has a stack."""

from collections import defaultdict
from itertools import combinations, product
from math import inf

import numpy as np

from riverstow_worker.solver.cells import row_pitch_mm
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.search.compiling import Table
from riverstow_worker.solver.search.stacks import arrays

_NEVER = 1 << 30


class Tables:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        given = [*problem.box_lots, *(lot for lot, _ in problem.on_board.boxes)]
        rank = {lot: index for index, lot in enumerate(sorted(problem.all_lots, key=self._stacking_order))}
        order = np.argsort([rank[lot] for lot in given], kind="stable")
        self.lots = [given[index] for index in order.tolist()]
        self.numbers = np.argsort(order)[: len(problem.box_lots)]
        """For each box to place, its number in the search."""
        self.boxes = self._boxes(list(rank))
        self.rivals = self._rivals()
        self.stacks, self.units = self._stacks(), self._units()
        limits = problem.ship
        self.passages = np.array([(*passage, 0) for passage in limits.passages], arrays.PASSAGE)
        # Tables that share no displacement become one row that no ship can reach.
        rows = [tuple(map(float, row)) for row in limits.table] or [(-1.0, *[1.0] * 6)]
        self.table = np.array([*rows, rows[-1]], arrays.FIGURES)
        self.ship = self._ship()
        teu = max(cell.teu for cell in problem.cells)
        self.most_members = min(len(given), (teu + 2) * len({lot.origin for lot in given})) + 1

    def _stacking_order(self, lot: Lot) -> tuple[float, ...]:
        """Earlier load port, later discharge, 20 ft before longer, then the order that keeps KG lowest."""
        if lot.on_board:
            return -1, lot.pin % 100, lot.pin
        density = lot.kg / lot.height_mm if self.problem.has_stability else lot.kg
        return lot.origin, -lot.destination, lot.teu, lot.bears_nothing, lot.is_45, -density

    def _boxes(self, lots: list[Lot]) -> Table:
        kinds = np.zeros(len(lots) + 1, arrays.BOX)
        floor = Lot(destination=_NEVER, teu=1, origin=_NEVER, lightness=0, height_mm=0, reefer=False)
        fields = dict(zip(Lot._fields, zip(*lots, floor, strict=True), strict=True))
        for name in fields.keys() & set(arrays.BOX.names or ()):
            kinds[name] = fields[name]
        kinds["kg"] = np.negative(fields["lightness"])
        kinds["centre_mm"] = kinds["height_mm"] * float(self.problem.ship.box_centre)
        kinds["dangerous"] = list(map(bool, fields["hazards"]))
        kinds["is_pinned"] = np.array(fields["pin"]) > 0
        kinds["stack"] = kinds["home_stack"] = kinds["wished_stack"] = kinds["trial_tier"] = -1
        boxes = np.repeat(kinds, [*map(self.problem.all_lots.__getitem__, lots), 1])
        trip = np.where(
            boxes["on_board"], -1 - np.arange(len(boxes)), boxes["origin"] * 64 + boxes["destination"]
        )
        boxes["first_of_trip"], boxes["end_of_trip"] = _runs(trip)
        boxes["first_peer"], boxes["end_of_peers"] = _runs(2 * trip + boxes["teu"] - 1)
        return boxes

    def _rivals(self) -> Table:
        """Boxes of one trip and the same hazards have the same rivals, so each such pair is judged once."""
        kinds = defaultdict(list)
        for index, lot in enumerate(self.lots if self.boxes["dangerous"].any() else ()):
            if lot.hazards or lot.reefer:
                kinds[lot.legs, lot.hazards, lot.reefer, lot.on_board].append(index)
        rivals = defaultdict(list)
        for own, others in [*combinations(kinds.values(), 2), *((own, own) for own in kinds.values())]:
            if distance := self.problem.distance(self.lots[own[0]], self.lots[others[0]]):
                for one, other in combinations(own, 2) if own is others else product(own, others):
                    rivals[one].append((other, distance))
                    rivals[other].append((one, distance))
        counts = [len(rivals.get(index, ())) for index in range(len(self.boxes))]
        self.boxes["end_of_rivals"] = np.cumsum(counts)
        self.boxes["first_rival"] = self.boxes["end_of_rivals"] - counts
        return np.array([pair for index in sorted(rivals) for pair in rivals[index]], arrays.RIVAL)

    def _stacks(self) -> Table:
        problem = self.problem
        stacks = np.zeros(len(problem.cells), arrays.STACK)
        for name in ("unit", "bay", "side", "end", "plugs", "columns", "tiers"):
            stacks[name] = [getattr(cell, name) for cell in problem.cells]
        for name in ("along_mm", "across_mm", "forward", "row", "half", "hold"):
            stacks[name] = [getattr(position, name) for position in problem.positions]
        given = problem.stacks
        stacks["limit_kg"] = [one.limit_kg for one in given]
        stacks["column_limit_kg"] = [
            inf if one.column_limit_kg is None else one.column_limit_kg for one in given
        ]
        stacks["forty_five_from"] = [(one.forty_five_from_tier or _NEVER) // 2 - 1 for one in given]
        stacks["takes_dangerous"] = [one.takes_dangerous for one in given]
        stacks["face"] = 2 * np.arange(len(stacks))
        return stacks

    def _units(self) -> Table:
        problem = self.problem
        units = np.zeros(len(problem.units), arrays.UNIT)
        units["first_stack"] = [cells[0] for cells in problem.unit_cells]
        units["end_of_stacks"] = [cells[-1] + 1 for cells in problem.unit_cells]
        units["cost"], units["free_from"] = problem.unit_costs, problem.on_board.free_from
        units["teu"] = [unit.teu for unit in problem.units]
        for unit, start, destination in problem.on_board.stints:
            units["next_discharge"][unit, start:destination] = destination
        return units

    def _ship(self) -> Table:
        ship, limits = np.zeros(1, arrays.SHIP), self.problem.ship
        for name in vars(limits).keys() & set(arrays.SHIP.names or ()):
            ship[name] = getattr(limits, name)
        ship["is_shared"], ship["has_rivals"] = self.problem.is_shared, len(self.rivals) > 0
        ship["row_pitch_mm"] = row_pitch_mm(self.problem.voyage.vessel)
        ship["box_kg"] = max(1, self.boxes["kg"].sum()) / max(1, len(self.lots))
        return ship


def _runs(keys: Table) -> tuple[Table, Table]:
    """For each entry, where its run of equal keys begins and ends."""
    edges = np.flatnonzero(np.r_[True, keys[1:] != keys[:-1], True])
    lengths = np.diff(edges)
    return np.repeat(edges[:-1], lengths), np.repeat(edges[1:], lengths)
