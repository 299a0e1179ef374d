"""The state of the ship as it leaves each port, measured from a plan."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from riverstow.fields import kilograms, millimetres
from riverstow.granularity import storage_units, units_per_bay
from riverstow.plan import Plan
from riverstow.slots import bay_numbers
from riverstow.stacking import Stowed, stack_weights, stow
from riverstow.unit_trips import Trips, trips_of
from riverstow.voyage import Voyage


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
    """The highest stack. None under the paper rules."""
    kg_m: Fraction | None
    permissible_kg_m: Fraction | None
    """None without stability data, or when the displacement is outside the table."""

    @property
    def worst_heel_kg(self) -> int | None:
        return max(map(abs, self.heel_kg.values()), default=None)

    @property
    def kg_margin_m(self) -> Fraction | None:
        if self.kg_m is None or self.permissible_kg_m is None:
            return None
        return self.permissible_kg_m - self.kg_m


def departures(plan: Plan) -> list[Departure]:
    """One entry for each leg of a verified plan; none if the plan has no stowage."""
    trips = [trips_of(plan.voyage, load) for load in plan.units]
    return measure(plan, trips, stow(plan.voyage.ports, [(box, box.slot) for box in plan.containers]))


def measure(plan: Plan, trips: Sequence[Trips], stowed: Sequence[Stowed]) -> list[Departure]:
    if plan.level is None:
        return []
    voyage = plan.voyage
    legs = range(voyage.leg_count)
    bays = bay_numbers(voyage.vessel.bays)
    units = storage_units(voyage.vessel, plan.level)
    position = {(unit.bay, unit.rows): unit.position for unit in units}
    last_position = units_per_bay(voyage.vessel.rows, plan.level) - 1
    boxes, teu, weight, in_use, trim = ([0 for _ in legs] for _ in range(5))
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
    for (bay, row), weights in stack_weights(voyage.ports, stowed).items():
        for leg, kg in enumerate(weights if row else ()):
            heel[leg][bay] += -kg if row % 2 else kg
    tops = {(one.legs, one.top_mm) for one in stowed}
    has_sides = plan.rules == "loadable" or plan.level > 1
    return [
        Departure(
            voyage.ports[leg],
            voyage.ports[leg + 1],
            boxes[leg],
            teu[leg],
            weight[leg],
            in_use[leg],
            len(units),
            {bay: heel[leg][bay] for bay in bays} if has_sides else {},
            trim[leg],
            max([top for trip, top in tops if leg in trip], default=0) if plan.rules == "loadable" else None,
            *_centre_of_gravity(voyage, stowed, leg),
        )
        for leg in legs
    ]


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)


def _centre_of_gravity(
    voyage: Voyage, stowed: Sequence[Stowed], leg: int
) -> tuple[Fraction | None, Fraction | None]:
    """KG of ship and cargo, and the permissible KG, in metres. A box's weight acts at half its height."""
    book = voyage.vessel.stability
    if book is None:
        return None, None
    displacement = kilograms(book.lightship_t)
    twice_moment = 2 * displacement * millimetres(book.lightship_kg_m)
    for one in stowed:
        if leg in one.legs:
            displacement += one.kg
            twice_moment += one.kg * (2 * millimetres(book.floor_height_m) + one.base_mm + one.top_mm)
    permissible = book.permissible_kg_mm(displacement)
    return Fraction(twice_moment, 2000 * displacement), None if permissible is None else permissible / 1000
