"""Where the boxes are, and what follows from that."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from riverstow.wire.results import Placement, Score
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.on_board import Place, Stint
from riverstow_worker.solver.problem import Problem

PerBox = NDArray[np.int64]
"""One number for each box to place, in the order of `Problem.box_lots`."""

ASHORE = -1


class Stowage(NamedTuple):
    cells: PerBox
    """Or ASHORE."""
    columns: PerBox | None = None
    """As in a `Place`. None until the cells have been stacked."""
    tiers: PerBox | None = None

    def places(self) -> list[Place]:
        assert self.columns is not None and self.tiers is not None
        return list(map(Place, self.cells.tolist(), self.columns.tolist(), self.tiers.tolist()))

    @classmethod
    def of_cells(cls, cells: Iterable[int]) -> "Stowage":
        return cls(np.fromiter(cells, np.int64))

    @classmethod
    def of_places(cls, places: Iterable[tuple[int, int, int]]) -> "Stowage":
        return cls(*np.array(list(places), np.int64).reshape(-1, 3).T)


def of_lots(problem: Problem, cells: Mapping[Lot, list[int]]) -> Stowage:
    """From the cells of each lot's boxes. Those that have none are ashore."""
    lots = problem.lots.items()
    return Stowage.of_cells(cell for lot, n in lots for cell in [*cells.get(lot, ()), *[ASHORE] * n][:n])


def stints_of(problem: Problem, cells: PerBox) -> list[Stint]:
    """The shortest stints that carry the boxes in these cells."""
    starts = {(stint.unit, stint.destination): stint.start for stint in problem.on_board.stints}
    for lot, cell in zip(problem.box_lots, cells.tolist(), strict=True):
        key = problem.cells[cell].unit, lot.destination
        if cell != ASHORE and lot.origin < starts.get(key, lot.destination):
            starts[key] = lot.origin
    return [Stint(unit, start, destination) for (unit, destination), start in starts.items()]


def cost_of(problem: Problem, stints: Iterable[Stint]) -> int:
    """The numerator of equation 4."""
    legs: dict[int, int] = defaultdict(int)
    for unit, start, destination in stints:
        legs[unit] |= (1 << destination) - (1 << start)
    return sum(problem.unit_costs[unit] * occupied.bit_count() for unit, occupied in legs.items())


def score_of(problem: Problem, stowage: Stowage) -> Score:
    left = np.flatnonzero(stowage.cells == ASHORE).tolist()
    displaced = sum(kept.boxes for kept in problem.kept)
    if problem.kept:
        boxes = [*zip(problem.box_lots, stowage.places(), strict=True), *problem.on_board.boxes]
        displaced -= sum(lot.match >= 0 and place in problem.kept[lot.match].places for lot, place in boxes)
    ashore = sum(problem.box_lots[box].worth for box in left)
    return Score(ashore, displaced, cost_of(problem, stints_of(problem, stowage.cells)))


def placements(problem: Problem, stowage: Stowage) -> tuple[Placement, ...]:
    rows = [row for lot in problem.lots for row in problem.rows[lot]]
    if not problem.loadable:
        counts = Counter(zip(rows, stowage.cells.tolist(), strict=True))
        return tuple((row, unit, count) for (row, unit), count in counts.items())
    placed = [(problem.rows[lot][0], lot.pin, 1) for lot, _ in problem.on_board.boxes]
    for row, lot, (cell, column, tier) in _heavier_lower(problem, rows, stowage.places()):
        stack = problem.stacks[cell]
        bay = stack.bay if lot.teu == 2 else stack.halves[column]
        placed.append((row, bay * 10_000 + stack.row * 100 + 2 * tier + 2, 1))
    return tuple(placed)


def _heavier_lower(
    problem: Problem, rows: list[int], places: list[Place]
) -> Iterator[tuple[int, Lot, Place]]:
    """Boxes that can change places with no effect on any other rule take their tiers heaviest first."""
    peers: dict[object, list[tuple[int, Lot, Place]]] = defaultdict(list)
    for row, lot, place in zip(rows, problem.box_lots, places, strict=True):
        if place.cell == ASHORE:
            continue
        if lot.pin or lot.bears_nothing or problem.voyage.keep:
            yield row, lot, place
        else:
            height = lot.height_mm if problem.has_stability else 0
            peers[place[:2], lot.legs, lot.teu, lot.is_45, height].append((row, lot, place))
    for boxes in peers.values():
        for (row, lot, _), place in zip(boxes, sorted(place for _, _, place in boxes), strict=True):
            yield row, lot, place


def of_placements(problem: Problem, placed: Iterable[Placement]) -> Stowage:
    """The stowage of a loadable plan of any level of the same voyage."""
    slots = defaultdict(list)
    for row, slot, _ in placed:
        slots[row].append(slot)
    nowhere = Place(ASHORE, 0, 0)
    return Stowage.of_places(
        (slots[row] and problem.place_of(slots[row].pop(), lot.teu)) or nowhere
        for lot in problem.lots
        for row in problem.rows[lot]
    )
