"""Refuses pins that no plan could honour.

The boxes whose slots are fixed, pinned or on board, are judged by the verifier's own rules, with whatever
must fill the gaps beneath them taken to be weightless and as low as can be.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from riverstow.cargo import STANDARD_HEIGHT_MM
from riverstow.displacement import cargo_kg, without_cargo_kg
from riverstow.fields import kilograms
from riverstow.options import Options, Segregation
from riverstow.plan import Plan
from riverstow.stability import Mass, afloat, exact
from riverstow.stacking import Stowed, stack_weights, stow
from riverstow.verifier import special_boxes, stacks
from riverstow.verifier.violation import Violation, by_boxes
from riverstow.voyage import Voyage


def pin_problems(voyage: Voyage, segregation: Segregation = "off") -> list[str]:
    """One for each pinned box that cannot stand there, with the rule that it would break."""
    if not any(row.pin for row in voyage.cargo):
        return []
    fixed = {index: (row, slot) for index, row in enumerate(voyage.cargo) if (slot := row.slot or row.pin)}
    stowed = stow(voyage.ports, list(fixed.values()))
    pinned = defaultdict(list)
    for index, one in zip(fixed, stowed, strict=True):
        if one.box.pin:
            pinned[str(one.slot)].append((index, one))
    problems: dict[int, str] = {}
    for violation in _violations(voyage, segregation, stowed):
        named = (entry for slot in violation.slots for entry in pinned[slot])
        at_fault = [(index, one) for index, one in named if violation.leg in one.legs]
        if at_fault and not any(index in problems for index, _ in at_fault):
            index, one = at_fault[0]
            problems[index] = (
                f'cargo[{index}].pin: "{one.box.pin}" cannot work for {one.box.label}. '
                f"Rule {violation}. Change or remove the pin."
            )
    return [problems[index] for index in sorted(problems)]


def _violations(voyage: Voyage, segregation: Segregation, stowed: Sequence[Stowed]) -> Iterator[Violation]:
    _close_the_gaps(stowed)
    yield from stacks.check(voyage, stowed, stack_weights(voyage.ports, stowed))
    unplanned = Plan(
        voyage=voyage, rules="loadable", options=Options(segregation=segregation), status="feasible"
    )
    yield from special_boxes.check(unplanned, stowed)
    for one in stowed:
        if one.box.pin:
            yield from _air_draught(voyage, one)
            yield from _nothing_to_stand_on(voyage, one)


def _close_the_gaps(stowed: Sequence[Stowed]) -> None:
    """A box with a free slot anywhere beneath it is judged against each fixed box lower in its columns."""
    columns: dict[tuple[int, int], list[Stowed]] = defaultdict(list)
    for one in sorted(stowed, key=lambda one: one.slot.tier):
        own = [columns[half, one.slot.row] for half in one.slot.halves]
        lower = [[under for under in column if _is_under(under, one)] for column in own]
        if any(len(column) < one.slot.tier // 2 - 1 for column in lower):
            bases = [_least_base_mm(under, one) for column in lower for under in column]
            one.base_mm = max([(one.slot.tier // 2 - 1) * STANDARD_HEIGHT_MM, *bases])
            one.top_mm = one.base_mm + one.box.height_mm
            # The columns' heights are still open, and the same box at both ends stands for level support.
            one.beneath = [*(beneath := [under for column in lower for under in column]), *beneath[:1]]
        for column in own:
            column.append(one)


def _is_under(under: Stowed, one: Stowed) -> bool:
    aboard_together = under.legs.start < one.legs.stop and one.legs.start < under.legs.stop
    return aboard_together and under.slot.tier < one.slot.tier


def _least_base_mm(under: Stowed, one: Stowed) -> int:
    return under.top_mm + ((one.slot.tier - under.slot.tier) // 2 - 1) * STANDARD_HEIGHT_MM


def _air_draught(voyage: Voyage, one: Stowed) -> Iterator[Violation]:
    """The box passes under the bridges when the ship lies deepest, with all that is booked aboard."""
    hull, book = voyage.vessel.hull, voyage.vessel.stability
    for limits in voyage.legs:
        leg = voyage.port_index[limits.origin]
        if hull is None or book is None or limits.max_air_draught_m is None or leg not in one.legs:
            continue
        kg = without_cargo_kg(voyage, leg) + cargo_kg(voyage, voyage.cargo)[leg]
        kg = min(kg, kilograms(hull.hydrostatics[-1].displacement_t))
        deepest = afloat(hull, book, Mass("ship", kg, Fraction(0)), one.reach_mm)
        if deepest and (least := deepest.air_draught_m) and least > exact(limits.max_air_draught_m):
            message = (
                f"leaving {limits.origin}, {one} is at least {float(least):.3f} m above the water; "
                f"the bridges allow {limits.max_air_draught_m:g} m"
            )
            yield by_boxes("air_draught", message, one, leg=leg)


def _nothing_to_stand_on(voyage: Voyage, one: Stowed) -> Iterator[Violation]:
    """Enough boxes are booked that could be beneath it for the whole of its trip."""
    needed = (one.slot.tier // 2 - 1) * one.box.teu
    for row in voyage.cargo:
        if needed <= 0:
            return
        legs = voyage.legs_of(row)
        outlasts = legs.start <= one.legs.start and one.legs.stop <= legs.stop
        if outlasts and row is not one.box and row.teu <= one.box.teu and not row.bears_nothing:
            needed -= row.count * row.teu
    if needed > 0:
        yield by_boxes("support", f"{one} would float: too few booked boxes could stand beneath it", one)
