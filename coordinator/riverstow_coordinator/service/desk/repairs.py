"""The voyage whose best plan is the valid one nearest to an edited stowage."""

from collections import Counter
from collections.abc import Sequence

from pydantic import Field

from riverstow import Cargo, Container, InputError, Kept, Voyage
from riverstow.cargo import part_of
from riverstow.changes import matches
from riverstow.granularity import shared_level
from riverstow_coordinator.service.desk.stowage import Stowage
from riverstow_coordinator.statuses import Answer

_ON_THE_QUAY = "0000000"


class Repair(Stowage):
    """A stowage to be kept as far as can be. `pinned` boxes stay, and those on the `quay` stay off."""

    changed: Voyage | None = Field(None, description="The voyage as it now is, such as with a late list.")


class RepairVoyage(Answer):
    voyage: Voyage
    """With `keep` and the pins, ready for a batch."""
    quay: list[Cargo]
    """What is still booked of the boxes on the quay. `voyage` lacks them."""


def repair_voyage(repair: Repair) -> RepairVoyage:
    """It keeps at the shared level, since a plan of any other is one of that level too."""
    voyage, before = repair.changed or repair.voyage, repair.voyage.vessel
    if (voyage.vessel.bays, voyage.vessel.rows) != (before.bays, before.rows):
        raise InputError("the ship now has other bays or rows, so the plan cannot be kept. Plan afresh.")
    start = repair.voyage.port_index.get(voyage.ports[0], 0)
    to_come = [box for box in repair.containers if repair.voyage.port_index[box.destination] > start]
    level = shared_level(voyage.vessel.rows)
    held = [Container.model_construct(**dict(box), slot=_ON_THE_QUAY) for box in repair.quay]
    known = voyage.model_copy(update={"keep": Kept(level=level, containers=(*to_come, *held))})
    if repair.pinned is None:
        pinned = {id(box) for box in to_come if box.pin}
    else:
        pinned = {id(repair.containers[position]) for position in repair.pinned}
    cargo, quay = _pinned_and_held(known, pinned)
    keep = Kept(level=level, containers=tuple(to_come))
    return RepairVoyage(voyage=voyage.model_copy(update={"cargo": tuple(cargo), "keep": keep}), quay=quay)


def _pinned_and_held(voyage: Voyage, pinned: set[int]) -> tuple[list[Cargo], list[Cargo]]:
    """The rows to plan, and those to hold back. `pinned` has the `id` of each kept box that is to stay."""
    cargo, taken = voyage.cargo, Counter[int]()
    own_rows, quay = [], []

    def take(rows: list[int], box: Container, pin: str | None) -> list[Cargo]:
        """One booked box out of its row: if there is a choice, the one with this box's pin."""
        if not rows:
            return []
        row = next((row for row in rows if cargo[row].pin == box.pin), rows[-1])
        rows.remove(row)
        taken[row] += 1
        return [cargo[row].model_copy(update={"count": 1, "pin": pin})]

    for match in matches(voyage):
        rows = [row for row in match.rows if not cargo[row].slot]
        stowed = [box for box in match.kept if box.slot != _ON_THE_QUAY]
        held = [box for box in match.kept if box.slot == _ON_THE_QUAY]
        # Of like boxes, those on the quay are the first to count as cancelled.
        for box in held[: max(0, len(match.rows) - len(stowed))]:
            quay += take(rows, box, None)
        for box in stowed:
            if id(box) in pinned:
                own_rows += take(rows, box, box.slot)
            elif box.pin and any(cargo[row].pin == box.pin for row in rows):
                own_rows += take(rows, box, None)
    return [*_less(cargo, taken), *own_rows], quay


def _less(cargo: Sequence[Cargo], taken: Counter[int]) -> list[Cargo]:
    return [
        part_of(row, row.count - taken[index]) if taken[index] else row
        for index, row in enumerate(cargo)
        if not taken[index] or taken[index] < row.count
    ]
