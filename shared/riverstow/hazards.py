"""Classes of dangerous goods, and the IMDG table of how far apart they must be."""

import re
from functools import cache

from riverstow.cargo import Box

SPACE_APART, HOLD_APART, BAYS_APART = 2, 3, 4
"""The table's entries that ask for anything: a space; also a bulkhead; a bulkhead and four 20 ft bays."""

# IMDG table 7.2.4, as 49 CFR 176.83 gives it. Class 1 against class 1 is taken as a space apart.
_TABLE = {
    "1.1": "22242244444424240",
    "1.3": "22242243344424220",
    "1.4": "22221122222204220",
    "2.1": "44200021222204210",
    "2.2": "22100010100102100",
    "2.3": "22100020200202100",
    "3": "44221200222203200",
    "4.1": "43210000101203210",
    "4.2": "43221221012213210",
    "4.3": "44220020102202210",
    "5.1": "44220021220213120",
    "5.2": "44221222222013220",
    "6.1": "22000000101101000",
    "6.2": "44442233323310330",
    "7": "22221122221203020",
    "8": "42210001112203200",
    "9": "00000000000000000",
}
_COLUMN = {name: index for index, name in enumerate(_TABLE)}
_STANDS_FOR = {
    "1": ("1.1",),
    "1.2": ("1.1",),
    "1.5": ("1.1",),
    "1.6": ("1.3",),
    "2": ("2.1", "2.2", "2.3"),
    "4": ("4.1", "4.2", "4.3"),
    "5": ("5.1", "5.2"),
    "6": ("6.1", "6.2"),
}
UNKNOWN = "unknown"
_CLASS = re.compile(
    r"(?:class|klasse|classe|imdg|imo|adn|adr)?\s*([1-9](?:\.[1-6])?)(?:\.?0|[a-s])?类?", re.I
)

Classes = frozenset[str]


def classes_of(box: Box) -> Classes:
    """The table's rows that apply to a box; none if it is not dangerous.

    A bare 2, 4, 5 or 6 stands for all its divisions. A class that is missing or not understood is UNKNOWN.
    """
    return _classes(box.imdg_class) if box.is_dangerous else frozenset()


@cache
def _classes(text: str | None) -> Classes:
    # "5,1" is class 5.1 with a decimal comma, where "3,8" is two classes.
    text = re.sub(r"(?<![\d.])([12456]),([12])(?![\d.])", r"\1.\2", text or "")
    found: set[str] = set()
    for part in filter(None, map(str.strip, re.split(r"[,;/+&()，、]|(?<=\d)\s+(?=\d)", text))):
        name = match[1] if (match := _CLASS.fullmatch(part)) else UNKNOWN
        found.update(_STANDS_FOR.get(name) or [name if name in _TABLE else UNKNOWN])
    return frozenset(found or [UNKNOWN])


@cache
def table_entry(one: Classes, other: Classes) -> int:
    """The strictest entry for two boxes. A box of unknown class is a space apart from any dangerous box."""
    return max(
        (
            SPACE_APART if UNKNOWN in (own, others) else int(_TABLE[own][_COLUMN[others]])
            for own in one
            for others in other
        ),
        default=0,
    )
