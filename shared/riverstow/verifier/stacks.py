"""The `loadable` rules for single stacks and slots."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from riverstow.fields import millimetres, tonnes_text
from riverstow.stacking import StackWeights, Stowed, arrives_on_board, stacking_faults
from riverstow.verifier.violation import Violation, by_boxes
from riverstow.voyage import Voyage


def check(voyage: Voyage, stowed: Sequence[Stowed], weights: StackWeights) -> Iterator[Violation]:
    for fault in stacking_faults(voyage.vessel, voyage.ports, stowed):
        yield by_boxes(fault.rule, fault.message, stowed[fault.box], *fault.others)
    yield from _weight_limits(voyage, stowed, weights)
    yield from _column_limits(voyage, stowed)
    yield from _plugs(voyage, stowed)
    yield from _bridges(voyage, stowed)
    yield from _heavier_lower(voyage, stowed)


def _weight_limits(voyage: Voyage, stowed: Sequence[Stowed], by_stack: StackWeights) -> Iterator[Violation]:
    """Each single stack stays within its weight limit."""
    for key, weights in by_stack.items():
        if (stack := voyage.vessel.grid.get(key)) and (most := max(weights)) > stack.limit_kg:
            leg = weights.index(most)
            yield by_boxes(
                "stack_weight",
                f"leaving {voyage.ports[leg]}, bay {stack.bay} row {stack.row} holds "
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
                f"leaving {voyage.ports[leg]}, the 20 ft column in bay {half} row {key[1]} bears "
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
                f"leaving {voyage.ports[leg]}, bay {stack.bay} row {stack.row} holds {count} reefer(s) "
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

    Boxes that are on board, pinned, top-only or kept from an earlier plan cannot. With stability data, nor
    can boxes of unlike height: that could raise KG.
    """
    if voyage.keep:
        return
    arrived = arrives_on_board(voyage.cargo)
    for one in stowed:
        under = one.beneath[0] if one.beneath else None
        if (
            under is not None
            and under.kg < one.kg
            and under.legs == one.legs
            and under.box.length_ft == one.box.length_ft
            and (voyage.vessel.stability is None or under.box.high_cube == one.box.high_cube)
            and not any(arrived(own) or own.box.pin or own.box.bears_nothing for own in (one, under))
        ):
            yield by_boxes("heavier_lower", f"{one} stands on the lighter {under}", one, under)
