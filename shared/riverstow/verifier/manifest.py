"""Checks that the plan speaks of this ship and of exactly the booked boxes."""

from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any

from riverstow.cargo import Box, part_of
from riverstow.granularity import shared_level, storage_units
from riverstow.paper_rules import beyond_paper_rules
from riverstow.plan import Plan
from riverstow.stacking import Stowed
from riverstow.verifier.violation import Violation

_TRIP = attrgetter("origin", "destination")


def references(plan: Plan, level: int) -> Iterator[Violation]:
    """The level, units and ports exist. No other rule can be checked until they do."""
    voyage = plan.voyage
    if level > shared_level(voyage.vessel.rows):
        yield Violation("units", f"a ship of {voyage.vessel.rows} rows has no level {level}")
        return
    unlisted = {(unit.bay, unit.rows) for unit in storage_units(voyage.vessel, level)}
    for load in plan.units:
        if (load.bay, load.rows) not in unlisted:
            yield Violation(
                "units",
                f"bay {load.bay} rows {list(load.rows)} is listed twice or is no unit of level {level}",
            )
        unlisted.discard((load.bay, load.rows))
    ports = voyage.port_index
    boxes = [*(row for load in plan.units for row in load.cargo), *plan.containers]
    trips = set(map(_TRIP, boxes))
    if off_route := {trip for trip in trips if ports.get(trip[0], len(ports)) >= ports.get(trip[1], 0)}:
        for box in (box for box in boxes if _TRIP(box) in off_route):
            yield Violation("all_loaded", f"{box.label} does not travel along this voyage's route")
    if plan.shares_stacks and (plan.rules == "paper" or (plan.options and plan.options.sharing == "never")):
        yield Violation("rules", f"level {level} shares stacks, which this plan's options rule out")
    if plan.rules == "paper":
        if plan.containers:
            yield Violation("rules", "a plan under the paper rules gives no slots, but this one does")
        for place, what in beyond_paper_rules(voyage):
            yield Violation("rules", f"the paper rules ignore {what} ({place})")


_Counted = Iterable[tuple[object, Box, int]]
"""Boxes by place."""


def _differences(expected: _Counted, found: _Counted) -> Iterator[tuple[object, Box, int, int]]:
    """Each place and kind of box whose expected and found numbers differ."""
    tallies: dict[object, list[Any]] = {}
    for side, counted in ((2, expected), (3, found)):
        for place, box, count in counted:
            tallies.setdefault((place, box.facts()), [place, box, 0, 0])[side] += count
    return ((place, box, one, other) for place, box, one, other in tallies.values() if one != other)


def every_box_loaded(plan: Plan) -> Iterator[Violation]:
    """Equation 5: every booked box is loaded once or listed ashore, as it was booked. Nothing else is."""
    carried = [row for load in plan.units for row in load.cargo]
    if any(box.restows for box in plan.containers):
        carried = [part_of(box, 1) for box in plan.containers]
    for _, box, booked, loaded in _differences(
        [(None, row, row.count) for row in plan.voyage.cargo],
        [(None, row, row.count) for row in [*carried, *plan.left_ashore]],
    ):
        where = "loaded or left ashore" if plan.left_ashore else "loaded"
        yield Violation("all_loaded", f"{box.label}: {booked} booked, {loaded} {where}")


def slots_match_units(plan: Plan, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """Each unit's cargo is exactly the boxes in its slots, and the cargo on board is where it arrives."""
    vessel = plan.voyage.vessel
    named = [(f"bay {vessel.own_bay(load.bay)} rows {list(load.rows)}", load) for load in plan.units]
    places = {(load.bay, row): place for place, load in named for row in load.rows}
    for place, box, listed, slotted in _differences(
        [(place, row, row.count) for place, load in named for row in load.cargo],
        [(places.get(one.stack, "no listed unit"), one.box, 1) for one in stowed],
    ):
        yield Violation("all_loaded", f"{box.label}: {listed} listed in {place}, {slotted} in slots there")
    if aboard := [row for row in plan.voyage.cargo if row.slot]:
        standing = {(box.slot, box.facts()) for box in plan.containers}
        for row in aboard:
            if (row.slot, row.facts()) not in standing:
                now = tuple(box.slot for box in plan.containers if row.id and box.facts() == row.facts())
                slot = vessel.slot_with_own_bay(row.slot or "")
                message = f"{row.label} arrives in {slot} and must stay there, unless it is restowed"
                yield Violation("on_board", message, now, 0)
