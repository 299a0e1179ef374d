"""How far dangerous goods stand from one another and from running reefers."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product

from riverstow.hazards import BAYS_APART, HOLD_APART, SPACE_APART, Classes, classes_of, table_entry
from riverstow.slots import bay_numbers
from riverstow.stacking import Stowed, half_rows_to_starboard
from riverstow.vessel import Vessel

_Breach = tuple[str, str, tuple[Stowed, Stowed]]

_DISTANCES = {
    SPACE_APART: "a whole row or 20 ft bay between them",
    HOLD_APART: "a bulkhead, and a whole row or 20 ft bay, between them",
    BAYS_APART: "a bulkhead and four 20 ft bays between them",
}


class _Holds:
    """Distances on one ship, whatever the tiers. A 45 ft box counts as its 40 ft slot."""

    def __init__(self, vessel: Vessel) -> None:
        self._vessel = vessel
        missing = {half + 2 if half % 4 == 1 else half - 2 for half in vessel.half_bays}
        halves = (half for bay in bay_numbers(vessel.bays) for half in (bay - 1, bay + 1))
        self._bays = [half for half in halves if half not in missing]

    def bays_between(self, one: Stowed, other: Stowed) -> int:
        """Whole 20 ft bays. The missing half of a half bay is no space."""
        fore, aft = sorted((one.slot.halves, other.slot.halves))
        return max(0, bisect_left(self._bays, aft[0]) - bisect_right(self._bays, fore[-1]))

    def row_between(self, one: Stowed, other: Stowed) -> bool:
        own, others = (half_rows_to_starboard(self._vessel.rows, box.slot.row) for box in (one, other))
        return abs(own - others) >= 4

    def bulkhead_between(self, one: Stowed, other: Stowed) -> bool:
        fore, aft = sorted((one.stack[0], other.stack[0]))
        return any(fore <= bay < aft for bay in self._vessel.bulkheads_after)

    def too_close(self, one: Stowed, other: Stowed, entry: int) -> bool:
        """For an entry of the table that asks for a distance, on a leg that the two share."""
        if one.legs.start >= other.legs.stop or other.legs.start >= one.legs.stop:
            return False
        if entry >= HOLD_APART and not self.bulkhead_between(one, other):
            return True
        if entry == BAYS_APART:
            return self.bays_between(one, other) < 4
        return not (self.row_between(one, other) or self.bays_between(one, other))


def breaches(vessel: Vessel, dangerous: Sequence[Stowed], reefers: Sequence[Stowed]) -> Iterator[_Breach]:
    holds = _Holds(vessel)
    yield from _class_table(holds, dangerous)
    yield from _reefers(holds, dangerous, reefers)


def _class_table(holds: _Holds, dangerous: Sequence[Stowed]) -> Iterator[_Breach]:
    """Two dangerous boxes keep the distance that IMDG table 7.2.4 gives for their classes."""
    by_classes: dict[Classes, list[Stowed]] = defaultdict(list)
    for one in dangerous:
        by_classes[classes_of(one.box)].append(one)
    for (own, boxes), (others, rest) in combinations_with_replacement(by_classes.items(), 2):
        if (entry := table_entry(own, others)) < SPACE_APART:
            continue
        for one, other in combinations(boxes, 2) if boxes is rest else product(boxes, rest):
            if holds.too_close(one, other, entry):
                yield (
                    "segregation",
                    f"{_named(one)} and {_named(other)} need {_DISTANCES[entry]}",
                    (one, other),
                )


def _reefers(holds: _Holds, dangerous: Sequence[Stowed], reefers: Sequence[Stowed]) -> Iterator[_Breach]:
    """A dangerous box is a space apart from every other box that is a running reefer."""
    for one, reefer in product(dangerous, reefers):
        if one is not reefer and holds.too_close(one, reefer, SPACE_APART):
            message = f"{_named(one)} and the running reefer {reefer} need {_DISTANCES[SPACE_APART]}"
            yield "reefer_distance", message, (one, reefer)


def _named(one: Stowed) -> str:
    return f"{one} (class {one.box.imdg_class or 'not given'})"
