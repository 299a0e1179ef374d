"""What the ship's approved stability book gives: its lightship, KG curves, draughts and tanks."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from riverstow.errors import InputError
from riverstow.fields import (
    Metres,
    Name,
    Record,
    SignedMetres,
    Thousandths,
    Tonnes,
    kilograms,
    millimetres,
    optional,
)

Table = Annotated[tuple[tuple[Tonnes, Metres], ...], Field(min_length=2, max_length=1000)]
"""Metres by rising displacement."""


def interpolated_mm(table: Table, displacement_kg: int) -> Fraction | None:
    """None outside the table, which is never extrapolated."""
    for (low_t, low_m), (high_t, high_m) in pairwise(table):
        low, high = kilograms(low_t), kilograms(high_t)
        if low <= displacement_kg <= high:
            low_mm, high_mm = millimetres(low_m), millimetres(high_m)
            return low_mm + Fraction((high_mm - low_mm) * (displacement_kg - low), high - low)
    return None


def _not_rising(place: str, what: str, figures: Sequence[float]) -> Iterator[str]:
    """`place` has {} for the index of the entry at fault."""
    for index, (before, after) in enumerate(pairwise(figures), 1):
        if after <= before:
            fix = f"List the {what}s in rising order."
            yield f"{place.format(index)}: {what} {after:g} follows {before:g}. {fix}"


class KgCurve(Record):
    """The permissible KG while no box stands higher than `up_to_m` above the hold floor."""

    up_to_m: Annotated[Metres, Field(gt=0)]
    permissible_kg: Table


class Tank(Record):
    """A ballast tank, which is either empty or full. The place is that of its contents when full."""

    name: Name
    capacity_t: Annotated[Tonnes, Field(gt=0)]
    height_m: Metres
    x_m: SignedMetres | None = optional()
    y_m: SignedMetres | None = optional()
    """These two are None only on a ship with no `hull`."""

    @property
    def kg(self) -> int:
        return kilograms(self.capacity_t)


class Stability(Record):
    """Figures from the ship's approved stability book. Heights are above the keel."""

    lightship_t: Annotated[Tonnes, Field(gt=0)]
    lightship_kg_m: Metres
    floor_height_m: Metres
    permissible_kg: Table = optional(())
    """For a stow above all the `kg_curves`. Without it, no box may go higher than they do."""
    kg_margin_m: Metres = optional(0)
    """Kept in hand below the permissible KG."""
    box_centre: Annotated[float, Field(strict=True, ge=0, le=1), Thousandths] = optional(0.5)
    """The share of its height at which a box's weight acts."""
    kg_curves: Annotated[tuple[KgCurve, ...], Field(max_length=100)] = optional(())
    draughts: Table = optional(())
    """The draught on an even keel, for a ship with no `hull`."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if problems := list(self._problems()):
            raise InputError(*problems)
        return self

    def _problems(self) -> Iterator[str]:
        if not self.permissible_kg and not self.kg_curves:
            yield "permissible_kg: this is required but missing. Give it, or kg_curves, or both."
        tables = {"permissible_kg": self.permissible_kg, "draughts": self.draughts}
        tables |= {
            f"kg_curves[{n}].permissible_kg": one.permissible_kg for n, one in enumerate(self.kg_curves)
        }
        for place, table in tables.items():
            yield from _not_rising(place + "[{}]", "displacement", [tonnes for tonnes, _ in table])
        yield from _not_rising("draughts[{}]", "draught", [metres for _, metres in self.draughts])
        yield from _not_rising("kg_curves[{}].up_to_m", "height", [one.up_to_m for one in self.kg_curves])

    def curve_for(self, stack_height_mm: int) -> KgCurve | None:
        """The first curve that a stow of this height does not pass. None above them all."""
        return next((one for one in self.kg_curves if stack_height_mm <= millimetres(one.up_to_m)), None)

    def permissible_kg_mm(self, displacement_kg: int, stack_height_mm: int = 0) -> Fraction | None:
        """Interpolated, before the margin. None outside the table, or if none is for so high a stow."""
        curve = self.curve_for(stack_height_mm)
        return interpolated_mm((curve or self).permissible_kg, displacement_kg)
