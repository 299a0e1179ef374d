"""Turning a file's bytes into text, in whichever encoding it was saved."""

import codecs
import re

from riverstow.errors import InputError
from riverstow.spelling import quoted

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 2**18
# Chinese characters are pairs of high bytes. An accented letter is one high byte, inside a Latin word.
_CHINESE = re.compile(rb"[\xa1-\xfe]{4}|(?<![A-Za-z\x80-\xff])[\xb0-\xf7][\xa1-\xfe](?![A-Za-z\x80-\xff])")
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|(?:[\x81-\x90\xa1-\xbf][\x40-\xff]){3}")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the name of its encoding. A byte-order mark outranks `encoding`."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(content)
    try:
        return content.decode(encoding or "utf-8"), encoding or "utf-8"
    except LookupError:
        raise InputError(
            f"--encoding: {quoted(encoding or '')} is not an encoding. Try gbk or cp1252."
        ) from None
    except UnicodeDecodeError as error:
        if encoding is None and (found := _code_page(content)):
            return found
        line = content.count(b"\n", 0, error.start) + 1
        fix = "Save the file as UTF-8" + ("." if marked else ", or name its encoding with --encoding.")
        raise InputError(
            f"line {line}: byte 0x{error.object[error.start]:02X} is not {encoding or 'utf-8'} text"
            f"{'' if encoding else ', and the file is not plainly GBK or Windows-1252'}. {fix}"
        ) from None
    except ValueError as error:
        raise InputError(f"--encoding: {quoted(encoding or '')} cannot read this file ({error}).") from None


def _unmarked_utf16(content: bytes) -> str | None:
    """In UTF-16 every other byte of Latin text is zero."""
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) < max(2, min(len(content), 2000) // 10) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(content: bytes) -> tuple[str, str] | None:
    """GBK or Windows-1252, where the bytes leave no doubt."""
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    if _is_damaged_utf8(sample):
        return None
    if _CHINESE.search(sample) and (text := _decoded(content, "gb18030")) and _reads_as_chinese(sample):
        return text, "gbk"
    if not _NOT_WESTERN.search(sample) and (text := _decoded(content, "cp1252")):
        return text, "windows-1252"
    return None


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _is_damaged_utf8(sample: bytes) -> bool:
    """Most runs of high bytes are whole UTF-8 characters, which other encodings seldom give by chance."""
    runs = set(re.findall(rb"[\x80-\xff]+", sample))
    whole = sum(_decoded(run, "utf-8") is not None for run in runs)
    return 2 * whole >= len(runs) and not (_CHINESE.search(sample) and _is_everyday_chinese(sample))


def _is_everyday_chinese(sample: bytes) -> bool:
    """Nearly every character is in GB 2312, and many in its commoner half. Kana and Cyrillic do not count."""
    letters = [letter for letter in sample.decode("gb18030", "replace") if not letter.isascii()]
    zones = [letter.encode("gb2312", "ignore")[:1] for letter in letters]
    known = [zone for zone in zones if zone not in (b"", b"\xa4", b"\xa5", b"\xa7")]
    return len(known) >= 0.9 * len(letters) and sum(zone < b"\xd8" for zone in known) >= 0.4 * len(letters)


def _reads_as_chinese(sample: bytes) -> bool:
    if _is_everyday_chinese(sample):
        return True
    from charset_normalizer import from_bytes

    rivals = ["gb18030", "big5", "cp932", "cp949", "cp1251"]
    best = from_bytes(sample, cp_isolation=rivals).best()
    return best is not None and best.encoding == "gb18030"
