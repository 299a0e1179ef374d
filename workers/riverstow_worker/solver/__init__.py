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
from riverstow_worker.solver.level import Level
from riverstow_worker.solver.parameters import BeamWeights, Timing
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.reasons.diagnosis import why_no_plan
from riverstow_worker.solver.schedule import solve
from riverstow_worker.solver.search.beam.state import BeamState
from riverstow_worker.solver.search.compiling import is_cached
from riverstow_worker.solver.search.stacks import annealing
from riverstow_worker.solver.search.stacks.state import SearchState
from riverstow_worker.solver.search.stacks.tables import Tables


def solve_level(voyage: Voyage, options: Options, level: int, channel: Channel) -> LevelResult:
    """Solves until the level is proven, cannot win, is within the gap, gives way, or is out of time."""
    began = time.monotonic()
    own = Level(Problem(voyage, options, level), channel, options.time_limit, began)
    setting_up = own.seconds
    # Only the finest level's reason becomes the plan's.
    explains = level == options.finest_level(voyage)
    own.reserve = Timing.diagnosis_share * options.time_limit * explains
    solve(own)
    status = own.standing.status
    if status == "time_limit" and own.crashes >= Timing.most_crashes:
        reason = "CBC ended abnormally each time it ran."
        return own.news.result().model_copy(update={"status": "failed", "reason": reason})
    if explains and status in ("infeasible", "time_limit") and own.news.reason is None:
        own.news.reason = why_no_plan(own, setting_up)
    gave_way = own.gives_way and own.standing.leaves_room(own.standing.least)
    return own.news.result().model_copy(update={"gave_way": gave_way})


def warm_up() -> None:
    """Loads CBC and the searches, so that no solve waits for them. If need be, compiles them side by side."""
    voyage, options = generate_voyage("S1P2R1W1", fill=0.05), Options(gap=0.9, time_limit=3600)

    def use_the_stack_search() -> None:
        # The compiler makes millions of objects, and this process ends when it is done.
        gc.disable()
        SearchState(Tables(Problem(voyage, options, 4)), None)

    def use_the_beam_search() -> None:
        list(BeamState(Problem(voyage, options, 5), {}, BeamWeights()).search(1, 0, 0))

    if not is_cached(annealing.run):
        child = fork(use_the_stack_search)
        solve_level(voyage, Options(rules="paper", gap=0.9, time_limit=3600), 4, Alone())
        use_the_beam_search()
        os.waitpid(child, 0)
    cbc.load()
    use_the_beam_search()
    solve_level(voyage, options, 4, Alone())
