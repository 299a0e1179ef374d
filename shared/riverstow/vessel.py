"""The ship: a grid of stacks, each with its own height, weight limit and reefer plugs."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, StrictInt, model_validator

from riverstow.errors import InputError
from riverstow.fields import Flag, Name, Record, SignedTonnes, Tonnes, kilograms, optional
from riverstow.hull import Hull
from riverstow.limits import MAX_BAYS, MAX_BOX_TONNES, MAX_ROWS, MAX_TANKS, MAX_TIERS
from riverstow.own_bays import own_bay_problems, own_bays
from riverstow.slots import Slot, bay_numbers, row_numbers
from riverstow.stability_book import Stability, Tank

NO_STACK_LIMIT_T = 2 * MAX_TIERS * MAX_BOX_TONNES
"""More than any stack can weigh: what one bears if the vessel gives no limit."""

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
    sheltered_tiers: int = 1
    """The tiers that a bulkhead screens: those below deck or, if the vessel does not say, the lowest."""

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


class Vessel(Record):
    """A ship. `bays` counts 40 ft bays; the trim difference is aft weight minus fore weight."""

    name: Name = "vessel"
    bays: Annotated[StrictInt, Field(ge=1, le=MAX_BAYS)]
    rows: Annotated[StrictInt, Field(ge=1, le=MAX_ROWS)]
    tiers: Annotated[StrictInt, Field(ge=1, le=MAX_TIERS)]
    stack_weight_t: Annotated[Tonnes, Field(gt=0)] | None = optional()
    max_heel_difference_t: Tonnes | None = optional()
    min_trim_difference_t: SignedTonnes | None = optional()
    max_trim_difference_t: SignedTonnes | None = optional()
    """These four are None only on a ship with `stability`, and then do not apply."""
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
    tanks: Annotated[tuple[Tank, ...], Field(max_length=MAX_TANKS)] = optional(())
    max_free_tiers: Annotated[StrictInt, Field(ge=0, le=MAX_TIERS)] | None = optional()
    """The most by which a 20 ft column may stand above the higher of the two beside it."""
    bay_numbers: tuple[Annotated[StrictInt, Field(ge=1, le=998)], ...] = optional(())
    """The ship's own number for each bay: odd for a lone 20 ft bay."""

    @model_validator(mode="before")
    @classmethod
    def _never_by_the_head_without_a_hull(cls, data: Any) -> Any:
        """A ship with a stability book and no limit of trim in tonnes has none at either end."""
        if not isinstance(data, dict) or data.get("hull") is not None:
            return data
        is_limited = data.get("stability") is None or data.get("max_trim_difference_t") is not None
        is_open_below = data.get("min_trim_difference_t") is None
        return {**data, "min_trim_difference_t": 0} if is_limited and is_open_below else data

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
        hold_tiers = self.hold_tiers if own.hold_tiers is None else own.hold_tiers
        return Stack(
            own.bay,
            own.row,
            self.tiers if own.tiers is None else own.tiers,
            kilograms((self.stack_weight_t or NO_STACK_LIMIT_T) if own.weight_t is None else own.weight_t),
            own.reefer_plugs,
            tuple(half for half in halves if half in self.half_bays) or halves,
            None if column_t is None else kilograms(column_t),
            own.forty_five_from_tier,
            own.dangerous,
            hold_tiers if self.first_deck_tier else 1,
        )

    @property
    def teu(self) -> int:
        return sum(stack.teu for stack in self.grid.values())

    @cached_property
    def own_bays(self) -> dict[int, int]:
        """The ship's own number for each of the grid's bays, of 20 and of 40 ft. Empty if it has none."""
        return own_bays(self.bay_numbers, self.half_bays)

    def own_bay(self, bay: int) -> int:
        """A bay of the grid as the ship's crew numbers it."""
        return self.own_bays.get(bay, bay)

    def slot_with_own_bay(self, code: str) -> str:
        """A plan's slot as drawings and remarks name it."""
        return f"{self.own_bay(int(code[:3])):03}{code[3:]}"

    def own_slot(self, code: str) -> str:
        """A plan's slot as lists and EDI messages give it: the ship's own bay, and any deck tier."""
        return self.slot_with_own_bay(self.slot_with_deck_tier(code))

    def grid_slot(self, code: str) -> str:
        """The reverse of `own_slot`. Raises InputError if the ship has its own numbers, and not this one."""
        if self.bay_numbers:
            grid_bays = {own: bay for bay, own in self.own_bays.items()}
            if (own := int(code[:3])) not in grid_bays:
                known = f"Its bay_numbers are {list(self.bay_numbers)}."
                raise InputError(f'slot "{code}": the ship has no bay {own:02}. {known}')
            code = f"{grid_bays[own]:03}{code[3:]}"
        return self.slot_from_the_floor(code)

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
        yield from self._book_problems()
        yield from self._tank_problems()
        yield from self._bay_problems()
        yield from own_bay_problems(self.bay_numbers, self.bays, self.half_bays)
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

    def _book_problems(self) -> Iterator[str]:
        if self.hull is None:
            needed = (
                () if self.stability else ("stack_weight_t", "max_heel_difference_t", "max_trim_difference_t")
            )
            for key in needed:
                if getattr(self, key) is None:
                    yield f"{key}: this is required but missing. Only a vessel with stability can do without."
            return
        if self.stability is None:
            yield "stability: a hull needs it, for the lightship's weight and the floor's height."
        elif self.stability.draughts:
            yield "stability.draughts: the hull's hydrostatics give the draughts already. Remove this table."
        if (given := len(self.hull.bay_centres_m)) != self.bays:
            yield f"hull.bay_centres_m: {given} are given for {self.bays} bays. Give one for each 40 ft bay."

    def _tank_problems(self) -> Iterator[str]:
        if self.tanks and self.stability is None:
            yield "tanks: these need stability, since they bear on the displacement and KG."
        for index, tank in enumerate(self.tanks):
            if tank.name in [other.name for other in self.tanks[:index]]:
                yield f'tanks[{index}].name: "{tank.name}" is listed twice. Give each tank its own name.'
            for key in ("x_m", "y_m") if self.hull else ():
                if getattr(tank, key) is None:
                    yield f"tanks[{index}].{key}: a ship with a hull needs it, for trim and list."
            if self.hull and 2 * abs(tank.x_m or 0) > self.hull.length_m:
                yield f"tanks[{index}].x_m: {tank.x_m:g} is outside the hull. Measure it from midships."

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
