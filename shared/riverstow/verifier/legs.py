"""The rules for the whole ship on one leg: heel, trim, stability, draught, bridges and sight."""

import math
from collections.abc import Iterator
from fractions import Fraction

from riverstow.departures import Departure
from riverstow.fields import kilograms, tonnes_text
from riverstow.hull import Hull
from riverstow.stability import Afloat, exact
from riverstow.stability_book import Stability
from riverstow.verifier.violation import Violation
from riverstow.vessel import Vessel
from riverstow.voyage import LegLimits, Voyage

_Problems = Iterator[tuple[str, str]]
"""Each broken rule, and by how much."""


def check(voyage: Voyage, leg: int, departure: Departure) -> list[Violation]:
    vessel, limits = voyage.vessel, voyage.limits_on(leg)
    problems = [*_heel(vessel, departure), *_trim(voyage, leg, departure)]
    if vessel.max_ship_heel_difference_t is not None:
        problems += _ship_heel(kilograms(vessel.max_ship_heel_difference_t), departure)
    if limits:
        problems += _cargo_weight(limits, departure)
    if vessel.stability:
        problems += _stability(vessel.stability, departure)
    if vessel.hull:
        problems += _hull(vessel.hull, departure)
    found = [Violation(rule, f"leaving {departure.port}, {problem}", leg=leg) for rule, problem in problems]
    if limits:
        found += _in_the_fairway(voyage, leg, departure)
    return [*found, *_sight(voyage, leg, departure)] if departure.sight else found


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
            yield "heel", f"bay {vessel.own_bay(bay)} is {_heavier(kg)}; the limit is {tonnes_text(limit)}"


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


def _stability(book: Stability, departure: Departure) -> _Problems:
    """KG stays at or below the permissible KG for the displacement and the stow's height, less the margin."""
    actual, permissible, curve_m = departure.kg_m, departure.permissible_kg_m, departure.kg_curve_m
    curve = "" if curve_m is None else f" for a stow up to {curve_m:g} m"
    if curve_m is None and not book.permissible_kg:
        height, most = (departure.stack_height_mm or 0) / 1000, book.kg_curves[-1].up_to_m
        yield "stability", f"the stow is {height:g} m high; the highest KG curve is for {most:g} m"
    elif actual is None or permissible is None:
        yield "stability", f"the displacement is outside the table of permissible KG{curve}"
    elif actual > permissible:
        yield "stability", f"KG is {_metres(actual)}; {_metres(permissible)} is permissible{curve}"
    if book.draughts and departure.draught_m is None:
        displacement = tonnes_text(departure.displacement_kg or 0)
        yield "displacement", f"the displacement of {displacement} is outside the table of draughts"


def _metres(length: Fraction) -> str:
    return f"{float(length):.4f} m"


def _hull(hull: Hull, departure: Departure) -> _Problems:
    """The displacement is within the hydrostatic table. Only then can the rest be worked out."""
    if (afloat := departure.afloat) is None:
        displacement = tonnes_text(departure.displacement_kg or 0)
        yield "displacement", f"the displacement of {displacement} is outside the hydrostatic table"
        return
    yield from _list(hull, afloat)
    yield from _hull_trim(hull, afloat)
    yield from _least_gm(hull, afloat)


def _list(hull: Hull, afloat: Afloat) -> _Problems:
    """GM is above 0, and the ship lists no more than the limit to either side."""
    limit = hull.max_list_deg
    if afloat.tan_list is None:
        yield "gm", f"GM is {_metres(afloat.gm_m)}; it must be above 0"
    elif limit is not None and abs(afloat.tan_list) > Fraction(math.tan(math.radians(limit))):
        side = "starboard" if afloat.tan_list > 0 else "port"
        yield "list", f"the ship lists {abs(afloat.list_deg or 0):.4f}° to {side}; the limit is {limit:g}°"


def _least_gm(hull: Hull, afloat: Afloat) -> _Problems:
    """GM is at least the hull's own least."""
    if hull.min_gm_m is not None and 0 < afloat.gm_m < exact(hull.min_gm_m):
        yield "gm", f"GM is {_metres(afloat.gm_m)}; the least allowed is {hull.min_gm_m:g} m"


def _hull_trim(hull: Hull, afloat: Afloat) -> _Problems:
    """The trim in metres, positive by the stern, lies between the hull's limits."""
    low, high, trim = hull.min_trim_m, hull.max_trim_m, afloat.trim_m
    if (low is not None and trim < exact(low)) or (high is not None and trim > exact(high)):
        least, most = (None if limit is None else f"{limit:g} m" for limit in (low, high))
        end = "stern" if trim >= 0 else "head"
        yield "hull_trim", f"the trim is {_metres(trim)} (by the {end}); {_limits(least, most)}"


def _in_the_fairway(voyage: Voyage, leg: int, departure: Departure) -> Iterator[Violation]:
    """The ship draws no more than the water allows, and stands no higher above it than the bridges do."""
    afloat, draught, highest = departure.afloat, departure.draught_m, departure.highest
    leaving, even = f"leaving {departure.port}", "" if afloat else " on an even keel"
    if (limit := voyage.max_draught(leg)) and draught is not None and draught > exact(limit.metres):
        end = even if afloat is None else " aft" if afloat.trim_m >= 0 else " forward"
        message = f"{leaving}, the ship draws {_metres(draught)}{end}; the limit is {limit}"
        yield Violation("draught", message, leg=leg)
    if (limit := voyage.max_air_draught(leg)) and highest and highest.metres > exact(limit.metres):
        slot = highest.slot and voyage.vessel.slot_with_own_bay(highest.slot)
        what = f"the highest box, in {slot}," if slot else "the lowered wheelhouse"
        message = (
            f"{leaving}, {what} is {_metres(highest.metres)} above the water{even}; the limit is {limit}"
        )
        yield Violation("air_draught", message, (highest.slot,) if highest.slot else (), leg)


def _sight(voyage: Voyage, leg: int, departure: Departure) -> Iterator[Violation]:
    """The helmsman sees the water no further from the bow than the limit."""
    sight, limit = departure.sight, voyage.max_blind_m(leg)
    if sight and sight.slot and limit is not None and (sight.blind_m is None or sight.blind_m > exact(limit)):
        hidden = (
            "all the water ahead" if sight.blind_m is None else f"{float(sight.blind_m):,.2f} m from the bow"
        )
        message = (
            f"leaving {departure.port}, the box in {voyage.vessel.slot_with_own_bay(sight.slot)} hides "
            f"{hidden}; the limit is {limit:g} m"
        )
        yield Violation("sight", message, (sight.slot,), leg)
