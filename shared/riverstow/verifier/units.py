"""Equations 6 to 8: what one storage unit may hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from riverstow.fields import tonnes_text
from riverstow.granularity import Unit, storage_units
from riverstow.plan import Plan, UnitLoad
from riverstow.slots import Slot
from riverstow.unit_trips import Trips
from riverstow.verifier.violation import Violation
from riverstow.voyage import Voyage


def check(plan: Plan, level: int, trips: Sequence[Trips]) -> Iterator[Violation]:
    voyage, shared = plan.voyage, plan.shares_stacks
    units = {(unit.bay, unit.rows): unit for unit in storage_units(voyage.vessel, level)}
    on_board = defaultdict(list)
    for row in voyage.cargo:
        if row.slot:
            on_board[Slot.parse(row.slot).stack].append(voyage.legs_of(row))
    for load, own in zip(plan.units, trips, strict=True):
        if not shared:
            arrived = [legs for row in load.rows for legs in on_board.get((load.bay, row), ())]
            yield from _one_destination(voyage, load, own, arrived)
        yield from _capacity(voyage, load, own, units[load.bay, load.rows])


def _place(voyage: Voyage, load: UnitLoad, leg: int) -> str:
    return f"leaving {voyage.ports[leg]}, bay {voyage.vessel.own_bay(load.bay)} rows {list(load.rows)}"


def _one_destination(
    voyage: Voyage, load: UnitLoad, trips: Trips, arrived: list[range]
) -> Iterator[Violation]:
    """Equation 6: a unit holds one destination at a time. In shared stacks the slot rules alone decide.

    A unit that arrives mixed is accepted as it is, and takes only boxes for its next discharge.
    """
    if not any(a.start < b.stop and b.start < a.stop != b.stop for a, b in combinations(trips, 2)):
        return
    added = [legs for legs, (boxes, _, _) in trips.items() if boxes > arrived.count(legs)]
    for leg in range(voyage.leg_count):
        destinations = {legs.stop for legs in added if leg in legs}
        if waiting := [legs.stop for legs in arrived if leg in legs]:
            destinations.add(min(waiting))
        if len(destinations) > 1:
            names = " and ".join(voyage.ports[port] for port in sorted(destinations))
            yield Violation(
                "one_destination", f"{_place(voyage, load, leg)} holds cargo for {names}", leg=leg
            )


def _capacity(voyage: Voyage, load: UnitLoad, trips: Trips, unit: Unit) -> Iterator[Violation]:
    """Equations 7 and 8: a unit's TEU and weight stay within the sums of its stacks' limits."""
    teu, weight = [0] * voyage.leg_count, [0] * voyage.leg_count
    for legs, (_, size, kg) in trips.items():
        for leg in legs:
            teu[leg] += size
            weight[leg] += kg
    for leg in range(voyage.leg_count):
        if teu[leg] > unit.teu:
            yield Violation(
                "unit_teu", f"{_place(voyage, load, leg)} holds {teu[leg]} TEU; {unit.teu} fit", leg=leg
            )
        if weight[leg] > unit.limit_kg:
            yield Violation(
                "unit_weight",
                f"{_place(voyage, load, leg)} holds {tonnes_text(weight[leg])}; "
                f"its limit is {tonnes_text(unit.limit_kg)}",
                leg=leg,
            )
