"""Finding which limit stands in the way of a plan, by lifting each in turn and solving again."""

import time
from collections.abc import Iterator

from riverstow.fields import kilograms, tonnes_text
from riverstow.options import Options
from riverstow.voyage import Voyage
from riverstow_worker.solver.channel import Alone
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.stages import Stages

_NO_LIMIT_T = 1e9


def why_no_plan(incumbent: Incumbent, options: Options, setting_up: float) -> str | None:
    """For a level that is proven infeasible or has run out of time, within the seconds that are left.

    `setting_up` is how long a solve of this size takes before it can be interrupted.
    """
    problem = incumbent.problem
    changes = list(_without_each_limit(problem))
    for index, (limit, voyage) in enumerate(changes):
        seconds = incumbent.seconds_left / min(3, len(changes) - index)
        if seconds <= setting_up or incumbent.channel.best_objective() is not None:
            break
        if _has_plan(voyage, options, problem.level, min(seconds, 3.0)):
            if incumbent.is_infeasible:
                return f"The cargo fits, but no stowage meets {limit}."
            return (
                f"No plan was found in {options.time_limit:g} s a level, and none was ruled out. "
                f"The cargo fits, but no stowage was found that meets {limit}."
            )
    if incumbent.is_infeasible:
        stacking = (
            ", the stack limits and the stacking order" if problem.loadable else " and the units' limits"
        )
        return f"No stowage meets all the rules together: one destination to a unit{stacking}, heel and trim."
    return None


def _has_plan(voyage: Voyage, options: Options, level: int, seconds: float) -> bool:
    any_plan = options.model_copy(update={"time_limit": seconds, "gap": 1, "method": "auto"})
    incumbent = Incumbent(Problem(voyage, any_plan, level), any_plan, Alone(), time.monotonic())
    Stages(incumbent, any_plan).run()
    return incumbent.cost is not None


def _without_each_limit(problem: Problem) -> Iterator[tuple[str, Voyage]]:
    """Each limit in a planner's words, and the voyage without it."""
    voyage, vessel = problem.voyage, problem.voyage.vessel

    def refitted(**changes: object) -> Voyage:
        return voyage.model_copy(update={"vessel": vessel.model_copy(update=changes)})

    if vessel.stability:
        yield f"the permissible KG of the stability table ({_permissible(problem)})", refitted(stability=None)
    if any(lot.reefer for lot in problem.lots):
        reefers = sum(row.count for row in voyage.cargo if row.reefer)
        plugs = [cell.plugs for cell in problem.cells if cell.plugs]
        cargo = tuple(row.model_copy(update={"reefer": False}) for row in voyage.cargo)
        yield (
            "the need for reefer plugs "
            f"(reefers: {reefers}, plugs: {sum(plugs)}, stacks with plugs: {len(plugs)})",
            voyage.model_copy(update={"cargo": cargo}),
        )
    if bridges := [leg for leg in voyage.legs if leg.max_stack_height_m is not None]:
        heights = ", ".join(f"{leg.max_stack_height_m:g} m leaving {leg.origin}" for leg in bridges)
        yield f"the stack height under the bridges ({heights})", voyage.model_copy(update={"legs": ()})
    heel = f"the heel limit of {tonnes_text(problem.heel_limit)} a bay"
    trim = "the trim limits of {} to {}".format(*map(tonnes_text, problem.trim_limits))
    any_trim = {"min_trim_difference_t": -_NO_LIMIT_T, "max_trim_difference_t": _NO_LIMIT_T}
    yield heel, refitted(max_heel_difference_t=_NO_LIMIT_T)
    yield trim, refitted(**any_trim)
    yield f"{heel} and {trim}", refitted(max_heel_difference_t=_NO_LIMIT_T, **any_trim)


def _permissible(problem: Problem) -> str:
    book, figures = problem.voyage.vessel.stability, []
    for port, cargo in zip(problem.voyage.ports, problem.cargo_kg, strict=False):
        if book and (mm := book.permissible_kg_mm(kilograms(book.lightship_t) + cargo)) is not None:
            figures.append(f"{float(mm) / 1000:.2f} m leaving {port}")
    return ", ".join(figures)
