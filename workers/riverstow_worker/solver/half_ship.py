"""A start for a heel limit near zero: the port side planned with half the cargo, and then mirrored."""

from collections.abc import Iterable

from riverstow.slots import Slot
from riverstow.vessel import StackOverride
from riverstow.voyage import LegLimits, Voyage
from riverstow.wire.results import Placement
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.ship_limits import UNLIMITED
from riverstow_worker.solver.stowage import Stowage, of_placements

_PAIRED_SHARE = 0.7


def suits(problem: Problem) -> bool:
    """Whether no box can stand unmatched across its bay, and most boxes have a twin."""
    is_plain = problem.loadable and not (problem.pins or problem.kept or problem.may_leave)
    has_sides = len(problem.units) == len(problem.cells) and any(cell.side > 0 for cell in problem.cells)
    paired = sum(count - count % 2 for count in problem.lots.values())
    is_tight = all(problem.ship.most_bay_heel < lot.kg for lot in problem.lots)
    return is_plain and has_sides and is_tight and paired > _PAIRED_SHARE * len(problem.box_lots)


def port_side(problem: Problem) -> Voyage:
    """Its cargo rows are the problem's lots. It keeps the stacks' limits, bridges and half the trim."""
    voyage, vessel = problem.voyage, problem.voyage.vessel
    closed = [StackOverride(bay=bay, row=row, tiers=0) for bay, row in vessel.grid if row == 0 or row % 2]
    limits = (
        "max_heel_difference_t",
        "max_ship_heel_difference_t",
        "min_trim_difference_t",
        "max_trim_difference_t",
    )
    lifted = dict.fromkeys((*limits, "stability", "hull"))
    legs = []
    for leg, port in enumerate(voyage.ports[:-1]):
        low, high = (None if tonnes is None else tonnes / 2 for tonnes in voyage.trim_limits_t(leg))
        bridge_m = problem.bridges_mm[leg] / 1000 if problem.bridges_mm[leg] < UNLIMITED else None
        own = {"min_trim_difference_t": low, "max_trim_difference_t": high, "max_stack_height_m": bridge_m}
        legs.append(LegLimits.model_construct(origin=port).model_copy(update=own))
    cargo = [
        voyage.cargo[problem.rows[lot][0]].model_copy(update={"count": n // 2})
        for lot, n in problem.lots.items()
    ]
    half = vessel.model_copy(update={**lifted, "stacks": (*vessel.stacks, *closed)})
    return voyage.model_copy(update={"vessel": half, "legs": tuple(legs), "cargo": tuple(cargo)})


def mirrored(problem: Problem, placements: Iterable[Placement]) -> Stowage:
    """Each box of the port side with its twin to starboard. Boxes without a twin are still ashore."""
    rows = [list(problem.rows[lot]) for lot in problem.lots]
    both: list[Placement] = []
    for lot, code, _ in placements:
        slot = Slot.parse(code)
        both += [(rows[lot].pop(), int(str(one)), 1) for one in (slot, slot._replace(row=slot.row - 1))]
    return of_placements(problem, both)
