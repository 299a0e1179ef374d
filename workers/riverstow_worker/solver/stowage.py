"""Where the boxes are, and what follows from that."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from riverstow.wire.results import Placement
from riverstow_worker.solver.problem import Problem, Stint

PerBox = NDArray[np.int64]
"""One number for each box to place, in the order of `Problem.box_lots`."""


class Stowage(NamedTuple):
    cells: PerBox
    columns: PerBox | None = None
    """0 fore, 1 aft; meaningless for a 40 ft box. None until the cells have been stacked."""
    tiers: PerBox | None = None
    """From 0 on the floor."""


def stints_of(problem: Problem, cells: PerBox) -> list[Stint]:
    """The cheapest schedule that carries the boxes in these cells."""
    starts = {(stint.unit, stint.destination): stint.start for stint in problem.pinned}
    for lot, cell in zip(problem.box_lots, cells.tolist(), strict=True):
        key = problem.cells[cell].unit, lot.destination
        if lot.origin < starts.get(key, lot.destination):
            starts[key] = lot.origin
    return [Stint(unit, start, destination) for (unit, destination), start in starts.items()]


def leg_moments(problem: Problem, stowage: Stowage) -> list[int]:
    """The vertical moment on each leg of a stacked stowage, cargo on board included."""
    assert stowage.columns is not None and stowage.tiers is not None
    moments = list(problem.fixed_moment)
    heights: dict[tuple[int, int], list[int]] = {}
    places = zip(stowage.tiers.tolist(), stowage.cells.tolist(), stowage.columns.tolist(), strict=True)
    for (_, cell, column), lot in sorted(zip(places, problem.box_lots, strict=True)):
        tops = heights.setdefault(
            (cell, lot.destination), list(problem.base(cell, lot.destination).height_mm)
        )
        for leg in range(lot.origin, lot.destination):
            moments[leg] += lot.kg * (2 * tops[column] + lot.height_mm)
        for filled in (0, 1) if lot.teu == 2 else (column,):
            tops[filled] += lot.height_mm
    return moments


def placements(problem: Problem, stowage: Stowage) -> tuple[Placement, ...]:
    rows = [row for lot in problem.lots for row in problem.rows[lot]]
    cells = stowage.cells.tolist()
    if not problem.loadable or stowage.columns is None or stowage.tiers is None:
        counts = Counter((row, problem.cells[cell].unit) for row, cell in zip(rows, cells, strict=True))
        return tuple((row, unit, count) for (row, unit), count in counts.items())
    placed = [(row, int(str(slot)), 1) for row, slot, _ in problem.on_board]
    # Boxes that can change places with no effect on any other rule take their tiers heaviest first.
    peers = defaultdict(list)
    for row, lot, cell, column, tier in zip(
        rows, problem.box_lots, cells, stowage.columns.tolist(), stowage.tiers.tolist(), strict=True
    ):
        bay, number = problem.cells[cell].stack
        bay += 0 if lot.teu == 2 else 2 * column - 1
        height = lot.height_mm if problem.has_stability else 0
        peers[bay, number, lot.origin, lot.destination, height].append((tier, row))
    for (bay, number, *_), boxes in peers.items():
        for (tier, _), (_, row) in zip(sorted(boxes), boxes, strict=True):
            placed.append((row, bay * 10_000 + number * 100 + 2 * tier + 2, 1))
    return tuple(placed)
