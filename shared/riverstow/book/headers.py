"""What the headers and titles of a ship's table say: each column's field, and where LCB is measured from."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from riverstow.cargo import HIGH_CUBE_HEIGHT_MM, STANDARD_HEIGHT_MM
from riverstow.errors import InputError
from riverstow.loadlists.tabular.headers import header_words
from riverstow.spelling import plain, quoted, unaccented
from riverstow.tables.units import LENGTH, is_unit

LABELS = {
    "displacement_t": "displacement",
    "draught_m": "draught",
    "km_m": "KM",
    "lcb_m": "LCB",
    "lcf_m": "LCF",
    "mct_tm_per_cm": "moment to change trim",
    "kg_m": "permissible KG",
    "up_to_m": "height of the stow",
}

_LEAD = (
    r"(?:(?:mean|moulded|molded|extreme|total|transverse|trans|max\w*|permissible|allow\w*|limit\w*|gem\w*"
    r"|mittl\w*|zul\w*|toel\w*|toegestane|hochst\w*|grenz\w*|fw|sw) )*"
)
_TIERS = r"tiers?|high|layers?|lagen?|laag|lagig|hoog|couches?|plans?|层"
# By field, what a header begins with, and what makes it another figure after all.
_HEADERS = {
    "displacement_t": (
        r"(?:displ\w*|disp|depl\w*|(?:water)?verpl\w*|(?:wasser)?verdr\w*|despla\w*|disloca\w*|δ)\b|总?排水量",
        r"\bvol|\bm ?3\b|cbm",
    ),
    "draught_m": (
        r"(?:draughts?|drafts?|diepg\w*|tiefg\w*|tirant d eau|enfoncement|calado|immersione)\b"
        r"|(?:t|d|tm)(?: (?:in )?[cdm]?m)?$|(?:平均|型)?吃水",
        r"\b(?:fwd|forward|fore|aft|[af]p|voor|achter|vorne?|hinten|air)\b",
    ),
    "km_m": (r"(?:k ?m ?[tb]?|mk|tkm|metacent\w*|metazent\w*)\b|横稳心", r"\bl\b|longi|radius"),
    "lcb_m": (r"(?:l ?c ?b|xb|xc|long\w* cent\w* of buoyancy|drukkingspunt)\b|浮心纵", "$^"),
    "lcf_m": (r"(?:l ?c ?f|xf|lca|(?:long\w* )?cent\w* of flo\w*tion)\b|漂心", "$^"),
    "mct_tm_per_cm": (
        r"(?:mct|mtc|etm|mt ?1|mctc)(?: ?1 ?cm|c| ?1)?\b|moment to (?:\w+ )?trim|(?:einheits"
        r"|eenheids)?trimm?moment"
        r"|每厘米纵倾力矩",
        "$^",
    ),
    "kg_m": (r"(?:kg|vcg|zg)(?:max|zul)?\b|(?:许用|极限|最大)?重心高度?", r"actual|werkelijk|vorh"),
    "up_to_m": (
        r"(?:up to|(?:stack|stow|cargo|container) height|height|(?:stapel|lading)?hoogte|(?:stapel)?hoe?he"
        rf"|hauteur|{_TIERS})\b|堆高",
        "[0-9]",
    ),
}
_FORWARD = (
    r"forward|fwd|forw|fore|bow|ahead|vor(?:ne?|aus)?|bug|voor(?:uit)?|boeg|avant|proa|prua|[舯船]?前|艏"
)
_AFT = r"aft|abaft|astern|stern|hint(?:en|er)|achter(?:n|uit|aus)?|heck|arriere|pop+a|[舯船]?后|艉"
_PLUS, _MINUS = (
    r"positi(?:v[eoa]?|ef|eve|f)s?|pos|plus|\+ ?ve|\+|为?正",
    r"negati\w+|neg|minus|- ?ve|(?<![\w)])-(?! ?[0-9])|为?负",
)
_SIGN_OR_SIDE = re.compile(
    rf"(?<![a-z])(?:(?P<forward>{_FORWARD})|(?P<aft>{_AFT})|(?P<minus>{_MINUS}))(?![a-z])|(?P<plus>{_PLUS})(?![a-z])"
)
_ANOTHER_DATUM = re.compile(
    r"\b(?:[af] ?pp?|perp\w*|[av] ?l ?l|h ?l|loodlijn|\w*lot|ppa[rv]|transom|spiegel|(?:frame"
    r"|fr|spant|spt|ord) 0"
    r"|(?:from|van(?:af)?|vom|von|ab) (?:the |het |de )?(?:stern|bow|aft|heck|bug|hinten"
    r"|achter\w*))\b|[尾艉首艏]垂线"
)
_OF_THE_CENTRES = re.compile(
    r"\b(?:lc[bf]|x[bf]?|longitudinal\w*|midships?|amidsh\w*|hauptspant|midscheeps)\b|纵|舯"
)


@lru_cache(maxsize=4096)
def field_of(header: str) -> str | None:
    if len(header) > 120:
        return None
    # The capitals of KMt and MTc part no words. A header in two languages may give the known one second.
    text = header.replace("∆", "δ").lower()
    whole, *parts = map(header_words, (text, *re.split(r" / |[(\u3400-\u9fff]+", text)[1:]))
    for words in (whole, *(part for part in parts if len(part) > 1 and not is_unit(part))):
        for field, (start, unless) in _HEADERS.items():
            if re.match(f"{_LEAD}(?:{start})", words):
                return None if re.search(unless, whole) else field
    return None


@lru_cache(maxsize=4096)
def stow_height_m(header: str) -> Decimal | None:
    """From "up to 5.2 m", "3 tiers" or "2 / 9'6". Tiers are 8 ft 6 in unless they are called high cubes."""
    text = unaccented(plain(header[:120])).replace(",", ".")
    text, high_cubes = re.subn(
        r"9 ?(?:['’′\"]|ft) ?6\"?|(?<![a-z])h[cq]\b|high ?cubes?|高箱", " tiers ", text
    )
    text = re.sub(r"8 ?(?:['’′\"]|ft) ?6\"?", " tiers ", text)
    numbers = re.findall(r"(?<![0-9.])([0-9]{1,5}(?:\.[0-9]{1,3})?) ?([cm]?m(?![a-z]))?", text)
    measured = [Decimal(number) * LENGTH.sizes[unit] for number, unit in numbers if unit]
    if len(measured) == 1 or len(numbers) != 1:
        return measured[0] if len(measured) == 1 and 2 <= measured[0] <= 60 else None
    number = Decimal(numbers[0][0])
    if re.search(_TIERS, text):
        tier_mm = HIGH_CUBE_HEIGHT_MM if high_cubes else STANDARD_HEIGHT_MM
        return Decimal(int(number * tier_mm)) / 1000 if 1 <= number <= 20 else None
    # A whole number alone may count tiers or metres.
    return number if 2 <= number <= 60 and "." in numbers[0][0] else None


def forward_sign(header: str, captions: Iterable[str]) -> int:
    """1 if a column of LCB or LCF counts forward of midships, -1 if aft. Raises InputError if in doubt."""
    signs = set()
    for text in (header, *(_on_the_centres(one, header) for one in captions)):
        if _ANOTHER_DATUM.search(re.sub(r"length between perp\w*", "", header_words(text[:400].lower()))):
            raise InputError(
                f"{quoted(text)} does not measure from midships. Give the table's own figure for midships as "
                '"midships_m", and "positive": "forward" or "aft".'
            )
        signs |= _signs(text)
    if len(signs) > 1 or 0 in signs:
        raise InputError(
            f"it is not plain whether {quoted(header)} counts forward or aft of midships. "
            'Say which with "positive": "forward" or "aft".'
        )
    return signs.pop() if signs else 1


def _on_the_centres(caption: str, header: str) -> str:
    """Its clauses that name this column, or that name no other figure and speak of lengths or of a sign."""
    own, kept, is_of_another = (field_of(header) or "lc[bf]_").partition("_")[0], [], False
    for clause in re.split(r"[;；。]|\. ", caption[:400]):
        words = header_words(clause.lower())
        found = {one.lastgroup for one in _SIGN_OR_SIDE.finditer(unaccented(plain(clause)))}
        if re.search(rf"\b{own}\b", words):
            kept.append(clause)
            is_of_another = False
        elif re.search(r"\b(?:trim\w*|lc[bfg])\b", words):
            is_of_another = True  # A sign in the next clause is this figure's too.
        elif not re.search(r"\b(?:draught|draft|diepgang|tiefgang|tirant)", words):
            has_sign = found & {"plus", "minus"} and found & {"forward", "aft"}
            kept += [clause] if _OF_THE_CENTRES.search(words) or (has_sign and not is_of_another) else []
    return ";".join(kept)


def is_about(caption: str, field: str) -> bool:
    """Whether a caption such as "Draughts in cm" names this field, or no field at all."""
    named = {field_of(word) for word in header_words(caption[:400].lower()).split() if not is_unit(word)}
    return field in named or named <= {None}


def _signs(text: str) -> set[int]:
    """Signs and sides pair off in order, as in "+ aft, - fwd". A side alone is positive. 0 is doubt."""
    text = re.sub(r"(?<=[a-z0-9]) - (?=[a-z])", " ", unaccented(plain(text[:400])))
    found = [one.lastgroup for one in _SIGN_OR_SIDE.finditer(text)]
    sides = [1 if one == "forward" else -1 for one in found if one in ("forward", "aft")]
    signs = [1 if one == "plus" else -1 for one in found if one in ("plus", "minus")] or [1] * len(sides)
    if len(set(sides)) == len(set(signs)) == 1:
        return {sides[0] * signs[0]}
    return {side * sign for side, sign in zip(sides, signs, strict=True)} if len(sides) == len(signs) else {0}
