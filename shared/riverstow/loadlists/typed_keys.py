"""Forgiving how a person typed a voyage's keys and whole numbers. An unknown key is left to be refused."""

from functools import cache
from typing import Any

from riverstow.cargo import Cargo, DangerousItem
from riverstow.errors import InputError
from riverstow.hull import Hull, Hydrostatics, LegWeight, Wheelhouse
from riverstow.loadlists.settings import ListFile
from riverstow.spelling import fold, quoted
from riverstow.stability_book import KgCurve, Stability, Tank
from riverstow.vessel import StackOverride, Vessel
from riverstow.voyage import LegLimits, Voyage
from riverstow.water_levels import Bridge, Shoal

_USERS_OWN_KEYS = ("locodes", "columns", "size_codes", "box_weights", "units", "gauges", "tanks")
_DEEPEST = 6


def tidied(value: Any, place: str = "", depth: int = 0) -> Any:
    """`value` with " Weight_T" as "weight_t", and 12.0 as 12."""
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, list) and depth < _DEEPEST:
        return [tidied(item, f"{place}[{index}]", depth + 1) for index, item in enumerate(value)]
    if not isinstance(value, dict) or depth >= _DEEPEST:
        return value
    known, result = _known_keys(), {}
    for typed, item in value.items():
        key = known.get(typed) or known.get(fold(typed), typed)
        inner = f"{place}.{key}".lstrip(".")
        if key in result:
            raise InputError(f"{inner}: the key is given twice, once as {quoted(typed)}. Keep one.")
        is_users_own = key in _USERS_OWN_KEYS and isinstance(item, dict)
        result[key] = item if is_users_own else tidied(item, inner, depth + 1)
    return result


@cache
def _known_keys() -> dict[str, str]:
    models = (
        Voyage,
        Vessel,
        StackOverride,
        Stability,
        LegLimits,
        Cargo,
        DangerousItem,
        ListFile,
        Hull,
        Hydrostatics,
        LegWeight,
        Wheelhouse,
        KgCurve,
        Tank,
        Shoal,
        Bridge,
    )
    keys = [field.alias or name for model in models for name, field in model.model_fields.items()]
    return {spelling: key for key in (*keys, "on_board") for spelling in (key, fold(key))}
