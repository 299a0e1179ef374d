"""The verifier's verdict on a stowage, with each leg's figures."""

from fractions import Fraction

from pydantic import Field

from riverstow import InputError, Plan, verify
from riverstow.report.calls import Call, port_calls
from riverstow.report.gauges import gauges
from riverstow.verifier import is_measurable
from riverstow_coordinator.service.desk.drawing import View, drawn
from riverstow_coordinator.service.desk.stowage import Stowage
from riverstow_coordinator.statuses import Answer


class Check(Stowage):
    """A stowage to be judged."""

    draw: View | None = None


class Fault(Answer):
    rule: str
    message: str
    slots: tuple[str, ...]
    leg: int | None


class Figure(Answer):
    """A figure against its limit, as the report words it."""

    name: str
    figure: str
    notes: list[str]
    broken: bool


class Leg(Answer):
    """A figure is null if the ship has no data for it."""

    leg: int
    port: str
    next_port: str
    boxes: int
    teu: int
    cargo_t: float
    kg_m: float | None
    permissible_kg_m: float | None
    gm_m: float | None
    list_deg: float | None
    trim_m: float | None
    draught_m: float | None
    air_draught_m: float | None
    full_tanks: list[str]
    figures: list[Figure]


class Verdict(Answer):
    violations: list[Fault]
    warnings: tuple[str, ...]
    legs: list[Leg]
    own_bays: dict[int, int] = Field(description="The ship's own number for each bay, if it has them.")
    drawing: str | None = Field(description="HTML, if `draw` was given. `/desk/styles/report.css` styles it.")


def verdict(check: Check) -> Verdict:
    if check.draw and check.draw.leg >= check.voyage.leg_count:
        raise InputError(f"draw.leg: {check.draw.leg} is past the last leg, {check.voyage.leg_count - 1}.")
    plan = check.plan(by_stack=True)
    violations = verify(plan)
    calls = port_calls(plan, violations) if is_measurable(plan) else []
    return Verdict(
        violations=[Fault(**vars(one)) for one in violations],
        warnings=plan.warnings,
        legs=[_leg(plan, call) for call in calls],
        own_bays=plan.voyage.vessel.own_bays,
        drawing=drawn(plan, calls[check.draw.leg], check.draw) if check.draw and calls else None,
    )


def _leg(plan: Plan, call: Call) -> Leg:
    departure, afloat, broken = call.departure, call.departure.afloat, call.broken_rules
    return Leg(
        leg=call.leg,
        port=departure.port,
        next_port=departure.next_port,
        boxes=departure.boxes,
        teu=departure.teu,
        cargo_t=departure.cargo_kg / 1000,
        kg_m=_rounded(departure.kg_m),
        permissible_kg_m=_rounded(departure.permissible_kg_m),
        gm_m=_rounded(afloat.gm_m if afloat else None),
        list_deg=_rounded(afloat.list_deg if afloat else None),
        trim_m=_rounded(afloat.trim_m if afloat else None),
        draught_m=_rounded(departure.draught_m),
        air_draught_m=_rounded(departure.air_draught_m),
        full_tanks=[tank.name for tank in departure.tanks],
        figures=[
            Figure(name=one.name, figure=one.figure, notes=one.notes, broken=one.rule in broken)
            for one in gauges(plan.voyage, call).values()
        ],
    )


def _rounded(figure: Fraction | float | None) -> float | None:
    return None if figure is None else round(float(figure), 3)
