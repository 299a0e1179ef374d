"""Gathering what is wrong or doubtful in a file, so that all of it is reported at once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from riverstow.cargo import Cargo
from riverstow.errors import InputError
from riverstow.loadlists.load_list import Listed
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

    def listed(self, place: str, fields: dict[str, Any]) -> list[Listed]:
        """The cargo row that `fields` make, or nothing if they are refused."""
        try:
            return [Listed(validated(Cargo, fields), place)]
        except InputError as error:
            self.refuse(place, *error.problems)
            return []

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(_line(some_of(places), message) for message, places in self._warnings.items())

    @property
    def problems(self) -> tuple[str, ...]:
        """A problem that many rows share takes one line, which names them all."""
        alike: dict[str, list[str]] = defaultdict(list)
        for place, message in self._problems:
            alike[message].append(place)
        lines = []
        for place, message in sorted(self._problems, key=lambda problem: _in_file_order(problem[0])):
            if len(places := alike[message]) <= _MOST_LINES_ALIKE:
                lines.append(_line(place, message))
            elif place == places[0]:
                lines.append(_line(_joined(places), message))
        return tuple(dict.fromkeys(lines))


def some_of(places: Sequence[str]) -> str:
    """The first few places, and how many more there are."""
    more = len(places) - _MOST_PLACES_IN_A_WARNING
    return _joined(places[:_MOST_PLACES_IN_A_WARNING]) + (f" and {more:,} more" if more > 0 else "")


def boxes(count: int) -> str:
    return "1 box" if count == 1 else f"{count:,} boxes"


def _joined(places: Iterable[str]) -> str:
    named = [place for place in dict.fromkeys(places) if place]
    for one, many in (("row ", "rows "), ("box ", "boxes "), ("slot ", "slots ")):
        if len(named) > 1 and all(place.startswith(one) for place in named):
            return many + ", ".join(place.removeprefix(one) for place in named)
    return ", ".join(named)


def _in_file_order(place: str) -> tuple[str, int]:
    numbered = re.fullmatch(r"(.*(?:row |cargo\[))(\d+)(?:\].*)?", place)
    return (numbered[1], int(numbered[2])) if numbered else ("", 0)


def _line(place: str, message: str) -> str:
    return f"{place}: {message}" if place else message
