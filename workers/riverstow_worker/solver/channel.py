"""How a level that is being solved talks to the rest of its voyage."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Protocol

from riverstow.wire.results import LevelResult, Placement


class Channel(Protocol):
    def best_objective(self) -> Fraction | None:
        """The best verified objective of any level of the voyage. Asked often, so it must not block."""

    def start(self) -> Sequence[Placement] | None:
        """A verified stowage of a coarser level that is one of this level too."""

    def look(self) -> float | None:
        """The seconds after which a level gives way: with no plan, or at the shared level with one."""

    def publish(self, result: LevelResult) -> None:
        """Takes the level's whole state soon after its plan or its bound improves."""


class Alone:
    """The channel of a level that is solved with no regard to any other."""

    def best_objective(self) -> Fraction | None:
        return None

    def start(self) -> Sequence[Placement] | None:
        return None

    def look(self) -> float | None:
        return None

    def publish(self, result: LevelResult) -> None:
        """Nobody listens."""
