"""The `loadable` rules for single stacks and slots."""

from collections import Counter
from collections.abc import Iterator, Sequence

from riverstow.fields import millimetres, tonnes_text
from riverstow.slots import Slot
from riverstow.stacking import Stowed, stack_weights, stacking_faults
from riverstow.verifier.violation import Violation
from riverstow.voyage import Voyage


def check(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    for fault in stacking_faults(voyage.vessel, voyage.ports, stowed):
        yield Violation(fault.rule, fault.message)
    yield from _weight_limits(voyage, stowed)
    yield from _plugs(voyage, stowed)
    yield from _bridges(voyage, stowed)
    yield from _heavier_lower(voyage, stowed)


def _weight_limits(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """Each single stack stays within its weight limit."""
    for key, weights in stack_weights(voyage.ports, stowed).items():
        if (stack := voyage.vessel.grid.get(key)) and (most := max(weights)) > stack.limit_kg:
            yield Violation(
                "stack_weight",
                f"leaving {voyage.ports[weights.index(most)]}, bay {stack.bay} row {stack.row} holds "
                f"{tonnes_text(most)}; its limit is {tonnes_text(stack.limit_kg)}",
            )


def _plugs(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """Each reefer has a plug in its stack."""
    reefers = Counter((one.stack, leg) for one in stowed if one.box.reefer for leg in one.legs)
    for (key, leg), count in reefers.items():
        if (stack := voyage.vessel.grid.get(key)) and count > stack.reefer_plugs:
            yield Violation(
                "reefer_plug",
                f"leaving {voyage.ports[leg]}, bay {stack.bay} row {stack.row} holds {count} reefer(s) "
                f"and has {stack.reefer_plugs} plug(s)",
            )


def _bridges(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """A box passes under the bridges of every leg that it is aboard for."""
    for limits in voyage.legs:
        if limits.max_stack_height_m is None:
            continue
        leg = voyage.port_index[limits.origin]
        for one in stowed:
            if leg in one.legs and one.top_mm > millimetres(limits.max_stack_height_m):
                yield Violation(
                    "stack_height",
                    f"leaving {limits.origin}, {one} reaches {one.top_mm / 1000} m; "
                    f"the bridges allow {limits.max_stack_height_m:g} m",
                )


def _heavier_lower(voyage: Voyage, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    """A box does not stand on a lighter one with which it could change places.

    Cargo on board cannot move. With stability data, nor need boxes of unlike height: that could raise KG.
    """
    fixed = {Slot.parse(row.slot) for row in voyage.cargo if row.slot}
    for one in stowed:
        under = one.beneath[0] if one.beneath else None
        if (
            under is not None
            and under.kg < one.kg
            and under.legs == one.legs
            and under.box.length_ft == one.box.length_ft
            and not (one.legs.start == 0 and under.slot in fixed)
            and (voyage.vessel.stability is None or under.box.high_cube == one.box.high_cube)
        ):
            yield Violation("heavier_lower", f"{one} stands on the lighter {under}")
