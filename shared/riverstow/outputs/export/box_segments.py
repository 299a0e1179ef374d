"""Writes the segments of one box in its slot. BAPLIE and MOVINS share them, in different orders."""

from collections.abc import Iterator, Mapping, Sequence

from riverstow.codes.edifact import DRY_REEFER, DUMMY_REFERENCE, RUNNING, TOP_STOWAGE
from riverstow.model.cargo import Container
from riverstow.model.plan import Plan
from riverstow.outputs.export.edifact import Segment, three_digits
from riverstow.outputs.export.hazards import goods_in_free_text, hazard_segments, hazard_texts
from riverstow.outputs.export.size_types import is_reefer_type, size_type
from riverstow.problems.key_labels import labelled
from riverstow.problems.notice import Notice

_BOX_NUMBER_LENGTH, _REFERENCE_LENGTH, _MOST_TEXTS = 17, 35, 9


def place(role: str, code: str, terminal: str = "") -> Segment:
    return "LOC", role, (code, "139", "6"), terminal


def carrier_code(name: str) -> tuple[str, str, str]:
    """Returns a carrier's code. Three letters count as a BIC code, and others as mutually defined."""
    return name, "172", "20" if len(name) == 3 and name.isalpha() else "ZZZ"


def box_segments(
    plan: Plan, box: Container, slot: str, places: Mapping[str, tuple[str, str]], remark: str = ""
) -> Iterator[Segment]:
    """Yields the segments of a box in one of its slots, in BAPLIE's order.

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
    yield place("9", *places[box.loaded_at or box.origin])
    yield place("11", *places[box.destination])
    yield "RFF", ("BN", box.booking[:_REFERENCE_LENGTH]) if box.booking else ("BM", DUMMY_REFERENCE)
    yield "EQD", "CN", box.id or "", code, "", "", "4" if box.empty else "5"
    if box.operator:
        yield "NAD", "CA", carrier_code(box.operator[:_REFERENCE_LENGTH])
    yield from hazard_segments(box)


def _handling(box: Container, code: str) -> Iterator[Segment]:
    """Yields a box's handling texts. A TMP needs a temperature, so a reefer without one runs in words."""
    if box.reefer and box.temperature_c is None:
        yield "FTX", "SIN", "", "", RUNNING
    if is_reefer_type(code) and not box.reefer:
        yield "FTX", "CLR", "", "", DRY_REEFER
    if box.top_only:
        yield "FTX", "HAN", "", "", TOP_STOWAGE


def box_notes(boxes: Sequence[Container]) -> Iterator[str]:
    """Yields a note on each thing that the messages lack, for their sender."""
    if unnumbered := sum(box.id is None for box in boxes):
        yield Notice("export_boxes_unnumbered", count=unnumbered)
    if reefers := sum(box.reefer and box.temperature_c is None for box in boxes):
        yield (Notice("export_reefers_unset", count=reefers))
    for box in boxes:
        if len(box.id or "") > _BOX_NUMBER_LENGTH:
            yield Notice("export_number_too_long", id=box.id, most=_BOX_NUMBER_LENGTH)
        for name in ("booking", "operator"):
            if len(text := box.references.get(name, "")) > _REFERENCE_LENGTH:
                yield Notice("export_reference_cut", name=labelled(name), text=text, most=_REFERENCE_LENGTH)
        if box.is_dangerous and any(goods_in_free_text(box)):
            yield (Notice("export_goods_in_text", box=box.label))
