"""The arrays that the kernels work on.

A stack is the list of all the boxes that it carries during the voyage. Playing that list through the ports
gives each box its slot, and the stack's sums on each leg. Any rule may be broken at a penalty, which rises
for as long as it stays broken.

Evaluating a move writes only to the `trial_` fields, the shifts, the stacks' spare faces and the TRIAL sums.
"""

from typing import NamedTuple

import numpy as np

from riverstow.hazards import Distance
from riverstow.limits import MAX_PORTS
from riverstow.wire.results import Aim
from riverstow_worker.solver.parameters import Weights
from riverstow_worker.solver.search.compiling import Table, record
from riverstow_worker.solver.ship_limits import Figures, Mass, Passage

SHIP_RULES = 11
"""The length of `ship_rules.judge`'s list."""

VALUE, _, DISPLACED, BALLAST, COST = map(int, Aim)
SHARED, TOWERS, TALLIES = COST + 1, COST + 2, COST + 3
"""A tally is a score and then its tie-breaks: the shared stacks, and the columns that stand free."""

BOX = record(
    "origin destination teu height_mm over_mm reefer is_45 bears_nothing dangerous on_board "
    "is_pinned is_wanted "
    # Boxes are numbered in stacking order. Peers, which have one trip and TEU, are neighbours in it.
    "first_peer end_of_peers first_of_trip end_of_trip first_rival end_of_rivals "
    # Its home is its pin or its kept slot. It takes its wished slot whenever its stack allows.
    "home_stack home_column home_tier is_kept wished_stack wished_column wished_tier "
    # `turned` says that a 20 ft box takes the column that it would not choose.
    "stack column tier turned best_stack best_column best_tier "
    "moves_in trial trial_stack trial_column trial_tier trial_turned trial_top_mm under_fore under_aft",
    real="kg centre_mm half_length_mm worth penalty",
)
"""The last box is the floor. The `trial_` fields hold only during the trial whose number is in `trial`.
`moves_in` is the number of the last trial in which it was a mover."""
STACK = record(
    "unit bay tiers columns plugs forty_five_from takes_dangerous row half hold sheltered_tiers "
    "to_port to_starboard face troubled_legs too_free towers trial_too_free trial_towers",
    real="limit_kg column_limit_kg side end along_mm across_mm forward penalty tower_penalty relief",
)
"""A stack has two faces, 2i and 2i + 1: its present list and the one on trial. `face` is the one in force.
`to_port` and `to_starboard` are the stacks beside it, or -1."""
LOAD = record("count at_home is_shared faulty_ports", real="excess")
CARRIED = record(real="kg teu reefers lean_kg moment destinations outline")
"""`lean_kg` is the first column's 20 ft boxes less the second's; `destinations` sums TEU × destination;
`outline` changes whenever a column's top does."""
COLUMN = record("tiers is_as_it_arrived", real="top_mm fore_mm aft_mm")
"""The top of a 20 ft column on one leg: its height above the floor, and its ends from the bay's centre."""
UNIT = record(
    "first_stack end_of_stacks cost free_from strays trial_strays",
    real="teu penalty",
    next_discharge=(np.int64, MAX_PORTS),
)
PASSAGE = record(
    "full_tanks free_tanks tanks best_tanks",
    real=" ".join(Passage._fields[:-2]),
    penalties=(np.float64, SHIP_RULES),
)
FIGURES = record(real=" ".join(Figures._fields))
CURVE = record("first_point end_of_points", real="up_to_mm")
POINT = record(real="displacement permissible_kg")
TANK = record(real=" ".join(Mass._fields))
SUMS = record(
    "broken is_changed tanks",
    real="kg ballast_kg heel_kg trim_kg height across along highest_mm charge "
    f"outside_table outside_curves permissible_kg trim_mm list_tangent {' '.join(Figures._fields)}",
    excesses=(np.float64, SHIP_RULES),
)
"""The whole ship on one leg. `height`, `across` and `along` are moments about the keel and midships. No box
is above `highest_mm`. `permissible_kg` and `outside_curves` are the worst over all the KG curves."""
SHIFT = record(real="kg teu")
HEEL = record(real="kg penalty")
RIVAL = record(" ".join(("box", *Distance._fields)))
SHIP = record(
    "is_shared has_bay_heel has_book has_table has_hull has_wishes has_rivals has_free_tanks has_outline "
    "watches_towers never_kept",
    real="floor_mm length_mm list_tangent least_trim_mm most_trim_mm least_gm_mm most_bay_heel "
    "most_ship_heel most_offset_mm most_free_tiers wheelhouse_mm eye_mm lowered_mm "
    "row_pitch_mm aftmost_mm foremost_mm widest_mm box_kg",
)
"""`has_outline` says that some rule or aim looks at the tops of the columns. `never_kept` counts the kept
boxes whose slots the ship no longer has."""
WEIGHTS = record(real=" ".join((*Weights._fields, "finer_gains")), tally=(np.float64, TALLIES))
"""`finer_gains` is about the most that a move wins in the aims that depend on slots."""
SEARCH = record(
    "random trial one other first_leg end_leg holds_cargo mover_count troubled_count misplaced broken "
    "trial_broken is_loading is_adopting stops_when_sound has_best",
    real="ship_charge cap_penalty predicted",
    tally=(np.int64, TALLIES),
    trial_tally=(np.int64, TALLIES),
    caps=(np.int64, TALLIES),
    best=(np.int64, TALLIES),
)
"""The move on trial changes stacks `one` and `other`, from `first_leg` up to `end_leg`.
`predicted` sums the changes of those applied."""


class Arrays(NamedTuple):
    search: Table
    weights: Table
    ship: Table
    """One record each."""
    boxes: Table
    stacks: Table
    units: Table
    filled: Table
    """[unit, leg]: its TEU."""
    members: Table
    """[face, n]: its boxes, in the order of loading."""
    loads: Table
    """[face]"""
    carried: Table
    """[face, leg]"""
    columns: Table
    """[face, 2 × leg + column]. One more face, the last, stays empty."""
    passages: Table
    table: Table
    """Of FIGURES, by rising displacement."""
    curves: Table
    points: Table
    """Those of each KG curve in turn."""
    tanks: Table
    sums: Table
    """[NOW or TRIAL, leg]"""
    heels: Table
    """[bay, leg]"""
    clearances: Table
    """[origin, destination]: a height that no box can pass with on the way."""
    rivals: Table
    """For each box in turn, those that it must keep away from."""
    movers: Table
    """The boxes that change stacks in the trial."""
    shifts: Table
    """[leg]: what the first stack of the trial gains."""
    troubled: Table
    """Boxes that have a part in a broken rule."""


NOW, TRIAL = 0, 1
