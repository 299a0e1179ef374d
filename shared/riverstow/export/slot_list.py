"""The slot list: one row for each box, in loading order."""

from riverstow.export.loading_order import Lift, loading_order
from riverstow.files.csv_text import csv_bytes
from riverstow.plan import Plan

_HEADER = (
    "action", "turn", "from", "to", "slot", "bay", "row", "tier", "id", "length_ft", "weight_kg", "iso_code",
    "high_cube", "reefer", "empty", "dangerous", "imdg_class", "un_number", "loaded_at", "note",
)  # fmt: skip


def slot_list(plan: Plan) -> bytes:
    """Excel drops the leading zeros of `slot`, so bay, row and tier also have a column each."""
    return csv_bytes([_HEADER, *map(_row, loading_order(plan))])


def _row(lift: Lift) -> list[object]:
    box, slot = lift.stowed.box, lift.stowed.slot
    return [
        "load" if lift.turn else "on board",
        lift.turn,
        box.origin,
        box.destination,
        str(slot),
        *slot,
        box.id,
        box.length_ft,
        box.kg,
        box.iso_code,
        box.high_cube,
        box.reefer,
        box.empty,
        box.is_dangerous,
        box.imdg_class,
        box.un_number,
        box.loaded_at,
        "Dangerous goods: segregation is not checked" if box.is_dangerous else None,
    ]
