"""A broken rule."""

from dataclasses import dataclass, field

from riverstow.stacking import Stowed

_EQUATIONS = {
    "objective": 4,
    "all_loaded": 5,
    "one_destination": 6,
    "unit_teu": 7,
    "unit_weight": 8,
    "heel": 9,
    "trim": 10,
}


@dataclass(frozen=True)
class Violation:
    """`rule` is a stable name, such as "heel"; `message` says where, and by how much."""

    rule: str
    message: str
    slots: tuple[str, ...] = field(default=(), compare=False)
    """Where the offending boxes stand, if the fault lies with single boxes."""
    leg: int | None = field(default=None, compare=False)
    """A leg on which the rule is broken, from 0. The boxes in `slots` are aboard on it."""

    def __str__(self) -> str:
        equation = f" (equation {_EQUATIONS[self.rule]})" if self.rule in _EQUATIONS else ""
        return f"{self.rule}{equation}: {self.message}"


def by_boxes(rule: str, message: str, *boxes: Stowed, leg: int | None = None) -> Violation:
    """By default on the first leg that the boxes share."""
    slots = tuple(str(one.slot) for one in boxes)
    return Violation(rule, message, slots, max(one.legs.start for one in boxes) if leg is None else leg)
