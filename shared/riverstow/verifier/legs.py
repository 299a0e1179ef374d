"""The rules for the whole ship on one leg: heel, trim, draught and stability."""

import math
from collections.abc import Iterator
from fractions import Fraction

from riverstow.departures import Departure
from riverstow.fields import kilograms, tonnes_text
from riverstow.hull import Hull
from riverstow.stability import Afloat, exact
from riverstow.verifier.violation import Violation
from riverstow.vessel import Vessel
from riverstow.voyage import LegLimits, Voyage

_Problems = Iterator[tuple[str, str]]
"""Each broken rule, and by how much."""


def check(voyage: Voyage, leg: int, departure: Departure) -> Iterator[Violation]:
    vessel, limits = voyage.vessel, voyage.limits_on(leg)
    problems = [*_heel(vessel, departure), *_trim(voyage, leg, departure)]
    if vessel.max_ship_heel_difference_t is not None:
        problems += _ship_heel(kilograms(vessel.max_ship_heel_difference_t), departure)
    if limits:
        problems += _cargo_weight(limits, departure)
    if vessel.stability:
        problems += _stability(departure)
    if vessel.hull:
        problems += _hull(vessel.hull, limits, departure)
    for rule, problem in problems:
        yield Violation(rule, f"leaving {departure.port}, {problem}", leg=leg)


def _heavier(port_minus_starboard_kg: int) -> str:
    side = "port" if port_minus_starboard_kg > 0 else "starboard"
    return f"{tonnes_text(abs(port_minus_starboard_kg))} heavier to {side}"


def _heel(vessel: Vessel, departure: Departure) -> _Problems:
    """Equation 9: in each bay, port and starboard weights differ by at most the heel limit."""
    if vessel.max_heel_difference_t is None:
        return
    limit = kilograms(vessel.max_heel_difference_t)
    for bay, kg in departure.heel_kg.items():
        if abs(kg) > limit:
            yield "heel", f"bay {bay} is {_heavier(kg)}; the limit is {tonnes_text(limit)}"


def _ship_heel(limit_kg: int, departure: Departure) -> _Problems:
    """Over the whole ship, port and starboard weights differ by at most its own limit."""
    if abs(kg := departure.ship_heel_kg or 0) > limit_kg:
        yield "ship_heel", f"the whole ship is {_heavier(kg)}; the limit is {tonnes_text(limit_kg)}"


def _trim(voyage: Voyage, leg: int, departure: Departure) -> _Problems:
    """Equation 10: aft weight minus fore weight lies between the trim limits."""
    low, high = voyage.trim_limits_t(leg)
    kg = departure.trim_kg
    if (low is not None and kg < kilograms(low)) or (high is not None and kg > kilograms(high)):
        least, most = (None if limit is None else tonnes_text(kilograms(limit)) for limit in (low, high))
        yield "trim", f"aft minus fore weight is {tonnes_text(kg)}; {_limits(least, most)}"


def _limits(least: str | None, most: str | None) -> str:
    if least and most:
        return f"the limits are {least} to {most}"
    return f"the least allowed is {least}" if least else f"the most allowed is {most}"


def _cargo_weight(limits: LegLimits, departure: Departure) -> _Problems:
    """The cargo weighs no more than the water on this leg allows."""
    if limits.max_cargo_t is not None and departure.cargo_kg > kilograms(limits.max_cargo_t):
        allowed = tonnes_text(kilograms(limits.max_cargo_t))
        yield "cargo_weight", f"the cargo weighs {tonnes_text(departure.cargo_kg)}; the limit is {allowed}"


def _stability(departure: Departure) -> _Problems:
    """KG stays at or below the permissible KG for the displacement, less the margin."""
    actual, permissible = departure.kg_m, departure.permissible_kg_m
    if actual is None or permissible is None:
        yield "stability", "the displacement is outside the table of permissible KG"
    elif actual > permissible:
        yield "stability", f"KG is {_metres(actual)}; {_metres(permissible)} is permissible"


def _metres(length: Fraction) -> str:
    return f"{float(length):.4f} m"


def _hull(hull: Hull, limits: LegLimits | None, departure: Departure) -> _Problems:
    """The displacement is within the hydrostatic table. Only then can the rest be worked out."""
    if (afloat := departure.afloat) is None:
        displacement = tonnes_text(departure.displacement_kg or 0)
        yield "displacement", f"the displacement of {displacement} is outside the hydrostatic table"
        return
    yield from _list(hull, afloat)
    yield from _hull_trim(hull, afloat)
    if limits:
        yield from _draught(limits, afloat)
        yield from _air_draught(limits, afloat)


def _list(hull: Hull, afloat: Afloat) -> _Problems:
    """GM is above 0, and the ship lists no more than the limit to either side."""
    limit = hull.max_list_deg
    if afloat.tan_list is None:
        yield "gm", f"GM is {_metres(afloat.gm_m)}; it must be above 0"
    elif limit is not None and abs(afloat.tan_list) > Fraction(math.tan(math.radians(limit))):
        side = "starboard" if afloat.tan_list > 0 else "port"
        yield "list", f"the ship lists {abs(afloat.list_deg or 0):.4f}° to {side}; the limit is {limit:g}°"


def _hull_trim(hull: Hull, afloat: Afloat) -> _Problems:
    """The trim in metres, positive by the stern, lies between the hull's limits."""
    low, high, trim = hull.min_trim_m, hull.max_trim_m, afloat.trim_m
    if (low is not None and trim < exact(low)) or (high is not None and trim > exact(high)):
        least, most = (None if limit is None else f"{limit:g} m" for limit in (low, high))
        end = "stern" if trim >= 0 else "head"
        yield "hull_trim", f"the trim is {_metres(trim)} (by the {end}); {_limits(least, most)}"


def _draught(limits: LegLimits, afloat: Afloat) -> _Problems:
    """The deeper end draws no more than the water on this leg allows."""
    limit = limits.max_draught_m
    if limit is not None and afloat.deepest_m > exact(limit):
        end = "aft" if afloat.trim_m >= 0 else "forward"
        yield "draught", f"the ship draws {_metres(afloat.deepest_m)} {end}; the limit is {limit:g} m"


def _air_draught(limits: LegLimits, afloat: Afloat) -> _Problems:
    """The highest box stands no further above the water than the bridges allow."""
    limit, height = limits.max_air_draught_m, afloat.air_draught_m
    if limit is not None and height is not None and height > exact(limit):
        yield "air_draught", f"the highest box is {_metres(height)} above the water; the limit is {limit:g} m"
