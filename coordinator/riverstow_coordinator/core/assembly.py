"""Turning the levels' results into a plan."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from riverstow.cargo import Container, in_slot, part_of
from riverstow.changes import changes_in
from riverstow.granularity import Unit, shared_level, storage_units, units_per_bay
from riverstow.occupancy import occupancy_of
from riverstow.options import Options
from riverstow.plan import DECIMALS, Ashore, LevelSummary, Plan, UnitLoad
from riverstow.plan_warnings import warnings_of
from riverstow.slots import position
from riverstow.voyage import Voyage
from riverstow.wire.results import LevelResult, Placement
from riverstow_coordinator.core.shortfall import left_ashore, why_no_plan


def assemble_plan(voyage: Voyage, options: Options, results: Iterable[LevelResult]) -> Plan:
    """The plan made of the best stowage among `results`, not yet verified.

    Only the best result needs its placements. Raises ValueError if they point outside the voyage or the ship.
    """
    levels = _levels_tried(voyage, options, results)
    stowed = [result for result in levels if result.merit is not None and result.placements is not None]
    best = min(stowed, key=lambda result: (result.merit, result.level), default=None)
    plan = stowage_plan(voyage, options, best) if best else _bare_plan(voyage, options, status="time_limit")
    return concluded(plan, levels, best)


def stowage_plan(voyage: Voyage, options: Options, result: LevelResult) -> Plan:
    """A level's stowage as a plan that claims no bound."""
    units, placements = storage_units(voyage.vessel, result.level), result.placements or ()
    loads = _unit_loads(voyage, options, units, placements)
    stowed = _containers(voyage, placements) if options.rules == "loadable" else []
    left = left_ashore(voyage, placements) if options.leave_ashore else []
    value = sum(row.worth * row.count for row in left) / 1000
    plan = _bare_plan(
        voyage,
        options,
        status="feasible",
        level=result.level,
        objective=_rounded(result.objective),
        units=loads,
        containers=[box for _, box in stowed],
        left_ashore=left,
        ashore=Ashore(value=value, bound=0) if options.leave_ashore else None,
        changes=changes_in(voyage, stowed) if voyage.keep else None,
    )
    return plan.model_copy(update={"occupancy": occupancy_of(plan)})


def concluded(plan: Plan, results: Iterable[LevelResult], best: LevelResult | None) -> Plan:
    """A plan with its levels, bounds, status and warnings. `best` is the result that gave its stowage."""
    voyage, options = plan.voyage, plan.options or Options()
    levels = _levels_tried(voyage, options, results)
    bound = min((result.bound for result in levels if result.bound is not None), default=None)
    outcome: dict[str, object] = {
        "bound": _rounded(bound),
        "levels": tuple(_summary(voyage, one) for one in levels),
    }
    if best is None:
        outcome["status"], outcome["reason"] = why_no_plan(voyage, options, levels)
    else:
        displaced = min(result.least_displaced for result in levels if result.bound is not None)
        is_proven = (best.ashore, best.displaced, best.objective) == (
            best.least_ashore,
            displaced,
            bound,
        )
        outcome["status"] = "optimal" if is_proven else "feasible"
        if plan.ashore:
            least = round(plan.ashore.value * 1000) - best.ashore + best.least_ashore
            outcome["ashore"] = Ashore(value=plan.ashore.value, bound=least / 1000)
        if plan.changes:
            outcome["changes"] = plan.changes.model_copy(update={"bound": displaced})
    plan = plan.model_copy(update=outcome)
    return plan.model_copy(update={"warnings": tuple(warnings_of(plan))})


def _bare_plan(voyage: Voyage, options: Options, **fields: object) -> Plan:
    return Plan.model_validate({"voyage": voyage, "rules": options.rules, "options": options, **fields})


def _levels_tried(voyage: Voyage, options: Options, results: Iterable[LevelResult]) -> list[LevelResult]:
    """A level that is due and has no result counts as `cancelled`, so it can never be part of a proof."""
    given, levels = {result.level: result for result in results}, list[LevelResult]()
    for group in options.level_groups(voyage):
        if levels and not given.keys() & set(group):
            is_due = all(result.status == "infeasible" for result in levels)
            if not is_due:
                break
        levels += [given.get(k) or LevelResult(level=k, status="cancelled") for k in group]
    return levels


def _rounded(share: Fraction | None) -> float | None:
    return None if share is None else round(float(share), DECIMALS)


def _summary(voyage: Voyage, result: LevelResult) -> LevelSummary:
    return LevelSummary(
        level=result.level,
        units_per_bay=units_per_bay(voyage.vessel.rows, result.level),
        status=result.status,
        objective=_rounded(result.objective),
        bound=_rounded(result.bound),
        seconds=round(result.seconds, 3),
        found_by=result.found_by,
        bound_by=result.bound_by,
        variables=result.variables,
        constraints=result.constraints,
        worker=result.worker,
        reason=result.reason,
        shared=result.level == shared_level(voyage.vessel.rows),
        bound_rests_on_cbc=result.bound_rests_on_cbc,
    )


def _unit_loads(
    voyage: Voyage, options: Options, units: Sequence[Unit], placements: Sequence[Placement]
) -> list[UnitLoad]:
    unit_of = {(stack.bay, stack.row): index for index, unit in enumerate(units) for stack in unit.stacks}
    counts: list[dict[int, int]] = [{} for _ in units]
    pooled, rows = options.rules == "paper", len(voyage.cargo)
    for row, place, count in placements:
        unit = place if pooled else unit_of.get(position(place).stack, len(units))
        if row >= rows or unit >= len(units):
            raise ValueError(f"cargo row {row} in place {place} is outside the voyage or the ship")
        counts[unit][row] = counts[unit].get(row, 0) + count
    parts = {(row, n): part_of(voyage.cargo[row], n) for row, n in {p for own in counts for p in own.items()}}
    return [
        UnitLoad(bay=unit.bay, rows=unit.rows, cargo=tuple(map(parts.__getitem__, sorted(own.items()))))
        for unit, own in zip(units, counts, strict=True)
    ]


def _containers(voyage: Voyage, placements: Sequence[Placement]) -> list[tuple[int, Container]]:
    """Each with its cargo row, in loading order: port by port, and from the floor up."""
    cargo = voyage.cargo
    origins = [voyage.port_index[row.origin] for row in cargo]
    ordered = sorted([(origins[row], slot % 100, slot, row) for row, slot, _ in placements])
    return [(row, in_slot(cargo[row], slot)) for _, _, slot, row in ordered]
