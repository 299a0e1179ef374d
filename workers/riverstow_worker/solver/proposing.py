"""Stowages from CBC that come with no proof: starts from whole loads or patterns, and MIP(k) by parts."""

from collections.abc import Callable
from functools import partial
from random import Random

from riverstow_worker.solver import cbc
from riverstow_worker.solver.column_generation.intervals import has_whole_loads
from riverstow_worker.solver.column_generation.solving import FOR_CBC, FOR_THE_SEARCH, Effort, loads_start
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.fix_and_optimise.improving import Improving, Progress
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.mip.patterns import Patterns
from riverstow_worker.solver.stowage import Stowage

Start = tuple[Stowage, dict[Lot, int]]
"""A stowage that may break rules, and those of its boxes ashore that are meant to stay there."""

_LOADS_SECONDS_A_STACK = 0.035
_TURN_SECONDS = 2.0
"""Of a child that works on parts: no more is lost if CBC overruns."""
_SHORTEST_TURN_SECONDS = 0.3
_MOST_VARIABLES = 150_000


class Proposer:
    def __init__(self, incumbent: Incumbent, demand: Demand | None, seed: int) -> None:
        self.incumbent, self.problem, self.demand = incumbent, incumbent.problem, demand
        self._random = Random(seed)
        self._patterns_tried: set[tuple[int, int]] = set()

    def _seed(self) -> int:
        return self._random.randrange(1, 2**30)

    def start(self, seconds: float, effort: Effort = FOR_THE_SEARCH) -> Start | None:
        """Loads give another each time. Patterns are tried once for each goal."""
        problem, incumbent, goal, seed = self.problem, self.incumbent, self.incumbent.goal, self._seed()
        if problem.kept or len(problem.pins) > len(problem.on_board.boxes):
            return None
        if has_whole_loads(problem) and not incumbent.least.ashore:
            seconds = min(seconds, _LOADS_SECONDS_A_STACK * (10 + len(problem.cells)))
            answer = cbc.isolated(
                lambda deadline: loads_start(problem, self.demand, incumbent.counts, effort, deadline, seed),
                seconds,
                incumbent.is_open,
            )
            return answer.found and (answer.found, {})
        if not problem.is_shared or problem.pins or goal.question in self._patterns_tried:
            return None
        self._patterns_tried.add(goal.question)
        return cbc.isolated(
            lambda end: Patterns(problem, goal).solve(end, seed), seconds, incumbent.is_open
        ).found

    @property
    def has_parts(self) -> bool:
        """Parts are for plans that carry everything and keep no slots."""
        problem, incumbent = self.problem, self.incumbent
        is_plain = problem.loadable and bool(problem.lots) and not (problem.kept or incumbent.least.ashore)
        return is_plain and (incumbent.size[0] or 0) <= _MOST_VARIABLES

    def work_on_parts(
        self, seconds: Callable[[], float], accept: Callable[[Stowage], bool], *, fluid: bool
    ) -> None:
        """For as long as there are `seconds`. `accept` takes a stowage that meets the model's rules."""
        incumbent, improving = self.incumbent, Improving(self.problem, self.demand, fluid=fluid)

        def work(start: Stowage | None, seed: int, deadline: float) -> cbc.Answer[Progress]:
            return cbc.Answer(found=improving.work(start, incumbent.complete_cutoff, seed, deadline))

        while seconds() > _SHORTEST_TURN_SECONDS:
            start = None
            if improving.progress.values is None and not fluid:
                start, _ = self.start(seconds() / 2, FOR_CBC) or (incumbent.stowage, {})
            turn = min(seconds(), _TURN_SECONDS * (1 + fluid))
            if progress := cbc.isolated(partial(work, start, self._seed()), turn, incumbent.is_open).found:
                improving.progress, cutoff = progress, incumbent.complete_cutoff
                if progress.found and not (accept(progress.found) and incumbent.complete_cutoff < cutoff):
                    progress.values = None
