"""The arrays that the kernels work on.

A *node* is the ship as it leaves a port. Each box in it stays `until` some port: its destination, or an
earlier one at which it will be restowed. No box stays longer than the one beneath it.

Stack `i` has the columns `width × i` onwards. Where all boxes are long, `width` and each `span` are 1.
"""

from typing import NamedTuple

from riverstow_worker.solver.parameters import BeamWeights
from riverstow_worker.solver.search.compiling import Table, record

UNTIL_BITS = 6
"""A slot holds its box's number, shifted by this, and its `until`."""

BOX = record(
    "origin destination span height_mm over_mm reefer is_45 bears_nothing dangerous pinned_stack next",
    real="kg loss",
)
"""`loss` is the cost of leaving it ashore. `next` is the box after it in its queue on the quay."""
STACK = record("tiers columns plugs forty_five_from takes_dangerous", real="limit_kg")
TOP = record("tiers mm until is_closed bears_nothing reefers is_loaded", real="kg")
"""Of a column. `is_closed` says that a long box is in it, and `is_loaded` that this port has added to it. The
first column of a stack has the weight and reefers of both."""
NODE = record("parent restows", real="loss score")
"""`score` is its restows and losses so far, and those that `lookahead` expects."""
SEARCH = record(
    "random legs width port first_child children most_children most_restows waiting",
    real=" ".join(BeamWeights._fields),
)


class Arrays(NamedTuple):
    search: Table
    """One record."""
    boxes: Table
    """By origin. The cargo on board is last, and has none."""
    first_of_port: Table
    stacks: Table
    bridges: Table
    """By leg."""
    to_come: Table
    """[0 for all or 1 for 20 ft boxes, port, destination]: the columns' slots that are loaded there."""
    nodes: Table
    slots: Table
    """[node, column × tiers + tier]: -1 where it is empty. The first two nodes are ARRIVED and LOADING."""
    tops: Table
    """[ARRIVED or LOADING, column]"""
    waiting: Table
    """The boxes on the quay once the ship has been discharged."""
    queues: Table
    """The first box on the quay for each 2 × until, plus 1 for 20 ft boxes."""
    heap: Table
    """The port's children so far, the worst first."""
    seen: Table
    """Hashes of the children, so that the beam does not fill with twins."""
    staying: Table
    room: Table
    needs: Table
    chain: Table
    """The lookahead's sums."""


ARRIVED, LOADING, ROOT = range(3)
