"""What solving one level yields, in the compact form that travels from worker to coordinator."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, NamedTuple

from pydantic import Field, StrictInt

from riverstow.fields import Record
from riverstow.granularity import Unit
from riverstow.limits import MAX_BOXES
from riverstow.options import Objective
from riverstow.plan import LevelStatus, Stage

Whole = Annotated[StrictInt, Field(ge=0, le=10**9)]

Amount = Annotated[StrictInt, Field(ge=0, le=2**60)]

Placement = tuple[Whole, Whole, Whole]
"""An index into the voyage's cargo, a place, and a count of boxes.

Under `loadable` rules the place is the slot BBBRRTT as a number and the count is 1. Under `paper` rules it
is an index into `storage_units`.
"""


def unit_cost(unit: Unit, objective: Objective) -> int:
    """What occupying this unit for one leg adds to the numerator of equation 4."""
    return unit.teu if objective == "capacity" else 1


def full_cost(units: Sequence[Unit], legs: int, objective: Objective) -> int:
    """The denominator of equation 4: every unit occupied on every leg."""
    return legs * sum(unit_cost(unit, objective) for unit in units)


class Score(NamedTuple):
    """A plan's aims, in the order in which they are minimised. Scores of one level compare as tuples."""

    ashore: int
    """The value left, in thousandths, without that of boxes which the ship can never take."""
    displaced: int
    """The boxes that lose the slot which they had in the kept plan."""
    cost: int


VALUE, DISPLACED, COST = range(3)


class LevelResult(Record):
    """The state of one level. `cost` and `least_cost` are numerators over `full_cost`, so they are exact.

    A result sent while the solve goes on has the status that would be true if it stopped there.
    """

    level: Whole
    status: LevelStatus
    full_cost: Annotated[Whole, Field(ge=1)] = 1
    cost: Whole | None = None
    least_cost: Whole = 0
    """Proven: no plan at this level costs less."""
    placements: Annotated[tuple[Placement, ...], Field(max_length=MAX_BOXES)] | None = None
    found_by: Stage | None = None
    bound_by: Stage | None = None
    variables: Whole | None = None
    constraints: Whole | None = None
    seconds: Annotated[float, Field(ge=0)] = 0.0
    worker: str | None = None
    reason: str | None = None
    ashore: Amount = 0
    displaced: Whole = 0
    least_ashore: Amount = 0
    least_displaced: Whole = 0
    bound_rests_on_cbc: bool = False

    @property
    def score(self) -> Score | None:
        return None if self.cost is None else Score(self.ashore, self.displaced, self.cost)

    @property
    def least(self) -> Score:
        """Each bound is for the plans that are, in the aims before it, as good as the voyage's best."""
        return Score(self.least_ashore, self.least_displaced, self.least_cost)

    @property
    def merit(self) -> tuple[int, int, Fraction] | None:
        """The score in a form that compares across levels."""
        return (
            None if self.cost is None else (self.ashore, self.displaced, Fraction(self.cost, self.full_cost))
        )

    @property
    def objective(self) -> Fraction | None:
        return None if self.cost is None else Fraction(self.cost, self.full_cost)

    @property
    def bound(self) -> Fraction | None:
        """None once the level is proven to hold no plan."""
        return None if self.status == "infeasible" else Fraction(self.least_cost, self.full_cost)


def cannot_win(bound: Fraction, best: Fraction, gap: float) -> bool:
    """Whether a level with this bound cannot beat the best objective by more than the accepted gap."""
    return best - bound <= best * Fraction(gap)


def is_close_enough(least: Score, score: Score, gap: float) -> bool:
    """Whether a plan needs no more work. An accepted gap applies to the first aim that is not zero."""
    if not gap:
        return least >= score
    aim = VALUE if score.ashore else DISPLACED if score.displaced else COST
    return cannot_win(Fraction(least[aim]), Fraction(score[aim]), gap)
