"""The slot list: one row for each box, in loading order."""

from collections.abc import Iterator

from riverstow.cargo import Box
from riverstow.export.loading_order import loading_order
from riverstow.files.csv_text import csv_bytes
from riverstow.plan import Plan
from riverstow.plan_warnings import segregation_text

LEFT_ASHORE = "LEFT ASHORE"

_COLUMNS = (
    "action", "turn", "from", "to", "slot", "bay", "row", "tier", "id", "length_ft", "weight_kg", "iso_code",
    "high_cube", "reefer", "empty", "dangerous", "imdg_class", "un_number", "loaded_at", "note",
)  # fmt: skip
_WHERE_USED = ("top_only", "over_height_m", "pin", "value", "must_load")
_WHERE_KEPT = ("change", "was")

_Row = dict[str, object]


def slot_list(plan: Plan) -> bytes:
    """Excel drops the leading zeros of `slot`, so bay, row and tier also have a column each."""
    rows = [*_left_ashore(plan), *_aboard(plan)]
    columns = [*_COLUMNS, *(name for name in _WHERE_USED if any(row[name] for row in rows))]
    columns += _WHERE_KEPT if plan.voyage.keep else ()
    return csv_bytes([columns, *([row.get(name) for name in columns] for row in rows)])


def _left_ashore(plan: Plan) -> Iterator[_Row]:
    for row in plan.left_ashore:
        note = f"Do not load. {row.cause}".strip()
        yield from [_facts(row) | {"action": LEFT_ASHORE, "note": note}] * row.count


def _aboard(plan: Plan) -> Iterator[_Row]:
    changes: dict[tuple[str, str], _Row] = {}
    if plan.changes:
        changes |= {(box.slot, box.origin): {"change": "added"} for box in plan.changes.added}
        changes |= {(box.slot, box.origin): {"change": "moved", "was": box.was} for box in plan.changes.moved}
    for one, turn in loading_order(plan):
        slot = str(one.slot)
        yield {
            "action": "load" if turn else "on board",
            "turn": turn,
            **_facts(one.box),
            "slot": slot,
            **one.slot._asdict(),
            "note": ". ".join(_notes(plan, one.box)),
            **changes.get((slot, one.box.origin), {}),
        }


def _facts(box: Box) -> _Row:
    own = {"from": box.origin, "to": box.destination, "weight_kg": box.kg, "dangerous": box.is_dangerous}
    return {**box.__dict__, **own}


def _notes(plan: Plan, box: Box) -> Iterator[str]:
    if box.length_ft == 45:
        yield "45 ft"
    if box.over_height_m:
        yield f"Over height by {box.over_height_m:g} m"
    if box.bears_nothing:
        yield "Put nothing on top"
    if box.pin:
        yield "Pinned to this slot"
    if box.is_dangerous and plan.segregation == "off":
        yield "Dangerous goods: segregation is not checked"
    elif box.is_dangerous:
        yield f"Dangerous goods. {segregation_text(plan)}"
