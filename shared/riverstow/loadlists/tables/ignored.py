"""Warnings for the columns that are not read, but look as if they bear on safety or on the count."""

import re
from collections.abc import Sequence

from riverstow.loadlists.numbers import whole_number
from riverstow.loadlists.overhangs import overhang_in
from riverstow.loadlists.remarks import Remarks, some_of
from riverstow.loadlists.sizes import is_height, part_of_size
from riverstow.loadlists.tables import flags
from riverstow.loadlists.tables.headers import ADDED_UP, Columns, header_words, meaning
from riverstow.loadlists.tables.not_to_load import is_cancelled, is_move
from riverstow.loadlists.tables.sections import Row
from riverstow.spelling import plain, quoted, unaccented

_TELLING_HEADERS = {
    "un_number": r"\b(?:un|undg|onu|vn|unno|unnr)\b|联合国",
    "imdg_class": r"\b(?:imdg|imo|dg|ad[nr]|haz\w*|danger) ?(?:cl|kl)",
    "dangerous": r"haz|danger|imdg|\b(?:imo|dgs?|ad[nr])\b|gevaar|gevaren|gefahr|risk|risque|flash|危",
    "over_height": r"(?:over|ue?ber|extra|excess|oog) ?(?:height|hoog|hoe?he)|超高",
    "out_of_gauge": r"oog|gauge|gabarit|depass|overhang|uitste"
    r"|(?:over|ue?ber) ?(?:[wl][ie]|br|la|dim|si|ma|st)|超",
    "temperature": r"temp(?!l|or)|celsius|温",
    "reefer": r"reef|refrig|koel|kue?hl|frigo|plug|冷",
    "top_only": r"\btop\b|stack?able|stapel|gerb",
    "empty": r"empty|\bleeg|\bleer|\bvide|空",
    "cancelled": r"cancel|annul|storn|取消|退关",
    "must_load": r"\bmust\b",
}
_TELLING_CELLS = {
    "un_number": r"\b(?:un|onu)[ -]?[0-9]{4}\b",
    "imdg_class": r"\b(?:class|klasse|classe|cl|imo|imdg|ad[nr])\W{0,2}[1-9]\b|[1-9]类",
    "dangerous": r"\b(?:dg|imdg|imo|ad[nr]|haz\w*|danger\w*|gevaarlijk\w*|gefahrgut"
    r"|flammable|corrosive|toxic)\b|危",
    "out_of_gauge": r"\boog\b|out of gauge|over[ -]?(?:height|width|length|hoogte|breedte)|\bo/?[hwl]\W?[0-9]"
    r"|ue?ber(?:hoe?he|breite)|hors gabarit|超[限高宽长]",
    "temperature": r"[0-9] ?(?:° ?[cf]?|deg\b)|(?<![\w-])[+-][0-9]{1,2}(?:[.,][0-9])? ?c?(?![\w.,:/-]| [(0-9])",
    "top_only": r"\btop (?:only|stow)|no overstow",
    "cancelled": r"cancel|annul|storn|取消|退关|do not load|niet laden|nicht laden",
}
_MEANS = {
    "un_number": "UN numbers",
    "imdg_class": "classes of dangerous goods",
    "dangerous": "dangerous goods",
    "over_height": "over-heights",
    "out_of_gauge": "overhangs",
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
_CLASSES = re.compile(r"(?:(?:1[.,][1-6][a-s]?|[24][.,][1-3]|[56][.,][12]|[1-9])(?:[ ,;/+()]+|$))+")
_NOT_A_COUNT = re.compile(
    r"teu|seq|index|line|item|序号|turn|weight|tare|重|^(?:no|nr|n|s n|)$"
    r"|bay|row|tier|贝|volg|lfd|\bpos|prio|day"
)


def warn_of_ignored_columns(
    header: Row, rows: Sequence[Row], columns: Columns, settled: set[int], named: set[str], remarks: Remarks
) -> None:
    """`settled` are the positions that need no warning, and `named` the fields that the user has settled."""
    for position in range(max((len(row.cells) for row in rows), default=0)):
        name = header.at(position) or f"#{position + 1}"
        if position in settled or meaning(name):
            continue
        field, telling = _suspected(name, [row.at(position) for row in rows])
        has_one = bool(columns.get(field)) or (field == "count" and bool(columns.get("id")))
        if not field or (field in named and not has_one) or (has_one and field in ("count", "height")):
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


def _suspected(header: str, cells: Sequence[str]) -> tuple[str, list[int]]:
    """The field that a column may hold, and the rows that suggest it if it is not the header that does."""
    words, said = header_words(header), {cell for cell in set(cells) if not flags.says_nothing(cell)}
    if not said:
        return "", []
    if field := next((name for name, pattern in _TELLING_HEADERS.items() if re.search(pattern, words)), None):
        return field, []
    texts = {cell: unaccented(plain(cell)) for cell in said}
    is_sparse = any(flags.says_nothing(cell) for cell in set(cells))
    telling = {
        **{name: {one for one in said if re.search(its, texts[one])} for name, its in _TELLING_CELLS.items()},
        "action": said
        if all(map(is_move, said)) and any(is_move(one) == "discharge" for one in said)
        else set(),
        "type": {one for one in said if _is_special_size(one)},
        "height": said
        if all(map(is_height, said)) and any("." in one or "," in one for one in said)
        else set(),
    }
    telling["cancelled"] |= set(filter(is_cancelled, said))
    telling["out_of_gauge"] |= {one for one in said if len(one) > 1 and overhang_in(one)}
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
