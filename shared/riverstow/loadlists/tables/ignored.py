"""Warnings for the columns that are not read, but look as if they bear on safety or on the count."""

import re
from collections.abc import Sequence

from riverstow.cargo import Cargo
from riverstow.loadlists.numbers import whole_number
from riverstow.loadlists.overhangs import measure_in, overhang_in
from riverstow.loadlists.remarks import Remarks, some_of
from riverstow.loadlists.sizes import is_height, part_of_size
from riverstow.loadlists.tables import flags
from riverstow.loadlists.tables.headers import ADDED_UP, Columns, header_words, meaning
from riverstow.loadlists.tables.not_to_load import is_cancelled, is_move
from riverstow.loadlists.tables.sections import Row, Section
from riverstow.loadlists.tables.telling_words import MEANINGS, TELLING_CELLS, TELLING_HEADERS
from riverstow.loadlists.weights import HEAVIEST_EMPTY_KG
from riverstow.spelling import plain, quoted, unaccented

_ABOVE = re.compile(r"height|hgt|top|hoog|hoe?he|haut|高")
_ASIDE = re.compile(r"width|length|left|right|front|back|rear|breed|breit|links|rechts|larg|[宽长左右前后]")
_MOST_CODES = 500
_FLAGS = {"dangerous": "is_dangerous", "out_of_gauge": "out_of_gauge", "top_only": "bears_nothing"}
_NEEDS_ONE = ("count", "height", "tare")
_CLASSES = re.compile(r"(?:(?:1[.,][1-6][a-s]?|[24][.,][1-3]|[56][.,][12]|[1-9])(?:[ ,;/+()]+|$))+")
_NOT_A_COUNT = re.compile(
    r"teu|seq|index|line|item|序号|turn|weight|tare|重|^(?:no|nr|n|s n|)$"
    r"|bay|row|tier|贝|width|height|length|volg|lfd|\bpos|prio|day"
)


def warn_of_ignored_columns(
    section: Section, columns: Columns, read: Sequence[tuple[Row, Cargo]], named: set[str], remarks: Remarks
) -> None:
    """`read` pairs each row with its cargo. `named` are the fields that the user has settled."""
    rows, boxes = [row for row, _ in read], [box for _, box in read]
    settled = section.explained | {one.position for found in columns.values() for one in found}
    for position in range(max((len(row.cells) for row in rows), default=0)):
        name = section.header.at(position) or f"#{position + 1}"
        # A column headed Status that is not all full and empty may hold anything.
        if position in settled or (meaning(name) or ("full_empty",))[0] != "full_empty":
            continue
        cells = [row.at(position) for row in rows]
        by_boxes = _by_the_boxes(name, cells, boxes)
        for field, telling in [by_boxes] if by_boxes else _suspected(name, cells):
            has_one = bool(columns.get(field)) or (field == "count" and bool(columns.get("id")))
            news = [
                index for index in telling if not (field in _FLAGS and getattr(boxes[index], _FLAGS[field]))
            ]
            if (field in _NEEDS_ONE if has_one else field in named) or (telling and not news):
                continue
            where = some_of([f"row {rows[index].number}" for index in news], 5)
            where = f" in {where} ({quoted(cells[news[0]])})" if news else ""
            is_prose = field != "cancelled" and any(len(cells[index].split()) > 2 for index in telling)
            is_mixed = field in TELLING_CELLS and 0 < len(telling) < sum(
                not flags.says_nothing(one) for one in cells
            )
            advice = _advice(field, name, columns, is_prose or is_mixed)
            remarks.warn(
                "",
                f"the column {quoted(name)} is ignored, but may give {MEANINGS[field]}{where}. If it does, "
                f'{advice}; if not, give --column "ignore={name}".',
            )


def _advice(field: str, name: str, columns: Columns, holds_more: bool) -> str:
    """Naming a column replaces those of its field, and would read its other text as that field too."""
    if holds_more:
        return f'put that in a column headed "{columns[field][0].header if columns.get(field) else field}"'
    kept = [one.header for one in columns.get(field, ()) if field in ADDED_UP]
    return f'give --column "{field}={"|".join([*kept, name])}"'


def _by_the_boxes(header: str, cells: Sequence[str], boxes: Sequence[Cargo]) -> tuple[str, list[int]] | None:
    """Measures that only open boxes have, figures that only reefers have, or an E on boxes that are light."""
    said = [index for index, cell in enumerate(cells) if not flags.says_nothing(cell)]
    words, is_sparse = header_words(header), len(said) < len(cells)
    if (
        said
        and all(measure_in(cells[index]) for index in said)
        and not re.search(TELLING_HEADERS["dangerous"], words)
    ):
        are_open = all((boxes[index].iso_code or "")[2:3] in ("P", "U", "5", "6") for index in said)
        if _ASIDE.search(words) and (is_sparse or are_open):
            return "overhang", said
        if is_sparse and (_ABOVE.search(words) or are_open):
            return "over_height" if _ABOVE.search(words) else "out_of_gauge", said
        if is_sparse and all(boxes[index].reefer and boxes[index].temperature_c is None for index in said):
            return "temperature", said
    marked = [index for index in said if flags.marked_field(cells[index]) == "empty"]
    if marked and all(boxes[index].kg <= HEAVIEST_EMPTY_KG and not boxes[index].empty for index in marked):
        return "marks", marked
    return None


def _suspected(header: str, cells: Sequence[str]) -> list[tuple[str, list[int]]]:
    """The fields that a column may hold, each with the rows that suggest it, unless the header does."""
    words, said = header_words(header), {cell for cell in set(cells) if not flags.says_nothing(cell)}
    if not said:
        return []
    if field := next((name for name, pattern in TELLING_HEADERS.items() if re.search(pattern, words)), None):
        return [(field, [])]
    texts = {cell: unaccented(plain(cell)) for cell in said}
    is_sparse = any(flags.says_nothing(cell) for cell in set(cells))
    whole = "\n".join(texts.values())
    telling = {
        **{
            name: {one for one in said if re.search(its, texts[one])} if re.search(its, whole) else set()
            for name, its in TELLING_CELLS.items()
        },
        "action": said
        if all(map(is_move, said)) and any(is_move(one) == "discharge" for one in said)
        else set(),
        "type": {one for one in said if _is_special_size(one)} if len(said) <= _MOST_CODES else set(),
        "height": said
        if all(map(is_height, said)) and any("." in one or "," in one for one in said)
        else set(),
    }
    telling["cancelled"] |= set(filter(is_cancelled, said))
    telling["out_of_gauge"] |= {one for one in said if 1 < len(one) < 6 and overhang_in(one)}
    if all(_CLASSES.fullmatch(text) for text in texts.values()) and (
        is_sparse or re.search("class|klass|类", words) or any(not one.isdigit() for one in said)
    ):
        telling["imdg_class"] = said
    if is_sparse and all(re.fullmatch(r"(?:(?:[0-2][0-9]|3[0-5])[0-9]{2}\W*)+", one) for one in said):
        telling["un_number"] = said
    suspected, told = [], set[str]()
    for name, found in telling.items():
        if found := found - told:
            suspected.append((name, [index for index, cell in enumerate(cells) if cell in found]))
            told |= found
    is_count = not suspected and not _NOT_A_COUNT.search(words) and _look_like_counts(cells)
    return [("count", [])] if is_count else suspected


def _is_special_size(cell: str) -> bool:
    size = part_of_size(cell) if 1 < len(cell) < 20 and not cell.isdigit() else None
    is_plain = size is not None and (size.length_ft or cell.upper() in ("HC", "HQ", "RF", "RH", "REEFER"))
    return bool(size and is_plain and (size.high_cube or size.reefer_type) and not cell[-1].isdigit())


def _look_like_counts(cells: Sequence[str]) -> bool:
    """A bay has a leading zero, and a serial number rises by one."""
    numbers = [whole_number(cell) for cell in cells]
    if any(number is None or not 0 <= number < 1000 for number in numbers):
        return False
    is_padded = any(re.match("0[0-9]", cell) for cell in cells)
    return not is_padded and set(numbers) != {1} and numbers != list(range(1, len(cells) + 1))
