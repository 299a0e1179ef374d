"""The ship: a grid of stacks, each with its own height, weight limit and reefer plugs."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, StrictInt, model_validator

from riverstow.errors import InputError
from riverstow.fields import (
    Flag,
    Metres,
    Name,
    Record,
    SignedTonnes,
    Thousandths,
    Tonnes,
    kilograms,
    millimetres,
    optional,
)
from riverstow.hull import Hull
from riverstow.limits import MAX_BAYS, MAX_ROWS, MAX_TIERS
from riverstow.slots import Slot, bay_numbers, row_numbers

_AS_TEXT = BeforeValidator(lambda number: str(number) if isinstance(number, int) else number)


class Stack(NamedTuple):
    """One row of one 40 ft bay, in ISO numbers."""

    bay: int
    row: int
    tiers: int
    limit_kg: int
    reefer_plugs: int
    halves: tuple[int, ...]
    """The 20 ft bays of its columns: two, or one in a half bay."""
    column_limit_kg: int | None
    forty_five_from_tier: int | None
    takes_dangerous: bool

    @property
    def teu(self) -> int:
        return len(self.halves) * self.tiers


class StackOverride(Record):
    """How one stack differs from the rest. `tiers: 0` means that there is no stack."""

    bay: StrictInt
    row: StrictInt
    tiers: Annotated[StrictInt, Field(ge=0, le=MAX_TIERS)] | None = optional()
    weight_t: Tonnes | None = optional()
    reefer_plugs: Annotated[StrictInt, Field(ge=0, le=1000)] = optional(0)
    twenty_ft_weight_t: Tonnes | None = optional()
    forty_five_from_tier: Annotated[StrictInt, Field(ge=2, le=2 * MAX_TIERS, multiple_of=2)] | None = (
        optional()
    )
    dangerous: Flag = optional(True)
    hold_tiers: Annotated[StrictInt, Field(ge=0, le=MAX_TIERS)] | None = optional()


class Stability(Record):
    """Figures from the ship's approved stability book. Heights are above the keel."""

    lightship_t: Annotated[Tonnes, Field(gt=0)]
    lightship_kg_m: Metres
    floor_height_m: Metres
    permissible_kg: Annotated[tuple[tuple[Tonnes, Metres], ...], Field(min_length=2, max_length=1000)]
    kg_margin_m: Metres = optional(0)
    """Kept in hand below the permissible KG."""
    box_centre: Annotated[float, Field(strict=True, ge=0, le=1), Thousandths] = optional(0.5)
    """The share of its height at which a box's weight acts."""

    @model_validator(mode="after")
    def _table_ascends(self) -> Self:
        for index, (before, after) in enumerate(pairwise(self.permissible_kg), 1):
            if after[0] <= before[0]:
                raise InputError(
                    f"permissible_kg[{index}]: displacement {after[0]:g} follows {before[0]:g}. "
                    "List the displacements in rising order."
                )
        return self

    def permissible_kg_mm(self, displacement_kg: int) -> Fraction | None:
        """The table's KG, interpolated, before the margin. None outside the table."""
        table = [(kilograms(tonnes), millimetres(metres)) for tonnes, metres in self.permissible_kg]
        for (low, low_mm), (high, high_mm) in pairwise(table):
            if low <= displacement_kg <= high:
                return low_mm + Fraction((high_mm - low_mm) * (displacement_kg - low), high - low)
        return None


class Vessel(Record):
    """A ship. `bays` counts 40 ft bays; the trim difference is aft weight minus fore weight."""

    name: Name = "vessel"
    bays: Annotated[StrictInt, Field(ge=1, le=MAX_BAYS)]
    rows: Annotated[StrictInt, Field(ge=1, le=MAX_ROWS)]
    tiers: Annotated[StrictInt, Field(ge=1, le=MAX_TIERS)]
    stack_weight_t: Annotated[Tonnes, Field(gt=0)]
    max_heel_difference_t: Tonnes | None = optional()
    min_trim_difference_t: SignedTonnes | None = optional()
    max_trim_difference_t: SignedTonnes | None = optional()
    """These three are None only on a ship with a `hull`, and then do not apply."""
    call_sign: Name | None = optional()
    imo_number: Annotated[str, Field(strict=True, pattern=r"^[0-9]{7}$"), _AS_TEXT] | None = optional()
    eni_number: Annotated[str, Field(strict=True, pattern=r"^[0-9]{8}$")] | None = optional()
    first_deck_tier: Literal[80, 82] | None = optional()
    """What lists and EDI messages call the first tier above the `hold_tiers`."""
    hold_tiers: Annotated[StrictInt, Field(ge=0, le=MAX_TIERS)] = optional(0)
    stacks: tuple[StackOverride, ...] = optional(())
    stability: Stability | None = optional()
    hull: Hull | None = optional()
    max_ship_heel_difference_t: Tonnes | None = optional()
    twenty_ft_weight_t: Tonnes | None = optional()
    half_bays: tuple[StrictInt, ...] = optional(())
    """The odd bays that stand alone."""
    bulkheads_after: tuple[StrictInt, ...] = optional(())
    """The 40 ft bays that end a hold."""

    @model_validator(mode="before")
    @classmethod
    def _never_by_the_head_without_a_hull(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("hull") is None and data.get("min_trim_difference_t") is None:
            return {**data, "min_trim_difference_t": 0}
        return data

    @cached_property
    def grid(self) -> dict[tuple[int, int], Stack]:
        """Every stack that exists, by bay and row, from bow to stern and port to starboard."""
        overrides = {(stack.bay, stack.row): stack for stack in self.stacks}
        stacks = (
            self._stack(overrides.get((bay, row)) or StackOverride(bay=bay, row=row))
            for bay in bay_numbers(self.bays)
            for row in row_numbers(self.rows)
        )
        return {(stack.bay, stack.row): stack for stack in stacks if stack.tiers}

    def _stack(self, own: StackOverride) -> Stack:
        halves = own.bay - 1, own.bay + 1
        column_t = self.twenty_ft_weight_t if own.twenty_ft_weight_t is None else own.twenty_ft_weight_t
        return Stack(
            own.bay,
            own.row,
            self.tiers if own.tiers is None else own.tiers,
            kilograms(self.stack_weight_t if own.weight_t is None else own.weight_t),
            own.reefer_plugs,
            tuple(half for half in halves if half in self.half_bays) or halves,
            None if column_t is None else kilograms(column_t),
            own.forty_five_from_tier,
            own.dangerous,
        )

    @property
    def teu(self) -> int:
        return sum(stack.teu for stack in self.grid.values())

    def slot_from_the_floor(self, code: str) -> str:
        """A slot that may have a deck tier, as a plan numbers it: 2, 4, 6, ... without a break."""
        slot = Slot.parse(code)
        if self.first_deck_tier is None or slot.tier < self.first_deck_tier:
            return code
        return str(slot._replace(tier=slot.tier - self.first_deck_tier + self._lowest_on_deck(slot)))

    def slot_with_deck_tier(self, code: str) -> str:
        """A plan's slot as terminals number it."""
        slot = Slot.parse(code)
        if self.first_deck_tier is None or slot.tier < self._lowest_on_deck(slot):
            return code
        return str(slot._replace(tier=slot.tier + self.first_deck_tier - self._lowest_on_deck(slot)))

    def _lowest_on_deck(self, slot: Slot) -> int:
        own = next((one.hold_tiers for one in self.stacks if (one.bay, one.row) == slot.stack), None)
        return 2 * (self.hold_tiers if own is None else own) + 2

    def _deck_problems(self) -> Iterator[str]:
        if self.first_deck_tier is None:
            if self.hold_tiers or any(stack.hold_tiers for stack in self.stacks):
                yield "first_deck_tier: hold_tiers needs it. Give 80 or 82."
        elif any(
            len(self.slot_with_deck_tier(str(top := Slot(bay, row, 2 * stack.tiers)))) > len(str(top))
            for (bay, row), stack in self.grid.items()
        ):
            yield "hold_tiers: so few would number the top tier above 98. Give the tiers below deck."

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if problems := list(self._problems()):
            raise InputError(*problems)
        return self

    def _problems(self) -> Iterator[str]:
        low, high = self.min_trim_difference_t, self.max_trim_difference_t
        if low is not None and high is not None and low > high:
            yield f"min_trim_difference_t: {low:g} is above max_trim_difference_t, {high:g}."
        yield from self._hull_problems()
        yield from self._bay_problems()
        yield from self._deck_problems()
        bays, rows = bay_numbers(self.bays), row_numbers(self.rows)
        seen = set()
        for index, stack in enumerate(self.stacks):
            if stack.bay not in bays:
                yield f"stacks[{index}].bay: {stack.bay} is not one of the 40 ft bays {list(bays)}."
            if stack.row not in rows:
                yield f"stacks[{index}].row: {stack.row} is not one of the rows {list(rows)}."
            if (stack.bay, stack.row) in seen:
                yield f"stacks[{index}]: bay {stack.bay} row {stack.row} is listed twice. Merge the entries."
            seen.add((stack.bay, stack.row))
        if not self.grid:
            yield "stacks: every stack has 0 tiers, so the ship has no hold."

    def _hull_problems(self) -> Iterator[str]:
        if self.hull is None:
            for key in ("max_heel_difference_t", "max_trim_difference_t"):
                if getattr(self, key) is None:
                    yield f"{key}: this is required but missing. Only a vessel with a hull can do without."
            return
        if self.stability is None:
            yield "stability: a hull needs it, for the lightship's weight and the floor's height."
        if (given := len(self.hull.bay_centres_m)) != self.bays:
            yield f"hull.bay_centres_m: {given} are given for {self.bays} bays. Give one for each 40 ft bay."

    def _bay_problems(self) -> Iterator[str]:
        bays = bay_numbers(self.bays)
        for index, half in enumerate(self.half_bays):
            if half % 2 == 0 or not 0 < half < 4 * self.bays:
                yield f"half_bays[{index}]: {half} is not one of the odd bays 1 to {4 * self.bays - 1}."
            elif half // 4 in [other // 4 for other in self.half_bays[:index]]:
                yield f"half_bays[{index}]: bay {half // 4 * 4 + 2} is named twice. List one half."
        for index, bay in enumerate(self.bulkheads_after):
            if bay not in bays:
                yield f"bulkheads_after[{index}]: {bay} is not one of the 40 ft bays {list(bays)}."
