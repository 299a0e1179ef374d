"""How far dangerous goods stand from one another and from running reefers."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product

from riverstow.hazards import Distance, Hazard, Segregation, class_distance, hazard_of, reefer_distance
from riverstow.slots import bay_numbers
from riverstow.stacking import Stowed, half_rows_to_starboard
from riverstow.vessel import Vessel

_Breach = tuple[str, str, tuple[Stowed, Stowed]]
_ByHazard = dict[Hazard, list[Stowed]]

_WHOLE_ROWS = {1: "a whole row or", 2: "two whole rows or a", 3: "three whole rows or a"}


class _Holds:
    """Distances on one ship. A 45 ft box counts as its 40 ft slot."""

    def __init__(self, vessel: Vessel) -> None:
        self._vessel = vessel
        missing = {half + 2 if half % 4 == 1 else half - 2 for half in vessel.half_bays}
        halves = (half for bay in bay_numbers(vessel.bays) for half in (bay - 1, bay + 1))
        self._bays = [half for half in halves if half not in missing]

    def bays_between(self, one: Stowed, other: Stowed) -> int:
        """Whole 20 ft bays. The missing half of a half bay is no space."""
        fore, aft = sorted((one.slot.halves, other.slot.halves))
        return max(0, bisect_left(self._bays, aft[0]) - bisect_right(self._bays, fore[-1]))

    def rows_between(self, one: Stowed, other: Stowed) -> int:
        own, others = (half_rows_to_starboard(self._vessel.rows, box.slot.row) for box in (one, other))
        return max(0, abs(own - others) // 2 - 1)

    def is_above_the_bulkheads(self, one: Stowed) -> bool:
        stack = self._vessel.grid.get(one.stack)
        return stack is not None and one.slot.tier > 2 * stack.sheltered_tiers

    def bulkhead_between(self, one: Stowed, other: Stowed) -> bool:
        fore, aft = sorted((one.stack[0], other.stack[0]))
        return any(fore <= bay < aft for bay in self._vessel.bulkheads_after)

    def lacking(self, one: Stowed, other: Stowed, distance: Distance) -> str | None:
        """In words, what must lie between two boxes and does not. None if they share no leg."""
        if one.legs.start >= other.legs.stop or other.legs.start >= one.legs.stop:
            return None
        is_above = self.is_above_the_bulkheads(one) or self.is_above_the_bulkheads(other)
        rows = distance.rows_above if is_above else distance.rows
        is_far = self.bays_between(one, other) >= distance.bays or self.rows_between(one, other) >= rows
        if is_far and (not distance.bulkhead or self.bulkhead_between(one, other)):
            return None
        if distance.bays > 1:
            return "a bulkhead and four 20 ft bays between them"
        space = f"{_WHOLE_ROWS[rows]} 20 ft bay"
        return f"a bulkhead, and {space}, between them" if distance.bulkhead else f"{space} between them"


def breaches(
    vessel: Vessel, rules: Segregation, dangerous: Sequence[Stowed], reefers: Sequence[Stowed]
) -> Iterator[_Breach]:
    holds, by_hazard = _Holds(vessel), defaultdict(list)
    for one in dangerous:
        by_hazard[hazard_of(one.box)].append(one)
    yield from _class_table(holds, rules, by_hazard)
    yield from _reefers(holds, rules, by_hazard, reefers)


def _class_table(holds: _Holds, rules: Segregation, by_hazard: _ByHazard) -> Iterator[_Breach]:
    """Two dangerous boxes keep the distance that the rules give for their classes."""
    for (own, boxes), (others, rest) in combinations_with_replacement(by_hazard.items(), 2):
        if distance := class_distance(own, others, rules):
            for one, other in combinations(boxes, 2) if boxes is rest else product(boxes, rest):
                if lacking := holds.lacking(one, other, distance):
                    yield "segregation", f"{_named(one)} and {_named(other)} need {lacking}", (one, other)


def _reefers(
    holds: _Holds, rules: Segregation, by_hazard: _ByHazard, reefers: Sequence[Stowed]
) -> Iterator[_Breach]:
    """A dangerous box keeps its class's distance from every other box that is a running reefer."""
    for hazard, boxes in by_hazard.items():
        if distance := reefer_distance(hazard, rules):
            for one, reefer in product(boxes, reefers):
                if one is not reefer and (lacking := holds.lacking(one, reefer, distance)):
                    message = f"{_named(one)} and the running reefer {reefer} need {lacking}"
                    yield "reefer_distance", message, (one, reefer)


def _named(one: Stowed) -> str:
    return f"{one} (class {one.box.imdg_class or 'not given'})"
