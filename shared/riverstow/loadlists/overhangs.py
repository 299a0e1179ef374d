"""Cargo that stands out of its box: above it, which can be planned, or over a side or end, which cannot."""

import re
from decimal import ROUND_CEILING, Decimal
from typing import Any, NamedTuple

from riverstow.spelling import fold, plain

MM_IN = {"mm": Decimal(1), "cm": Decimal(10), "m": Decimal(1000), "in": Decimal("25.4")}

_MEASURE = r"\+? ?([0-9]{1,5}(?:[.,][0-9]{1,20})?) ?(mm|cm|m|in)?(?:ch(?:es)?)?(?![a-z])"
_ABOVE = "oh|o/h|h|over[ -]?height|height|top|overhoogte|hoogte|[uü]e?berh[oö]e?he|hauteur|超高"
_ASIDE = (
    "ow[lr]?|o/w|ol[fab]?|o/l|w|l|over[ -]?(?:width|length)|width|length|left|right|front|back|aft|rear"
    "|over(?:breedte|lengte)|[uü]e?ber(?:breite|l[aä]e?nge)|largeur|longueur|超宽|超长"
)
_CODE = re.compile(rf"(?<![a-z])(?:({_ABOVE})|{_ASIDE})(?![a-z])[ /:=-]*(?:{_MEASURE})?")


class Overhang(NamedTuple):
    marked: bool = False
    """Out of gauge in some way. If nothing else is known, the box cannot be planned."""
    above_mm: int = 0
    aside: bool = False
    """Over a side or an end."""

    def __or__(self, other: "Overhang") -> "Overhang":
        return Overhang(
            self.marked or other.marked, max(self.above_mm, other.above_mm), self.aside or other.aside
        )

    def cargo_fields(self) -> dict[str, Any]:
        return {
            "out_of_gauge": self.marked or self.aside,
            "over_height_m": self.above_mm / 1000 if self.above_mm and not self.aside else None,
        }


ASIDE = Overhang(aside=True)


def above(number: str, unit: str | None) -> Overhang:
    """Without a unit, up to 3 is metres, up to 300 centimetres and more is millimetres. A bare 1 says yes."""
    value = Decimal(number.replace(",", "."))
    if unit is None and value == 1 and number.isdigit():
        return Overhang(marked=True)
    unit = unit or ("m" if value <= 3 else "cm" if value <= 300 else "mm")
    return Overhang(bool(value), int((value * MM_IN[unit]).to_integral_value(ROUND_CEILING)))


def measure_in(text: str) -> tuple[str, str | None] | None:
    """The number and the unit of "35", "0,35 m" or "35cm"."""
    found = re.fullmatch(_MEASURE, plain(text))
    return (found[1], found[2]) if found else None


def overhang_in(text: str, unit: str | None = None) -> Overhang | None:
    """From codes such as "OH/35" and "OH 35 OW 20". None if the text says anything else."""
    text = plain(text)
    return overhangs_within(text, unit) if fold(_CODE.sub("", text)) in ("", "oog") else None


def overhangs_within(text: str, unit: str | None = None) -> Overhang | None:
    """From the codes in a text that is in lower case. None if it has none."""
    codes = _CODE.findall(text)
    total = Overhang()
    for is_above, number, own_unit in codes:
        if not number:
            total |= Overhang(marked=True) if is_above else ASIDE
        elif is_above:
            total |= above(number, own_unit or unit)
        elif number.strip("0.,"):
            total |= ASIDE
    return total if codes else None
