"""The slot rules: where a box may stand, and on what. They judge plans and cargo on board alike."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from riverstow.cargo import Box, Container
from riverstow.slots import Slot, position
from riverstow.vessel import Vessel


class Fault(NamedTuple):
    rule: str
    box: int
    """The position of the offending box in the list that was checked."""
    message: str
    others: tuple["Stowed", ...] = ()
    """The boxes that it clashes with."""


@dataclass(slots=True)
class Stowed:
    """A box in its slot, with what it stands on when it is loaded."""

    box: Box
    slot: Slot
    stack: tuple[int, int]
    legs: range
    kg: int
    beneath: Sequence["Stowed | None"] = ()
    """One entry for each 20 ft half of the box; none on the floor."""
    base_mm: int = 0
    top_mm: int = 0
    """Both are heights above the hold floor."""
    shares_with: "Stowed | None" = None
    """Another box that is in its space at the same time."""
    own_bay: int | None = None
    """Its bay by the ship's own numbers, if the ship has them."""
    arrived: bool = False
    """It is in this slot before the voyage begins, and sails in it."""
    restowed: Container | None = None
    """For a box that is restowed, its whole trip. `box` and `legs` are then those of this stay."""
    stay: int = 0
    """How many of its restows have been made."""

    def __str__(self) -> str:
        return f"{(self.restowed or self.box).label} in {self.own_slot}"

    @property
    def own_slot(self) -> Slot:
        return self.slot._replace(bay=self.own_bay or self.slot.bay)

    @property
    def reach_mm(self) -> int:
        """Its top, with whatever cargo stands above that."""
        return self.top_mm + self.box.over_height_mm


Placed = Sequence[tuple[Box, str]]
StackWeights = dict[tuple[int, int], list[int]]
"""By bay and row, the kilograms in the stack on each leg."""


def half_rows_to_starboard(rows: int, row: int) -> int:
    """How far a row's middle is from the centreline, in half row widths. Negative to port."""
    out = (row + 1) // 2 * 2 - (rows % 2 == 0) if row else 0
    return out if row % 2 else -out


def stow(ports: Sequence[str], placed: Placed, own_bays: Mapping[int, int] | None = None) -> list[Stowed]:
    """Works out, for each box and slot in order, what is beneath it and how high it stands."""
    stowed, by_tier = [], defaultdict(list)
    calls = {port: index for index, port in enumerate(ports)}
    for box, code in placed:
        slot, stack, spaces = position(code)
        stowed.append(
            one := Stowed(box, slot, stack, range(calls[box.origin], calls[box.destination]), box.kg)
        )
        by_tier[slot.tier].append((one, spaces))
    if own_bays:
        for one in stowed:
            one.own_bay = own_bays.get(one.slot.bay)
    tenants: dict[int, list[Stowed]] = defaultdict(list)
    for tier in sorted(by_tier):
        for one, spaces in by_tier[tier]:
            beneath = []
            for space in spaces:
                if others := tenants[space]:
                    one.shares_with = one.shares_with or _first_aboard(others, one.legs)
                others.append(one)
                if tier > 2:
                    beneath.append(under := _first_aboard(tenants[space - 2], one.legs))
                    if under and under.top_mm > one.base_mm:
                        one.base_mm = under.top_mm
            one.beneath, one.top_mm = beneath, one.base_mm + one.box.height_mm
    return stowed


def _first_aboard(tenants: list[Stowed], legs: range) -> Stowed | None:
    first = None
    for tenant in tenants:
        own = tenant.legs
        if (
            own.start < legs.stop
            and legs.start < own.stop
            and (first is None or own.start < first.legs.start)
        ):
            first = tenant
    return first


def stacking_faults(vessel: Vessel, ports: Sequence[str], stowed: Sequence[Stowed]) -> Iterator[Fault]:
    """A slot exists, suits the length of its box, holds one box at a time, and is supported."""
    grid = vessel.grid
    for index, one in enumerate(stowed):
        bay, _, tier = one.slot
        stack = grid.get(one.stack)
        if stack is None or bay % 4 == 0 or tier % 2 or not 2 <= tier <= 2 * stack.tiers:
            yield Fault("slot", index, f"{one}: the ship has no such slot{_bay_hint(vessel, bay)}")
        elif len(stack.halves) == 1 and bay not in stack.halves:
            yield Fault(
                "slot",
                index,
                f"{one}: only the half bay {vessel.own_bay(stack.halves[0])} is there, for 20 ft boxes",
            )
        elif (bay % 2 == 1) != (one.box.length_ft == 20):
            yield Fault(
                "slot", index, f"{one}: bay {vessel.own_bay(bay)} is not for {one.box.length_ft} ft boxes"
            )
        elif one.shares_with:
            yield Fault(
                "slot_taken", index, f"{one} shares its slot with {one.shares_with}", (one.shares_with,)
            )
        elif one.beneath and (fault := _support_fault(ports, index, one)):
            yield fault


def _bay_hint(vessel: Vessel, bay: int) -> str:
    if bay % 4:
        return ""
    if vessel.bay_numbers:
        return ". Voyage and plan files number the 40 ft bays 2, 6, 10, ..., whatever the bay_numbers"
    return ". If it has a bay of that number, give the vessel's bay_numbers"


def _support_fault(ports: Sequence[str], index: int, one: Stowed) -> Fault | None:
    """A box rests, level, on boxes that are loaded no later and leave no earlier; never 20 ft on 40 ft."""
    for under in one.beneath:
        if under is None or under.legs.start > one.legs.start:
            return Fault(
                "support", index, f"{one} floats: a slot beneath it is empty leaving {one.box.origin}"
            )
        if under.legs.stop < one.legs.stop:
            port = ports[under.legs.stop]
            fate = "is restowed" if under.restowed and under.restowed.is_restowed_at(port) else "leaves"
            message = f"{one} buries {under}, which {fate} first, at {port}"
            return Fault("overstow", index, message, (under,))
        if one.box.length_ft == 20 < under.box.length_ft:
            message = f"{one} is a 20 ft box standing on the {under.box.length_ft} ft {under}"
            return Fault("twenty_on_forty", index, message, (under,))
    fore, aft = one.beneath[0], one.beneath[-1]
    if fore and aft and fore.top_mm != aft.top_mm:
        heights = f"{fore.top_mm / 1000} m and {aft.top_mm / 1000} m"
        return Fault("level_support", index, f"{one} is not level: the columns beneath it are {heights} high")
    return None


def stack_weights(ports: Sequence[str], stowed: Sequence[Stowed]) -> StackWeights:
    changes: StackWeights = defaultdict(lambda: [0] * len(ports))
    for one in stowed:
        at_port = changes[one.stack]
        at_port[one.legs.start] += one.kg
        at_port[one.legs.stop] -= one.kg
    return {stack: list(accumulate(at_port[:-1])) for stack, at_port in changes.items()}
