"""The fewest cells that one destination's cargo can be packed into. Each argument here is a lower bound."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from riverstow_worker.solver.bounds.measures import Lots, Measure
from riverstow_worker.solver.problem import Base, Cell


def cells_needed(lots: Lots, measures: Sequence[Measure], cell: Cell, *, stacked: bool) -> int:
    """For empty cells no larger than `cell`. With `stacked`, the stacking order holds in each."""
    counts = np.fromiter(lots.values(), np.int64)
    sizes = np.array([list(map(measure.size, lots)) for measure in measures], np.int64)
    rooms = np.array([max(1, measure.room(cell, Base())) for measure in measures], np.int64)
    sizes, rooms = _with_heavy_boxes(sizes, rooms)
    needed = _cells_for(sizes @ counts, rooms)
    if not stacked:
        return needed
    origins = np.fromiter((lot.origin for lot in lots), np.int64)
    return max([needed, *_stacking_order(sizes, rooms, counts, origins)])


def _cells_for(amounts: NDArray[np.int64], rooms: NDArray[np.int64]) -> int:
    return max(0, int((-(-amounts // rooms)).max()))


def _with_heavy_boxes(
    sizes: NDArray[np.int64], rooms: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Adds measures in which a box counts the whole (k + 1)ths of the weight limit that it exceeds.

    No cell holds more than k of them: three boxes of 30 t leave 20 t of 110 t that no fourth can use.
    """
    parts = np.arange(1, min(int(rooms[0]), 12) + 1)
    exceeded = (np.outer(parts + 1, sizes[1]) - 1) // rooms[1]
    return np.vstack([sizes, exceeded]), np.concatenate([rooms, parts])


def _stacking_order(
    sizes: NDArray[np.int64], rooms: NDArray[np.int64], counts: NDArray[np.int64], origins: NDArray[np.int64]
) -> Iterator[int]:
    """40 ft boxes aboard after a port share no stack with later 20 ft boxes, nor with an odd one before."""
    is_twenty = sizes[0] == 1
    for port in np.unique(origins):
        early = origins <= port
        closed = sizes @ (counts * (early & ~is_twenty))
        still_open = sizes @ (counts * (~early & is_twenty))
        if counts[early & is_twenty].sum() % 2:
            still_open += sizes[:, early & is_twenty].min(axis=1)
        yield _cells_for(closed, rooms) + _cells_for(still_open, rooms)
    twenties = int(counts[is_twenty].sum())
    if twenties % 2:
        # Some stack has an odd number of 20 ft boxes and so no 40 ft box. At best it takes the largest.
        most = min(twenties, int(rooms[0]) - 1 | 1)
        largest = np.sort(np.repeat(sizes[:, is_twenty], counts[is_twenty], axis=1))[:, -most:].sum(axis=1)
        yield 1 + _cells_for(sizes @ counts - np.minimum(largest, rooms), rooms)
