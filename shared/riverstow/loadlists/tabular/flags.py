"""Cells that say yes or no: full or empty, reefer, top only and the like."""

import re
from collections.abc import Iterable
from functools import lru_cache

from riverstow.errors import InputError
from riverstow.loadlists.temperatures import is_temperature
from riverstow.spelling import fold, plain, quoted, unaccented


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_YES = _words("y yes true t 1 x ja j waar wahr on oui vrai si sim tak 是 有 √ ✓ ✔")
_NO = _words(
    "n no false f 0 nee neen nein non nie nao faux onwaar falsch off none nil geen kein keine 否 无 不 非"
)
_BLANK = _words("- -- / n/a na nvt n.v.t") | {""}
_EMPTY = _words("e empty mt mty m 4 leeg ledig leer vide 空 空箱 吉 吉箱")
_FULL = _words("f full fcl lcl laden loaded 5 vol voll b beladen geladen p plein charge 重 重箱")
_EITHER = _words("l v")
"""L is laden, leeg or leer, and V is vol, voll or vide."""
_OWN_WORDS = {
    "high_cube": (_words("hc hq highcube"), _words("")),
    "reefer": (
        _words("r rf reefer live alive active running plug aan actief an aktiv actif"),
        _words("nor dry uit aus"),
    ),
    "dangerous": (_words("dg imo imdg adr adn dangerous haz hazardous 危 危险品"), _words("nondg nonhaz")),
    "out_of_gauge": (_words("oog 超限"), _words("ig ingauge")),
    "top_only": (_words("top toponly topstow ts"), _words("")),
    "must_load": (_words("must mustload"), _words("")),
    "empty": (_EMPTY - {"4"}, _FULL - {"5"}),
}
_KINDS_OF_CARGO = {
    word: field
    for field, words in (
        (
            "ordinary",
            "standard standaard normal normaal general generalcargo dry droog trocken sec full laden",
        ),
        ("ordinary", "vol voll plein 普通 普货 普箱 重箱"),
        ("empty", "empty leeg leer vide 空箱"),
        ("reefer", "reefer refrigerated koel koelcontainer kuhl kuhlcontainer kuhlgut frigo 冷藏 冷藏箱"),
        (
            "dangerous",
            "dangerous dangerousgoods dangerouscargo hazardous hazmat gevaarlijk gevaarlijkestoffen",
        ),
        ("dangerous", "gefahrgut dangereux marchandisesdangereuses matieresdangereuses 危险品"),
        ("out_of_gauge", "outofgauge oversize horsgabarit 超限"),
    )
    for word in words.split()
}
_MARKS = {
    word: field for field, (yes, _) in _OWN_WORDS.items() for word in yes - {"m", "an"}
} | _KINDS_OF_CARGO


@lru_cache(maxsize=2**16)
def word_of(cell: str) -> str:
    return re.sub(r"[.,]0+$|\.$", "", unaccented(plain(cell)))


def flag(field: str, cell: str, header: str) -> bool | None:
    """None for a blank cell. A temperature means a running reefer."""
    word = word_of(cell)
    own_yes, own_no = _OWN_WORDS[field]
    if word in _BLANK:
        return None
    kind = _KINDS_OF_CARGO.get(fold(word))
    if word in _YES or fold(word) in own_yes or kind == field:
        return True
    if field == "reefer" and word != "0" and is_temperature(cell):
        return True
    if word in _NO or fold(word) in own_no or kind == "ordinary":
        return False
    if field == "empty" and word in _EITHER:
        return word == fold(header)[:1]
    raise InputError(f"{quoted(cell)} under {quoted(header)} is neither yes nor no. Write Y or N.")


def marked_field(word: str) -> str | None:
    """The flag that a handling mark, such as E or DG, stands for. A mark that sets none is "ordinary"."""
    return _MARKS.get(unaccented(fold(word)))


def is_kind_of_cargo(cell: str) -> bool:
    """Whether it is a mark that is spelt out, and so can be nothing else."""
    return unaccented(fold(cell)) in _KINDS_OF_CARGO or cell.upper() in ("DG", "IMO", "IMDG", "OOG")


def says_no(cell: str) -> bool:
    return word_of(cell) in _NO


def says_yes(cell: str) -> bool:
    return word_of(cell) in _YES


def is_blank(cell: str) -> bool:
    return word_of(cell) in _BLANK


def says_nothing(cell: str) -> bool:
    return is_blank(cell) or says_no(cell)


def is_full_or_empty(cell: str) -> bool:
    return is_blank(cell) or any(word_of(cell) in words for words in (_EMPTY, _FULL, _EITHER))


def empty_letters(header: str, cells: Iterable[str]) -> dict[str, bool | None]:
    """Whether L and V mean empty in this column, by the words beside them. None where those do not tell."""
    words = {*map(word_of, cells)}
    told = words | {*re.findall(r"[a-z]+", unaccented(plain(header)))} - {"e", "f", "empty", "full"}
    dutch_or_german = told & _words("vol voll leeg ledig leer beladen geladen b volleeg") or told >= _EITHER
    french = told & _words("p plein vide")
    english = words & _words("e empty mt mty m laden")
    meanings = {
        "l": True if dutch_or_german else False if english else None,
        "v": True if french else False if dutch_or_german or english else None,
    }
    return {letter: meaning for letter, meaning in meanings.items() if letter in words}


def is_empty(cell: str, header: str, letters: frozenset[str] = frozenset()) -> bool:
    """`letters` are those of L and V that mean empty."""
    if not is_full_or_empty(cell):
        raise InputError(f"{quoted(cell)} under {quoted(header)} is neither full nor empty. Write F or E.")
    return word_of(cell) in _EMPTY or word_of(cell) in letters
