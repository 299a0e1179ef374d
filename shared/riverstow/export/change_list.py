"""The list of changes: each box that has moved, come or gone since the plan that was kept."""

from collections.abc import Iterator

from riverstow.cargo import Container
from riverstow.changes import cancelled_in, matches
from riverstow.files.csv_text import csv_bytes
from riverstow.plan import Changes, Plan

_HEADER = ("change", "id", "from", "to", "length_ft", "weight_kg", "was", "slot")


def change_list(plan: Plan, changes: Changes) -> bytes:
    """By port of loading, since each terminal re-sorts its own yard."""
    own = plan.voyage.vessel.slot_with_own_bay
    rows = [_row("moved", box, own(box.was), own(box.slot)) for box in changes.moved]
    rows += [_row("added", box, None, own(box.slot)) for box in changes.added]
    rows += [_row(change, box, own(box.slot), None) for change, box in _removed(plan, changes)]
    ports = plan.voyage.port_index
    return csv_bytes([_HEADER, *sorted(rows, key=lambda row: ports.get(str(row[2]), -1))])


def _row(change: str, box: Container, was: str | None, slot: str | None) -> tuple[object, ...]:
    return change, box.id, box.origin, box.destination, box.length_ft, box.kg, was, slot


def _removed(plan: Plan, changes: Changes) -> Iterator[tuple[str, Container]]:
    """A box that is still booked must not be taken for a cancelled one."""
    removed = set(changes.removed)
    for match in matches(plan.voyage):
        for count, box in enumerate(box for box in match.kept if box in removed):
            yield "removed" if count < cancelled_in(match) else "left ashore", box
