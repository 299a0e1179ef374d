"""The `loadable` rules for single stacks and slots."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from riverstow.fields import counted, millimetres, tonnes_text
from riverstow.free_columns import free_columns
from riverstow.stacking import StackWeights, Stowed, stacking_faults
from riverstow.verifier.violation import Violation, by_boxes
from riverstow.vessel import Vessel
from riverstow.voyage import Voyage


def check(voyage: Voyage, stowed: Sequence[Stowed], weights: StackWeights) -> Iterator[Violation]:
    for fault in stacking_faults(voyage.vessel, voyage.ports, stowed):
        yield by_boxes(fault.rule, fault.message, stowed[fault.box], *fault.others)
    yield from _weight_limits(voyage, stowed, weights)
    yield from _column_limits(voyage, stowed)
    yield from _plugs(voyage, stowed)
    yield from _bridges(voyage, stowed)
    yield from _heavier_lower(voyage, stowed)


def free_standing(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """A 20 ft column stands at most `max_free_tiers` above those beside it, unless it arrives so high."""
    if (most := voyage.vessel.max_free_tiers) is None:
        return
    too_free = (column for column in free_columns(voyage, stowed) if column.tiers > most)
    first_legs = {id(column.top): column for column in reversed(list(too_free)) if not column.top.arrived}
    for leg, bay, top, tiers in reversed(first_legs.values()):
        message = (
            f"leaving {voyage.ports[leg]}, the column in {_named(voyage, (bay, top.slot.row))} stands "
            f"{counted(tiers, 'tier')} above those beside it; the limit is {most}"
        )
        yield by_boxes("free_tiers", message, top, leg=leg)


def _named(voyage: Voyage, place: tuple[int, int]) -> str:
    return f"bay {voyage.vessel.own_bay(place[0])} row {place[1]}"


def _weight_limits(voyage: Voyage, stowed: Sequence[Stowed], by_stack: StackWeights) -> Iterator[Violation]:
    """Each single stack stays within its weight limit."""
    for key, weights in by_stack.items():
        if (stack := voyage.vessel.grid.get(key)) and (most := max(weights)) > stack.limit_kg:
            leg = weights.index(most)
            yield by_boxes(
                "stack_weight",
                f"leaving {voyage.ports[leg]}, {_named(voyage, key)} holds "
                f"{tonnes_text(most)}; its limit is {tonnes_text(stack.limit_kg)}",
                *(one for one in stowed if one.stack == key and leg in one.legs),
                leg=leg,
            )


def _column_limits(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """A 20 ft column bears its own boxes and half of each longer one, within its limit."""
    grid = voyage.vessel.grid
    limits = {key: stack.column_limit_kg for key, stack in grid.items() if stack.column_limit_kg is not None}
    columns = defaultdict(list)
    for one in stowed if limits else ():
        for half in one.slot.halves if one.stack in limits else ():
            columns[one.stack, half].append(one)
    for (key, half), boxes in columns.items():
        doubled = [0] * voyage.leg_count
        for one in boxes:
            for leg in one.legs:
                doubled[leg] += 2 * one.kg // len(one.slot.halves)
        if (most := max(doubled)) > 2 * limits[key]:
            leg = doubled.index(most)
            yield by_boxes(
                "column_weight",
                f"leaving {voyage.ports[leg]}, the 20 ft column in {_named(voyage, (half, key[1]))} bears "
                f"{tonnes_text((most + 1) // 2)}; its limit is {tonnes_text(limits[key])}",
                *(one for one in boxes if leg in one.legs),
                leg=leg,
            )


def _plugs(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """Each reefer has a plug in its stack."""
    reefers = [one for one in stowed if one.box.reefer]
    for (key, leg), count in Counter((one.stack, leg) for one in reefers for leg in one.legs).items():
        if (stack := voyage.vessel.grid.get(key)) and count > stack.reefer_plugs:
            yield by_boxes(
                "reefer_plug",
                f"leaving {voyage.ports[leg]}, {_named(voyage, key)} holds {count} reefer(s) "
                f"and has {stack.reefer_plugs} plug(s)",
                *(one for one in reefers if one.stack == key and leg in one.legs),
                leg=leg,
            )


def _bridges(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """A box, with any over-height, passes under the bridges of every leg that it is aboard for."""
    for limits in voyage.legs:
        if limits.max_stack_height_m is None:
            continue
        leg, clearance = voyage.port_index[limits.origin], millimetres(limits.max_stack_height_m)
        for one in stowed:
            if leg in one.legs and one.reach_mm > clearance:
                yield by_boxes(
                    "stack_height",
                    f"leaving {limits.origin}, {one} reaches {one.reach_mm / 1000} m; "
                    f"the bridges allow {limits.max_stack_height_m:g} m",
                    one,
                    leg=leg,
                )


def _heavier_lower(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """A box does not stand on a lighter one with which it could change places harmlessly.

    Boxes that are on board, restowed, pinned, top-only or kept from an earlier plan cannot. With stability
    data, nor can boxes of unlike height: that could raise KG.
    """
    if voyage.keep:
        return
    for one in stowed:
        under = one.beneath[0] if one.beneath else None
        if (
            under is not None
            and under.kg < one.kg
            and under.legs == one.legs
            and under.box.length_ft == one.box.length_ft
            and (voyage.vessel.stability is None or under.box.high_cube == one.box.high_cube)
            and not any(
                own.arrived or own.restowed or own.box.pin or own.box.bears_nothing for own in (one, under)
            )
            and not _is_screened(voyage.vessel, under)
        ):
            yield by_boxes("heavier_lower", f"{one} stands on the lighter {under}", one, under)


def _is_screened(vessel: Vessel, one: Stowed) -> bool:
    """Whether a tier higher would be above the bulkheads, where dangerous goods need more room."""
    stack = vessel.grid.get(one.stack)
    is_in_the_top_tier = stack is not None and one.slot.tier == 2 * stack.sheltered_tiers
    return is_in_the_top_tier and bool(vessel.bulkheads_after) and one.box.is_dangerous
