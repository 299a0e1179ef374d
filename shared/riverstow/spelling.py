"""Telling that two pieces of typed text say the same."""

import re
import unicodedata

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_GAPS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
_NOT_A_LETTER = re.compile(r"[\W_]+")


def clean(text: str) -> str:
    """The text without stray spaces, control characters or invisible marks."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return _GAPS.sub(" ", text).strip()


def plain(text: str) -> str:
    """Lower case, with full-width letters, digits and brackets as ordinary ones."""
    return unicodedata.normalize("NFKC", text).casefold()


def fold(text: str) -> str:
    """Only the letters and digits, in lower case: equal for "Container No." and "CONTAINER_NO"."""
    return text.lower() if text.isascii() and text.isalnum() else _NOT_A_LETTER.sub("", plain(text))


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return "".join(one for one in unicodedata.normalize("NFD", text) if not unicodedata.combining(one))


def quoted(text: str) -> str:
    """A value as a message shows it."""
    text = clean(text[:400]).encode(errors="replace").decode()
    return f'"{text}"' if len(text) <= 80 else f'"{text[:77]}..."'
