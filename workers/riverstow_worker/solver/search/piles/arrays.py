"""The arrays that the kernels work on.

A pile is the cargo that one cell carries to one destination. It only grows until it is discharged, so its
capacity is checked once. Each rule that can be broken has a price, which rises while it stays broken.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Table = NDArray[Any]


def _record(*whole: str, real: tuple[str, ...] = ()) -> np.dtype[np.void]:
    return np.dtype([(name, np.int64) for name in whole] + [(name, np.float64) for name in real], align=True)


BOX = _record("origin", "destination", "teu", "kg", "height_mm", "reefer", "pile", "column", "tier")
CELL = _record("unit", "bay", "side", "end", "teu", "kg", "plugs")
UNIT = _record("first_cell", "cells", "cost", "free_from")
PILE = _record(
    "cell", "start", "destination", "count", "teu", "kg", "reefers", "faults", "closed",
    "fore_tiers", "aft_tiers", "fore_mm", "aft_mm",
    real=("price", "excess"),
)  # fmt: skip
"""`teu`, `kg` and `reefers` include the base of cargo on board, which `closed` to `aft_mm` describe."""
LIMIT = _record("value", "low", "high", real=("price",))
SEARCH = _record(
    "loadable", "heights_matter", "stability", "random", "troubled_count",
    real=("temperature", "teu_as_kg"),
)  # fmt: skip


class Arrays(NamedTuple):
    search: Table
    """One SEARCH record."""
    boxes: Table
    """In stacking order within each destination."""
    cells: Table
    units: Table
    piles: Table
    members: Table
    """[pile, n]: its boxes, from the floor up."""
    pile_at: Table
    """[cell, leg]: the pile that holds the cell, or -1."""
    open_piles: Table
    """[destination, port]: the first of its piles that starts after the port. Piles are sorted by both."""
    limits: Table
    """[row, leg]: a LIMIT row for each bay's heel, then TRIM and MOMENT."""
    ceilings: Table
    """[origin, destination]: the lowest bridge on the way."""
    weights: Table
    """[pile, leg]: the weight of its boxes that are aboard."""
    moments: Table
    """[pile, leg]: its share of the vertical moment; the last two rows are for trials."""
    shift: Table
    """[4, leg]: what a trial move adds to two bays' heel, to the trim and to the moment."""
    trial: Table
    """[3, n]: two piles' members as a trial move would leave them, and the boxes that move."""
    troubled: Table
    """Piles that have a part in a broken rule."""


TRIM, MOMENT = -2, -1
