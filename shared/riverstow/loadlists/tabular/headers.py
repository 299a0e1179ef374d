"""Which column of a table holds what."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from riverstow.errors import InputError, suggestion
from riverstow.loadlists.sizes import is_either_length, part_of_size
from riverstow.loadlists.tabular.header_words import HEADERS
from riverstow.spelling import fold, plain, quoted, unaccented
from riverstow.tables.layout import Heading
from riverstow.tables.units import MASS

IGNORE = "ignore"
"""Not a field, but named like one: the columns that are to be passed over in silence."""
FIELDS = (*HEADERS, IGNORE)
ADDED_UP = (
    "type", "dangerous", "imdg_class", "subsidiary_risk", "un_number", "out_of_gauge", "over_height",
    "overhang", "temperature", "marks", "top_only", "must_load", "empty", "action", "cancelled",
)  # fmt: skip
"""The fields for which every column counts, not only the surest."""
BY_CONTENT = 9
"""The rank of a column that is known by its cells."""

_KNOWN = {
    header: (field, rank)
    for field, ranks in HEADERS.items()
    for rank, headers in enumerate(ranks)
    for header in headers.split()
}
_NUMBERED = ("dangerous", "imdg_class", "subsidiary_risk", "un_number", "packing_group")
_WITH_A_SIZE = re.compile(
    r"(?P<empty>\b(?:e|mt|mty|empty|empties|leeg|leer|vides?)\b|空箱?)"
    r"|\b(?:f|full|laden|loaded|vol|voll|beladen|pleins?)\b|(?<![总毛均单])重(?!量)箱?"
    r"|(?P<weight>\b(?:weight|wt|gewicht|poids)\b|[总毛均单]?重量?)"
    r"|\b(?:qty|count|aantal|anzahl|nombre|total|avg|average|gross)\b"
)
_YES_OR_NO = (
    "reefer",
    "dangerous",
    "out_of_gauge",
    "top_only",
    "must_load",
    "empty",
    "high_cube",
    "cancelled",
)
_FILLERS = re.compile(
    r"\b(?:is|has|needs?|needed|req[sd]?|requires?|required|flag|ind|indicator|y n|yes no|j n|ja nee"
    r"|ja nein|o n|nodig|benotigt|erforderlich|requis)\b|是否|需要?|标志"
)
_SAME_FIELD = {"size": "type"}
_PARTS = re.compile(r"[\u3400-\u9fff]+|[^\u3400-\u9fff()\[\]]+")

NEEDED = {"from": "load port", "to": "discharge port", "type": "size or type", "weight": "gross weight"}


class Column(NamedTuple):
    position: int
    header: str
    rank: int
    """0 for the surest headers of its field, and -1 for one that the user named."""


Columns = dict[str, list[Column]]


class SizeHeader(NamedTuple):
    """A header such as "40HC empty", over the counts or the weights of that size."""

    size: str
    empty: bool
    is_weight: bool
    unit: str | None


@lru_cache(maxsize=4096)
def header_words(header: str) -> str:
    """Its words in lower case, without accents, with one space between them."""
    return " ".join(re.findall(r"[^\W_]+", unaccented(plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)))))


@lru_cache(maxsize=4096)
def size_header(header: str) -> SizeHeader | None:
    text = re.sub(r"(?<=[0-9])(?=(?:e|f|mt)$)", " ", plain(header).replace("_", " "))
    if len(text) > 60 or not re.search("[0-9]", text):
        return None
    words = list(_WITH_A_SIZE.finditer(text))
    rest, unit = MASS.split(_WITH_A_SIZE.sub(" ", text))
    # "22T1" has no tonnes in it.
    if " " not in (whole := _WITH_A_SIZE.sub(" ", text).strip(" ()")) and part_of_size(whole):
        rest, unit = whole, None
    rest = rest.strip(" ()[]").upper()
    if not ((size := part_of_size(rest)) and size.length_ft) and not is_either_length(rest):
        return None
    is_weight = bool(unit) or any(word["weight"] for word in words)
    return SizeHeader(rest, any(word["empty"] for word in words), is_weight, unit)


@lru_cache(maxsize=4096)
def _known(text: str) -> tuple[str, int] | None:
    key = fold(text)
    if found := _KNOWN.get(key) or _KNOWN.get(unaccented(key)):
        return found
    found = _KNOWN.get(unaccented(key)[:-1]) if key[-1:].isdigit() else None
    return found if found and found[0] in _NUMBERED else None


@lru_cache(maxsize=4096)
def meaning(header: str) -> tuple[str, int] | None:
    """The field that a header stands for, and its rank."""
    if len(header) > 100:
        return None
    if found := _known(header):
        return found
    rest, unit = MASS.split(header)
    if unit and not fold(rest):
        return ("weight", 4) if fold(header) not in ("t", "mt") else None
    if unit and (found := _known(rest)) and found[0] in ("weight", "tare", "net"):
        return found
    if (found := _known(_FILLERS.sub("", header_words(header)))) and found[0] in _YES_OR_NO:
        return found
    # A header in two languages, or with a remark in brackets. "Weight (net)" is no gross weight.
    parts = [_known(part) for part in _PARTS.findall(rest if unit else plain(header)) if fold(part)]
    known = [part for part in parts if part]
    fields = {_SAME_FIELD.get(field, field) for field, _ in known}
    if len(fields) != 1 or (None in parts and (parts[0] is None or fields & {"weight", "count"})):
        return None
    return max(known) if fields == {"to"} else min(known)


def is_plain_header(header: str) -> bool:
    """Whether it names a field or a size, and says nothing else."""
    return len(header) <= 100 and bool(_known(header) or size_header(header))


def field_named(name: str) -> str | None:
    """The field that a user means by `name`: its own name, or any of its headers."""
    own = next((field for field in FIELDS if fold(field) == fold(name)), None)
    return own or (found[0] if (found := meaning(name)) else None)


def named_columns(columns: Mapping[str, str]) -> dict[str, str]:
    """The user's mapping, by field."""
    named = {}
    for name, header in columns.items():
        field = field_named(name)
        if field is None:
            raise InputError(
                f"--column: {quoted(name)} is not a field.{suggestion(name, FIELDS)} "
                f"Write FIELD=HEADER; the fields are {', '.join(FIELDS)}."
            )
        named[field] = header.strip()
    if named.get("out_of_gauge") == "":
        named = {"over_height": "", "overhang": ""} | named
    return named


def several_headers(given: str, headings: Sequence[Heading]) -> list[str]:
    """What the user gave for one field: a header, or several with bars between them."""
    parts = [given] if any(given in one.names for one in headings) else given.split("|")
    return [*dict.fromkeys(filter(None, map(str.strip, parts)))]


def meaning_of(heading: Heading) -> tuple[str, str, int] | None:
    """The field, the header that names it and its rank. A header of two rows is read whole, then upwards."""
    if heading.group and heading.names:
        whole = f"{heading.group} {heading.names[-1]}"
        if (
            len(whole) <= 100
            and fold(MASS.split(heading.names[-1])[0])
            and (found := _known(MASS.split(whole)[0]))
        ):
            return found[0], whole, found[1]
    names = [name for name in reversed(heading.names) if not MASS.named(name)] or heading.names
    return next(((found[0], name, found[1]) for name in names if (found := meaning(name))), None)


def columns_of(headings: Sequence[Heading], named: Mapping[str, str]) -> Columns:
    """For each field the columns that may hold it, the surest first."""
    columns: Columns = defaultdict(list)
    wanted = [(field, name) for field, given in named.items() for name in several_headers(given, headings)]
    for heading in headings:
        fields = [field for field, name in wanted if heading.is_called(name)]
        for field in fields:
            columns[field].append(Column(heading.position, heading.name, -1))
        if not fields and (found := meaning_of(heading)) and found[0] not in named:
            columns[found[0]].append(Column(heading.position, *found[1:]))
    return {field: sorted(found, key=lambda column: column.rank) for field, found in columns.items()}


def headings_of(cells: Sequence[str]) -> list[Heading]:
    """As they would be if one row were the whole header."""
    return [Heading(position, (cell,)) for position, cell in enumerate(cells) if cell]


def lacking(columns: Columns, *, has_load_port: bool) -> list[str]:
    """The fields without which the table is no load list."""
    present = {_SAME_FIELD.get(field, field) for field, found in columns.items() if found} | (
        {"from"} if has_load_port else set()
    )
    present |= {"weight"} if present >= {"net", "tare"} else set()
    return [field for field in NEEDED if field not in present]
