"""The methods that give a stowage to work from. None of them proves anything."""

import time
from collections.abc import Iterator

from riverstow.wire.results import Aim
from riverstow_worker.solver.column_generation.intervals import has_whole_loads
from riverstow_worker.solver.column_generation.solving import FIRST_DIVE, LATER_DIVE, loads_start
from riverstow_worker.solver.goal import Goal
from riverstow_worker.solver.level import Level, Start
from riverstow_worker.solver.methods.method import Method, Search
from riverstow_worker.solver.mip.patterns import Patterns
from riverstow_worker.solver.parameters import (
    MENDING_A_DIVE,
    Beam,
    BeamWeights,
    ColumnGeneration,
    Sizes,
    Stacks,
)
from riverstow_worker.solver.placements import of_placements
from riverstow_worker.solver.restows import Restowing
from riverstow_worker.solver.search.beam.state import BeamState
from riverstow_worker.solver.search.stacks.state import SearchState
from riverstow_worker.solver.search.stacks.tables import tables_of


class KnownPlan(Method):
    """The voyage's best plan so far, if it is one of this level too."""

    name, stage = "known plan", "search"

    def applies(self) -> bool:
        return not self.turns and bool(self.level.channel.start())

    def run(self, seconds: float) -> None:
        stowage = of_placements(self.problem, self.level.channel.start() or ())
        self.level.accept(stowage, "mip" if self.problem.options.method == "mip" else "search")


class _Rounding(Method):
    """A relaxation rounded to a stowage. It knows nothing of pins or kept slots."""

    stage = "mip"

    def applies(self) -> bool:
        level, problem = self.level, self.problem
        if level.start or problem.kept or len(problem.pins) > len(problem.arrivals):
            return False
        if problem.options.method == "mip":
            return problem.loadable and level.variables > Sizes.for_diving
        has_time = not self.turns or level.is_long
        is_due = self.incumbent.score is not None and has_time
        return problem.is_shared and is_due and not level.mip_is_small

    @property
    def has_loads(self) -> bool:
        return has_whole_loads(self.problem) and not self.incumbent.least.ashore


class Diving(_Rounding):
    """Column generation, fixing one load after another. Each turn gives another start."""

    name = "diving"
    _failures = 0
    """Each gives the next dive more time, so that a busy machine too gets a start."""

    def applies(self) -> bool:
        return super().applies() and self.has_loads

    def run(self, seconds: float) -> None:
        level, problem, seed = self.level, self.problem, self.level.seed()
        effort = LATER_DIVE if self.turns else FIRST_DIVE
        seconds = min(
            seconds,
            ColumnGeneration.dive_seconds
            * (len(problem.cells) + ColumnGeneration.dive_stacks)
            * (1 + self._failures),
        )
        answer = self.on_cbc(
            lambda end: loads_start(problem, level.demand, level.counts, effort, end, seed), seconds
        )
        self.incumbent.prove(Goal.carrying_all(), answer.least, "counting", by_cbc=True)
        level.has_bound_by_loads |= answer.least > 0
        level.start = answer.found and Start(answer.found, {})
        self._failures += answer.found is None


class PatternDiving(_Rounding):
    """Where stacks are emptied and filled again: the nesting model, rounded tier by tier, once a goal."""

    name = "pattern diving"

    def __init__(self, level: Level) -> None:
        super().__init__(level)
        self._tried: set[tuple[int, int]] = set()

    def applies(self) -> bool:
        is_new = self.problem.is_shared and self.incumbent.goal.question not in self._tried
        return super().applies() and is_new and not (self.has_loads or self.problem.pins)

    def run(self, seconds: float) -> None:
        goal, seed = self.incumbent.goal, self.level.seed()
        self._tried.add(goal.question)
        found = self.on_cbc(
            lambda deadline: Patterns(self.problem, goal).solve(deadline, seed), seconds
        ).found
        self.level.start = found and Start(*found)


class BeamStart(Search):
    """For a ship that is too full for a first plan: ever wider beams, with no restows allowed."""

    name = "beam search"

    def applies(self) -> bool:
        level, problem = self.level, self.problem
        is_plain = problem.is_shared and not problem.kept
        return (
            is_plain
            and self.incumbent.complete_cost is None
            and not self.incumbent.least.ashore
            and level.is_stubborn
        )

    def steps(self) -> Iterator[None]:
        beams, width = BeamState(self.problem, {}, BeamWeights()), Beam.first_width
        while True:
            itineraries = yield from beams.search(width, 0, self.level.seed())
            if itineraries:
                self.level.accept(Restowing(self.problem).stowage(itineraries, ()), self.stage)
            else:
                width = min(beams.widest, Beam.widening * width)


class Mending(Method):
    """Under `--method mip`: the stack search, only until a rounded start breaks no rule."""

    name, stage = "mending", "mip"

    def applies(self) -> bool:
        return self.level.start is not None and self.problem.loadable

    def run(self, seconds: float) -> None:
        start, until = self.level.start, time.monotonic() + seconds
        self.level.start = None
        state = SearchState(tables_of(self.problem), start and start.stowage, self.level.seed())
        state.aim(MENDING_A_DIVE)
        state.want_all_but(start.left if start else {})
        state.load()
        if (score := self.incumbent.score) and not any(score[: Aim.COST]):
            state.cap(score.having(Aim.COST, score.cost - 1))
        state.forget_best()
        while not state.best_tally and time.monotonic() < until and self.carry_on():
            state.run(Stacks.moves_a_step, until_sound=True)
        if state.best_tally:
            self.incumbent.offer(state.stowage(best=True), self.stage)
