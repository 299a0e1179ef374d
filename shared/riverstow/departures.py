"""The state of the ship as it leaves each port, measured from a plan."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from riverstow.granularity import storage_units, units_per_bay
from riverstow.heights import Highest, Sight, Top, highest, sight, tops_of
from riverstow.hull import Hull
from riverstow.plan import Plan
from riverstow.slots import bay_numbers
from riverstow.stability import Afloat, Mass, afloat, exact, kg_limit_m, masses, tank_mass, total
from riverstow.stability_book import Stability, Tank, interpolated_mm
from riverstow.stacking import StackWeights, Stowed, half_rows_to_starboard, stack_weights
from riverstow.stays import stowed_in
from riverstow.unit_trips import Trips, trips_of
from riverstow.voyage import Voyage

_NO_BOOK: dict[str, Any] = {"kg_m": None, "permissible_kg_m": None}


@dataclass(frozen=True)
class Departure:
    """One leg's figures. In `kg_m` and `kg_margin_m`, KG is the height of the centre of gravity."""

    port: str
    next_port: str
    boxes: int
    teu: int
    cargo_kg: int
    units_in_use: int
    unit_count: int
    heel_kg: dict[int, int]
    """Port minus starboard weight by bay. Empty at level 1 of the paper rules, where heel has no meaning."""
    trim_kg: int
    """Aft minus fore weight."""
    stack_height_mm: int | None
    """The highest stack, with any over-height. None under the paper rules."""
    kg_m: Fraction | None
    permissible_kg_m: Fraction | None
    """Less the vessel's own margin. None without stability data, or with a displacement outside the table."""
    side_moment: int | None = None
    """The cargo's moment to starboard, in kilograms times half row widths. None under the paper rules."""
    masses: tuple[Mass, ...] = ()
    """The lightship, the leg's own weights, the full tanks and the cargo. Empty without stability data."""
    afloat: Afloat | None = None
    """None without a hull, or when the displacement is outside its table."""
    tanks: tuple[Tank, ...] = ()
    """Those that are full."""
    kg_curve_m: float | None = None
    """The `up_to_m` of the KG curve that applies. None if no curve does."""
    draught_m: Fraction | None = None
    """At the deeper end or, with only a table of draughts, on an even keel."""
    highest: Highest | None = None
    """The air draught, and what gives it."""
    sight: Sight | None = None
    """None without a wheelhouse."""

    @property
    def air_draught_m(self) -> Fraction | None:
        return self.highest.metres if self.highest else None

    @property
    def displacement_kg(self) -> int | None:
        return sum(mass.kg for mass in self.masses) or None

    @property
    def ship_heel_kg(self) -> int | None:
        """Port minus starboard weight over the whole ship."""
        return sum(self.heel_kg.values()) if self.heel_kg else None

    @property
    def offset_rows(self) -> Fraction | None:
        """How far the cargo's centre of gravity is to starboard of the centreline, in row widths."""
        return None if self.side_moment is None else Fraction(self.side_moment, 2 * self.cargo_kg or 1)

    @property
    def worst_heel_kg(self) -> int | None:
        return max(map(abs, self.heel_kg.values()), default=None)

    @property
    def kg_margin_m(self) -> Fraction | None:
        if self.kg_m is None or self.permissible_kg_m is None:
            return None
        return self.permissible_kg_m - self.kg_m


def departures(plan: Plan) -> list[Departure]:
    """One entry for each leg of a plan; none if the plan has no stowage."""
    trips = [trips_of(plan.voyage, load) for load in plan.units]
    stowed = stowed_in(plan)
    return measure(plan, trips, stowed, stack_weights(plan.voyage.ports, stowed))


def measure(
    plan: Plan, trips: Sequence[Trips], stowed: Sequence[Stowed], stacks: StackWeights
) -> list[Departure]:
    if plan.level is None:
        return []
    voyage = plan.voyage
    legs = range(voyage.leg_count)
    bays = bay_numbers(voyage.vessel.bays)
    units = storage_units(voyage.vessel, plan.level)
    position = {(unit.bay, unit.rows): unit.position for unit in units}
    last_position = units_per_bay(voyage.vessel.rows, plan.level) - 1
    boxes, teu, weight, in_use, trim, moment = ([0 for _ in legs] for _ in range(6))
    heel: list[dict[int, int]] = [defaultdict(int) for _ in legs]
    for load, own in zip(plan.units, trips, strict=True):
        end = _sign(2 * load.bay - bays[0] - bays[-1])
        side = _sign(last_position - 2 * position[load.bay, load.rows]) if plan.rules == "paper" else 0
        carried = [0 for _ in legs]
        for trip, (count, size, kg) in own.items():
            for leg in trip:
                boxes[leg] += count
                teu[leg] += size
                carried[leg] += kg
        for leg, kg in enumerate(carried):
            weight[leg] += kg
            in_use[leg] += kg > 0
            trim[leg] += end * kg
            heel[leg][load.bay] += side * kg
    for (bay, row), weights in stacks.items():
        arm = half_rows_to_starboard(voyage.vessel.rows, row)
        for leg, kg in enumerate(weights if row else ()):
            heel[leg][bay] += -kg if row % 2 else kg
            moment[leg] += arm * kg
    has_slots = plan.rules == "loadable"
    heights = _stack_heights(legs, stowed)
    book = voyage.vessel.stability
    conditions = book and Conditions(voyage, book, stowed, heights)
    return [
        Departure(
            voyage.ports[leg],
            voyage.ports[leg + 1],
            boxes[leg],
            teu[leg],
            weight[leg],
            in_use[leg],
            len(units),
            {bay: heel[leg][bay] for bay in bays} if has_slots or plan.level > 1 else {},
            trim[leg],
            heights[leg] if has_slots else None,
            side_moment=moment[leg] if has_slots else None,
            **(conditions.on(leg, plan.full_tanks(leg)) if conditions else _NO_BOOK),
        )
        for leg in legs
    ]


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)


def _stack_heights(legs: range, stowed: Sequence[Stowed]) -> list[int]:
    tops = {(one.legs, one.reach_mm if one.box.over_height_m else one.top_mm) for one in stowed}
    return [max([top for trip, top in tops if leg in trip], default=0) for leg in legs]


class Conditions:
    """How a stowage floats on each leg, with any choice of tanks."""

    def __init__(
        self, voyage: Voyage, book: Stability, stowed: Sequence[Stowed], heights: Sequence[int] = ()
    ) -> None:
        self._book, self._hull, self._stowed = book, voyage.vessel.hull, stowed
        self._masses = masses(voyage, book, stowed)
        self._heights = heights or _stack_heights(range(voyage.leg_count), stowed)
        self._tops = tops_of(self._hull, book, voyage.vessel.rows, stowed) if self._hull else []

    def on(self, leg: int, tanks: tuple[Tank, ...]) -> dict[str, Any]:
        """The fields of a departure that need the stability book."""
        book, height, (*fixed, cargo) = self._book, self._heights[leg], self._masses[leg]
        lines = (*fixed, *map(tank_mass, tanks), cargo)
        ship, curve = total(lines), book.curve_for(height)
        fields = dict.fromkeys(("afloat", "draught_m", "highest", "sight")) | {
            "kg_m": ship.centre_of_gravity_m,
            "permissible_kg_m": kg_limit_m(book, ship.kg, height),
            "kg_curve_m": curve and curve.up_to_m,
            "masses": lines,
            "tanks": tanks,
        }
        if self._hull:
            return fields | _with_a_hull(self._hull, ship, [top for top in self._tops if leg in top.legs])
        if book.draughts:
            return fields | _on_an_even_keel(book, ship, [one for one in self._stowed if leg in one.legs])
        return fields


def _with_a_hull(hull: Hull, ship: Mass, tops: Sequence[Top]) -> dict[str, Any]:
    if (lying := afloat(hull, ship)) is None:
        return {}
    top = highest(hull, lying, tops)
    return {
        "afloat": replace(lying, air_draught_m=top.metres) if top else lying,
        "draught_m": lying.deepest_m,
        "highest": top,
        "sight": hull.wheelhouse and sight(hull, hull.wheelhouse, lying, tops),
    }


def _on_an_even_keel(book: Stability, ship: Mass, aboard: Sequence[Stowed]) -> dict[str, Any]:
    if (draught_mm := interpolated_mm(book.draughts, ship.kg)) is None:
        return {}
    top = max(aboard, key=lambda one: one.reach_mm, default=None)
    return {
        "draught_m": draught_mm / 1000,
        "highest": top
        and Highest(exact(book.floor_height_m) + (top.reach_mm - draught_mm) / 1000, str(top.slot)),
    }
