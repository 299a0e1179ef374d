"""What the ship weighs on each leg, and whether its hydrostatic table reaches that far."""

from collections.abc import Iterable, Iterator

from riverstow.cargo import Cargo
from riverstow.fields import kilograms, tonnes_text
from riverstow.voyage import Voyage


def without_cargo_kg(voyage: Voyage, leg: int) -> int:
    """The lightship, with the leg's ballast, fuel and stores. 0 without stability data."""
    book, limits = voyage.vessel.stability, voyage.limits_on(leg)
    weights = limits.weights if limits else ()
    return kilograms(book.lightship_t) + sum(kilograms(one.weight_t) for one in weights) if book else 0


def cargo_kg(voyage: Voyage, rows: Iterable[Cargo]) -> list[int]:
    """On each leg."""
    weights = [0] * voyage.leg_count
    for row in rows:
        for leg in voyage.legs_of(row):
            weights[leg] += row.count * row.kg
    return weights


def outside_hydrostatics(voyage: Voyage, *, may_leave_cargo: bool) -> Iterator[str]:
    """The legs on which no choice of cargo brings the displacement into the table."""
    if voyage.vessel.hull is None:
        return
    first, *_, last = (kilograms(row.displacement_t) for row in voyage.vessel.hull.hydrostatics)
    rows = [row for index, row in enumerate(voyage.cargo) if index not in voyage.unplaceable]
    for leg, cargo in enumerate(cargo_kg(voyage, rows)):
        displacement = without_cargo_kg(voyage, leg) + cargo
        if displacement < first or displacement - may_leave_cargo * cargo > last:
            fix = "Extend the table."
            if displacement > last >= displacement - cargo:
                fix = f"Extend it, or give --leave-ashore: {tonnes_text(displacement - last)} is too much."
            yield (
                f"vessel.hull.hydrostatics: leaving {voyage.ports[leg]} the displacement is "
                f"{tonnes_text(displacement)}, outside the table's {tonnes_text(first)} to "
                f"{tonnes_text(last)}. {fix}"
            )
