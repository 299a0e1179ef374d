"""A level's result as the coordinator gets it: with its plan finished, and the record of each method."""

import time
from collections import defaultdict
from dataclasses import asdict, dataclass
from typing import Any

from riverstow.plan import MethodSummary
from riverstow.wire.results import LevelResult, Score
from riverstow_worker.solver.parameters import Finishing, Timing
from riverstow_worker.solver.placements import placements
from riverstow_worker.solver.search.stacks.finishing import finished
from riverstow_worker.solver.search.stacks.tables import tables_of
from riverstow_worker.solver.standing import Standing
from riverstow_worker.solver.stowage import Stowage

FINISHING = "finishing"


@dataclass
class Record:
    seconds: float = 0
    plans: int = 0
    bounds: int = 0


class News:
    def __init__(self, standing: Standing, size: tuple[int, int], began: float) -> None:
        self._standing, self._size, self._began = standing, size, began
        self.records: dict[str, Record] = defaultdict(Record)
        """By method."""
        self.reason: str | None = None
        """Why there is no plan, should there be none."""
        self._told, self._due_at = standing.gains, began + Timing.first_news
        self._raw: Stowage | None = None
        self._finished: Stowage | None = None
        self._closing_seconds = 0.0

    @property
    def is_due(self) -> bool:
        return self._standing.gains != self._told and time.monotonic() >= self._due_at

    def bulletin(self) -> LevelResult:
        """The result so far. The next is due ever later, since each plan has to be finished."""
        began, result = time.monotonic(), self.result(Finishing.closing_share)
        pause = max(Timing.news_share * result.seconds, (time.monotonic() - began) / Finishing.most_share)
        self._told, self._due_at = self._standing.gains, time.monotonic() + pause
        return result

    def result(self, closing_share: float = Finishing.last_closing_share) -> LevelResult:
        standing, incumbent = self._standing, self._standing.shift_free
        plan = self._plan(closing_share * (time.monotonic() - self._began))
        least, proofs = standing.least or Score(), list(incumbent.proofs.values())
        return plan.model_copy(
            update={
                **{f"least_{aim}": value for aim, value in least._asdict().items()},
                "status": standing.status,
                "bound_by": proofs[-1].stage if proofs else "counting",
                "bound_rests_on_cbc": standing.with_restows.rests_on_cbc or any(one.by_cbc for one in proofs),
                "variables": self._size[0],
                "constraints": self._size[1],
                "seconds": time.monotonic() - self._began,
                "reason": None if standing.score else self.reason,
                "methods": tuple(
                    MethodSummary(name=name, **asdict(one))
                    for name, one in sorted(self.records.items(), key=lambda one: one[0] == FINISHING)
                    if one.seconds
                ),
            }
        )

    def _plan(self, closing_seconds: float) -> LevelResult:
        standing, incumbent = self._standing, self._standing.shift_free
        if (restowed := standing.with_restows.best) and restowed.score == standing.score:
            return restowed
        problem = incumbent.problem
        fields: dict[str, Any] = {
            "level": problem.level,
            "status": "time_limit",
            "full_cost": problem.full_cost,
        }
        if incumbent.stowage is not None:
            stowage = (
                self._finish(incumbent.stowage, closing_seconds) if problem.loadable else incumbent.stowage
            )
            fields["placements"], fields["lifts"] = placements(problem, stowage)
            fields |= {"tanks": stowage.tanks, "found_by": incumbent.found_by}
            fields |= incumbent.score._asdict() if incumbent.score else {}
        return LevelResult.model_construct(**fields)

    def _finish(self, stowage: Stowage, closing_seconds: float) -> Stowage:
        """A plan that was finished before is only worked on again if there is much more time for it."""
        incumbent, began = self._standing.shift_free, time.monotonic()
        if stowage is self._raw and self._finished:
            if closing_seconds < max(Finishing.least_closing, 2 * self._closing_seconds):
                return self._finished
            stowage = self._finished
        problem = incumbent.problem
        self._finished = finished(tables_of(problem), stowage, problem.options.seed, closing_seconds)
        incumbent.offer(self._finished, incumbent.found_by or "search")
        self._raw, self._closing_seconds = incumbent.stowage, closing_seconds
        self.records[FINISHING].seconds += time.monotonic() - began
        return self._finished
