"""The small model that is left of a large one when most of its variables are held at known values."""

from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from riverstow_worker.solver.cbc.model import Model, Terms, Values

Mask = NDArray[np.bool_]
"""One for each variable."""

_ROUNDS = 4
_TOLERANCE = 1e-7
_VAST = 1e9
"""Stands in for an absent limit of a variable, so that sums stay finite."""


class Whole:
    """A model as arrays, from which parts are quickly cut."""

    def __init__(self, model: Model) -> None:
        self.least, self.most = np.array(model.least, float), np.minimum(model.most, _VAST)
        self.is_whole = np.array(model.whole, bool)
        self.low, self.high = np.array(model.low, float), np.array(model.high, float)
        self.rows = np.repeat(np.arange(len(model.rows)), list(map(len, model.rows)))
        self.columns = np.fromiter(chain.from_iterable(model.rows), np.int64)
        self.entries = np.fromiter(chain.from_iterable(row.values() for row in model.rows), float)


class Part:
    """`free` variables may leave their values, and `relaxed` ones need not be whole."""

    def __init__(self, whole: Whole, values: Values, free: Mask, relaxed: Mask | None = None) -> None:
        self.least, self.most = np.where(free, whole.least, values), np.where(free, whole.most, values)
        self.low, self.high = whole.low, whole.high
        self.rows, self.columns, self.entries = whole.rows, whole.columns, whole.entries
        self._drop_what_is_settled()
        for _ in range(_ROUNDS):
            self._tighten(whole.is_whole)
            self._drop_what_is_settled()
        self.variables = np.flatnonzero(self.least < self.most)
        self._is_whole = (whole.is_whole if relaxed is None else whole.is_whole & ~relaxed)[self.variables]

    @property
    def whole_variables(self) -> int:
        return int(self._is_whole.sum())

    def terms(self, coefficients: Values) -> Terms:
        """In the part's own variables."""
        return enumerate(coefficients[self.variables].tolist())

    def _by_row(self, terms: Values) -> Values:
        return np.bincount(self.rows, terms, len(self.low)).astype(float)

    def _reach(self) -> tuple[Values, Values]:
        """The least and the most that each entry can add to its row."""
        ends = self.entries * self.least[self.columns], self.entries * self.most[self.columns]
        return np.minimum(*ends), np.maximum(*ends)

    def _keep(self, entries: NDArray[np.bool_]) -> None:
        self.rows, self.columns, self.entries = (
            self.rows[entries],
            self.columns[entries],
            self.entries[entries],
        )

    def _drop_what_is_settled(self) -> None:
        """Known terms go into their rows' limits, and a limit that nothing can break goes."""
        is_open = (self.least < self.most)[self.columns]
        known = self._by_row(self.entries * self.least[self.columns] * ~is_open)
        self._keep(is_open)
        lowest, highest = map(self._by_row, self._reach())
        self.low = np.where(lowest + known >= self.low - _TOLERANCE, -np.inf, self.low - known)
        self.high = np.where(highest + known <= self.high + _TOLERANCE, np.inf, self.high - known)
        self._keep((np.isfinite(self.low) | np.isfinite(self.high))[self.rows])

    def _tighten(self, is_whole: Mask) -> None:
        """A whole variable goes no further than each of its rows has room for."""
        lowest, highest = map(self._by_row, self._reach())
        up, down = (self.high - lowest)[self.rows], (highest - self.low)[self.rows]
        rise, fall = np.full(len(self.most), _VAST), np.full(len(self.most), _VAST)
        np.minimum.at(rise, self.columns, np.where(self.entries > 0, up, down) / abs(self.entries))
        np.minimum.at(fall, self.columns, np.where(self.entries > 0, down, up) / abs(self.entries))
        span = self.most - self.least
        rise, fall = (
            np.where(is_whole, np.clip(np.floor(one + 1e-5), 0, span), span) for one in (rise, fall)
        )
        self.least, self.most = self.most - fall, self.least + rise

    def model(self) -> Model:
        """If the held values break a row, it has no solution."""
        model, numbers = Model(), np.searchsorted(self.variables, self.columns).tolist()
        model.least, model.most = self.least[self.variables].tolist(), self.most[self.variables].tolist()
        model.whole, entries = self._is_whole.tolist(), self.entries.tolist()
        rows = np.flatnonzero(np.isfinite(self.low) | np.isfinite(self.high))
        starts = [*np.searchsorted(self.rows, rows).tolist(), len(entries)]
        model.rows = [dict(zip(numbers[a:b], entries[a:b], strict=True)) for a, b in pairwise(starts)]
        model.low, model.high = self.low[rows].tolist(), self.high[rows].tolist()
        return model

    def completed(self, solution: Values) -> Values:
        """The values of all the variables."""
        values = self.least.copy()
        values[self.variables] = solution
        return values
