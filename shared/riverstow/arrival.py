"""The cargo on board: whether it can be standing where the voyage says, and which boxes bury others."""

from collections.abc import Iterator, Sequence

from riverstow.cargo import Cargo
from riverstow.stacking import Stowed, stacking_faults, stow
from riverstow.vessel import Vessel


def arrival_problems(vessel: Vessel, ports: Sequence[str], cargo: Sequence[Cargo]) -> Iterator[str]:
    """Burying a box is not one of them, since a restow can mend it."""
    aboard = [(index, row, row.slot) for index, row in enumerate(cargo) if row.slot is not None]
    late = [(index, row) for index, row, _ in aboard if row.origin != ports[0]]
    for index, row in late:
        yield (
            f'cargo[{index}].slot: "{row.slot}" says that {row.label} is on board at {ports[0]}, '
            f"but it is loaded at {row.origin}. Remove the slot."
        )
    if not late:
        stowed = stow(ports, [(row, slot) for _, row, slot in aboard], vessel.own_bays)
        for one in stowed:
            one.legs = range(1)
        for fault in stacking_faults(vessel, ports, stowed):
            hint = f" If it buries a box for {ports[0]}, start at the port before, with --restows."
            yield f"cargo[{aboard[fault.box][0]}].slot: {fault.message}.{hint * (fault.rule == 'support')}"


def burials(vessel: Vessel, ports: Sequence[str], cargo: Sequence[Cargo]) -> dict[int, str]:
    """By cargo row, in words: each box on board that stands, however far up, on one that leaves first."""
    aboard = {index: (row, row.slot) for index, row in enumerate(cargo) if row.slot is not None}
    stowed = zip(aboard, stow(ports, list(aboard.values()), vessel.own_bays), strict=True)
    first_to_leave: dict[int, Stowed] = {}
    found = {}
    for index, one in sorted(stowed, key=lambda entry: entry[1].slot.tier):
        below = [first_to_leave[id(under)] for under in one.beneath if under]
        first = first_to_leave[id(one)] = min([one, *below], key=lambda box: box.legs.stop)
        if first is not one:
            found[index] = f"{one} buries {first}, which leaves first, at {first.box.destination}"
    return dict(sorted(found.items()))
