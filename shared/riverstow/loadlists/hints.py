"""What a piece of free text seems to say of a box: a hazard, a size, a weight, a temperature and the like.

A hint is never planned for. It is held against the box that was read, and shown if the box lacks it.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from riverstow.cargo import Cargo
from riverstow.loadlists.overhangs import overhangs_within
from riverstow.loadlists.sizes import Size, part_of_size
from riverstow.loadlists.temperatures import celsius
from riverstow.loadlists.weights import SAME_KG, USUAL_KG
from riverstow.spelling import plain, unaccented
from riverstow.tables.units import MASS

_LONGEST_TEXT = 2000


def _words(latin: str, other: str) -> str:
    """Chinese sets no space between words, nor between itself and a Latin one."""
    return rf"(?<![a-z])(?:{latin})(?![a-z])|{other}"


_HAZARD = (
    r"dgs?|imdg|imo(?!\W{0,5}(?:n[or]\w*\W*)?[0-9]{7})|ad[nr]|haz(?:ard\w*|mat)?|danger\w*|gevaar\w*|gefahr\w*"
    r"|peligros\w*|pericolos\w*|perigos\w*|niebezpiecz\w*"
)
_SUBSTANCE = (
    r"(?:in)?flammable|corrosi\w+|toxi(?:c|que)|poison\w*|explosi\w+|radioa[ck]ti\w+|oxidi[sz]\w+|lithium"
    r"|marine pollutant|brandbaar|ontvlambaar|bijtend|giftig|entzundlich|entzundbar|atzend"
)
_COLD = r"reefers?|refrigerat\w+|frozen|chilled|plug(?:ged)? in|koel\w*|diepvries|(?:tief)?kue?hl\w*|frigo\w*"
_SIDES = "height|high|hoogte|hoog|hohe|hoch|hauteur|haut|高|width|wide|breedte|breed|breite?|largeur|宽"
_BEYOND_A_BOX = (
    r"(?<![0-9.,])(?:(?:2[.,][5-9]|[3-9][.,]?)[0-9]* ?m|(?:2[5-9]"
    r"|[3-9][0-9])[0-9](?: ?cm|0 ?mm))(?![a-z])"
)
_DENIAL = re.compile(
    rf"(?<![a-z])(?:no[nt]?|geen|niet|kein\w?|nicht|pas de"
    rf"|sans)[ -]?(?:operating )?(?:{_HAZARD}|{_SUBSTANCE}|{_COLD}|oog)"
    rf"(?: goods| cargo| stoffen)?(?![a-z])|(?:{_HAZARD}|{_COLD}|oog)(?: goods)? ?[:=] ?(?:0"
    rf"|no?|none|nil|nee|nein|non)\b"
    r"|[非无]危险?品?"
)
_PATTERNS = {
    "un_number": r"(?<![a-z])(?:un|onu|vn|undg|оон)[ .:#-]{0,3}(?:n[or°]|number|nummer|编号|号)?[ .:#-]{0,3}"
    r"([0-9]{4})(?![0-9])",
    "imdg_class": r"(?<![a-z])(?:class|klasse|classe|clase|klasa|[ck]l|imo|imdg|ad[nr]|dg|класс)\W{0,3}"
    r"([1-9](?:[.,][1-6])?)(?![0-9])|([1-9](?:\.[1-6])?) ?类",
    "dangerous": _words(f"{_HAZARD}|{_SUBSTANCE}", "危|易燃|腐蚀|有毒|爆炸|опасн"),
    "out_of_gauge": _words(
        r"oog|out[ -]of[ -]gauge|over[ -]?(?:height|width|length|hoogte|breedte|lengte|sized?|maat|hang)"
        r"|o/?[hwl](?=\W{0,2}[0-9])|ue?ber(?:hoe?he|breite|lae?nge|mass)|hors gabarit|sur(?:hauteur|largeur)",
        "超[限高宽长]",
    )
    + rf"|(?:{_SIDES})\W{{0,3}}{_BEYOND_A_BOX}|{_BEYOND_A_BOX} ?(?:{_SIDES})"
    r"|[0-9]{3}(?: ?[x×*] ?[0-9]{3,4}){2}"
    r"|[0-9][.,][0-9]+ ?m?(?: ?[x×*] ?[0-9][.,][0-9]+ ?m?){2}",
    "temperature": r"(?<![0-9.,])([-+−–]?[0-9]{1,3}(?:[.,][0-9])?) ?(?:[°º] ?|deg\w*\.? ?"
    r"|grad\w* ?|度)([cf](?![a-z]))?"
    r"|(?<![\w-])(?<![0-9]:[0-9]{2} )([-+−–][0-9]{1,2}(?:[.,][0-9])?) ?([cf])?(?![\w.,:/-]"
    r"| [(0-9]| ?[cm]?m\b| ?%)"
    r"|(?:temp\w*|set ?point|温度)\W{0,3}?([-+]?[0-9]{1,2}(?:[.,][0-9])?)(?![0-9]) ?([cf])?"
    r"|(?:minus |零下)([0-9]{1,2})",
    "reefer": _words(_COLD, "冷[藏冻箱]|插电"),
    "top_only": _words(
        r"top[ -](?:only|stow\w*|tier)|on top|not? over-?stow\w*|(?:do )?no[nt][ -]stack\w*|nothing on top"
        r"|bovenop|niet stapel\w*|nicht (?:uber)?stapel\w*|nur oben|oberste lage|non gerbable|ne pas gerber",
        "顶层|勿压",
    ),
    "cancelled": _words(
        r"cancel\w*|(?:ge)?annul\w*|storn\w*|do not load|niet laden|nicht laden|ne pas charger|shut[ -]?out"
        r"|no[ -]show|on hold|rolled",
        "取消|退关|甩[柜箱]",
    ),
    "weight": r"(?<![\w.,])([0-9]{1,2}[ '][0-9]{3}|[0-9][0-9.,]{0,9}) ?"
    r"(kgs?|kilos?|t|tons?|tonnes?|tonnen|lbs?|吨"
    r"|公斤)(?![a-z0-9])",
    "type": r"(?<![\w.,/-])((?:[24]0|45) ?(?:'|ft|feet|foot|voet|fuss|pieds|尺) ?(?:h[cq]|r[fh])?"
    r"|(?:[24]0|45) ?(?:h[cq]|r[fh]|gp|dv|ot|fr|tk)|(?:22|25|42|45|l5)[gprtu][0-9]"
    r"|high[ -]?cube|h[cq]|9'6)(?!\w)",
}
_FINDERS = {field: re.compile(pattern) for field, pattern in _PATTERNS.items()}
# A number alone, a date, or a reference such as a container number: most cells, and never a hint.
_SAYS_NOTHING = re.compile(r"[0-9][0-9.,:/ -]*|(?!UNDG|ONU)[A-Z]{3,4}[ -]?[0-9]{5}[0-9 -]*")


class Hint(NamedTuple):
    field: str
    """The field of a load list that would hold it."""
    value: Any = None

    def fits(self, box: Cargo) -> bool:
        """Whether the box, as it was read, already has this fact."""
        match self:
            case Hint("un_number", number):
                return number in (box.un_number or "")
            case Hint("imdg_class", name):
                return any(one.strip().startswith(name) for one in (box.imdg_class or "").split(","))
            case Hint("dangerous"):
                return box.is_dangerous
            case Hint("out_of_gauge", overhang):
                is_within = overhang is None or (
                    not overhang.aside and overhang.above_mm <= box.over_height_mm
                )
                return box.out_of_gauge and (is_within or box.over_height_m is None)
            case Hint("temperature", degrees):
                return box.temperature_c is not None and box.temperature_c == degrees
            case Hint("reefer"):
                return box.reefer or (part_of_size(box.iso_code or "") or Size()).reefer_type
            case Hint("top_only"):
                return box.bears_nothing
            case Hint("weight", weights):
                return any(abs(kg - own) <= SAME_KG for kg in weights for own in (box.kg, box.kg * box.count))
            case Hint("type", size):
                is_cold = not size.reefer_type or Hint("reefer").fits(box)
                return size.length_ft in (None, box.length_ft) and size.high_cube <= box.high_cube and is_cold
        return False


@lru_cache(maxsize=2**14)
def hints_in(text: str) -> tuple[Hint, ...]:
    """The gravest first. What the text denies, as in "non-hazardous", is no hint."""
    if _SAYS_NOTHING.fullmatch(text):
        return ()
    return tuple(
        dict.fromkeys(
            hint
            for start in range(0, len(text), _LONGEST_TEXT)
            for hint in _hints(
                _DENIAL.sub(" ", unaccented(plain(text[max(0, start - 50) : start + _LONGEST_TEXT])))
            )
        )
    )


def _hints(text: str) -> Iterator[Hint]:
    for field, finder in _FINDERS.items():
        for found in finder.finditer(text):
            parts = [part for part in found.groups() if part]
            if field == "weight":
                yield from _weight(" ".join(parts))
            elif field == "type":
                yield from [Hint(field, size)] if (size := part_of_size(parts[0])) else []
            elif field == "temperature":
                yield Hint(
                    field,
                    celsius("-" * found[0].startswith(("minus", "零下")) + parts[0], "".join(parts[1:])),
                )
            elif field == "out_of_gauge":
                yield Hint(field, overhangs_within(text))
                break
            else:
                yield Hint(field, parts[0].replace(",", ".") if parts else None)


def _weight(text: str) -> Iterator[Hint]:
    """Only what a whole box could weigh: not "25 kg bags"."""
    numbers, unit = MASS.amounts(text)
    weights = {int(number * MASS.sizes.get(unit or "", Decimal(0))) for number in numbers.values()}
    if usual := frozenset(kg for kg in weights if kg in USUAL_KG):
        yield Hint("weight", usual)
