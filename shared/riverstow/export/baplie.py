"""BAPLIE 2.2 (SMDG, directory D.95B): the ship's stowage as it leaves each port."""

from riverstow.export.box_segments import box_segments
from riverstow.export.messages import Messages, MessageWriter, Particulars
from riverstow.plan import Plan

_KIND = ("BAPLIE", "D", "95B", "UN", "SMDG22")


def baplies(plan: Plan, given: Particulars) -> Messages:
    """The messages for a verified plan with slots. Raises InputError if a UN/LOCODE is missing."""
    writer = MessageWriter(plan, given, _KIND)
    boxes = sorted(plan.containers, key=lambda box: box.slot)
    for leg in range(plan.voyage.leg_count):
        aboard = [box for box in boxes if leg in plan.voyage.legs_of(box)]
        writer.write(leg, [part for box in aboard for part in box_segments(plan, box, writer.codes)])
    return writer.finished(boxes)
