"""How a voyage's levels compare: whose plan wins, which could still beat it, and what they prove together."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Self

from riverstow import Options, Voyage
from riverstow.wire.results import Aim, LevelResult, Merit, Score, least_of_all


class Contest:
    def __init__(
        self,
        groups: Sequence[Sequence[int]],
        is_within_finest: Callable[[int], bool],
        results: Iterable[LevelResult],
    ) -> None:
        """`groups` and `is_within_finest` are as `Options` gives them."""
        self._group = {level: index for index, group in enumerate(groups) for level in group}
        self._is_within_finest, self._results = is_within_finest, list(results)
        self._finest = next((one for one in self._results if one.level == max(self._group)), None)
        self.best = next((one for one in self._results if one.placements is not None), None)

    @classmethod
    def of(cls, voyage: Voyage, options: Options, results: Iterable[LevelResult]) -> Self:
        return cls(
            options.level_groups(voyage), lambda level: options.is_within_finest(voyage, level), results
        )

    def rank(self, result: LevelResult) -> tuple[object, ...]:
        """Of a level that has a plan. The lowest wins."""
        return result.ashore, self._group[result.level], result.merit

    def has_precedence(self, result: LevelResult) -> bool:
        """Whether any plan of this level that carried as much would win, whatever it occupied."""
        return self.best is not None and self._group[result.level] < self._group[self.best.level]

    def _is_outranked(self, result: LevelResult) -> bool:
        best = self.best
        return best is not None and not best.ashore and self._group[result.level] > self._group[best.level]

    def is_infeasible(self, result: LevelResult) -> bool:
        holders = [result, self._finest] if self._is_within_finest(result.level) else [result]
        return any(one and one.status == "infeasible" for one in holders)

    def least(self, result: LevelResult) -> Merit | None:
        """The level's bounds, or None if it can hold no plan that could win.

        A level within the finest is bound by that one's bounds too, but for the occupancy, which each level
        counts in its own units. It neither leaves cargo nor restows it.
        """
        if self.is_infeasible(result) or self._is_outranked(result):
            return None
        least, finest = result.least, self._finest
        if finest and self._is_within_finest(result.level) and not self._is_outranked(finest):
            if finest.least_ashore or finest.least_restows:
                return None
            least = Score(*map(max, least, finest.least.having(Aim.COST, 0)))
        return least.merit(result.full_cost)

    @property
    def bounds(self) -> Merit | None:
        """Of the voyage. None if it has no plan."""
        bounds = [least for least in map(self.least, self._results) if least]
        if not bounds:
            return None
        ashore, restows, displaced, ballast, share = least_of_all(
            bounds, self.best.merit if self.best else None
        )
        return ashore, restows, displaced, ballast, Fraction(share)
