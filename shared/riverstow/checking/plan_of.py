"""The plan of a stowage whose slots are given: its level, its units and its occupancy."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from riverstow.cargo import Container, part_of
from riverstow.changes import changes_in
from riverstow.checking.ballasting import least_ballast
from riverstow.checking.pairing import Stowage
from riverstow.granularity import Unit, shared_level, storage_units
from riverstow.occupancy import occupancy_of
from riverstow.options import Options, Segregation
from riverstow.plan import Ashore, Ballast, Plan, Restows, UnitLoad
from riverstow.plan_warnings import warnings_of
from riverstow.slots import position
from riverstow.unit_trips import trips_of
from riverstow.verifier import units as unit_rules
from riverstow.voyage import Kept, Voyage


def plan_of(
    voyage: Voyage,
    stowage: Stowage,
    segregation: Segregation,
    *,
    by_stack: bool = False,
    restows: int | None = None,
    full_tanks: Sequence[Collection[str]] | None = None,
) -> Plan:
    """At the level of least occupancy whose units hold one destination each, or else at the shared level.

    `by_stack` takes the shared level at once. That is quicker, and the stowage breaks the same rules.
    `restows` is the most that are allowed, by default any. `full_tanks` names those of each leg, by default
    the least ballast that will do.
    """
    count = sum(len(box.restows) for _, box in stowage.stowed)
    finest = shared_level(voyage.vessel.rows)
    *unshared, shared = (
        _at_level(voyage, stowage, segregation, level)
        for level in range(finest if by_stack or count else 1, finest + 1)
    )
    plan = min(
        filter(_keeps_destinations_apart, unshared), key=lambda one: one.objective or 0, default=shared
    )
    if count:
        options = Options(**dict(plan.options or ()) | {"restows": count if restows is None else restows})
        plan = plan.model_copy(update={"options": options, "restows": Restows(count=count)})
    if voyage.vessel.tanks and (book := voyage.vessel.stability):
        ballast = least_ballast(plan, book) if full_tanks is None else Ballast.of(voyage, full_tanks)
        plan = plan.model_copy(update={"ballast": ballast})
    booked = [(row, box) for row, box in stowage.stowed if row is not None]
    if voyage.keep:
        plan = plan.model_copy(update={"changes": changes_in(voyage, booked)})
    elif stowage.keeps_a_plan:
        kept = Kept(level=plan.level or 1, containers=())
        plan = plan.model_copy(update={"voyage": voyage.model_copy(update={"keep": kept})})
    warnings = (*stowage.warnings, *warnings_of(plan), *voyage.warnings)
    return plan.model_copy(update={"warnings": tuple(dict.fromkeys(warnings))})


def _keeps_destinations_apart(plan: Plan) -> bool:
    trips = [trips_of(plan.voyage, load) for load in plan.units]
    return all(one.rule != "one_destination" for one in unit_rules.check(plan, plan.level or 1, trips))


def _at_level(voyage: Voyage, stowage: Stowage, segregation: Segregation, level: int) -> Plan:
    boxes = sorted(
        (box for _, box in stowage.stowed),
        key=lambda box: (voyage.port_index[box.origin], box.slot[-2:], box.slot),
    )
    left = tuple(stowage.left_ashore)
    plan = Plan(
        voyage=voyage,
        rules="loadable",
        options=Options(level=level, segregation=segregation, leave_ashore=bool(left)),
        status="feasible",
        level=level,
        ashore=Ashore(value=sum(row.count * row.worth for row in left) / 1000, bound=0) if left else None,
        left_ashore=left,
        units=_loads(storage_units(voyage.vessel, level), boxes),
        containers=tuple(boxes),
    )
    occupancy = occupancy_of(plan)
    return plan.model_copy(update={"objective": occupancy.units, "occupancy": occupancy})


def _loads(units: Sequence[Unit], boxes: Sequence[Container]) -> tuple[UnitLoad, ...]:
    """A box in a stack that the ship lacks is in no unit."""
    by_stack = defaultdict(list)
    for box in (stay for whole in boxes for stay in whole.stays()):
        by_stack[position(box.slot).stack].append(box)
    return tuple(
        UnitLoad(
            bay=unit.bay,
            rows=unit.rows,
            cargo=tuple(part_of(box, 1) for stack in unit.stacks for box in by_stack[stack.bay, stack.row]),
        )
        for unit in units
    )
