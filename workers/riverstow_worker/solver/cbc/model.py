"""A mixed-integer model as plain numbers, so that a solution can be checked without the solver."""

import math
from collections.abc import Callable, Iterable
from copy import copy
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Found = TypeVar("Found")
Read = TypeVar("Read")
Terms = Iterable[tuple[int, float]]
"""Variables, each with its coefficient."""
Values = NDArray[np.float64]
"""One for each variable."""

TONNE = 1000
HALF_KG = 0.0005
"""Added to limits in tonnes. It lets no whole kilogram through, and keeps rounding from cutting one off."""
_TOLERANCE = 1e-6


class Answer(NamedTuple, Generic[Found]):
    least: float = -math.inf
    """Proven: no solution has a lower objective. Infinite if there is no solution at all."""
    found: Found | None = None
    crashed: bool = False
    is_final: bool = False
    """More time would change nothing."""

    def read_by(self, read: Callable[[Found], Read]) -> "Answer[Read]":
        return Answer(
            self.least, None if self.found is None else read(self.found), self.crashed, self.is_final
        )


class Model:
    """A variable is its index. Each row says that a sum of terms lies between `low` and `high`."""

    def __init__(self, *, may_work_uncounted: bool = False) -> None:
        self.may_work_uncounted = may_work_uncounted
        """CBC may then use its pumps and strong branching, which find more solutions and are not metered."""
        self.least: list[float] = []
        self.most: list[float] = []
        self.whole: list[bool] = []
        self.rows: list[dict[int, float]] = []
        self.low: list[float] = []
        self.high: list[float] = []

    @property
    def size(self) -> tuple[int, int]:
        """The variables and the constraints."""
        return len(self.most), len(self.rows)

    def copy(self) -> "Model":
        twin = Model()
        vars(twin).update({name: copy(value) for name, value in vars(self).items()})
        return twin

    def variable(self, most: float = 1, *, least: float = 0, whole: bool = True) -> int:
        self.least.append(least)
        self.most.append(most)
        self.whole.append(whole)
        return len(self.most) - 1

    def between(self, terms: Terms, low: float, high: float) -> int:
        """Returns the row's index."""
        self.rows.append(summed(terms))
        self.low.append(low)
        self.high.append(high)
        return len(self.rows) - 1

    def at_most(self, terms: Terms, limit: float) -> None:
        self.between(terms, -math.inf, limit)

    def at_least(self, terms: Terms, limit: float) -> int:
        return self.between(terms, limit, math.inf)

    def exactly(self, terms: Terms, value: float) -> None:
        self.between(terms, value, value)

    def weighs_between(self, tonnes: Terms, low_kg: float, high_kg: float) -> None:
        self.between(tonnes, low_kg / TONNE - HALF_KG, high_kg / TONNE + HALF_KG)

    def holds(self, values: Values) -> bool:
        """Whether the values meet every bound and row, to the solver's tolerance."""
        if ((values < np.array(self.least) - _TOLERANCE) | (values > np.array(self.most) + _TOLERANCE)).any():
            return False
        listed = values.tolist()
        for row, low, high in zip(self.rows, self.low, self.high, strict=True):
            total = sum([listed[variable] * each for variable, each in row.items()])
            if not low <= total <= high:
                slack = _TOLERANCE * (10 + max(map(abs, row.values()), default=0))
                if not low - slack <= total <= high + slack:
                    return False
        return True


class Tally(Model):
    """Only counts what a formulation would add, each variable and row `times` over."""

    def __init__(self) -> None:
        super().__init__()
        self.times = 1
        self._variables = self._rows = 0

    @property
    def size(self) -> tuple[int, int]:
        return self._variables, self._rows

    def variable(self, most: float = 1, *, least: float = 0, whole: bool = True) -> int:
        self._variables += self.times
        return self._variables

    def between(self, terms: Terms, low: float, high: float) -> int:
        self._rows += self.times
        return self._rows


def summed(terms: Terms) -> dict[int, float]:
    row: dict[int, float] = {}
    for variable, each in terms:
        if each:
            row[variable] = row.get(variable, 0) + each
    return row
