"""Refuses cargo on board that cannot be standing where the voyage says it is."""

from collections.abc import Iterator, Sequence

from riverstow.cargo import Cargo
from riverstow.stacking import stacking_faults, stow
from riverstow.vessel import Vessel


def arrival_problems(vessel: Vessel, ports: Sequence[str], cargo: Sequence[Cargo]) -> Iterator[str]:
    aboard = [(index, row, row.slot) for index, row in enumerate(cargo) if row.slot is not None]
    late = [(index, row) for index, row, _ in aboard if row.origin != ports[0]]
    for index, row in late:
        yield (
            f'cargo[{index}].slot: "{row.slot}" says that {row.label} is on board at {ports[0]}, '
            f"but it is loaded at {row.origin}. Remove the slot."
        )
    if not late:
        for fault in stacking_faults(vessel, ports, stow(ports, [(row, slot) for _, row, slot in aboard])):
            yield f"cargo[{aboard[fault.box][0]}].slot: {fault.message}."
