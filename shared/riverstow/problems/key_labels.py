"""Gives the keys and statuses that stand in messages their words in other languages."""

from riverstow.languages.placeholders import keyword
from riverstow.problems.notice import Notice

_CODES = {
    # These are the fields of a box and the parts of its slot.
    "from": "field_from",
    "to": "field_to",
    "length_ft": "field_size",
    "iso_code": "field_type",
    "weight_t": "field_weight",
    "weight_kg": "field_weight",
    "count": "field_count",
    "high_cube": "field_high_cube",
    "reefer": "field_reefer",
    "temperature_c": "field_temperature",
    "empty": "label_empty",
    "out_of_gauge": "field_out_of_gauge",
    "over_height_m": "field_over_height",
    "top_only": "field_top_only",
    "dangerous": "field_dangerous",
    "imdg_class": "field_imdg_class",
    "un_number": "field_un_number",
    "value": "field_value",
    "must_load": "field_must_load",
    "loaded_at": "field_loaded_at",
    "booking": "field_booking",
    "customer": "field_customer",
    "operator": "field_operator",
    "seal": "field_seal",
    "ready": "field_ready",
    "due": "field_due",
    "together": "field_together",
    "pin": "field_pin",
    "slot": "field_slot",
    "bay": "field_bay",
    "row": "field_row",
    "tier": "field_tier",
    # These describe a row of a waterway.
    "place": "label_place",
    "shoal": "label_shoal",
    "bridge": "label_bridge",
    "name": "label_name",
    # These are the states of a voyage or a week.
    "waiting": "label_waiting",
    "running": "label_running",
    "finished": "label_finished",
    "cancelled": "label_cancelled",
    "failed": "label_failed",
}


def labelled(key: str) -> str:
    """Returns a key that English shows as it is, and other languages in their own words if it has any."""
    return keyword(key, Notice(_CODES[key])) if key in _CODES else key
