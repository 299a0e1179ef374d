"""What is known of one level of a voyage, over all attempts at it."""

from collections.abc import Iterable
from typing import Self

from pydantic import BaseModel, ConfigDict

from riverstow.plan import MethodSummary
from riverstow.wire.messages import pack, unpack
from riverstow.wire.results import LevelResult


class Level(BaseModel):
    model_config = ConfigDict(defer_build=True)

    result: LevelResult
    """The best verified plan and the best bound. Only the voyage's winner keeps its placements."""
    settled: bool = False
    """No more attempts will be made, and `result.status` is final."""
    crashes: int = 0
    silences: int = 0
    allowed: float = 0.0
    """The longest time limit that an attempt has used up."""
    looked: float = 0.0
    """The seconds of its first look, if that ended by giving way."""
    earlier_methods: tuple[MethodSummary, ...] = ()
    """Those of that look."""

    @classmethod
    def fresh(cls, level: int) -> Self:
        return cls(result=LevelResult(level=level, status="time_limit"))

    def with_earlier_methods(self, methods: tuple[MethodSummary, ...]) -> tuple[MethodSummary, ...]:
        merged = {one.name: one for one in self.earlier_methods}
        for one in methods:
            if own := merged.get(one.name):
                sums = {key: getattr(own, key) + getattr(one, key) for key in ("seconds", "plans", "bounds")}
                one = one.model_copy(update=sums)
            merged[one.name] = one
        return tuple(merged.values())

    def amend(self, **changes: object) -> None:
        self.result = self.result.model_copy(update=changes)


class _Levels(BaseModel):
    model_config = ConfigDict(defer_build=True)

    levels: list[Level]


def pack_levels(levels: Iterable[Level]) -> bytes:
    return pack(_Levels(levels=list(levels)))


def unpack_levels(packed: bytes) -> list[Level]:
    return unpack(_Levels, packed).levels


def with_failures_forgiven(packed: bytes) -> bytes:
    levels = unpack_levels(packed)
    for level in levels:
        level.crashes = level.silences = 0
        if level.result.status == "failed":
            level.settled = False
            level.amend(status="time_limit" if level.result.cost is None else "feasible", reason=None)
    return pack_levels(levels)
