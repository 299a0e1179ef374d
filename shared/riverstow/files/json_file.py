"""Reading a JSON file strictly, in any encoding."""

import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

from riverstow.errors import InputError
from riverstow.files.decoding import decode
from riverstow.spelling import quoted

_OPENS_AN_OBJECT = re.compile(rb"[\xef\xbb\xbf\xff\xfe\x00\s]*\{")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            content = b"" if size > limit else file.read(size + 1)
            if len(content) > size:  # A pipe has no size.
                content += file.read(limit + 1 - len(content))
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}.") from None
    if max(size, len(content)) > limit:
        raise InputError(f"the file is larger than the limit of {limit // 2**20} MiB.")
    return content


def holds_json_object(content: bytes) -> bool:
    """Whether the first thing in a file, in any of the encodings that are read, is an opening brace."""
    return _OPENS_AN_OBJECT.match(content) is not None


def parse_json(content: bytes, encoding: str | None = None) -> Any:
    """`encoding` is for content that is not UTF-8."""
    try:
        text, _ = decode(content)
    except InputError:
        if encoding is None:
            raise
        text, _ = decode(content, encoding)
    if not text or text.isspace():
        raise InputError("the file is empty.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno} column {error.colno}: {_fault(error)}") from None
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON ({error}).") from None


def _fault(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not rest or ("}" not in rest and "]" not in rest and error.msg != "Extra data"):
        return f"not valid JSON: it stops after {quoted((before + rest)[-30:])}. Is the file complete?"
    if (before.endswith(",") and rest[0] in "]}") or "trailing comma" in error.msg:
        fix = "Remove the comma after the last item."
    elif rest.startswith(("//", "/*", "#")):
        fix = "Remove the comment."
    elif rest.startswith("```"):
        fix = "Remove the code fence."
    else:
        fix = f"{error.msg.removesuffix(' at')}."
    return f"not valid JSON at {quoted(rest[:30])}. {fix}"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        values = " and ".join(repr(value)[:40] for name, value in pairs if name == key)
        beside = next((f", beside {quoted(name)}: {value!r:.40}" for name, value in pairs if name != key), "")
        raise InputError(
            f"the key {quoted(key)} is given twice in one object{beside}, as {values}. Keep one."
        )
    return found
