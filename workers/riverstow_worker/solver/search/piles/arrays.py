"""The arrays that the kernels work on.

A pile is the cargo that one cell carries to one destination. It only grows until it is discharged, so its
capacity is checked once. Each rule that can be broken has a penalty, which rises while it stays broken.
"""

from typing import NamedTuple

import numpy as np

from riverstow_worker.solver.search.compiling import Table, record

BOX = record("origin destination teu kg height_mm reefer pile column tier")
CELL = record("unit bay side end teu kg plugs")
UNIT = record("first_cell cells cost free_from")
PILE = record(
    "cell start destination count teu kg reefers faults closed fore_tiers aft_tiers fore_mm aft_mm",
    real="penalty excess",
)
"""`teu`, `kg` and `reefers` include the base of cargo on board, which `closed` to `aft_mm` describe."""
LIMIT = record("value low high", real="penalty")
SEARCH = record(
    "loadable heights_matter stability random troubled_count moves_a_review "
    "moved first_leg end_leg width step",
    real="temperature teu_as_kg rise decay in_trouble swaps predicted",
)
"""The move on trial has `moved` boxes, or `width` cells that the other unit takes in the order of `step`, and
changes the weights from `first_leg` up to `end_leg`. `predicted` sums the changes of those applied."""
CHANGE = record("pile cell count teu kg reefers faults", real="overload")
"""One side of the move on trial: its pile or first cell, and what that pile would then hold."""
SHIFT = record("trim moment", heel=(np.int64, 2))
"""What a trial move adds on one leg, with the heel of each of its two bays."""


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
    clearances: Table
    """[origin, destination]: the lowest bridge on the way."""
    weights: Table
    """[pile, leg]: the weight of its boxes that are aboard."""
    moments: Table
    """[pile, leg]: its share of the vertical moment."""
    shift: Table
    """[leg]"""
    movers: Table
    """The boxes that a trial move takes from one pile to the other."""
    trials: Table
    trial_members: Table
    trial_moments: Table
    """Those of the move's two piles, as it would leave them."""
    troubled: Table
    """Piles that have a part in a broken rule."""


TRIM, MOMENT = -2, -1
