"""MOVINS 2.1 (SMDG, directory D.95B): what each port is to load, and where."""

from collections.abc import Iterable

from riverstow.export.box_segments import box_segments
from riverstow.export.edifact import Segment
from riverstow.export.loading_order import loading_order
from riverstow.export.messages import Messages, MessageWriter, Particulars
from riverstow.plan import Plan

_KIND = ("MOVINS", "D", "95B", "UN", "SMDG21")
_ORDER = ("FTX", "MEA", "DIM", "LOC", "TMP", "EQD", "RFF", "DGS")


def loading_instructions(plan: Plan, given: Particulars) -> Messages:
    """A message for each port that loads, with its boxes in loading order."""
    writer = MessageWriter(plan, given, _KIND)
    by_slot = {(box.slot, box.origin): box for box in plan.containers}
    lifts = [lift.stowed for lift in loading_order(plan) if lift.turn]
    boxes = [by_slot[str(one.slot), one.box.origin] for one in lifts]
    for leg, port in enumerate(plan.voyage.ports[:-1]):
        if loaded := [box for box in boxes if box.origin == port]:
            parts = (part for box in loaded for part in _reordered(box_segments(plan, box, writer.codes)))
            writer.write(leg, [("HAN", "LOA"), *parts])
        else:
            writer.notes.append(f"Nothing is loaded at {port}, so it gets no MOVINS.")
    return writer.finished(boxes)


def _reordered(segments: Iterable[Segment]) -> list[Segment]:
    """MOVINS has the temperature after the ports, and leads the dangerous goods with the RFF."""
    slot, *rest = segments
    return [slot, *sorted(rest, key=lambda segment: _ORDER.index(str(segment[0])))]
