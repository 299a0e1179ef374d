"""Knowing a file by its content, and choosing among a workbook's sheets."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from riverstow.errors import InputError
from riverstow.files.decoding import decode
from riverstow.limits import MAX_VOYAGE_BYTES
from riverstow.spelling import fold, quoted
from riverstow.tables.delimited import SEPARATORS, read_delimited
from riverstow.tables.grid import Grid
from riverstow.tables.layout import Sheet, Vocabulary, sheet_of

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NO_TABLES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"Rar!", b"7z\xbc")
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table|meta|head)", re.IGNORECASE)


class Source(NamedTuple):
    """A workbook's bytes, or else text."""

    content: bytes | str
    encoding: str | None = None


def source_of(content: bytes | str, encoding: str | None) -> Source:
    """Raises InputError for what is neither a workbook nor text."""
    if len(content) > MAX_VOYAGE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_VOYAGE_BYTES // 2**20} MiB.")
    if isinstance(content, str):
        return Source(content.encode(errors="replace").decode("utf-8-sig"))
    if content.startswith(_NO_TABLES):
        raise InputError("this is a PDF, a picture or an archive. Give the table as CSV or as a workbook.")
    return Source(content) if content.startswith(_WORKBOOKS) else Source(*decode(content, encoding))


def sheets_of(source: Source, vocabulary: Vocabulary) -> tuple[list[Sheet], str]:
    """Every sheet with its tables, and the name of the format."""
    if isinstance(source.content, bytes):
        from riverstow.tables.workbook import read_workbook

        grids, kind = read_workbook(source.content)
    elif _MARKUP.match(source.content[:2000]):
        raise InputError("this is HTML or XML, whatever its name. Open it in Excel and save it as XLSX.")
    else:
        grids = [read_delimited(source.content, vocabulary.score)]
        kind = f"text with {SEPARATORS[grids[0].separator or ',']}"
    if not grids:
        raise InputError("the workbook has no worksheet.")
    return [sheet_of(grid, vocabulary) for grid in grids], kind


def chosen_grids(
    grids: Sequence[Grid], fitting: Sequence[Grid], names: Sequence[str], what: str, option: str
) -> list[Grid]:
    """Those with these `names`, or else the one that is `fitting`, if any. Hidden ones give way."""
    if names and grids[0].sheet is not None:
        by_name = {fold(one.sheet or ""): one for one in grids} | {one.sheet or "": one for one in grids}
        for name in names:
            if name not in by_name and fold(name) not in by_name:
                raise InputError(f"{option}: {quoted(name)} is not one of {_names(grids)}.")
        return [*dict.fromkeys(by_name.get(name) or by_name[fold(name)] for name in names)]
    shown = [one for one in fitting if not one.hidden] or list(fitting)
    if len(shown) > 1:
        raise InputError(f"the sheets {_names(shown)} each hold {what}. Choose with {option}.")
    return shown


def _names(grids: Sequence[Grid]) -> str:
    return ", ".join(quoted(one.sheet or "") for one in grids)
