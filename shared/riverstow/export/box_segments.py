"""The segments of one box in its slot. BAPLIE and MOVINS share them, in different orders."""

from collections.abc import Iterator, Mapping, Sequence

from riverstow.cargo import Container
from riverstow.export.edifact import Segment, three_digits
from riverstow.export.hazards import goods_in_free_text, hazard_segments, hazard_texts
from riverstow.export.size_types import is_reefer_type, size_type
from riverstow.loadlists.edi.box_facts import DRY_REEFER, RUNNING, TOP_STOWAGE
from riverstow.plan import Plan

_BOX_NUMBER_LENGTH, _MOST_TEXTS = 17, 9


def place(role: str, code: str) -> Segment:
    return "LOC", role, (code, "139", "6")


def box_segments(
    plan: Plan, box: Container, slot: str, codes: Mapping[str, str], remark: str = ""
) -> Iterator[Segment]:
    """The box in one of its slots, in BAPLIE's order.

    The weight is not called a VGM: a plan does not know that it was verified.
    """
    code = size_type(box)
    yield "LOC", "147", (plan.voyage.vessel.own_slot(slot), "", "5")
    texts = [*_handling(box, code), *([("FTX", "SIN", "", "", remark)] if remark else [])]
    texts += hazard_texts(box, plan.segregation) if box.is_dangerous else ()
    # What was checked is the least loss, and comes last.
    yield from (one for index, one in enumerate(texts) if index < _MOST_TEXTS or one[1] != "AAI")
    yield "MEA", "WT", "", ("KGM", str(box.kg))
    if box.over_height_mm:
        yield "DIM", "9", ("CMT", "", "", f"{box.over_height_mm / 10:g}")
    if box.reefer and box.temperature_c is not None:
        yield "TMP", "2", (three_digits(box.temperature_c), "CEL")
    yield place("9", codes[box.loaded_at or box.origin])
    yield place("11", codes[box.destination])
    yield "RFF", ("BM", "1")
    yield "EQD", "CN", box.id or "", code, "", "", "4" if box.empty else "5"
    yield from hazard_segments(box)


def _handling(box: Container, code: str) -> Iterator[Segment]:
    """A TMP needs a temperature, so a reefer that has none is said to run in words."""
    if box.reefer and box.temperature_c is None:
        yield "FTX", "SIN", "", "", RUNNING
    if is_reefer_type(code) and not box.reefer:
        yield "FTX", "CLR", "", "", DRY_REEFER
    if box.top_only:
        yield "FTX", "HAN", "", "", TOP_STOWAGE


def box_notes(boxes: Sequence[Container]) -> Iterator[str]:
    """What the sender should know to be missing."""
    if unnumbered := sum(box.id is None for box in boxes):
        yield f"Boxes with no number, which is left blank: {unnumbered}."
    if reefers := sum(box.reefer and box.temperature_c is None for box in boxes):
        yield (
            f"Running reefers with no set temperature: {reefers}. Without a TMP a terminal reads them as "
            "switched off, whatever the free text says. Give each its temperature_c, or tell the terminal."
        )
    for box in boxes:
        if len(box.id or "") > _BOX_NUMBER_LENGTH:
            yield f'"{box.id}" is written whole, though EDIFACT allows only {_BOX_NUMBER_LENGTH} characters.'
        if box.is_dangerous and any(goods_in_free_text(box)):
            yield (
                f"{box.label}: no DGS is written without a class, so goods whose class is not given, or not "
                "plainly theirs, are named in free text. Give one class for each UN number."
            )
