"""The fewest cells that some cargo can be packed into. Each argument here is a lower bound."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from riverstow_worker.solver.cells import Cell
from riverstow_worker.solver.demand.measures import Lots, Measures
from riverstow_worker.solver.on_board import Base

Numbers = NDArray[np.int64]

_MOST_HEAVY_BOXES = 12


def cells_needed(lots: Lots, measures: Measures, cell: Cell, *, stacked: bool) -> int:
    """For empty cells no larger than `cell`. `stacked` is for one destination, in stacking order."""
    packing = _Packing(lots, measures, cell)
    needed = packing.cells_for(packing.total)
    return max([needed, *packing.late_twenties(), *packing.odd_twenty()]) if stacked else needed


class _Packing:
    def __init__(self, lots: Lots, measures: Measures, cell: Cell) -> None:
        self.counts = np.fromiter(lots.values(), np.int64)
        self.origins = np.fromiter((lot.origin for lot in lots), np.int64)
        self.is_twenty = np.fromiter((lot.teu == 1 for lot in lots), bool)
        self.teu_room = max(1, measures.teu.room(cell, Base()))
        sizes = np.array([list(map(measure.size, lots)) for measure in measures.every], np.int64)
        rooms = [max(1, measure.room(cell, Base())) for measure in measures.every]
        # Further measures, in which a box counts the whole (k + 1)ths of the weight limit that it exceeds.
        # No cell holds more than k: three boxes of 30 t leave 20 t of 110 t that no fourth can use.
        parts = np.arange(1, min(self.teu_room, _MOST_HEAVY_BOXES) + 1)
        weights = np.fromiter((lot.kg for lot in lots), np.int64)
        exceeded = (np.outer(parts + 1, weights) - 1) // max(1, cell.kg)
        self.sizes, self.rooms = np.vstack([sizes, exceeded]), np.concatenate([rooms, parts])
        """By measure, and for the sizes then by lot."""
        self.total = self.sizes @ self.counts

    def cells_for(self, amounts: Numbers) -> int:
        return max(0, int((-(-amounts // self.rooms)).max()))

    def late_twenties(self) -> Iterator[int]:
        """40 ft boxes share no stack with later 20 ft boxes, nor with an odd one that came before."""
        for port in np.unique(self.origins):
            early = self.origins <= port
            closed = self.sizes @ (self.counts * (early & ~self.is_twenty))
            still_open = self.sizes @ (self.counts * (~early & self.is_twenty))
            if self.counts[early & self.is_twenty].sum() % 2:
                still_open += self.sizes[:, early & self.is_twenty].min(axis=1)
            yield self.cells_for(closed) + self.cells_for(still_open)

    def odd_twenty(self) -> Iterator[int]:
        """Of an odd number of 20 ft boxes, some stack has an odd number, and so no 40 ft box."""
        counts = self.counts[self.is_twenty]
        if counts.sum() % 2:
            largest_odd_room = self.teu_room if self.teu_room % 2 else self.teu_room - 1
            each = np.sort(np.repeat(self.sizes[:, self.is_twenty], counts, axis=1))
            at_best = np.minimum(each[:, -largest_odd_room:].sum(axis=1), self.rooms)
            yield 1 + self.cells_for(self.total - at_best)
