"""Turning the levels' results into a plan."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from riverstow.cargo import Container, in_slot, part_of
from riverstow.granularity import Unit, storage_units, units_per_bay
from riverstow.options import Objective, Options
from riverstow.plan import DECIMALS, LevelSummary, Occupancy, Plan, Status, UnitLoad
from riverstow.slots import position
from riverstow.voyage import Voyage
from riverstow.wire.results import LevelResult, Placement, full_cost, unit_cost


def assemble_plan(voyage: Voyage, options: Options, results: Iterable[LevelResult]) -> Plan:
    """The plan made of the best stowage among `results`, not yet verified.

    A level without a result counts as `cancelled` with no bound, so it can never be part of a proof. Only
    the best result needs its placements. Raises ValueError if they point outside the voyage or the ship.
    """
    given = {result.level: result for result in results}
    levels = [given.get(k) or LevelResult(level=k, status="cancelled") for k in options.levels(voyage)]
    bound = min((result.bound for result in levels if result.bound is not None), default=None)
    best = min(
        (result for result in levels if result.cost is not None and result.placements is not None),
        key=lambda result: (result.objective, result.level),
        default=None,
    )
    outcome = {
        "voyage": voyage,
        "rules": options.rules,
        "options": options,
        "bound": _rounded(bound),
        "warnings": _warnings(voyage),
        "levels": [_summary(voyage, result) for result in levels],
    }
    if best is None:
        status, reason = _why_no_plan(options, levels)
        return Plan.model_validate({**outcome, "status": status, "reason": reason})
    units = storage_units(voyage.vessel, best.level)
    placements = best.placements or ()
    loads = _unit_loads(voyage, options, units, placements)
    return Plan.model_validate(
        {
            **outcome,
            "status": "optimal" if bound == best.objective else "feasible",
            "level": best.level,
            "objective": _rounded(best.objective),
            "occupancy": _occupancy(voyage, units, loads),
            "units": loads,
            "containers": _containers(voyage, placements) if options.rules == "loadable" else (),
        }
    )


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
    )


def _warnings(voyage: Voyage) -> list[str]:
    dangerous = sum(row.count for row in voyage.cargo if row.is_dangerous)
    if not dangerous:
        return []
    boxes = "1 box holds" if dangerous == 1 else f"{dangerous} boxes hold"
    return [f"{boxes} dangerous goods. Segregation is not checked."]


def _why_no_plan(options: Options, levels: Sequence[LevelResult]) -> tuple[Status, str]:
    """The finest level has the most freedom, so its reason is the one that a planner can act on."""
    finest = {result.status: result for result in levels}
    if set(finest) == {"infeasible"}:
        return "infeasible", finest["infeasible"].reason or "No stowage meets the rules."
    if "cancelled" in finest:
        return "cancelled", finest["cancelled"].reason or "The run was cancelled before a plan was found."
    if "failed" in finest:
        failed = finest["failed"]
        return "failed", f"The solver failed at level {failed.level}: {failed.reason or 'no cause is known'}"
    timed_out = finest.get("time_limit")
    return "time_limit", (timed_out and timed_out.reason) or (
        f"No plan was found in {options.time_limit:g} s a level, and none was ruled out. "
        "Try a longer --time-limit."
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


def _containers(voyage: Voyage, placements: Sequence[Placement]) -> list[Container]:
    """In loading order: port by port, and from the floor up."""
    cargo = voyage.cargo
    origins = [voyage.port_index[row.origin] for row in cargo]
    ordered = sorted([(origins[row], slot % 100, slot, row) for row, slot, _ in placements])
    return [in_slot(cargo[row], slot) for _, _, slot, row in ordered]


def _occupancy(voyage: Voyage, units: Sequence[Unit], loads: Sequence[UnitLoad]) -> Occupancy:
    legs = [len(set().union(*map(voyage.legs_of, load.cargo))) for load in loads]

    def share(objective: Objective) -> float:
        cost = sum(unit_cost(unit, objective) * count for unit, count in zip(units, legs, strict=True))
        return round(cost / full_cost(units, voyage.leg_count, objective), DECIMALS)

    return Occupancy(units=share("units"), capacity=share("capacity"))
