"""What the ship weighs on each leg, and whether its hydrostatic table reaches that far."""

from collections.abc import Iterable, Iterator

from riverstow.cargo import Cargo
from riverstow.fields import kilograms, tonnes_text
from riverstow.stability_book import Table
from riverstow.vessel import Vessel
from riverstow.voyage import Voyage


def without_cargo_kg(voyage: Voyage, leg: int) -> int:
    """The lightship, with the leg's own `weights` but no tank. 0 without stability data."""
    book, limits = voyage.vessel.stability, voyage.limits_on(leg)
    weights = limits.weights if limits else ()
    return kilograms(book.lightship_t) + sum(kilograms(one.weight_t) for one in weights) if book else 0


def ballast_kg(voyage: Voyage, leg: int) -> tuple[int, int]:
    """The least and the most that the ship's tanks may hold on a leg."""
    fixed, tanks = voyage.fixed_tanks(leg), voyage.vessel.tanks
    return (
        sum(tank.kg for tank in tanks if fixed.get(tank.name, False)),
        sum(tank.kg for tank in tanks if fixed.get(tank.name, True)),
    )


def draught_table(vessel: Vessel) -> Table:
    """The draught on an even keel by displacement, from the hull or the book. Empty with neither."""
    if vessel.hull:
        return tuple((row.displacement_t, row.draught_m) for row in vessel.hull.hydrostatics)
    return vessel.stability.draughts if vessel.stability else ()


def cargo_kg(voyage: Voyage, rows: Iterable[Cargo]) -> list[int]:
    """On each leg."""
    weights = [0] * voyage.leg_count
    for row in rows:
        for leg in voyage.legs_of(row):
            weights[leg] += row.count * row.kg
    return weights


def outside_hydrostatics(voyage: Voyage, *, may_leave_cargo: bool) -> Iterator[str]:
    """The legs on which no choice of cargo and ballast brings the displacement into the table."""
    if not (table := draught_table(voyage.vessel)):
        return
    place = "vessel.hull.hydrostatics" if voyage.vessel.hull else "vessel.stability.draughts"
    first, last = kilograms(table[0][0]), kilograms(table[-1][0])
    rows = [row for index, row in enumerate(voyage.cargo) if index not in voyage.unplaceable]
    for leg, cargo in enumerate(cargo_kg(voyage, rows)):
        displacement, ballasted = (
            without_cargo_kg(voyage, leg) + cargo + kg for kg in ballast_kg(voyage, leg)
        )
        if ballasted < first or displacement - may_leave_cargo * cargo > last:
            fix = "Extend the table."
            if displacement > last >= displacement - cargo:
                fix = f"Extend it, or give --leave-ashore: {tonnes_text(displacement - last)} is too much."
            yield (
                f"{place}: leaving {voyage.ports[leg]} the displacement is "
                f"{tonnes_text(displacement)}, outside the table's {tonnes_text(first)} to "
                f"{tonnes_text(last)}. {fix}"
            )
