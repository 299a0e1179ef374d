"""Size and type codes: ISO 6346 old and new, and the trade's spellings."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from riverstow.errors import InputError
from riverstow.spelling import fold, plain, quoted, unaccented
from riverstow.tables.numbers import whole_number


class Size(NamedTuple):
    """What a code says of a box. A code such as "HC" leaves the length open, and "40" the height."""

    length_ft: int | None = None
    high_cube: bool = False
    reefer_type: bool = False
    switched_off: bool = False
    out_of_gauge: bool = False
    iso_code: str | None = None
    kind: str | None = None
    """ISO's type code for a tank, a flat or the like, where the code is one of the trade's spellings."""
    gives_height: bool = False

    def with_height(self, *, high: bool) -> "Size":
        """With what another cell says. It cannot lower a box whose code gives its height."""
        return self._replace(high_cube=high or (self.high_cube and self.gives_height), gives_height=True)

    def spelt_in_iso(self) -> str | None:
        """None for a length that ISO 6346 has no code for."""
        length = _LENGTH_CODES.get(self.length_ft or 0)
        kind = self.kind or ("R1" if self.reefer_type else "G1")
        return length and f"{length}{5 if self.high_cube else 2}{kind}"

    def cargo_fields(self, *, running: bool) -> dict[str, Any]:
        """A dry box and a running reefer need no code to be known for what they are."""
        needs_code = self.kind or (self.reefer_type and not running)
        return {
            "length_ft": self.length_ft,
            "high_cube": self.high_cube,
            "reefer": running,
            "iso_code": self.iso_code or (self.spelt_in_iso() if needs_code else None),
        }


NO_SIZE = "9999"

_ISO_LENGTHS = {"1": 10, "2": 20, "3": 30, "4": 40, "5": 45, "9": 45, "a": 23, "b": 24, "c": 24, "d": 24}
_ISO_LENGTHS |= {"e": 26, "f": 27, "g": 41, "h": 43, "k": 45, "l": 45, "m": 48, "n": 49, "p": 53}
_LENGTH_CODES = {10: "1", 20: "2", 30: "3", 40: "4", 45: "L", 48: "M", 53: "P"}
_TYPE_LETTERS = "[abghknprstuvw]"
_SIZE_CODE = "[1-59a-hk-np][0-689c-flmnp]"
_USUAL_SIZE_CODES = ("22", "25", "42", "43", "l5", "l2")
_GROUPS = "vh|b[uk]|sn|r[cest]|u[pt]|p[lfcst]|t[ndg]|kl|n[hnp]|w[rs]|as"
"""ISO's type groups, but for those that the trade also writes after a length."""
_OLD_ISO = re.compile(r"[12349][0-9]{3}")
_NEW_ISO = re.compile(rf"{_SIZE_CODE}(?:{_TYPE_LETTERS}[0-9]|[bghknprstuv][abdgjmvwxy]|{_GROUPS}|gp|hr|hi)")
# After 45, these may follow ISO's code for a 40 ft high cube or the trade's length.
_EITHER_LENGTH = re.compile("45(?:gp|ot|rf|fr|fl|tk)")
_TRADE = re.compile(r"(10|20|30|40|45|48|53)(?:feet|foot|ft|voet|fuss|pieds|英尺|尺|呎)?(.*)")
_FOOT_MARK = re.compile("['’′´`]")
_ONLY_A_LENGTH = re.compile(_TRADE.pattern.removesuffix("(.*)") + "0?")
_HEIGHT_IN_FEET = re.compile(r"([89])(?:ft)?6(?:in)?$")

_HIGH_CUBE = ("96", "95", "906", "2896", "289", "290", "29", "2900", "hc", "hq", "high", "h")
_NO_HIGH_CUBE = (
    "",
    "8",
    "80",
    "86",
    "85",
    "806",
    "2591",
    "259",
    "260",
    "26",
    "2600",
    "2438",
    "std",
    "standard",
)

_HIGH, _REEFER = Size(high_cube=True), Size(reefer_type=True)
_HIGH_REEFER = Size(high_cube=True, reefer_type=True)
_TYPES = {
    word: size
    for size, words in (
        (Size(), "gp dv dc dry dryvan dryfreight st std sd standard general generalpurpose box van ft ht gh"),
        (Size(), "standaard droog trocken sec 普箱 普柜 普通箱 干货箱 干箱 平柜 标准箱"),
        (Size(kind="T0"), "tk tn td tg tank isotank citerne 罐箱 罐式箱"),
        (Size(kind="U1"), "ot ut up opentop toitouvert 开顶箱 开顶柜"),
        (Size(kind="P1"), "fr fl flat flatrack pf pc 框架箱 框架柜"),
        (Size(kind="P0"), "pl platform plateforme plattform"),
        (Size(kind="B0"), "bu bk bulk schuttgut vrac 散货箱"),
        (Size(kind="V0"), "vh ventilated"),
        (_HIGH, "hc hq h hi high highcube hicube dh hdv hcdv dvhc dchc dryhc hcdry"),
        (_HIGH, "pw hw hcpw pwhc 高箱 高柜 超高箱"),
        (Size(high_cube=True, kind="U1"), "hcot othc oh"),
        (Size(high_cube=True, kind="P1"), "hcfr fh"),
        (_REEFER, "rf re rt rc r ref reef reefer refrigerated 冷藏 冷藏箱 冷箱 冷柜 冻柜 冷冻箱"),
        (_REEFER, "koel kuhl kuehl frigo frigorifique"),
        (_HIGH_REEFER, "rh hr rq hcrf rfhc hqrf rfhq hrf hcr rhc hcreefer reeferhc highcubereefer"),
        (_HIGH_REEFER, "reeferhighcube 冷高 高冷 冷藏高箱 冷冻高箱"),
        (Size(reefer_type=True, switched_off=True), "nor 冷代干"),
        (Size(out_of_gauge=True), "oog 超限箱"),
        (Size(out_of_gauge=True, kind="P1"), "froog"),
        (Size(out_of_gauge=True, kind="U1"), "otoog"),
    )
    for word in words.split()
}


def size_of(cells: Sequence[str], size_codes: Mapping[str, str]) -> Size:
    """What the size and type cells of one row say together. `size_codes` has folded keys."""
    written = [cell for cell in cells if cell]
    if not written:
        raise InputError("the size is missing. Give a code such as 22G1, 45G1 or 40HC.")
    if whole := size_codes.get(fold("".join(written))):
        written = [whole]
    return _combined(tuple(size_codes.get(fold(cell), cell) for cell in written), trusted=bool(whole))


@lru_cache(maxsize=4096)
def is_size(text: str) -> bool:
    return _parsed(text) is not None or is_either_length(text)


def is_either_length(text: str) -> bool:
    """Such as 45GP. With a foot mark, 45 can only be the length."""
    return _EITHER_LENGTH.fullmatch(fold(text)) is not None and not _FOOT_MARK.search(text)


def part_of_size(text: str) -> Size | None:
    """What one cell says, which may be a length alone or a type alone. None if it is not known."""
    return _parsed(text)


def is_only_a_length(text: str) -> bool:
    return _ONLY_A_LENGTH.fullmatch(fold(text)) is not None


def is_height(text: str) -> bool:
    """Whether it is plainly the height of a box, as 8 or "H" is not."""
    return len(key := _height(text)) > 1 and key.isdigit() and key in _HIGH_CUBE + _NO_HIGH_CUBE


def _height(text: str) -> str:
    return re.sub(r"(ft|in|mm|cm|m)", "", fold(text))


def is_high(text: str) -> bool:
    """Whether a height, in feet and inches, metres or millimetres, is that of a high cube."""
    key = _height(text)
    if key in _HIGH_CUBE or key in _NO_HIGH_CUBE:
        return key in _HIGH_CUBE
    raise InputError(f"{quoted(text)} is not a box height. Write 8'6 or 9'6.")


@lru_cache(maxsize=4096)
def _combined(cells: tuple[str, ...], trusted: bool) -> Size:
    shown = quoted(" ".join(cells))
    joined = "".join(sorted(map(fold, cells), key=lambda key: not key[:1].isdigit()))
    if len(cells) == 1 and is_either_length(cells[0]) and not trusted:
        code, kind = joined.upper(), (_TYPES[joined[2:]]._replace(length_ft=45).spelt_in_iso() or "")[2:]
        raise InputError(
            f"{shown} is a 40 ft high cube in ISO's codes but a 45 ft box in the trade. "
            f"Say which: --size-code {code}=45{kind} or --size-code {code}=L5{kind}."
        )
    if any(is_only_a_length(cell) and fold(cell)[:2] == "40" for cell in cells):
        cells = tuple(f"40 {fold(cell)[2:]} 9'6" if is_either_length(cell) else cell for cell in cells)
    # "45" and "G1" in two columns are the halves of an ISO code, but "45" and "GP" are a length and a type.
    halves = len(cells) == 2 and len(joined) == 4 and joined[2] not in "123456789" and joined[3].isdigit()
    if halves and (size := _iso(joined)):
        return size
    parts = [_parsed(cell) for cell in cells]
    known = [part for part in parts if part is not None]
    unknown = next((cell for cell, part in zip(cells, parts, strict=True) if part is None), "")
    lengths = sorted({part.length_ft for part in known if part.length_ft})
    if len(known) == len(parts) and not lengths:
        raise InputError(f"{shown} gives no length. Write it as 20 or 40, or as in 20GP or 40HC.")
    if len(known) < len(parts) and not any(part.iso_code for part in known):
        raise InputError(
            f"{shown} is not a known size and type. Write the box's ISO 6346 code, "
            f"or put that code in --size-code {quoted(unknown + '=CODE')}."
        )
    if len(lengths) > 1:
        raise InputError(f"{shown} says both {lengths[0]} ft and {lengths[1]} ft. Correct one.")
    high = any(part.high_cube for part in known)
    gives_height = high or any(part.gives_height for part in known)
    return Size(
        lengths[0],
        # A 40 ft reefer that travels dry, and a 45 ft box, are high cubes unless a code says otherwise.
        high or (not gives_height and (joined == "40nor" or lengths[0] == 45)),
        any(part.reefer_type for part in known),
        any(part.switched_off for part in known),
        any(part.out_of_gauge for part in known),
        next((part.iso_code for part in known if part.iso_code), None),
        next((part.kind for part in known if part.kind), None),
        gives_height,
    )


@lru_cache(maxsize=4096)
def _parsed(text: str) -> Size | None:
    key = unaccented(fold(text))
    if re.fullmatch(r"[-+]?[0-9]+(?:[.,][0-9]*)?(?:e[-+][0-9]+)?", plain(text)):
        number = whole_number(text)
        if number is None or number < 0:
            return None
        key = str(number)
    trade = _TRADE.fullmatch(key)
    # 45RT and 48PC are ISO's 40 ft boxes, whereas 40RT, 45'RT and 45HR are the trade's spellings.
    is_iso_group = re.fullmatch(f"4[58](?:{_GROUPS})", key) and not _FOOT_MARK.search(text)
    if trade and not is_iso_group and (kind := _type(trade[2])) is not None:
        return kind._replace(length_ft=int(trade[1]))
    if size := _iso(key):
        return size
    if key in _USUAL_SIZE_CODES:
        return Size(_ISO_LENGTHS[key[0]], key[1] == "5", gives_height=True)
    if key[:2] in _USUAL_SIZE_CODES and len(key) == 4 and (kind := _TYPES.get(key[2:])):
        return kind._replace(
            length_ft=_ISO_LENGTHS[key[0]], high_cube=kind.high_cube or key[1] == "5", gives_height=True
        )
    if (turned := re.fullmatch(r"([a-z]+)(20|40|45)", key)) and turned[1] in _TYPES:
        return _TYPES[turned[1]]._replace(length_ft=int(turned[2]))
    if re.fullmatch(rf"{_TYPE_LETTERS}[0-9]", key):
        return Size(reefer_type=key[0] == "r", kind=None if key[0] in "gr" else key.upper())
    return _type(key) if key else None


def _type(key: str) -> Size | None:
    """A type, with or without a height: "hc", "dry96"."""
    height = _HEIGHT_IN_FEET.search(key)
    word = key[: height.start()] if height else key
    word = word.removesuffix("container").removeprefix("conteneur")
    kind = (_TYPES.get(word) or _two_words(word)) if word else Size()
    if kind is None or not height:
        return kind
    return kind._replace(high_cube=kind.high_cube or height[1] == "9", gives_height=True)


def _two_words(key: str) -> Size | None:
    """Such as "high cube dry"."""
    for cut in range(2, min(len(key) - 1, 20)):
        if (one := _TYPES.get(key[:cut])) and (other := _TYPES.get(key[cut:])):
            return Size._make(mine or its for mine, its in zip(one, other, strict=True))
    return None


def _iso(key: str) -> Size | None:
    if _OLD_ISO.fullmatch(key) and key != NO_SIZE:
        return Size(_ISO_LENGTHS[key[0]], key[1] in "45", key[2] == "3", iso_code=key, gives_height=True)
    if _NEW_ISO.fullmatch(key):
        # Height codes 6, F and P stand for more than a high cube's 9 ft 6 in.
        high, too_high = key[1] in "456defmnp", key[1] in "6fp"
        size = Size(_ISO_LENGTHS[key[0]], high, key[2] == "r", iso_code=key.upper(), gives_height=True)
        return size._replace(out_of_gauge=too_high)
    return None
