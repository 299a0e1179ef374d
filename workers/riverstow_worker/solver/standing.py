"""Where a level stands: its best plan and its bounds, over the plans with restows and those without."""

from riverstow.plan import LevelStatus
from riverstow.wire.results import LevelResult, Score, is_close_enough, least_of_all
from riverstow_worker.solver.channel import Channel
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.problem import Problem


class WithRestows:
    """What is known of the plans that have a restow. No argument from stacking order holds for them."""

    def __init__(self, problem: Problem) -> None:
        self.least = Score(restows=1) if problem.is_shared and problem.options.restows else None
        """None if there is no such plan."""
        self.rests_on_cbc = False
        self.best: LevelResult | None = None
        self.left: dict[Lot, int] = {}
        """The boxes that the bound on the value leaves ashore."""
        self.plans = self.bounds = 0


class Standing:
    def __init__(self, problem: Problem, channel: Channel) -> None:
        self._channel, self._gap, self._full_cost = channel, problem.options.gap, problem.full_cost
        self.shift_free, self.with_restows = Incumbent(problem, channel), WithRestows(problem)

    @property
    def score(self) -> Score | None:
        restowed = self.with_restows.best
        return min(filter(None, (self.shift_free.score, restowed.score if restowed else None)), default=None)

    @property
    def shift_free_least(self) -> Score | None:
        return None if self.shift_free.is_infeasible else self.shift_free.least

    @property
    def least(self) -> Score | None:
        """None once the level is proven to hold no plan."""
        bounds = list(filter(None, (self.shift_free_least, self.with_restows.least)))
        return Score(*least_of_all(bounds, self.score)) if bounds else None

    @property
    def gains(self) -> tuple[int, int]:
        """How often the plan, and how often a bound, has improved."""
        both = self.shift_free, self.with_restows
        return sum(one.plans for one in both), sum(one.bounds for one in both)

    def leaves_room(self, least: Score | None) -> bool:
        """Whether plans with this bound could beat the best, of any level, by more than the accepted gap."""
        if least is None or ((score := self.score) and is_close_enough(least, score, self._gap)):
            return False
        return not self._is_beaten(least)

    def _is_beaten(self, least: Score) -> bool:
        """By another level's plan, which is only made known if it is perfect in all but occupancy."""
        best = self._channel.best_objective()
        return best is not None and is_close_enough(
            least.merit(self._full_cost), (0, 0, 0, 0, best), self._gap
        )

    @property
    def status(self) -> LevelStatus:
        least, score, best = self.least, self.score, self._channel.best_objective()
        if least is None:
            return "infeasible"
        if score == least:
            return "optimal"
        is_the_best = score and best is not None and score.merit(self._full_cost) <= (0, 0, 0, 0, best)
        if self._is_beaten(least) and not is_the_best:
            return "dominated"
        return "time_limit" if score is None else "feasible"
