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
from riverstow.loadlists.weights import HEAVIEST_EMPTY_KG
from riverstow.spelling import plain, quoted, unaccented

_TELLING_HEADERS = {
    "un_number": r"\b(?:un|undg|onu|vn|unno|unnr)\b|联合国",
    "imdg_class": r"\b(?:imdg|imo|dg|ad[nr]|haz\w*|danger) ?(?:cl|kl)",
    "dangerous": r"haz|danger|dng|imdg|\b(?:imo|dgs?|ad[nr])\b|gevaar|gevaren|gefahr|risk|risque|flash|危",
    "over_height": r"(?:over|ov|ue?ber|extra|excess|oog) ?(?:height|hoog|hoe?he)|超高",
    "out_of_gauge": r"\boog|gauge|gabarit|depass"
    r"|overhang|uitste|(?:over|ue?ber) ?(?:[wl][ie]|br|la|dim|si|ma|st)|超",
    "temperature": r"temp(?!l|or)|tmp|cool|celsius|温",
    "reefer": r"reef|refrig|koel|kue?hl|frigo|plug|冷",
    "top_only": r"\btop\b|stack?able|stapel|gerb",
    "empty": r"empty|\bleeg|\bleer|\bvide|空",
    "cancelled": r"cancel|annul|storn|取消|退关",
    "tare": r"\btar+[ae]|皮重",
    "must_load": r"\bmust\b",
}
_TELLING_CELLS = {
    "un_number": r"\b(?:un|onu)[ -]?[0-9]{4}\b",
    "imdg_class": r"\b(?:class|klasse|classe|cl|imo|imdg|ad[nr])\W{0,2}[1-9]\b|[1-9]类",
    "dangerous": r"\b(?:dg|imdg|imo|ad[nr]|haz\w*|danger\w*|gevaarlijk\w*|gefahrgut"
    r"|flammable|corrosive|toxic)\b|危",
    "out_of_gauge": r"\boog\b|out of gauge|over[ -]?(?:height|width|length|hoogte|breedte)|\bo/?[hwl]\W?[0-9]"
    r"|ue?ber(?:hoe?he|breite)|hors gabarit|超[限高宽长]",
    "temperature": r"[0-9] ?(?:° ?[cf]?|deg\b)"
    r"|(?<![\w-])[+-][0-9]{1,2}(?:[.,][0-9])? ?c?(?![\w.,:/-]| [(0-9])",
    "top_only": r"\btop (?:only|stow)|no overstow",
    "cancelled": r"cancel|annul|storn|取消|退关|do not load|niet laden|nicht laden",
}
_MEANS = {
    "un_number": "UN numbers",
    "imdg_class": "classes of dangerous goods",
    "dangerous": "dangerous goods",
    "over_height": "over-heights",
    "out_of_gauge": "overhangs",
    "overhang": "overhangs of the sides or ends",
    "marks": "empty boxes",
    "tare": "tares",
    "temperature": "temperatures",
    "reefer": "reefers",
    "top_only": "top-only boxes",
    "empty": "empty boxes",
    "cancelled": "cancellations",
    "must_load": "boxes that must load",
    "action": "load or discharge",
    "type": "sizes or types",
    "height": "heights",
    "count": "counts of boxes",
}
_ABOVE = re.compile(r"height|hgt|top|hoog|hoe?he|haut|高")
_ASIDE = re.compile(r"width|length|left|right|front|back|rear|breed|breit|links|rechts|larg|[宽长左右前后]")
_MOST_CODES = 500
_CLASSES = re.compile(r"(?:(?:1[.,][1-6][a-s]?|[24][.,][1-3]|[56][.,][12]|[1-9])(?:[ ,;/+()]+|$))+")
_NOT_A_COUNT = re.compile(
    r"teu|seq|index|line|item|序号|turn|weight|tare|重|^(?:no|nr|n|s n|)$"
    r"|bay|row|tier|贝|width|height|length|volg|lfd|\bpos|prio|day"
)


def warn_of_ignored_columns(
    section: Section, columns: Columns, read: Sequence[tuple[Row, Cargo]], named: set[str], remarks: Remarks
) -> None:
    """`read` pairs each row with its cargo. `named` are the fields that the user has settled."""
    rows = [row for row, _ in read]
    settled = section.explained | {one.position for found in columns.values() for one in found}
    for position in range(max((len(row.cells) for row in rows), default=0)):
        name = section.header.at(position) or f"#{position + 1}"
        if position in settled or meaning(name):
            continue
        cells = [row.at(position) for row in rows]
        field, telling = _by_the_boxes(name, cells, [box for _, box in read]) or _suspected(name, cells)
        has_one = bool(columns.get(field)) or (field == "count" and bool(columns.get("id")))
        if (
            not field
            or (field in named and not has_one)
            or (has_one and field in ("count", "height", "tare"))
        ):
            continue
        # Naming a column replaces those of its field, so the advice keeps the ones in use.
        kept = [one.header for one in columns.get(field, ()) if field in ADDED_UP]
        where = f" in {some_of([f'row {rows[index].number}' for index in telling], 5)}" if telling else ""
        sample = f" ({quoted(rows[telling[0]].at(position))})" if telling else ""
        remarks.warn(
            "",
            f"the column {quoted(name)} is ignored, but may give {_MEANS[field]}{where}{sample}. If it does, "
            f'give --column "{field}={"|".join([*kept, name])}"; if not, --column "ignore={name}".',
        )


def _by_the_boxes(header: str, cells: Sequence[str], boxes: Sequence[Cargo]) -> tuple[str, list[int]] | None:
    """Measures that only open boxes have, figures that only reefers have, or an E on boxes that are light."""
    said = [index for index, cell in enumerate(cells) if not flags.says_nothing(cell)]
    words, is_sparse = header_words(header), len(said) < len(cells)
    if (
        said
        and all(measure_in(cells[index]) for index in said)
        and not re.search(_TELLING_HEADERS["dangerous"], words)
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


def _suspected(header: str, cells: Sequence[str]) -> tuple[str, list[int]]:
    """The field that a column may hold, and the rows that suggest it if it is not the header that does."""
    words, said = header_words(header), {cell for cell in set(cells) if not flags.says_nothing(cell)}
    if not said:
        return "", []
    if field := next((name for name, pattern in _TELLING_HEADERS.items() if re.search(pattern, words)), None):
        return field, []
    texts = {cell: unaccented(plain(cell)) for cell in said}
    is_sparse = any(flags.says_nothing(cell) for cell in set(cells))
    whole = "\n".join(texts.values())
    telling = {
        **{
            name: {one for one in said if re.search(its, texts[one])} if re.search(its, whole) else set()
            for name, its in _TELLING_CELLS.items()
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
    for name, found in telling.items():
        if found:
            return name, [index for index, cell in enumerate(cells) if cell in found]
    return ("count" if not _NOT_A_COUNT.search(words) and _look_like_counts(cells) else ""), []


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
