"""Finding which limit stands in the way of a plan, by lifting each in turn and solving again."""

import time

from riverstow.options import Options
from riverstow.voyage import Voyage
from riverstow_worker.solver.channel import Alone
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.proving import Prover
from riverstow_worker.solver.reasons.limits import limits_in_force
from riverstow_worker.solver.reasons.obstacles import first_obstacle
from riverstow_worker.solver.stages import Stages

_MOST_SECONDS = 3.0
"""For each solve that a diagnosis makes."""


def why_no_plan(incumbent: Incumbent, options: Options, setting_up: float) -> str | None:
    """For a level that is proven infeasible or has run out of time, within the seconds that are left.

    `setting_up` is how long a solve of this size takes before it can be interrupted.
    """
    problem = incumbent.problem
    if problem.may_leave and incumbent.is_infeasible:
        return _why_the_rest_does_not_fit(problem, options)
    if incumbent.is_infeasible and problem.is_shared and (teu := _least_teu_too_much(incumbent, options)):
        return (
            "The cargo cannot all be stacked without shifting a box, even in shared stacks. "
            f"That is at least {teu} TEU too much."
        )
    changes = list(limits_in_force(problem))
    for index, (limit, voyage) in enumerate(changes):
        seconds = incumbent.seconds_left / min(3, len(changes) - index)
        if seconds <= setting_up or incumbent.channel.best_objective() is not None:
            break
        if _has_plan(voyage, options, problem.level, min(seconds, _MOST_SECONDS)):
            if incumbent.is_infeasible:
                return f"The cargo fits, but no stowage meets {limit}."
            return (
                f"No plan was found in {options.time_limit:g} s a level, and none was ruled out. "
                f"The cargo fits, but no stowage was found that meets {limit}."
            )
    if incumbent.is_infeasible:
        if problem.is_shared:
            return "No stowage meets all the rules together without shifting a box, even with shared stacks."
        stacking = (
            ", the stack limits and the stacking order" if problem.loadable else " and the units' limits"
        )
        return f"No stowage meets all the rules together: one destination to a unit{stacking}, heel and trim."
    return None


def _least_teu_too_much(incumbent: Incumbent, options: Options) -> int:
    """By the room bound. 0 if room and stacking order are not what stands in the way, or plugs may be."""
    voyage = incumbent.problem.voyage
    plain = {"value": None, "must_load": False, "reefer": False}
    cargo = tuple(row.model_copy(update=plain) for row in voyage.cargo)
    options = options.model_copy(update={"leave_ashore": True})
    problem = Problem(
        voyage.model_copy(update={"cargo": cargo, "keep": None}), options, incumbent.problem.level
    )
    own = Incumbent(problem, options, Alone(), time.monotonic())
    if problem.may_leave and incumbent.seconds_left > 0:
        Prover(own, options.seed).find_room(
            own.goal, min(incumbent.seconds_left / 3, _MOST_SECONDS), nested=True
        )
    return own.least.ashore // 1000


def _why_the_rest_does_not_fit(problem: Problem, options: Options) -> str:
    voyage = problem.voyage
    bound_to_travel = tuple(row for row in voyage.cargo if row.must_load or row.slot or row.pin)
    alone = Problem(voyage.model_copy(update={"cargo": bound_to_travel}), options, problem.level)
    obstacle = first_obstacle(alone, None if alone.is_shared else Demand(alone))
    return f"Whatever is left ashore, the boxes that must be loaded do not fit. {obstacle or ''}".strip()


def _has_plan(voyage: Voyage, options: Options, level: int, seconds: float) -> bool:
    any_plan = options.model_copy(
        update={"time_limit": seconds, "gap": 1, "leave_ashore": False, "method": "auto"}
    )
    incumbent = Incumbent(Problem(voyage, any_plan, level), any_plan, Alone(), time.monotonic())
    Stages(incumbent, any_plan).run()
    return incumbent.score is not None
