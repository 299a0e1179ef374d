"""What the search minimises: its aims by their weights, and each broken rule at its penalty."""

from riverstow.cargo import STANDARD_HEIGHT_MM
from riverstow.hull import TWENTY_FT_OFFSET_MM
from riverstow_worker.solver.goal import NO_TARGET
from riverstow_worker.solver.search.compiling import Row, kernel
from riverstow_worker.solver.search.stacks.ship_rules import ROUNDING_KG, ship_excesses

_UPRIGHT_ROWS = 0.002
"""Cargo whose centre is within this many row widths of the centreline counts as upright."""


@kernel
def add_to_ship(sums: Row, ship: Row, stack: Row, kg: float, lean_kg: float, moment: float) -> None:
    sums.kg += kg
    sums.heel_kg += stack.side * kg
    sums.trim_kg += stack.end * kg
    sums.height += moment + kg * ship.floor_mm
    sums.across += stack.across_mm * kg
    sums.along += stack.along_mm * kg + stack.forward * TWENTY_FT_OFFSET_MM * lean_kg


@kernel
def charge_leg(ship: Row, weights: Row, passage: Row, sums: Row) -> None:
    """The penalty of the leg's broken rules, and of its cargo's offset and height."""
    charge, sums.broken, rule = 0.0, 0, 0
    for excess in ship_excesses(ship, passage, sums):
        if excess > ROUNDING_KG:
            charge += passage.penalties[rule] * felt(excess, ship.box_kg)
            sums.broken += 1
        rule += 1  # noqa: SIM113
    if weights.offset > 0 and sums.kg > 0:
        offset = max(0.0, abs(sums.across) / (sums.kg * ship.row_pitch_mm) - _UPRIGHT_ROWS)
        charge += weights.offset * offset * (1 + 20 * offset)
    if weights.height > 0:
        charge += weights.height * (sums.height - passage.fixed_height) / (STANDARD_HEIGHT_MM * ship.box_kg)
    sums.charge = charge


@kernel
def felt(excess_kg: float, box_kg: float) -> float:
    """In boxes. The least excess counts for something, or a rule could stay just broken at no penalty."""
    return excess_kg / box_kg + 0.05 if excess_kg > 0 else 0.0


@kernel
def caps_broken(search: Row, ashore: int, displaced: int, cost: int) -> int:
    return int(ashore > search.most_ashore or displaced > search.most_displaced or cost > search.most_cost)


@kernel
def charge_aims(search: Row, weights: Row, ashore: int, displaced: int, cost: int) -> float:
    return (
        weights.ashore * felt_aim(search, ashore, search.most_ashore)
        + weights.displaced * felt_aim(search, displaced, search.most_displaced)
        + weights.occupied * felt_aim(search, cost, search.most_cost)
    )


@kernel
def felt_aim(search: Row, value: int, cap: int) -> float:
    """An aim that is already settled has a cap. Only what goes beyond it counts, and like a broken rule."""
    return search.cap_penalty * max(0, value - cap) if cap < NO_TARGET else float(value)
