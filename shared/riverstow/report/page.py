"""Fills the page's templates. They escape all text, and the page has no script and fetches nothing."""

from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from riverstow.aims import aims_of
from riverstow.fields import kilograms
from riverstow.plan import Plan
from riverstow.plan_warnings import dangerous_goods_text, left_ashore_text, segregation_text
from riverstow.pumping import pumping_at
from riverstow.report import wording
from riverstow.report.calls import Call, Tally, port_calls
from riverstow.report.cross_sections import cross_sections
from riverstow.report.gauges import gauges
from riverstow.report.plan_view import plan_view
from riverstow.report.port_keys import port_keys
from riverstow.report.side_view import side_view
from riverstow.report.stability_sheet import sheet_lines
from riverstow.verifier import is_measurable, verify
from riverstow.vessel import NO_STACK_LIMIT_T

MOST_SLOTS_DRAWN = 150_000
"""The ship's TEU times its legs. Past this the cross-sections would be more than a browser can show."""


def render_report(plan: Plan) -> str:
    """The page for any plan. The stowage is verified here, and the boxes that break a rule are marked."""
    violations = verify(plan) if plan.has_stowage else []
    calls = port_calls(plan, violations) if is_measurable(plan) else []
    cargo = [row for row in plan.voyage.cargo if row.count]
    slots = plan.voyage.vessel.teu * plan.voyage.leg_count
    return (
        templates()
        .get_template("report.html")
        .render(
            plan=plan,
            voyage=plan.voyage,
            vessel=plan.voyage.vessel,
            violations=violations,
            calls=calls,
            draws_slots=plan.rules == "loadable" and slots <= MOST_SLOTS_DRAWN,
            occupancy=_occupancy(calls),
            aims=[] if violations else aims_of(plan),
            ashore=Tally.of(plan.left_ashore),
            restows=[(call, move) for call in calls for move in call.restows],
            changed=changed_boxes(plan),
            dangerous=sum(row.count for row in cargo if row.is_dangerous),
            segregation=segregation_text(plan),
            warnings=[
                text
                for text in plan.warnings
                if text not in (dangerous_goods_text(plan), left_ashore_text(plan))
            ],
            keys=port_keys(plan.voyage.ports),
            booked_teu=sum(row.count * row.teu for row in cargo),
        )
    )


def changed_boxes(plan: Plan) -> dict[tuple[str, str], str]:
    """By slot and port of loading: whether the box is "moved" or "added"."""
    kinds = {"moved": plan.changes.moved, "added": plan.changes.added} if plan.changes else {}
    return {(box.slot, box.origin): name for name, boxes in kinds.items() for box in boxes}


def _occupancy(calls: Sequence[Call]) -> dict[str, float]:
    """Both figures, from the units as drawn: a plan file need only state the one that it minimises."""
    every = [state for call in calls for state in call.units]
    taken = [state for state in every if state.destinations]
    if not every:
        return {}
    return {
        "units": len(taken) / len(every),
        "capacity": sum(state.unit.teu for state in taken) / sum(state.unit.teu for state in every),
    }


@cache
def templates() -> Environment:
    """The desk draws with them too."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: f"{round(value, 1):g}" if isinstance(value, float) else value,
    )
    environment.globals.update(
        cross_sections=cross_sections,
        gauges=gauges,
        plan_view=plan_view,
        pumping_at=pumping_at,
        no_stack_limit_kg=kilograms(NO_STACK_LIMIT_T),
        sheet_lines=sheet_lines,
        side_view=side_view,
    )
    environment.filters.update(wording.FILTERS)
    return environment
