"""Cells that say yes or no: full or empty, reefer, dangerous goods, out of gauge."""

import re
from typing import Any

from riverstow.errors import InputError
from riverstow.loadlists.numbers import readings
from riverstow.spelling import fold, plain, quoted


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_YES = _words("y yes true t 1 x ja j waar wahr on 是 有 √ ✓ ✔")
_NO = _words("n no false f 0 nee nein onwaar falsch off none nil 否 无 不 非")
_BLANK = _words("- -- / n/a na") | {""}
_EMPTY = _words("e empty mt mty m 4 leeg leer 空 空箱 吉 吉箱")
_FULL = _words("f full fcl lcl l laden loaded 5 vol voll 重 重箱")
_OWN_WORDS = {
    "high_cube": (_words("hc hq highcube"), _words("")),
    "reefer": (_words("r rf reefer live alive active running plug"), _words("nor dry")),
    "dangerous": (_words("dg imo imdg dangerous haz hazardous 危 危险品"), _words("nondg nonhaz")),
    "out_of_gauge": (_words("oog oh ow ol 超限"), _words("ig ingauge")),
    "empty": (_EMPTY - {"4"}, _FULL - {"5"}),
}
_TEMPERATURE = re.compile(r"[+−-]? ?[0-9]+(?:[.,][0-9]+)? ?(?:°|deg|度)? ?(?:c|f|cel)?")
_CLASS = re.compile(r"(?<![0-9.,])[1-9](?:[.,][1-6](?![0-9])[a-s]?)?(?![0-9])")
_UN_NUMBER = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")


def _word(cell: str) -> str:
    return re.sub(r"[.,]0+$|\.$", "", plain(cell))


def flag(field: str, cell: str, header: str) -> bool | None:
    """None for a blank cell. A temperature means a running reefer, and an overhang a box out of gauge."""
    word = _word(cell)
    own_yes, own_no = _OWN_WORDS[field]
    if word in _BLANK:
        return None
    if word in _YES or fold(word) in own_yes:
        return True
    if word in _NO or fold(word) in own_no:
        return False
    if field == "reefer" and is_temperature(cell):
        return True
    if field == "out_of_gauge" and readings(re.sub(r" ?[cm]?m$", "", word)):
        return bool(re.search("[1-9]", word))
    raise _not_understood(field, cell, header, "neither yes nor no. Write Y or N")


def _not_understood(field: str, cell: str, header: str, why: str) -> InputError:
    return InputError(f"{quoted(cell)} under {quoted(header)} is {why}, or ignore it with --column {field}=.")


def is_temperature(cell: str) -> bool:
    return _TEMPERATURE.fullmatch(plain(cell)) is not None


def is_full_or_empty(cell: str) -> bool:
    return _word(cell) in _BLANK or _word(cell) in _EMPTY or _word(cell) in _FULL


def is_empty(cell: str, header: str) -> bool:
    if not is_full_or_empty(cell):
        raise _not_understood("full_empty", cell, header, "neither full nor empty. Write F or E")
    return _word(cell) in _EMPTY


def dangerous_goods(field: str, cell: str, header: str) -> dict[str, Any]:
    """The cargo fields that a cell gives. A column headed DG may hold yes or no, a class or a UN number."""
    word = _word(cell)
    if word in _BLANK or word in _NO:
        return {}
    if field == "un_number":
        number = word.removeprefix("un").strip()
        return {"dangerous": True, field: number.zfill(4) if number.isdigit() else cell}
    classes = ", ".join(one.replace(",", ".").upper() for one in _CLASS.findall(word))
    numbers = ", ".join(_UN_NUMBER.findall(word))
    if field == "imdg_class" and not numbers:
        return {"dangerous": True, field: classes or cell}
    if word != "1" and (classes or numbers):
        found = {"imdg_class": classes, "un_number": numbers}
        return {"dangerous": True} | {name: value for name, value in found.items() if value}
    return {"dangerous": True} if flag("dangerous", cell, header) else {}


def says_no(cell: str) -> bool:
    return _word(cell) in _NO
