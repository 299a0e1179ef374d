"""Gathers what is wrong or doubtful in a file, so that all of it is reported at once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from riverstow.model.cargo import REFERENCES, Cargo
from riverstow.model.fields import counted
from riverstow.model.limits import MAX_NAME_LENGTH
from riverstow.problems.errors import InputError
from riverstow.problems.key_labels import labelled
from riverstow.problems.notice import Notice, Place, within
from riverstow.problems.validation import validated
from riverstow.readers.load_lists.load_list import Listed
from riverstow.readers.tables.grid import column_number

_MOST_LINES_ALIKE = 8
_MOST_PLACES_IN_A_WARNING = 12
_PLURALS = {"at_row": "at_rows", "at_box": "at_boxes", "at_slot": "at_slots"}


class Remarks:
    """Collects problems and warnings by their places, and joins those that many rows share."""

    def __init__(self) -> None:
        self._problems: list[tuple[str, str]] = []
        self._warnings: dict[str, list[str]] = defaultdict(list)

    def refuse(self, place: str, *messages: str) -> None:
        self._problems += [(place, message) for message in messages]

    def warn(self, place: str, message: str) -> None:
        self._warnings[message].append(place)

    @property
    def warned(self) -> set[str]:
        """Returns the places that have a warning."""
        return {place for places in self._warnings.values() for place in places}

    def listed(self, place: str, fields: dict[str, Any]) -> list[Listed]:
        """Returns the cargo row that `fields` make, or nothing if they are refused."""
        for name in REFERENCES:
            if len(fields.get(name) or "") > MAX_NAME_LENGTH:
                fields = fields | {name: fields[name][:MAX_NAME_LENGTH]}
                self.warn(place, Notice("reference_cut", name=labelled(name), most=MAX_NAME_LENGTH))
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
        """Returns each remark with every row or segment that it is about, for a program."""
        return [
            {"text": text, "message": message, "places": [_as_json(place) for place in places]}
            for text, message, places in self._remarks(kind)
        ]

    def _remarks(self, kind: Literal["warnings", "problems"]) -> list["_Remark"]:
        """Returns the remarks of a kind. A problem that many rows share takes one line."""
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
    """Names the first few places or runs of rows, and says how many more places there are."""
    runs = _runs(places)
    shown = [name for name, _ in runs[:most]]
    more = sum(count for _, count in runs[len(shown) :])
    for one, many in _PLURALS.items():
        alike = [place.values["name"] for place in shown if isinstance(place, Notice) and place.code == one]
        if sum(count for _, count in runs) > 1 and len(alike) == len(shown):
            shown = [Notice(many, names=alike)]
    return Notice("places_and_more", places=shown, count=more) if more else Notice("listed", items=shown)


def boxes(count: int) -> str:
    return counted(count, "box")


def _runs(places: Iterable[str]) -> list[tuple[str, int]]:
    """Joins three or more rows that follow one another, and counts them: ("row 2 to 9", 8)."""
    runs: list[list[str]] = []
    following = ""
    for place in filter(None, dict.fromkeys(places)):
        if place != following:
            runs.append([])
        runs[-1].append(place)
        row = re.fullmatch(r"(.*row )([0-9]+)", place) if isinstance(place, Notice) else None
        following = f"{row[1]}{int(row[2]) + 1}" if row else ""
    return [
        one
        for run in runs
        for one in (
            [(_up_to(run[0], int(run[-1].split()[-1])), len(run))]
            if len(run) > 2
            else [(own, 1) for own in run]
        )
    ]


def _up_to(first: Any, last: int) -> Notice:
    """Returns the place of a row as that of all the rows up to the last."""
    if first.code == "in_sheet":
        return Notice("in_sheet", sheet=first.values["sheet"], where=_up_to(first.values["where"], last))
    return Notice("at_row", name=Notice("from_to", first=first.values["name"], last=last))


def _in_file_order(place: str) -> tuple[str, int]:
    numbered = re.fullmatch(r"(.*(?:row |cargo\[))(\d+)(?:\].*)?", place)
    return (numbered[1], int(numbered[2])) if numbered else ("", 0)


def _remark(places: Sequence[str], message: str, most: int | None = None) -> _Remark:
    """Returns a message with its places. One leads it, and several follow, so as not to bury the cause.

    A notice whose `quotes` name each of its places needs no more.
    """
    named = tuple(place for place in dict.fromkeys(places) if place)
    if not named:
        return _Remark(message, message, named)
    first = located(named[0])
    quotes = message.values.get("quotes", ()) if isinstance(message, Notice) else ()
    if {quote.values["where"] for quote in quotes}.issuperset(named):
        text = within(first._replace(label=""), message)
    elif len(named) > 1:
        text = Notice("see_places", first._replace(label=""), notice=message, places=some_of(named, most))
    else:
        text = within(first, message)
    return _Remark(text, message, named)


def in_file(file: str, message: str) -> str:
    """Returns the message, led by the name of the file that it is about."""
    return within(Place(file, file), message)


def located(label: str) -> Place:
    """Returns the place that a reader's label names. In a table that runs sideways, a column is a row."""
    if entry := re.fullmatch(r"cargo\[([0-9]+)\](?:\.(\w+))?", label):
        return Place(label, path=("cargo", int(entry[1]), *filter(None, [entry[2]])))
    sheet, row = re.match(r'sheet "(.*)"', label), re.search(r"\brow ([0-9]+)\)?$", label)
    column = re.search(rb"column ([A-Z]+)$", label.encode(errors="replace"))
    number = int(row[1]) if row else column_number(column[1]) if column else None
    return Place(label, sheet=sheet[1] if sheet else None, row=number)


def _as_json(label: str) -> dict[str, Any]:
    place, segment = located(label), re.search(r"\bsegment ([0-9]+)\)?$", label)
    return {"label": label, "sheet": place.sheet, "row": place.row, "segment": segment and int(segment[1])}
