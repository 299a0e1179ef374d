"""Tells how much error in the declared weights each limit of a plan bears, and which gives way first."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from riverstow.analysis.departures import Departure, departures
from riverstow.analysis.stays import stowed_in
from riverstow.analysis.weight_limits import floating_limits, laden_cargo
from riverstow.model.fields import kilograms
from riverstow.model.granularity import storage_units, units_per_bay
from riverstow.model.plan import Plan, WeightMargin
from riverstow.model.slots import bay_numbers
from riverstow.model.stacking import Stowed
from riverstow.physics.wrong_weights import percent_borne
from riverstow.problems.limit_names import limit_in_words
from riverstow.problems.notice import Notice

ANY_ERROR = 100.0
"""A plan that bears this many percent has no limit that wrong weights would break."""


class Margin(NamedTuple):
    """One limit on one leg bears an error of `percent`, which is negative if it is already broken."""

    percent: float
    leg: int
    rule: str
    bay: int | None = None
    row: int | None = None
    """These name the bay, stack or column that the limit is for."""

    def limit(self, plan: Plan) -> Notice:
        """Returns the limit in words."""
        bay = self.bay and plan.voyage.vessel.own_bay(self.bay)
        return limit_in_words(self.rule, bay, self.row)


def weight_margin(plan: Plan, legs: Sequence[Departure] | None = None) -> WeightMargin | None:
    """Returns the error that a plan bears and the limit that gives way first, or None without a stowage.

    `legs` are the plan's departures, if they are at hand. The legs that a ship has sailed do not count.
    """
    if not plan.has_stowage:
        return None
    every = margins(plan, departures(plan) if legs is None else legs, stowed_in(plan))
    ahead = (one for one in every if one.leg >= plan.voyage.legs_sailed)
    first = min(ahead, key=lambda one: one.percent, default=None)
    if first is None or first.percent >= ANY_ERROR:
        return WeightMargin(percent=ANY_ERROR)
    percent, port = rounded_down(first.percent), plan.voyage.ports[first.leg]
    return WeightMargin(percent=percent, rule=first.rule, limit=first.limit(plan), port=port)


def rounded_down(percent: float) -> float:
    return math.floor(100 * max(0.0, percent)) / 100


def weight_margin_text(margin: WeightMargin) -> Notice:
    """Returns the margin as a sentence."""
    if margin.limit is None:
        return Notice("bears_any_weight_error")
    if not margin.percent:
        return Notice("bears_no_weight_error", limit=margin.limit, port=margin.port)
    return Notice("bears_weight_error", percent=margin.percent, limit=margin.limit, port=margin.port)


def margins(plan: Plan, legs: Sequence[Departure], stowed: Sequence[Stowed]) -> Iterator[Margin]:
    """Yields every limit that depends on the weight of a laden box, on every leg."""
    places = list(_units(plan) if plan.rules == "paper" else _stacks(plan, stowed))
    yield from (margin for place in (*places, *_columns(plan, stowed)) for margin in place.margins())
    for leg, departure in enumerate(legs):
        yield from _balance(plan, leg, departure, places)
    if book := plan.voyage.vessel.stability:
        for leg, (departure, cargo) in enumerate(
            zip(legs, laden_cargo(plan.voyage, book, stowed), strict=True)
        ):
            aboard = [one for one in stowed if leg in one.legs]
            for rule, spare in floating_limits(plan.voyage, book, leg, departure, aboard):
                yield Margin(percent_borne(spare.value, cargo.deviation(spare)), leg, rule)


class _Place:
    """Sums up, by leg, the kilograms in a unit, stack or column, and the squares of those that are laden."""

    def __init__(self, rule: str, bay: int, row: int, limit_kg: int, legs: int, side: int = 0) -> None:
        self.rule, self.bay, self.row, self.limit_kg, self.side = rule, bay, row, limit_kg, side
        self.kg, self.squares = [0.0] * legs, [0.0] * legs

    def add(self, legs: range, kg: float, is_empty: bool, count: int = 1) -> None:
        for leg in legs:
            self.kg[leg] += count * kg
            self.squares[leg] += 0 if is_empty else count * kg * kg

    def margins(self) -> Iterator[Margin]:
        for leg, (kg, squares) in enumerate(zip(self.kg, self.squares, strict=True)):
            if squares:
                percent = percent_borne(self.limit_kg - kg, math.sqrt(squares))
                yield Margin(percent, leg, self.rule, self.bay, self.row)


def _stacks(plan: Plan, stowed: Sequence[Stowed]) -> Iterator[_Place]:
    """A unit is within its limit, three deviations included, whenever each of its stacks is."""
    stacks = {
        key: _Place("stack_weight", *key, stack.limit_kg, plan.voyage.leg_count, side=key[1] > 0)
        for key, stack in plan.voyage.vessel.grid.items()
    }
    for one in stowed:
        if stack := stacks.get(one.stack):
            stack.add(one.legs, one.kg, one.box.empty)
    yield from stacks.values()


def _columns(plan: Plan, stowed: Sequence[Stowed]) -> Iterator[_Place]:
    """A 20 ft column bears its own boxes and half of each longer one."""
    columns: dict[tuple[int, int], _Place] = {}
    for one in stowed:
        stack = plan.voyage.vessel.grid.get(one.stack)
        if stack is None or (limit_kg := stack.column_limit_kg) is None:
            continue
        for half in one.slot.halves:
            key = half, one.slot.row
            column = columns.setdefault(key, _Place("column_weight", *key, limit_kg, plan.voyage.leg_count))
            column.add(one.legs, one.kg / len(one.slot.halves), one.box.empty)
    yield from columns.values()


def _units(plan: Plan) -> Iterator[_Place]:
    """Under the paper's rules a box has a unit and no slot."""
    voyage, level = plan.voyage, plan.level or 1
    units = {(unit.bay, unit.rows): unit for unit in storage_units(voyage.vessel, level)}
    for load in plan.units:
        unit = units[load.bay, load.rows]
        is_to_one_side = 2 * unit.position != units_per_bay(voyage.vessel.rows, level) - 1
        place = _Place("unit_weight", unit.bay, unit.rows[0], unit.limit_kg, voyage.leg_count, is_to_one_side)
        for row in load.cargo:
            place.add(voyage.legs_of(row), row.kg, row.empty, row.count)
        yield place


def _balance(plan: Plan, leg: int, departure: Departure, places: Sequence[_Place]) -> Iterator[Margin]:
    """Yields the limits in tonnes: the cargo's weight, heel and trim."""
    voyage, vessel = plan.voyage, plan.voyage.vessel
    bays, to_the_sides = bay_numbers(vessel.bays), defaultdict[int, float](float)
    for place in places:
        to_the_sides[place.bay] += place.squares[leg] * place.side
    to_the_ends = sum(one.squares[leg] for one in places if 2 * one.bay != bays[0] + bays[-1])
    most_cargo_t = limits.max_cargo_t if (limits := voyage.limits_on(leg)) else None
    least_trim_t, most_trim_t = voyage.trim_limits_t(leg)
    ship_heel_kg = abs(departure.ship_heel_kg or 0)
    for rule, bay, kg, most_t, squares in (
        ("cargo_weight", None, departure.cargo_kg, most_cargo_t, sum(one.squares[leg] for one in places)),
        ("trim", None, departure.trim_kg, most_trim_t, to_the_ends),
        ("trim", None, -departure.trim_kg, least_trim_t and -least_trim_t, to_the_ends),
        ("ship_heel", None, ship_heel_kg, vessel.max_ship_heel_difference_t, sum(to_the_sides.values())),
        *(
            ("heel", bay, abs(kg), vessel.max_heel_difference_t, to_the_sides[bay])
            for bay, kg in departure.heel_kg.items()
        ),
    ):
        if most_t is not None:
            yield Margin(percent_borne(kilograms(most_t) - kg, math.sqrt(squares)), leg, rule, bay)
