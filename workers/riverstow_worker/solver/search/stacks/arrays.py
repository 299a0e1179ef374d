"""The arrays that the kernels work on.

A stack is the list of all the boxes that it carries during the voyage. Playing that list through the ports
gives each box its slot, and the stack's sums on each leg. Any rule may be broken at a penalty, which rises
for as long as it stays broken.
"""

from typing import NamedTuple

import numpy as np

from riverstow.limits import MAX_PORTS
from riverstow_worker.solver.search.compiling import Table, record
from riverstow_worker.solver.ship_limits import Figures, Passage

ASHORE = -1
MOST_SHIP_RULES = 12

BOX = record(
    "origin destination teu height_mm over_mm reefer is_45 bears_nothing dangerous on_board "
    "is_pinned is_wanted "
    # Boxes are numbered in stacking order. Peers, which have one trip and TEU, are neighbours in it.
    "first_peer end_of_peers first_of_trip end_of_trip first_rival end_of_rivals "
    # Its home is its pin or its kept slot. It takes its wished slot whenever its stack allows.
    "home_stack home_column home_tier is_kept wished_stack wished_column wished_tier "
    # `turned` says that a 20 ft box takes the column that it would not choose.
    "stack column tier turned best_stack best_column best_tier "
    "moves_in trial trial_stack trial_column trial_tier trial_top_mm under_fore under_aft",
    real="kg centre_mm worth penalty",
)
"""The last box is the floor. The `trial_` fields hold only during the trial whose number is in `trial`.
`moves_in` is the number of the last trial in which it was a mover."""
STACK = record(
    "unit bay tiers columns plugs forty_five_from takes_dangerous row half hold face troubled_legs",
    real="limit_kg column_limit_kg side end along_mm across_mm forward penalty bay_charge",
)
"""A stack has two faces, 2i and 2i + 1: its present list and the one on trial. `face` is the one in force."""
LOAD = record("count at_home is_shared faulty_ports", real="excess")
CARRIED = record(real="kg teu reefers lean_kg moment destinations")
"""`lean_kg` is the first column's 20 ft boxes less the second's; `destinations` sums TEU × destination."""
UNIT = record(
    "first_stack end_of_stacks cost free_from occupied strays",
    real="teu looseness penalty",
    next_discharge=(np.int64, MAX_PORTS),
)
PASSAGE = record(real=" ".join(Passage._fields), penalties=(np.float64, MOST_SHIP_RULES))
FIGURES = record(real=" ".join(Figures._fields))
SUMS = record(
    "broken is_changed",
    real=f"kg heel_kg trim_kg height across along outside_table charge {' '.join(Figures._fields)}",
)
"""The whole ship on one leg. `height`, `across` and `along` are moments about the keel and midships."""
HEEL = record(real="kg penalty")
RIVAL = record("box distance")
MOVER = record("box was_turned")
SHIP = record(
    "is_shared has_book has_hull has_wishes has_rivals",
    real="floor_mm length_mm list_tangent least_trim_mm most_trim_mm most_bay_heel most_ship_heel "
    "row_pitch_mm box_kg",
)
WEIGHTS = record(
    real="ashore displaced occupied looseness shared offset height "
    "temperature fault_penalty limit_penalty rise early_rise decay optimism "
    "in_trouble like_for_like segments whole_stacks making_way"
)
"""What the search is after, how hard it presses the rules, and the shares of its kinds of move."""
SEARCH = record(
    "random trial "
    "holds_cargo mover_count troubled_count misplaced broken is_loading is_adopting stops_when_sound "
    "ashore displaced cost shared most_ashore most_displaced most_cost "
    "has_best best_ashore best_displaced best_cost best_shared",
    real="ship_charge cap_penalty",
)


class Arrays(NamedTuple):
    search: Table
    weights: Table
    ship: Table
    """One record each."""
    boxes: Table
    stacks: Table
    units: Table
    members: Table
    """[face, n]: its boxes, in the order of loading."""
    loads: Table
    """[face]"""
    carried: Table
    """[face, leg]"""
    passages: Table
    table: Table
    """Of FIGURES, by rising displacement."""
    sums: Table
    """[NOW or TRIAL, leg]"""
    heels: Table
    """[bay, leg]"""
    clearances: Table
    """[origin, destination]: the lowest bridge on the way."""
    rivals: Table
    """For each box in turn, those that it must keep away from."""
    movers: Table
    """The boxes that change stacks in the trial."""
    troubled: Table
    """Boxes that have a part in a broken rule."""


NOW, TRIAL = 0, 1
