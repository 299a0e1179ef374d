"""Units of mass and length, as they are written in a title, a header or a cell."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from riverstow.spelling import plain
from riverstow.tables.numbers import Stored, readings

_SAYS_UNIT = (
    r"\b(?:in|en|em|w|uom|units?|einheit|eenheid|unit[eé]s?|weights?|\w*gewicht\w*"
    r"|poids)\b[ :=]*|单位[ :]*|[(\[]"
)


class Dimension:
    """`units` gives each unit its size in the first of them, and its spellings."""

    def __init__(self, **units: tuple[str, str]) -> None:
        self.sizes = {unit: Decimal(size) for unit, (size, _) in units.items()}
        self.words = {word: unit for unit, (_, words) in units.items() for word in words.split()}
        word = "|".join(map(re.escape, sorted(self.words, key=len, reverse=True)))
        self._in_header = re.compile(rf"(?<![a-z])(?:in[ _]+)?({word})(?![a-z])|(kgs?|lbs)$")
        self._in_cell = re.compile(rf"(.*[0-9]) ?({word})\.?")
        self._in_title = re.compile(rf"(?:{_SAYS_UNIT})(?:metric )?({word})(?![a-z/]|[)\]]?[ :=]*[0-9])")

    def named(self, text: str) -> str | None:
        """The unit, if the text is that and no more."""
        return self.words.get(plain(text).strip(" ()[].").removeprefix("in "))

    def split(self, header: str) -> tuple[str, str | None]:
        """A header without its unit, and the unit: "Gross (kgs)" gives "gross ()" and "kg"."""
        text = plain(re.sub(r"(?<=[a-z])(?=[A-Z][a-z]*$)", " ", header))
        for found in reversed([*self._in_header.finditer(text)]):
            if unit := self.words.get(found[1] or found[2]):
                return text[: found.start()] + text[found.end() :], unit
        return text, None

    def in_titles(self, texts: Iterable[str]) -> str | None:
        """The one unit of words such as "All weights in lbs". That of "Total (t): 41" is the figure's own."""
        units = {self.words[word] for text in texts for word in self._in_title.findall(plain(text))}
        return units.pop() if len(units) == 1 else None

    def amounts(self, cell: str) -> tuple[dict[str, Decimal], str | None]:
        """A cell's number under each decimal mark that it allows, and the unit typed beside it."""
        if cell[-1:].isdigit() or not (found := self._in_cell.fullmatch(plain(cell))):
            return readings(cell), None
        return readings(type(cell)(found[1])), self.words[found[2]]


MASS = Dimension(
    kg=("1", "kg kgs kgm kilo kilos kilogram kilograms kilogramm kilogrammes 公斤 千克 кг"),
    t=("1000", "t mt mts ton tons tonne tonnes tonnen tne toneladas tonnellate 吨 噸 公吨 т"),
    lb=("0.45359237", "lb lbs lbr pound pounds livres 磅"),
)
LENGTH = Dimension(
    m=("1", "m mtr metre metres mètres meter meters metern 米"),
    dm=("0.1", "dm decimetres decimeter dezimeter 分米"),
    cm=("0.01", "cm centimetre centimetres centimètres centimeter centimeters zentimeter zentimetern 厘米"),
    mm=("0.001", "mm millimetre millimetres millimètres millimeter millimeters millimetern 毫米"),
    ft=("0.3048", "ft feet foot voet fuss pieds 英尺"),
    inch=("0.0254", "inch inches inh zoll 英寸"),
)
DEGREES = Dimension(c=("1", "c °c cel celsius"), f=("1", "f °f fah fahrenheit"))
"""For its spellings alone: no factor turns one into the other."""
_OTHER_UNITS = frozenset(
    ("tm", "knm", *DEGREES.words, "teu", "pcs", "m2", "m3", "deg", "per", "in", "x", "%")
)

amounts = lru_cache(maxsize=2**16, typed=True)(MASS.amounts)


def is_unit(cell: str) -> bool:
    """Such as "(kg)" or "t·m/cm"."""
    words = re.findall(r"[^\s()\[\]/.·*-]+", plain(cell))
    known = (word in MASS.words or word in LENGTH.words or word in _OTHER_UNITS for word in words)
    return bool(words) and all(known)


def with_unit(cell: str, unit: str) -> str:
    """A number that a workbook stored stays one."""
    text = f"{cell} {unit}"
    return Stored(text) if isinstance(cell, Stored) else text
