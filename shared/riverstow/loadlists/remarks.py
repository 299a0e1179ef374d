"""Gathering what is wrong or doubtful in a file, so that all of it is reported at once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from riverstow.cargo import Cargo
from riverstow.errors import InputError
from riverstow.fields import counted
from riverstow.loadlists.load_list import Listed
from riverstow.tables.grid import column_number
from riverstow.validation import validated

_MOST_LINES_ALIKE = 8
_MOST_PLACES_IN_A_WARNING = 12


class Remarks:
    def __init__(self) -> None:
        self._problems: list[tuple[str, str]] = []
        self._warnings: dict[str, list[str]] = defaultdict(list)

    def refuse(self, place: str, *messages: str) -> None:
        self._problems += [(place, message) for message in messages]

    def warn(self, place: str, message: str) -> None:
        self._warnings[message].append(place)

    @property
    def warned(self) -> set[str]:
        """The places that have a warning."""
        return {place for places in self._warnings.values() for place in places}

    def listed(self, place: str, fields: dict[str, Any]) -> list[Listed]:
        """The cargo row that `fields` make, or nothing if they are refused."""
        try:
            return [Listed(validated(Cargo, fields), place)]
        except InputError as error:
            self.refuse(place, *error.problems)
            return []

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(remark.text for remark in self._remarks("warnings"))

    @property
    def problems(self) -> tuple[str, ...]:
        return tuple(remark.text for remark in self._remarks("problems"))

    def located(self, kind: Literal["warnings", "problems"]) -> list[dict[str, Any]]:
        """Each remark with every row or segment that it is about, for a program."""
        return [
            {"text": text, "message": message, "places": [_located(place) for place in places]}
            for text, message, places in self._remarks(kind)
        ]

    def _remarks(self, kind: Literal["warnings", "problems"]) -> list["_Remark"]:
        """A problem that many rows share takes one line, which gives the cause and then the rows."""
        if kind == "warnings":
            return [
                _remark(places, said, _MOST_PLACES_IN_A_WARNING) for said, places in self._warnings.items()
            ]
        alike: dict[str, list[str]] = defaultdict(list)
        for place, message in self._problems:
            alike[message].append(place)
        remarks = []
        for place, message in sorted(self._problems, key=lambda problem: _in_file_order(problem[0])):
            if len(places := alike[message]) <= _MOST_LINES_ALIKE:
                remarks.append(_remark([place], message))
            elif place == places[0]:
                remarks.append(_remark(places, message))
        return list(dict.fromkeys(remarks))


class _Remark(NamedTuple):
    text: str
    message: str
    places: tuple[str, ...]


def some_of(places: Sequence[str], most: int | None = _MOST_PLACES_IN_A_WARNING) -> str:
    """The first few places or runs of rows, and how many more places there are."""
    runs = _runs(places)
    shown = [name for name, _ in runs[:most]]
    more = sum(count for _, count in runs[len(shown) :])
    for one, many in (("row ", "rows "), ("box ", "boxes "), ("slot ", "slots ")):
        if sum(count for _, count in runs) > 1 and all(name.startswith(one) for name in shown):
            shown = [many + ", ".join(name.removeprefix(one) for name in shown)]
    return ", ".join(shown) + (f" and {more:,} more" if more else "")


def boxes(count: int) -> str:
    return counted(count, "box")


def _runs(places: Iterable[str]) -> list[tuple[str, int]]:
    """Three or more rows that follow one another become one, with their number: ("row 2 to 9", 8)."""
    runs: list[list[str]] = []
    following = ""
    for place in filter(None, dict.fromkeys(places)):
        if place != following:
            runs.append([])
        runs[-1].append(place)
        row = re.fullmatch(r"(.*row )([0-9]+)", place)
        following = f"{row[1]}{int(row[2]) + 1}" if row else ""
    return [
        one
        for run in runs
        for one in (
            [(f"{run[0]} to {run[-1].split()[-1]}", len(run))] if len(run) > 2 else [(own, 1) for own in run]
        )
    ]


def _in_file_order(place: str) -> tuple[str, int]:
    numbered = re.fullmatch(r"(.*(?:row |cargo\[))(\d+)(?:\].*)?", place)
    return (numbered[1], int(numbered[2])) if numbered else ("", 0)


def _remark(places: Sequence[str], message: str, most: int | None = None) -> _Remark:
    """One place leads its message. Several follow it, so that they do not bury the cause.

    A message that quotes each of its places needs no more.
    """
    named = tuple(place for place in dict.fromkeys(places) if place)
    if all(f"{place} (" in message for place in named):
        return _Remark(message, message, named)
    if len(named) > 1:
        return _Remark(f"{message} See {some_of(named, most)}.", message, named)
    return _Remark(f"{named[0]}: {message}" if named else message, message, named)


def _located(place: str) -> dict[str, Any]:
    """In a table that runs sideways, the row is the number of the file's column."""
    sheet = re.match(r'sheet "(.*)"', place)
    row, segment = (re.search(rf"\b{word} ([0-9]+)\)?$", place) for word in ("row", "segment"))
    column = re.search(rb"column ([A-Z]+)$", place.encode(errors="replace"))
    return {
        "label": place,
        "sheet": sheet and sheet[1],
        "row": int(row[1]) if row else column and column_number(column[1]),
        "segment": segment and int(segment[1]),
    }
