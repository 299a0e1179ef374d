"""Solving one granularity level of one voyage."""

import gc
import os
import time

from riverstow.generator import generate_voyage
from riverstow.options import Options
from riverstow.voyage import Voyage
from riverstow.wire.results import LevelResult
from riverstow_worker.forking import fork
from riverstow_worker.solver import cbc
from riverstow_worker.solver.channel import Alone, Channel
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.reasons.diagnosis import why_no_plan
from riverstow_worker.solver.search.compiling import is_cached
from riverstow_worker.solver.search.stacks import annealing
from riverstow_worker.solver.search.stacks.state import SearchState
from riverstow_worker.solver.search.stacks.tables import Tables
from riverstow_worker.solver.stages import MOST_CRASHES, Stages

_DIAGNOSIS_SHARE = 0.05


def solve_level(voyage: Voyage, options: Options, level: int, channel: Channel) -> LevelResult:
    """Solves until the level is proven, cannot win, is within the gap, or reaches the time limit."""
    began = time.monotonic()
    incumbent = Incumbent(Problem(voyage, options, level), options, channel, began)
    stages = Stages(incumbent, options)
    setting_up = time.monotonic() - began
    # Only the finest level's reason becomes the plan's.
    explains = level == options.finest_level(voyage)
    stages.run(reserve=_DIAGNOSIS_SHARE * options.time_limit * explains)
    result = incumbent.result()
    if result.status == "time_limit" and stages.prover.crashes >= MOST_CRASHES:
        return result.model_copy(
            update={"status": "failed", "reason": "CBC ended abnormally each time it ran."}
        )
    if explains and result.status in ("infeasible", "time_limit") and result.reason is None:
        incumbent.reason = why_no_plan(incumbent, options, setting_up)
        return incumbent.result()
    return result


def warm_up() -> None:
    """Loads CBC and the searches, so that no solve waits for them. If need be, compiles them side by side."""
    voyage, options = generate_voyage("S1P2R1W1", fill=0.05), Options(gap=0.9, time_limit=3600)

    def use_the_stack_search() -> None:
        # The compiler makes millions of objects, and this process ends when it is done.
        gc.disable()
        SearchState(Tables(Problem(voyage, options, 4)), None)

    if not is_cached(annealing.run):
        child = fork(use_the_stack_search)
        solve_level(voyage, Options(rules="paper", gap=0.9, time_limit=3600), 4, Alone())
        os.waitpid(child, 0)
    cbc.load()
    solve_level(voyage, options, 4, Alone())
