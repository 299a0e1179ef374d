"""A departure's figures, each against its limit."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from riverstow.departures import Departure
from riverstow.displacement import draught_table
from riverstow.fields import counted, kilograms, tonnes_text
from riverstow.heights import Sight
from riverstow.hull import Hull
from riverstow.report.calls import Call
from riverstow.report.wording import metres
from riverstow.stability import Afloat
from riverstow.vessel import Vessel
from riverstow.voyage import LegLimits, Voyage

_NO_FIGURE = "–"
_NO_LIMITS = LegLimits.model_construct(origin="")


class Gauge(NamedTuple):
    """`share` places the figure between the ends of its allowed range, from 0 to 1."""

    name: str
    rule: str
    """The verifier's name for the rule that limits it."""
    figure: str
    notes: list[str]
    """Its limit, and for KG the margin."""
    share: float | None = None
    two_sided: bool = False


def gauges(voyage: Voyage, call: Call) -> dict[str, Gauge]:
    """The same gauges on every leg of a voyage, so that they also make the columns of a table."""
    return {gauge.name: gauge for gauge in _gauges(voyage, call)}


def _gauges(voyage: Voyage, call: Call) -> Iterator[Gauge]:
    vessel, departure, limits = voyage.vessel, call.departure, voyage.limits_on(call.leg) or _NO_LIMITS
    yield _cargo(vessel, departure.cargo_kg, limits.max_cargo_t)
    if vessel.max_heel_difference_t is not None:
        yield _heel(kilograms(vessel.max_heel_difference_t), departure)
    if departure.ship_heel_kg is not None and (
        not vessel.hull or vessel.max_ship_heel_difference_t is not None
    ):
        yield _whole_ship(vessel, departure.ship_heel_kg, departure.offset_rows)
    if any(voyage.trim_limits_t(leg) != (None, None) for leg in range(voyage.leg_count)):
        yield _trim(departure.trim_kg, *voyage.trim_limits_t(call.leg))
    if departure.stack_height_mm is not None and any(
        leg.max_stack_height_m is not None for leg in voyage.legs
    ):
        height, limit = Fraction(departure.stack_height_mm, 1000), limits.max_stack_height_m
        yield _at_most("Highest stack", "stack_height", height, limit, "bridge limit")
    if vessel.tanks:
        yield _ballast(vessel, departure)
    if departure.kg_m is not None:
        yield _centre_of_gravity(departure.kg_m, departure.permissible_kg_m, departure.kg_curve_m)
    if vessel.hull:
        yield from _afloat(vessel.hull, departure.afloat)
    if draught_table(vessel):
        yield from _in_the_fairway(voyage, call)
    if (most_blind_m := voyage.max_blind_m(call.leg)) is not None:
        yield _blind(departure.sight, most_blind_m)
    if any(row.reefer for row in voyage.cargo):
        plugs = sum(stack.reefer_plugs for stack in vessel.grid.values())
        share = _share(call.reefers, 0, plugs)
        yield Gauge("Reefers", "reefer_plug", str(call.reefers), [counted(plugs, "plug")], share)


def _share(value: Fraction | float, low: Fraction | float, high: Fraction | float) -> float:
    return min(1.0, max(0.0, float((value - low) / (high - low)))) if high > low else float(value > high)


def _range(least: str | None, most: str | None) -> str:
    if least and most:
        return f"limits {least} to {most}"
    return f"at least {least}" if least else f"at most {most}" if most else "no limit"


def _side(to_starboard: Fraction | float) -> str:
    return " S" if to_starboard > 0 else " P" if to_starboard < 0 else ""


def _cargo(vessel: Vessel, kg: int, limit_t: float | None) -> Gauge:
    if limit_t is None:
        return Gauge(
            "Cargo", "cargo_weight", tonnes_text(kg), [] if draught_table(vessel) else ["no draught limit"]
        )
    limit = kilograms(limit_t)
    notes = [f"draught limit {tonnes_text(limit)}"]
    return Gauge("Cargo", "cargo_weight", tonnes_text(kg), notes, _share(kg, 0, limit))


def _heel(limit: int, departure: Departure) -> Gauge:
    if (worst := departure.worst_heel_kg) is None:
        return Gauge("Worst heel", "heel", _NO_FIGURE, ["not applied at level 1"])
    notes = [f"limit {tonnes_text(limit)}"]
    return Gauge("Worst heel", "heel", tonnes_text(worst), notes, _share(worst, 0, limit))


def _whole_ship(vessel: Vessel, kg: int, offset: Fraction | None) -> Gauge:
    notes, share = [], None
    if vessel.max_ship_heel_difference_t is not None:
        limit = kilograms(vessel.max_ship_heel_difference_t)
        notes, share = [f"limit {tonnes_text(limit)}"], _share(abs(kg), 0, limit)
    if offset is not None:
        notes.append(f"offset {abs(float(offset)):.3f} rows{_side(round(offset, 3))}")
    return Gauge("Whole ship's heel", "ship_heel", tonnes_text(abs(kg)) + _side(-kg), notes, share)


def _trim(kg: int, low: float | None, high: float | None) -> Gauge:
    limits = _range(*(None if limit is None else tonnes_text(kilograms(limit)) for limit in (low, high)))
    share = None if low is None or high is None else _share(kg, kilograms(low), kilograms(high))
    return Gauge("Trim, aft − fore", "trim", tonnes_text(kg), [limits], share, two_sided=True)


def _at_most(
    name: str, rule: str, length: Fraction | None, limit: float | None, kind: str = "limit"
) -> Gauge:
    note = f"no {kind}" if limit is None else f"{kind} {metres(limit)}"
    if length is None:
        return Gauge(name, rule, _NO_FIGURE, [note])
    return Gauge(name, rule, metres(length), [note], None if limit is None else _share(length, 0, limit))


def _ballast(vessel: Vessel, departure: Departure) -> Gauge:
    kg, most = (sum(tank.kg for tank in tanks) for tanks in (departure.tanks, vessel.tanks))
    notes = [f"{len(departure.tanks)} of {counted(len(vessel.tanks), 'tank')} full"]
    return Gauge("Ballast", "fixed_tank", tonnes_text(kg), notes, _share(kg, 0, most))


def _centre_of_gravity(actual: Fraction, permissible: Fraction | None, curve_m: float | None) -> Gauge:
    if permissible is None:
        return Gauge("KG", "stability", metres(actual), ["outside the table"])
    notes = [f"limit {metres(permissible)}", f"margin {metres(permissible - actual)}"]
    notes += [] if curve_m is None else [f"curve up to {curve_m:g} m"]
    return Gauge("KG", "stability", metres(actual), notes, _share(actual, 0, permissible))


def _afloat(hull: Hull, afloat: Afloat | None) -> list[Gauge]:
    if afloat is None:
        return list(map(_outside_the_table, ("GM", "List", "Trim")))
    return [
        Gauge(
            "GM",
            "gm",
            metres(afloat.gm_m),
            [] if hull.min_gm_m is None else [f"at least {hull.min_gm_m:g} m"],
        ),
        _list(afloat.list_deg, hull.max_list_deg),
        _hull_trim(afloat.trim_m, hull.min_trim_m, hull.max_trim_m),
    ]


def _outside_the_table(name: str) -> Gauge:
    return Gauge(name, "displacement", _NO_FIGURE, ["outside the table"])


def _in_the_fairway(voyage: Voyage, call: Call) -> Iterator[Gauge]:
    """Each with the shoal or the bridge that binds."""
    departure = call.departure
    for name, rule, length, limit in (
        ("Draught", "draught", departure.draught_m, voyage.max_draught(call.leg)),
        ("Air draught", "air_draught", departure.air_draught_m, voyage.max_air_draught(call.leg)),
    ):
        gauge = _at_most(name, rule, length, limit.metres if limit else None)
        gauge.notes.extend(
            filter(None, [limit.name if limit else "", "" if voyage.vessel.hull else "on an even keel"])
        )
        yield _outside_the_table(name) if departure.draught_m is None else gauge


def _blind(sight: Sight | None, limit: float) -> Gauge:
    name, notes = "Blind distance", [f"limit {limit:g} m"]
    if sight is None:
        return _outside_the_table(name)
    if sight.blind_m is None:
        return Gauge(name, "sight", "endless", notes, 1.0)
    return Gauge(name, "sight", f"{float(sight.blind_m):,.1f} m", notes, _share(sight.blind_m, 0, limit))


def _list(degrees: float | None, limit: float | None) -> Gauge:
    if degrees is None:
        return Gauge("List", "gm", _NO_FIGURE, ["not stable"])
    figure = f"{abs(degrees):.3f}°{_side(round(degrees, 3))}"
    if limit is None:
        return Gauge("List", "list", figure, ["no limit"])
    return Gauge("List", "list", figure, [f"limit {limit:g}°"], _share(abs(degrees), 0, limit))


def _hull_trim(trim: Fraction, low: float | None, high: float | None) -> Gauge:
    limits = _range(*(None if limit is None else f"{limit:g} m" for limit in (low, high)))
    share = None if low is None or high is None else _share(trim, low, high)
    return Gauge("Trim", "hull_trim", metres(trim), [limits], share, two_sided=True)
