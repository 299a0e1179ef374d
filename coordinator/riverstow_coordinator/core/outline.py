"""The few facts of a voyage that decisions rest on, so that the coordinator's loop never reads its cargo."""

from typing import Self

from riverstow import Options, Voyage
from riverstow.fields import Record
from riverstow.granularity import shared_level
from riverstow_coordinator.core.fallback_bound import FallbackBound
from riverstow_coordinator.core.level_order import likeliest_first


class LevelOutline(Record):
    level: int
    full_cost: int
    fallback_cost: int
    """No plan with all the cargo costs less, by its TEU alone."""
    may_leave_cargo: bool
    is_within_finest: bool


class Outline(Record):
    """Worked out once, as the voyage is entered, and kept in the ledger."""

    rows: int
    keeps_a_plan: bool
    groups: tuple[tuple[int, ...], ...]
    """As `Options.level_groups`, with the most promising level of each group first."""
    levels: tuple[LevelOutline, ...]
    """Every level of the ship, from 1."""

    @classmethod
    def of(cls, voyage: Voyage, options: Options) -> Self:
        fallback, levels = FallbackBound(voyage, options.objective), []
        for level in range(1, shared_level(voyage.vessel.rows) + 1):
            least, full = fallback.at(level)
            levels.append(
                LevelOutline(
                    level=level,
                    full_cost=full,
                    fallback_cost=least,
                    may_leave_cargo=options.may_leave_cargo(voyage, level),
                    is_within_finest=options.is_within_finest(voyage, level),
                )
            )
        groups = (tuple(likeliest_first(voyage, options, group)) for group in options.level_groups(voyage))
        return cls(
            rows=voyage.vessel.rows,
            keeps_a_plan=bool(voyage.keep),
            groups=tuple(groups),
            levels=tuple(levels),
        )

    @property
    def shared_level(self) -> int:
        return len(self.levels)

    def at(self, level: int) -> LevelOutline:
        return self.levels[level - 1]
