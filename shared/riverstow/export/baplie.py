"""BAPLIE 2.2 (SMDG, directory D.95B): the ship's stowage as it leaves each port."""

from operator import itemgetter

from riverstow.cargo import Container
from riverstow.export.box_segments import box_segments
from riverstow.export.messages import Messages, MessageWriter, Particulars
from riverstow.plan import Plan

_KIND = ("BAPLIE", "D", "95B", "UN", "SMDG22")


def baplies(plan: Plan, given: Particulars) -> Messages:
    """Each box with its whole trip, where it then stands. Raises InputError if a UN/LOCODE is missing."""
    writer = MessageWriter(plan, given, _KIND)
    ports, calls = plan.voyage.ports, plan.voyage.port_index
    aboard: list[list[tuple[str, Container]]] = [[] for _ in ports[1:]]
    for box in plan.containers:
        for stay in box.stays():
            for leg in range(calls[stay.origin], calls[stay.destination]):
                aboard[leg].append((stay.slot, box))
    for leg, boxes in enumerate(aboard):
        boxes.sort(key=itemgetter(0))
        writer.write(
            leg, [part for slot, box in boxes for part in box_segments(plan, box, slot, writer.codes)]
        )
    return writer.finished(sorted(plan.containers, key=lambda box: box.slot))
