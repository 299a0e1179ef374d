"""Recognising a load list by its content, and the checks that hold for every format."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

from riverstow.cargo import Cargo
from riverstow.errors import InputError
from riverstow.fields import Record
from riverstow.files.decoding import decode
from riverstow.files.json_file import parse_json, read_bytes
from riverstow.limits import MAX_BOXES, MAX_VOYAGE_BYTES
from riverstow.loadlists.box_numbers import check_digit_warnings, refuse_repeats
from riverstow.loadlists.load_list import Listed, LoadList
from riverstow.loadlists.port_names import port_key
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.tables.grid import WORKBOOK_MARKS
from riverstow.loadlists.typed_keys import tidied
from riverstow.spelling import plain
from riverstow.validation import validated

_EDIFACT = re.compile(
    r"^[ \t]*(?:UNA[^\w\s]{2}.{4}\s*UN[BH]|UN[BH]\+)", re.IGNORECASE | re.MULTILINE | re.DOTALL
)
_SEGMENT = re.compile(r"(?:^|')[ \t]*(?:BGM|DTM|TDT|LOC|MEA|EQD|RFF|NAD|UN[TZ])\+", re.MULTILINE)
_JSON = re.compile(r"\s*(?:(?:```|//|/\*).*\s*)?(?:\{|\[\s*(?:[\[\]{]|$))")


class _Rows(Record):
    cargo: tuple[Cargo, ...]


def read_load_list(path: str | PathLike[str], settings: ListSettings | None = None) -> LoadList:
    """Reads every box of a load list, whether or not it can be planned. Raises InputError for bad input."""
    return open_load_list(Path(path), settings or ListSettings()).complete()


def open_load_list(path: Path, settings: ListSettings, content: bytes | None = None) -> LoadList:
    """The good rows and the problems of the others, so that a caller can add its own before it refuses."""
    remarks = Remarks()
    try:
        found = _by_format(
            read_bytes(path, MAX_VOYAGE_BYTES) if content is None else content, settings, remarks
        )
        if (count := sum(one.row.count for one in found.listed)) > MAX_BOXES:
            raise InputError(f"{count:,} boxes are more than the limit of {MAX_BOXES:,}.")
    except InputError as error:
        raise error.within(path) from None
    listed = _with_ports_spelt_alike(found.listed)
    repeats = refuse_repeats(listed, remarks, aboard_together=found.kind == "BAPLIE")
    if not listed:
        remarks.warn("", "the list holds no boxes.")
    return replace(
        found,
        file=str(path),
        listed=tuple(one._replace(file=str(path)) for one in listed if one.place not in repeats),
        problems=tuple(f"{path}: {problem}" for problem in remarks.problems),
        warnings=tuple(f"{path}: {warning}" for warning in remarks.warnings + check_digit_warnings(listed)),
    )


def json_rows(rows: object, file: str = "") -> tuple[Listed, ...]:
    cargo = validated(_Rows, {"cargo": rows}).cargo
    return tuple(Listed(row, f"cargo[{index}]", file) for index, row in enumerate(cargo))


def _by_format(content: bytes, settings: ListSettings, remarks: Remarks) -> LoadList:
    if content.startswith(WORKBOOK_MARKS):
        from riverstow.loadlists.tables.table import read_table
        from riverstow.loadlists.tables.workbook import read_workbook

        grids = read_workbook(content)
        found = read_table(grids, settings, remarks)
        return replace(found, account=(f"format: {grids[0].workbook}", *found.account))
    if content.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"Rar!", b"7z\xbc")):
        raise InputError(
            "this is a PDF, a picture or an archive. Give a CSV file, a workbook or an EDI message."
        )
    text, encoding = decode(content, settings.encoding)
    found = _from_text(text, settings, remarks)
    return replace(found, account=(found.account[0], f"encoding: {encoding}", *found.account[1:]))


def _from_text(text: str, settings: ListSettings, remarks: Remarks) -> LoadList:
    if edifact := _EDIFACT.search(text[:2000]):
        from riverstow.loadlists.edi.messages import read_edi

        return read_edi(text[edifact.start() :], settings, remarks)
    if len(_SEGMENT.findall(text[:4000])) >= 3:
        raise InputError(
            "this is EDIFACT with its start missing: no UNB or UNH comes first, so boxes may be missing too. "
            "Ask the sender for the whole file."
        )
    if _JSON.match(text[:2000]):
        data = parse_json(text.encode(errors="replace"))
        if isinstance(data, dict):
            raise InputError(
                "this is a JSON object, such as a voyage. A load list in JSON is an array of rows."
            )
        return LoadList(json_rows(tidied(data, "cargo")), ("format: JSON",), kind="JSON", fixes_slots=True)
    if re.match(r"\s*<(?:\?xml|!doctype|html|table|meta|head)", text[:2000], re.IGNORECASE):
        raise InputError("this is HTML or XML, whatever its name. Open it in Excel and save it as XLSX.")

    from riverstow.loadlists.tables.delimited import SEPARATORS, read_delimited
    from riverstow.loadlists.tables.headers import named_columns
    from riverstow.loadlists.tables.sections import header_score
    from riverstow.loadlists.tables.table import read_table

    grid = read_delimited(text, partial(header_score, named=named_columns(settings.columns)))
    found = read_table([grid], settings, remarks)
    return replace(found, account=(f"format: text with {SEPARATORS[grid.separator or ',']}", *found.account))


def _with_ports_spelt_alike(listed: tuple[Listed, ...]) -> tuple[Listed, ...]:
    """Each port as the file most often spells it."""
    uses = Counter(port for one in listed for port in (one.row.origin, one.row.destination))

    def merit(port: str) -> tuple[bool, int, bool, bool]:
        return plain(port) == port.casefold() and port[-1] != ".", uses[port], port.istitle(), port.isupper()

    usual = {port_key(port): port for port in sorted(uses, key=merit)}
    if len(usual) == len(uses):
        return listed
    return tuple(
        one.changed(origin=usual[port_key(one.row.origin)], destination=usual[port_key(one.row.destination)])
        for one in listed
    )
