"""What a column that is not read seems to hold, by its header or by the shape of all its cells."""

import re
from collections.abc import Iterator, Sequence

from riverstow.cargo import Cargo
from riverstow.loadlists.hints import Hint
from riverstow.loadlists.overhangs import MM_IN, measure_in, overhang_in
from riverstow.loadlists.sizes import is_height
from riverstow.loadlists.tabular import flags
from riverstow.loadlists.tabular.headers import header_words
from riverstow.loadlists.tabular.not_to_load import is_cancelled, is_move
from riverstow.loadlists.weights import HEAVIEST_EMPTY_KG, SAME_KG
from riverstow.spelling import plain
from riverstow.tables.layout import is_figure
from riverstow.tables.numbers import whole_number
from riverstow.tables.units import MASS

Suspicion = tuple[str, list[int]]
"""A field, and the indices of the cells that suggest it."""

OF_DANGEROUS_GOODS = re.compile(
    r"flash|flamm?punkt|vlampunt|\bems\b|\bpsn\b|shipping name|tunnel|packing gr|闪点"
    r"|\b(?:dg|imdg|imo|ad[nr]) (?:net |gross )?(?:weight|qty|quantity|gewicht|menge)"
)
"""Headers of details that only a dangerous box has, and that a plan does not need."""

_TELLING_HEADERS = {
    "un_number": r"\b(?:un|undg|onu|vn|unno|unnr)\b|联合国|оон",
    "imdg_class": r"\b(?:imdg|imo|dg|ad[nr]|haz\w*|danger) ?(?:cl|kl)",
    "dangerous": r"haz|danger|dng|imdg|\b(?:imo|dgs?|ad[nr])\b|gevaar|gevaren|gefahr|risk"
    r"|risque|peligr|pericol"
    r"|perigo|niebezp|опасн|危",
    "over_height": r"(?:over|ov|ue?ber|extra|excess|oog) ?(?:height|hoog|hoe?he)|超高",
    "out_of_gauge": r"\boog|gauge|gabarit|depass"
    r"|overhang|uitste|(?:over|ue?ber) ?(?:[wl][ie]|br|la|dim|si|ma|st)|超",
    "temperature": r"temp(?!l|or)|tmp|cool|celsius|темпер|温",
    "reefer": r"reef|refrig|koel|kue?hl|frigo|plug|power|stroo?m|electr|冷|电",
    "top_only": r"\btop\b|stack?able|stapel|gerb",
    "empty": r"empty|\bleeg|\bleer|\bvide|空",
    "cancelled": r"cancel|annul|storn|shut ?out|取消|退关",
    "tare": r"\btar+[ae]|皮重",
    "weight": r"weigh|\bwg?t\b|vgm|gewicht|poids|\bpeso|\bwaga|\bmass|\b(?:kgs?|lbs|tonnes|tons)\b|вес|重",
    "must_load": r"\bmust\b",
}
_ABOVE = re.compile(r"height|hgt|top|hoog|hoe?he|haut|高")
_ASIDE = re.compile(r"width|length|left|right|front|back|rear|breed|breit|links|rechts|larg|[宽长左右前后]")
_CLASSES = re.compile(r"(?:(?:1[.,][1-6][a-s]?|[24][.,][1-3]|[56][.,][12]|[1-9])(?:[ ,;/+()]+|$))+")
_DIVISION = re.compile(r"1[.,][1-6][a-s]?|[24][.,][1-3]|[56][.,][12]")
_UN_NUMBERS = re.compile(r"(?:(?:[0-2][0-9]|3[0-5])[0-9]{2}(?:\W+|$))+")
_NOT_A_COUNT = re.compile(r"teu|line|item|turn|bay|row|tier|贝|width|height|length|\bpos|prio|day|^$")


def suspicions(header: str, cells: Sequence[str], boxes: Sequence[Cargo]) -> Iterator[Suspicion]:
    """`cells` and `boxes` go row by row. The surest suspicion comes first."""
    said = [index for index, cell in enumerate(cells) if cell and not flags.says_nothing(cell)]
    words = header_words(header[:200])
    yield "reefer", _switched_off(words, cells, boxes)
    if said:
        yield from _by_the_boxes(words, cells, said, boxes)
        yield from _by_the_header(words, cells, said, boxes)
        yield from _by_shape(words, cells, said)
        yield "out_of_gauge", _larger_than_the_box(words, cells, said, boxes)


def _switched_off(words: str, cells: Sequence[str], boxes: Sequence[Cargo]) -> list[int]:
    """A no beside a box with a plug, in a column on reefers or in one that only reefers fill."""
    denied = [at for at, cell in enumerate(cells) if boxes[at].reefer and cell != "0" and flags.says_no(cell)]
    if not denied or re.search(_TELLING_HEADERS["reefer"], words):
        return denied
    is_theirs = all(box.reefer == bool(cell) for cell, box in zip(cells, boxes, strict=True))
    return denied if is_theirs and not all(cells) and any(map(flags.says_yes, cells)) else []


def _larger_than_the_box(
    words: str, cells: Sequence[str], said: list[int], boxes: Sequence[Cargo]
) -> list[int]:
    """A cargo's own height or width. Without a unit, it is in the one that makes it 0.5 to 5 m."""
    is_upright = _ABOVE.search(words)
    if not is_upright and not re.search(r"width|breed|breit|larg|宽", words):
        return []
    found = []
    for index in said:
        if (measure := measure_in(cells[index])) and not boxes[index].out_of_gauge:
            number = float(measure[0].replace(",", "."))
            mm = number * float(MM_IN[measure[1] or ("m" if number < 5 else "cm" if number < 500 else "mm")])
            found += [index] if mm > (boxes[index].height_mm + 20 if is_upright else 2500) else []
    return found


def _by_the_boxes(
    words: str, cells: Sequence[str], said: list[int], boxes: Sequence[Cargo]
) -> Iterator[Suspicion]:
    """Measures that only open boxes have, figures that only reefers have, or an E on boxes that are light."""
    is_sparse = len(said) < len(cells)
    if all(measure_in(cells[index]) for index in said) and not re.search(
        _TELLING_HEADERS["dangerous"], words
    ):
        are_open = all((boxes[index].iso_code or "")[2:3] in ("P", "U", "5", "6") for index in said)
        if _ASIDE.search(words) and (is_sparse or are_open):
            yield "overhang", said
        elif is_sparse and (_ABOVE.search(words) or are_open):
            yield "over_height" if _ABOVE.search(words) else "out_of_gauge", said
        elif is_sparse and all(boxes[index].reefer and boxes[index].temperature_c is None for index in said):
            yield "temperature", said
    marked = [
        index for index in said if len(cells[index]) < 9 and flags.marked_field(cells[index]) == "empty"
    ]
    if marked and all(boxes[index].kg <= HEAVIEST_EMPTY_KG and not boxes[index].empty for index in marked):
        yield "marks", marked


def _by_the_header(
    words: str, cells: Sequence[str], said: list[int], boxes: Sequence[Cargo]
) -> Iterator[Suspicion]:
    field = next((name for name, pattern in _TELLING_HEADERS.items() if re.search(pattern, words)), None)
    if field == "weight" or (field is None and all(_is_near(cells[at], boxes[at], 5000) for at in said)):
        figures = (index for index in said if is_figure(cells[index]))
        yield "weight", [index for index in figures if not _is_near(cells[index], boxes[index], SAME_KG)]
    elif field:
        is_known = field in ("dangerous", "out_of_gauge", "top_only", "reefer")
        yield (
            field,
            [
                at
                for at in said
                if not (is_known and flags.says_yes(cells[at]) and Hint(field).fits(boxes[at]))
            ],
        )


def _is_near(cell: str, box: Cargo, margin_kg: int) -> bool:
    """Small whole numbers are anything, so only decimals may be tonnes where the margin is wide."""
    numbers, unit = MASS.amounts(cell)
    may_be_tonnes = margin_kg == SAME_KG or not cell.isdigit()
    units = [unit] if unit else ["kg", "t"] if may_be_tonnes else ["kg"]
    weights = (number * MASS.sizes[one] for number in numbers.values() for one in units)
    return any(
        kg >= 1000 and abs(kg - own) <= margin_kg for kg in weights for own in (box.kg, box.kg * box.count)
    )


def _by_shape(words: str, cells: Sequence[str], said: list[int]) -> Iterator[Suspicion]:
    distinct, is_sparse = {cells[index] for index in said}, len(said) < len(cells)
    if all(map(is_move, distinct)) and any(is_move(one) == "discharge" for one in distinct):
        yield "action", said
    if all(map(is_height, distinct)) and any("." in one or "," in one for one in distinct):
        yield "height", said
    if all(len(one) < 60 and _CLASSES.fullmatch(plain(one)) for one in distinct) and (
        is_sparse or re.search("clas|klas|类", words) or any(not one.isdigit() for one in distinct)
    ):
        yield "imdg_class", said
    if is_sparse and all(len(one) < 60 and _UN_NUMBERS.fullmatch(one) for one in distinct):
        yield "un_number", said
    if not all(map(is_figure, distinct)):
        short = [index for index in said if len(cells[index]) < 20]
        yield "imdg_class", [index for index in short if _DIVISION.fullmatch(plain(cells[index]))]
        yield "cancelled", [index for index in short if is_cancelled(cells[index])]
        yield (
            "out_of_gauge",
            [index for index in short if 1 < len(cells[index]) < 6 and overhang_in(cells[index])],
        )
    elif not _NOT_A_COUNT.search(words) and _look_like_counts(cells):
        yield "count", said


def _look_like_counts(cells: Sequence[str]) -> bool:
    """A bay has a leading zero, and a serial number rises by one."""
    numbers = [whole_number(cell) for cell in cells]
    if any(number is None or not 0 <= number < 1000 for number in numbers):
        return False
    is_padded = any(re.match("0[0-9]", cell) for cell in cells)
    return not is_padded and set(numbers) != {1} and numbers != list(range(1, len(cells) + 1))
