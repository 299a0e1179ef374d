"""MOVINS 2.1 (SMDG, directory D.95B): what each port is to restow and to load, and where."""

from collections.abc import Iterable

from riverstow.crane import Move, moves_at
from riverstow.export.box_segments import box_segments
from riverstow.export.edifact import Segment
from riverstow.export.messages import Messages, MessageWriter, Particulars
from riverstow.plan import Plan

_KIND = ("MOVINS", "D", "95B", "UN", "SMDG21")
_ORDER = ("FTX", "MEA", "DIM", "LOC", "NAD", "TMP", "EQD", "DGS", "RFF")
_SECTIONS = {"reload": "RES", "load": "LOA"}


def loading_instructions(plan: Plan, given: Particulars) -> Messages:
    """A message for each port that restows or loads, each section in the crane's order."""
    writer = MessageWriter(plan, given, _KIND)
    boxes = []
    for leg, port in enumerate(plan.voyage.ports[:-1]):
        moves = [move for move in moves_at(plan, leg) if move.goes_aboard]
        boxes += [move.box for move in moves]
        segments: list[Segment] = []
        for kind, code in _SECTIONS.items():
            if own := [move for move in moves if move.kind == kind]:
                segments += [
                    ("HAN", code),
                    *(part for move in own for part in _instruction(plan, move, writer)),
                ]
        if segments:
            writer.write(leg, segments)
        else:
            writer.notes.append(f"Nothing is loaded at {port}, so it gets no MOVINS.")
    return writer.finished(list({id(box): box for box in boxes}.values()))


def _instruction(plan: Plan, move: Move, writer: MessageWriter) -> list[Segment]:
    """The slot is the one that the box goes to. A restow names the one that it leaves in words."""
    remark = f"RESTOW FROM {plan.voyage.vessel.own_slot(move.other_slot)}" if move.other_slot else ""
    segments = box_segments(plan, move.box, move.slot, writer.codes, remark)
    return _reordered(segments, ("NAD", "CA", writer.given.carrier_code))


def _reordered(segments: Iterable[Segment], carrier: Segment) -> list[Segment]:
    """MOVINS has the reference first and again before any DGS, and the temperature after the carrier."""
    slot, *rest = segments
    *own, reference = sorted([*rest, carrier], key=lambda segment: _ORDER.index(str(segment[0])))
    goods = [segment for segment in own if segment[0] == "DGS"]
    return [slot, reference, *own[: len(own) - len(goods)], *([reference, *goods] if goods else ())]
