"""Columns that stand free: higher than the columns on either side of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from riverstow.plan import Plan
from riverstow.stacking import Stowed, half_rows_to_starboard
from riverstow.stays import stowed_in
from riverstow.voyage import Voyage


class FreeColumn(NamedTuple):
    leg: int
    bay: int
    """Its 20 ft bay."""
    top: Stowed
    tiers: int
    """By how many it stands above the higher of the two beside it. Outboard counts as empty."""


def free_standing_columns(plan: Plan, tiers: int = 3) -> int:
    """How many 20 ft columns stand this many tiers or more above both neighbours, counted on each leg."""
    return sum(column.tiers >= tiers for column in free_columns(plan.voyage, stowed_in(plan)))


def free_columns(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[FreeColumn]:
    tops: dict[int, dict[tuple[int, int], Stowed]] = defaultdict(dict)
    for one in sorted(stowed, key=lambda one: one.slot.tier):
        across = half_rows_to_starboard(voyage.vessel.rows, one.slot.row)
        for leg in one.legs:
            tops[leg].update({(half, across): one for half in one.slot.halves})
    for leg, columns in sorted(tops.items()):
        for (half, across), top in columns.items():
            beside = (columns.get((half, across + step)) for step in (-2, 2))
            if (free := top.slot.tier - max(one.slot.tier if one else 0 for one in beside)) > 0:
                yield FreeColumn(leg, half, top, free // 2)
