"""Recognising a load list by its content, and the checks that hold for every format."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from riverstow.cargo import Cargo
from riverstow.errors import InputError
from riverstow.fields import Record
from riverstow.files.json_file import parse_json, read_bytes
from riverstow.limits import MAX_BOXES, MAX_VOYAGE_BYTES
from riverstow.loadlists.account import Account
from riverstow.loadlists.box_numbers import check_digits, refuse_repeats
from riverstow.loadlists.load_list import Listed, LoadList
from riverstow.loadlists.port_names import port_key
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.typed_keys import tidied
from riverstow.spelling import plain
from riverstow.tables.opening import source_of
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


def explain_load_list(content: bytes | str, settings: ListSettings | None = None) -> dict[str, Any]:
    """Reads a load list from its content, and gives its cargo, remarks and account, ready for JSON.

    Bad input raises nothing: `problems` says what is wrong, and the account goes as far as it can.
    """
    from riverstow.loadlists.tabular.header_words import LABELS

    account = Account()
    try:
        listed = _checked(content, settings or ListSettings(), account).listed
    except InputError as error:
        listed = ()
        account.refuse("", *error.problems)
    cargo = [one.row.model_dump(mode="json") for one in listed]
    return {"cargo": cargo, "places": [one.place for one in listed], **account.as_json(LABELS)}


def open_load_list(
    path: Path, settings: ListSettings, content: bytes | None = None, account: Account | None = None
) -> LoadList:
    """The good rows and the problems of the others, so that a caller can add its own before it refuses.

    Raises InputError if the file cannot be read at all. `account` is filled in even so.
    """
    account, file = account or Account(), str(path)
    try:
        found = _checked(
            read_bytes(path, MAX_VOYAGE_BYTES) if content is None else content, settings, account
        )
    except InputError as error:
        raise error.within(path) from None
    return replace(
        found,
        file=file,
        account=account.summary,
        listed=tuple(Listed(one.row, one.place, file, has_own_bays=True) for one in found.listed),
        problems=tuple(f"{path}: {problem}" for problem in account.problems),
        warnings=tuple(f"{path}: {warning}" for warning in account.warnings),
    )


def json_rows(rows: object, file: str = "") -> tuple[Listed, ...]:
    cargo = validated(_Rows, {"cargo": rows}).cargo
    return tuple(Listed(row, f"cargo[{index}]", file) for index, row in enumerate(cargo))


def _checked(content: bytes | str, settings: ListSettings, account: Account) -> LoadList:
    found = _by_format(content, settings, account)
    if (count := sum(one.row.count for one in found.listed)) > MAX_BOXES:
        raise InputError(f"{count:,} boxes are more than the limit of {MAX_BOXES:,}.")
    listed = _with_ports_spelt_alike(found.listed)
    repeats = refuse_repeats(listed, account, aboard_together=found.kind == "BAPLIE")
    if not listed and not account.problems:
        account.warn("", "the list holds no boxes.")
    _check_slots(listed if found.kind != "JSON" else (), account)
    check_digits(listed, account)
    return replace(found, listed=tuple(one for one in listed if one.place not in repeats))


def _by_format(content: bytes | str, settings: ListSettings, account: Account) -> LoadList:
    source = source_of(content, settings.encoding)
    account.encoding = source.encoding
    text = source.content if isinstance(source.content, str) else ""
    if edifact := _EDIFACT.search(text[:2000]):
        from riverstow.loadlists.edi.messages import read_edi

        return read_edi(text[edifact.start() :], settings, account)
    if len(_SEGMENT.findall(text[:4000])) >= 3:
        raise InputError(
            "this is EDIFACT with its start missing: no UNB or UNH comes first, so boxes may be missing too. "
            "Ask the sender for the whole file."
        )
    if _JSON.match(text[:2000]):
        account.format = "JSON"
        if isinstance(data := parse_json(text.encode(errors="replace")), dict):
            raise InputError(
                "this is a JSON object, such as a voyage. A load list in JSON is an array of rows."
            )
        return LoadList(json_rows(tidied(data, "cargo")), (), kind="JSON", fixes_slots=True)

    from riverstow.loadlists.tabular.table import read_table

    return read_table(source, settings, account)


def _check_slots(listed: Iterable[Listed], account: Account) -> None:
    """A 20 ft box has an odd bay, and a longer one an even bay."""
    for row, place, *_ in listed:
        slot = row.slot or row.pin
        if slot and row.length_ft in (20, 40, 45) and int(slot[:3]) % 2 != (row.length_ft == 20):
            bay = "an even" if row.length_ft == 20 else "an odd"
            account.warn(
                place, f"a {row.length_ft} ft box has a slot in {bay} bay. Check its size and its slot."
            )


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
