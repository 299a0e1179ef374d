"""The rules of the whole ship on one leg. Each gives the kilograms that would have to go, or to move."""

from riverstow.cargo import STANDARD_HEIGHT_MM
from riverstow_worker.solver.search.compiling import Row, Table, kernel

ROUNDING_KG = 1e-6


@kernel
def ship_excesses(ship: Row, passage: Row, sums: Row) -> tuple[float, ...]:
    """Each has a penalty of its own on each leg. One that is not above ROUNDING_KG is met."""
    return (
        cargo_weight(passage, sums),
        trim(passage, sums),
        ship_heel(ship, sums),
        stability(sums) if ship.has_book else 0.0,
        list_angle(ship, sums) if ship.has_hull else 0.0,
        hull_trim(ship, sums) if ship.has_hull else 0.0,
        draught(ship, passage, sums) if ship.has_hull else 0.0,
    )


@kernel
def bay_heel(ship: Row, heel_kg: float) -> float:
    """Equation 9: in each bay, port and starboard weights differ by at most the limit."""
    return max(0.0, abs(heel_kg) - ship.most_bay_heel)


@kernel
def cargo_weight(passage: Row, sums: Row) -> float:
    """The cargo is within the leg's limit, and the displacement within the tables."""
    return max(sums.kg - passage.most_cargo, sums.outside_table)


@kernel
def trim(passage: Row, sums: Row) -> float:
    """Equation 10: aft minus fore weight lies within its limits."""
    return max(sums.trim_kg - passage.most_trim_kg, passage.least_trim_kg - sums.trim_kg)


@kernel
def ship_heel(ship: Row, sums: Row) -> float:
    """Over the whole ship, port and starboard weights differ by at most the limit."""
    return abs(sums.heel_kg) - ship.most_ship_heel


@kernel
def stability(sums: Row) -> float:
    """KG is no higher than is permissible, and GM is above 0."""
    most = min(sums.displacement * sums.permissible_kg, sums.displacement * sums.km - 0.01)
    return (sums.height - most) / STANDARD_HEIGHT_MM


@kernel
def list_angle(ship: Row, sums: Row) -> float:
    """tan(list) = transverse moment / (displacement × GM), and is within the limit."""
    righting = max(0.01, sums.displacement * sums.km - sums.height)
    return (abs(sums.across) - ship.list_tangent * righting) / ship.row_pitch_mm


@kernel
def trim_mm(sums: Row) -> float:
    return (sums.displacement * sums.lcb - sums.along) / sums.moment_to_trim


@kernel
def hull_trim(ship: Row, sums: Row) -> float:
    """The trim in metres lies within the hull's limits."""
    beyond_mm = max(trim_mm(sums) - ship.most_trim_mm, ship.least_trim_mm - trim_mm(sums))
    return beyond_mm * sums.moment_to_trim * 4 / ship.length_mm


@kernel
def draught(ship: Row, passage: Row, sums: Row) -> float:
    """The deeper end is within the leg's draught."""
    aft_share = 0.5 + sums.lcf / ship.length_mm
    deepest_mm = sums.draught + max(trim_mm(sums) * aft_share, trim_mm(sums) * (aft_share - 1))
    return (deepest_mm - passage.most_draught) * sums.moment_to_trim * 8 / ship.length_mm


@kernel
def headroom_mm(ship: Row, passage: Row, sums: Row) -> float:
    """How high a stack may be, by the leg's own limit and by its air draught."""
    return min(passage.most_stack_mm, passage.most_air_draught + sums.draught - ship.floor_mm + 1e-9)


@kernel
def look_up(table: Table, passage: Row, sums: Row) -> None:
    """Reads the tables at the displacement, or at their end if it lies outside them."""
    sums.displacement = passage.fixed_kg + sums.kg
    at = min(max(sums.displacement, table[0].displacement), table[len(table) - 1].displacement)
    sums.outside_table = abs(sums.displacement - at)
    index = 1
    while table[index].displacement < at:
        index += 1
    low, high = table[index - 1], table[index]
    share = (at - low.displacement) / max(1.0, high.displacement - low.displacement)
    sums.permissible_kg = low.permissible_kg + share * (high.permissible_kg - low.permissible_kg)
    sums.draught = low.draught + share * (high.draught - low.draught)
    sums.km = low.km + share * (high.km - low.km)
    sums.lcb = low.lcb + share * (high.lcb - low.lcb)
    sums.lcf = low.lcf + share * (high.lcf - low.lcf)
    sums.moment_to_trim = low.moment_to_trim + share * (high.moment_to_trim - low.moment_to_trim)
