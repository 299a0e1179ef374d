"""What the segments of one unit say of its weight, its overhangs, its handling and its dangerous goods."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from riverstow.cargo import CLASS_NOT_GIVEN, DangerousItem
from riverstow.errors import InputError
from riverstow.loadlists.dangerous_goods import (
    PACKING_GROUPS,
    cargo_fields,
    classes_in,
    un_numbers_listed,
)
from riverstow.loadlists.edi.edifact import Segment
from riverstow.loadlists.edi.groups import Group
from riverstow.loadlists.overhangs import ASIDE, Overhang, above, measure_in
from riverstow.loadlists.temperatures import celsius
from riverstow.loadlists.weights import KG_IN, whole_kg
from riverstow.spelling import quoted

# The free text in which our own messages say what EDIFACT has no complete segment for.
NOT_OPERATING, RUNNING, TOP_ONLY = "NOR", "RUNNING REEFER, TEMPERATURE NOT GIVEN", "TOP STOW ONLY"
DANGEROUS = "DANGEROUS GOODS"

_GROSS_WEIGHTS = ("VGM", "AET", "EGW", "G", "WT", "AAE")
_WEIGHT_UNITS = {"": "kg", "KGM": "kg", "KG": "kg", "TNE": "t", "LBR": "lb"}
_LENGTH_UNITS = {"": "cm", "CMT": "cm", "CM": "cm", "MTR": "m", "MMT": "mm", "INH": "in"}
_ENDS_AND_SIDES, _ABOVE = ("5", "6", "7", "8"), ("9", "13")
_SWITCHED_OFF = re.compile(r"^NOR$|\bNON.?OPERAT|\bDRY REEFER\b|\bREEFER (SWITCHED )?OFF\b")
_TOP_ONLY = re.compile(r"^(TS|TOP)$|\bTOP.(STOW|ONLY)|\bNO OVERSTOW")
_IN_FREE_TEXT = re.compile(rf"{DANGEROUS}(?:, CLASS (.*?))?(?:, UN (.*))?")


def gross_kg(unit: Group) -> int:
    """A MEA that follows a DGS may weigh the goods alone, so the box's own comes first."""
    measures = [
        one
        for part in (unit.before("DGS"), unit)
        for wanted in _GROSS_WEIGHTS
        for one in part.all("MEA")
        if (one.code(1) or one.code(0)) == wanted and one.at(2, 1).strip("0.,")
    ]
    if not measures:
        raise InputError("the gross weight (MEA) is missing or zero. Add it.")
    name, value = measures[0].code(2), measures[0].at(2, 1)
    if name not in _WEIGHT_UNITS or not re.fullmatch(r"[0-9]{1,12}([.,][0-9]{1,12})?", value):
        raise InputError(f"{quoted(f'{name}:{value}')} is not a weight. Write it as KGM and the kilograms.")
    return whole_kg(Decimal(value.replace(",", ".")) * KG_IN[_WEIGHT_UNITS[name]])


def overhang(group: Group) -> Overhang:
    total = Overhang()
    for one in group.all("DIM"):
        given = [value for side in (1, 2, 3) if (value := one.at(1, side)).strip("0.,")]
        if given and one.at(0) in _ABOVE:
            measure, unit = measure_in(given[0]), _LENGTH_UNITS.get(one.code(1))
            total |= above(measure[0], unit) if len(given) == 1 and measure and unit else ASIDE
        elif given and one.at(0) in _ENDS_AND_SIDES:
            total |= ASIDE
    return total


def temperature_c(group: Group) -> float | None:
    setting = group.first("TMP")
    return celsius(setting.at(1), setting.at(1, 1))


def is_said_to_run(group: Group) -> bool:
    return bool(group.all("TMP")) or RUNNING in _notes(group)


def is_said_to_be_off(group: Group) -> bool:
    return any(map(_SWITCHED_OFF.search, _notes(group)))


def is_top_only(group: Group) -> bool:
    return any(map(_TOP_ONLY.search, _notes(group, "HAN", "SIN")))


def _notes(group: Group, *subjects: str) -> Iterator[str]:
    yield from (one.code(3) for one in group.all("FTX") if not subjects or one.code(0) in subjects)
    yield from (one.code(0, part) for one in group.all("HAN") for part in (0, 3))


def dangerous_goods(group: Group) -> dict[str, Any]:
    """A DGS for each item, and in free text whatever has no class to make a DGS with."""
    items = [_item(one) for one in group.all("DGS")]
    texts = [found for note in _notes(group, "AAA") if (found := _IN_FREE_TEXT.fullmatch(note))]
    for name, numbers in (found.groups() for found in texts):
        own = CLASS_NOT_GIVEN if name == CLASS_NOT_GIVEN.upper() else name
        items += [
            DangerousItem.model_construct(imdg_class=own, un_number=number or None)
            for number in un_numbers_listed(numbers or "") or [""]
        ]
    unpaired = bool(texts) and all(one.at(1) for one in group.all("DGS"))
    return cargo_fields(items, unpaired=unpaired) if items else {}


def _item(goods: Segment) -> DangerousItem:
    """BAPLIE 3 gives a subsidiary risk beside the class, where BAPLIE 2 has a page number and uses labels."""
    classes = [name for one in classes_in(goods.at(1)) for name in one] or [goods.at(1)]
    labels = (goods.at(1, 1), *(goods.at(9, label) for label in range(4)))
    risks = [name for label in labels if "-" not in label for one in classes_in(label) for name in one]
    main, *others = dict.fromkeys(classes + risks)
    return DangerousItem.model_construct(
        imdg_class=main or None,
        un_number=", ".join(un_numbers_listed(goods.at(2))) or None,
        subsidiary_risks=tuple(others),
        packing_group=PACKING_GROUPS.get(goods.code(4)),
        flash_point_c=celsius(goods.at(3), goods.at(3, 1)),
    )
