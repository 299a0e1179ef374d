"""Figures and facts as the report words them."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction

from riverstow.cargo import Box, DangerousItem
from riverstow.export.loading_order import Lift
from riverstow.fields import counted, tonnes_text
from riverstow.loadlists.dangerous_goods import un_numbers_listed
from riverstow.report.calls import restowed_here, restowed_next


def number(value: int) -> str:
    return f"{value:,}"


def rough_tonnes(kg: int) -> str:
    """For totals that no limit applies to: to a tenth of a tonne."""
    return tonnes_text(round(kg, -2))


def short_tonnes(kg: int) -> str:
    """For drawings, where room is short: to a tenth of a tonne below 100 t, and with no unit."""
    return f"{round(kg / 1000, 1 if abs(kg) < 100_000 else None):g}"


def metres(value: Fraction | float) -> str:
    return f"{float(value):z.3f} m"


def figure(value: Fraction | float, places: int = 1) -> str:
    """For a column of figures: '-1,980.0'."""
    return f"{float(value):z,.{places}f}"


def unbroken(text: str) -> str:
    """Keeps each figure on the same line as its unit."""
    return re.sub(r"(?<=[0-9]) (?=[tm]\b)", "\N{NO-BREAK SPACE}", text)


def percent(share: float | None) -> str:
    if share is None:
        return "–"
    return "<0.01%" if 0 < share < 0.00005 else f"{share:.2%}"


def kind(box: Box) -> str:
    """'40 ft high cube, reefer'."""
    facts = [
        f"{box.length_ft} ft high cube" if box.high_cube else f"{box.length_ft} ft",
        box.iso_code,
        box.reefer and ("reefer" if box.temperature_c is None else f"reefer at {box.temperature_c:g} °C"),
        box.empty and "empty",
        f"{box.over_height_m:g} m over height" if box.over_height_m else box.out_of_gauge and "out of gauge",
        box.top_only and "top only",
        box.pin and "pinned",
        hazard(box),
    ]
    return ", ".join(fact for fact in facts if fact)


def hazard(box: Box) -> str:
    """'dangerous goods class 3 UN 1203', or nothing."""
    if not box.is_dangerous:
        return ""
    un_number = box.un_number and f"UN {', '.join(un_numbers_listed(box.un_number or ''))}"
    facts = ["dangerous goods", box.imdg_class and f"class {box.imdg_class}", un_number]
    return " ".join(fact for fact in facts if fact)


def dangerous_item(item: DangerousItem) -> str:
    """'UN 1230, class 3 (6.1), packing group II, flash point 11 °C'."""
    risks = f" ({', '.join(item.subsidiary_risks)})" if item.subsidiary_risks else ""
    facts = [
        item.un_number and f"UN {item.un_number}",
        f"class {item.imdg_class or 'not given'}{risks}",
        item.packing_group and f"packing group {item.packing_group}",
        item.flash_point_c is not None and f"flash point {item.flash_point_c:g} °C",
    ]
    return ", ".join(fact for fact in facts if fact)


def described(lift: Lift) -> str:
    """'0060102 RSTU0000070 40 ft, reefer, 25 t, from Wuhan'."""
    box = lift.stowed.box
    place = " ".join(filter(None, [str(lift.stowed.own_slot), box.id]))
    came, goes = restowed_here(lift), restowed_next(lift)
    is_loaded = lift.turn and not (lift.stowed.restowed and lift.stowed.restowed.is_restowed_at(box.origin))
    facts = [
        f"{place} {kind(box)}, {tonnes_text(box.kg)}",
        f"from {box.origin}" if is_loaded else f"on board from {box.loaded_at or 'an earlier port'}",
        came and f"restowed at {came.at}",
        goes and f"to be restowed at {goes.at}",
    ]
    return ", ".join(fact for fact in facts if fact)


def marks(lift: Lift, changed: Mapping[tuple[str, str], str]) -> list[str]:
    """The symbols that a box is drawn with, the gravest first. `changed` is by slot and port of loading."""
    box = lift.stowed.box
    change = changed.get((str(lift.stowed.slot), box.origin)) if lift.stowed.stay == 0 else None
    facts = {
        "dangerous": box.is_dangerous,
        "lifted": restowed_next(lift),
        "restowed": restowed_here(lift),
        "top-only": box.bears_nothing,
        "forty-five": box.length_ft == 45,
        "reefer": box.reefer,
        "moved": change == "moved",
        "added": change == "added",
        "pinned": box.pin,
        "empty": box.empty,
        "arrived": not lift.turn,
    }
    return [name for name, holds in facts.items() if holds]


FILTERS: dict[str, Callable[..., object]] = {
    "counted": counted,
    "dangerous_item": dangerous_item,
    "described": described,
    "figure": figure,
    "kind": kind,
    "marks": marks,
    "metres": metres,
    "number": number,
    "percent": percent,
    "rough_tonnes": rough_tonnes,
    "short_tonnes": short_tonnes,
    "tonnes": tonnes_text,
    "unbroken": unbroken,
}
