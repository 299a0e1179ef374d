"""MOVINS 2.1 (SMDG, directory D.95B): what each port is to load, and where."""

from collections.abc import Iterable

from riverstow.export.box_segments import box_segments
from riverstow.export.edifact import Segment, as_level_a
from riverstow.export.loading_order import loading_order
from riverstow.export.messages import Messages, MessageWriter, Particulars
from riverstow.plan import Plan

_KIND = ("MOVINS", "D", "95B", "UN", "SMDG21")
_ORDER = ("FTX", "MEA", "DIM", "LOC", "NAD", "TMP", "EQD", "DGS", "RFF")


def loading_instructions(plan: Plan, given: Particulars) -> Messages:
    """A message for each port that loads, with its boxes in loading order."""
    writer = MessageWriter(plan, given, _KIND)
    carrier = (
        "NAD",
        "CA",
        (as_level_a(given.carrier), "172", "20") if given.carrier else ("UNKNOWN", "172", "ZZZ"),
    )
    if not given.carrier:
        writer.notes.append("MOVINS needs each box's carrier; without --carrier, UNKNOWN stands in.")
    by_slot = {(box.slot, box.origin): box for box in plan.containers}
    lifts = [lift.stowed for lift in loading_order(plan) if lift.turn]
    boxes = [by_slot[str(one.slot), one.box.origin] for one in lifts]
    for leg, port in enumerate(plan.voyage.ports[:-1]):
        if loaded := [box for box in boxes if box.origin == port]:
            parts = (
                part for box in loaded for part in _reordered(box_segments(plan, box, writer.codes), carrier)
            )
            writer.write(leg, [("HAN", "LOA"), *parts])
        else:
            writer.notes.append(f"Nothing is loaded at {port}, so it gets no MOVINS.")
    return writer.finished(boxes)


def _reordered(segments: Iterable[Segment], carrier: Segment) -> list[Segment]:
    """MOVINS has the reference first and again before any DGS, and the temperature after the carrier."""
    slot, *rest = segments
    *own, reference = sorted([*rest, carrier], key=lambda segment: _ORDER.index(str(segment[0])))
    goods = [segment for segment in own if segment[0] == "DGS"]
    return [slot, reference, *own[: len(own) - len(goods)], *([reference, *goods] if goods else ())]
