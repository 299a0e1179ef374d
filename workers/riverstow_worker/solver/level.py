"""One level while it is being solved: all that its methods share, and the time that they have left."""

import time
from collections.abc import Mapping
from functools import cache, partial
from random import Random
from typing import NamedTuple

from riverstow.plan import Stage
from riverstow_worker.solver import parameters
from riverstow_worker.solver.channel import Channel
from riverstow_worker.solver.demand.covers import Counts, Demand
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.mip.size import model_size
from riverstow_worker.solver.mip.slots import most_arcs
from riverstow_worker.solver.news import News
from riverstow_worker.solver.parameters import Finishing, Sizes, Timing
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.search.piles.state import checked
from riverstow_worker.solver.search.stacks.state import mended
from riverstow_worker.solver.search.stacks.tables import tables_of
from riverstow_worker.solver.standing import Standing
from riverstow_worker.solver.stowage import Stowage


class Start(NamedTuple):
    """A stowage that may break rules, if there is one, and the boxes that should stay ashore."""

    stowage: Stowage | None
    left: Mapping[Lot, int]


class Level:
    def __init__(
        self, problem: Problem, channel: Channel, seconds: float, began: float | None = None
    ) -> None:
        self.problem, self.channel, self.began = problem, channel, began or time.monotonic()
        self.deadline, self.reserve = self.began + seconds, 0.0
        """Without a plan, the methods stop `reserve` seconds before the deadline."""
        self.standing = Standing(problem, channel)
        self.incumbent = self.standing.shift_free
        self.demand = None if problem.is_shared else Demand(problem)
        self.variables, self.constraints = model_size(problem, self.demand)
        self.news = News(self.standing, (self.variables, self.constraints), self.began)
        self.random = Random(problem.options.seed)

        self.counts: Counts = {}
        """The cheapest counts of units that a bound has found."""
        self.start: Start | None = None
        """For the stack search to take up."""
        self.piles_lead = self.has_bound_by_loads = False
        self.needs_slots = bool(problem.kept or problem.ship.tanks)
        """Whether MIP(k) by stacks leaves too much unsaid."""
        self.crashes = 0
        self.arcs = cache(partial(most_arcs, problem))

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    @property
    def seconds_left(self) -> float:
        """Nothing once the level is settled."""
        standing, incumbent, end = self.standing, self.incumbent, self.deadline
        if not standing.leaves_room(standing.least) or self.gives_way:
            return 0.0
        if standing.score is None:
            end -= self.reserve
        else:
            end -= Finishing.last_closing_share * (end - self.began) * self.problem.loadable
        if incumbent.score and self.problem.kept and not self.mip_is_small:
            patience = max(Timing.least_patience, Timing.patience * (incumbent.improved_at - self.began))
            end = min(end, incumbent.improved_at + patience)
        return max(0.0, end - time.monotonic())

    @property
    def gives_way(self) -> bool:
        """Whether this was a first look, and it is over."""
        look, has_plan = self.channel.look(), self.standing.score is not None
        return look is not None and self.seconds >= look and has_plan == self.problem.is_shared

    def carry_on(self) -> bool:
        """Publishes any news that is due, and says whether there is time left. A method calls it often."""
        if self.seconds_left > 0 and self.news.is_due:
            self.channel.publish(self.news.bulletin())
        return self.seconds_left > 0

    @property
    def pace(self) -> dict[str, float]:
        """The seconds of a usual turn, by the fields of `Pace`."""
        problem, pace = self.problem, parameters.ORDINARY
        if self.variables < Sizes.tiny:
            pace = parameters.LIGHT
        elif self.incumbent.least.ashore:
            pace = parameters.OVERBOOKED
        elif problem.is_shared:
            pace = parameters.PACKED if self.variables <= Sizes.small else parameters.SHARED
        elif len(problem.box_lots) >= parameters.MANY_BOXES and self.variables > Sizes.small:
            pace = parameters.LARGE
        return {name: own.of(self.variables, len(problem.box_lots)) for name, own in pace._asdict().items()}

    @property
    def is_stubborn(self) -> bool:
        """Whether the searches have had their chance to settle it, if they get one."""
        return self.problem.options.method == "mip" or self.seconds >= Timing.stubborn * self.pace["search"]

    @property
    def is_long(self) -> bool:
        """Whether it has lasted, and may yet last, long enough for methods that gain little and slowly."""
        return self.problem.options.method == "mip" or min(self.seconds, self.seconds_left) > Timing.ample

    @property
    def mip_is_small(self) -> bool:
        if self.variables > Sizes.small:
            return False
        return not self.needs_slots or self.arcs(self.incumbent.goal) <= Sizes.small_in_slots

    def seed(self) -> int:
        return self.random.randrange(1, 2**30)

    def accept(self, stowage: Stowage, stage: Stage) -> Stowage | None:
        """Checks and mends a stowage from a method that knows only some rules. Returns it as offered."""
        if self.problem.loadable:
            sound = mended(tables_of(self.problem), stowage, self.seed())
        else:
            sound = checked(self.problem, stowage)
        if sound is not None:
            self.incumbent.offer(sound, stage)
        return sound
