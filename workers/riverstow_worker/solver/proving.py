"""Raising a level's bounds: by arithmetic, by the counting, loads and room models, and by MIP(k) itself."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import cache, cached_property, partial

from riverstow.wire.results import COST, DISPLACED, VALUE
from riverstow_worker.solver import cbc
from riverstow_worker.solver.bounds.counting import can_be_thorough, counting_bound, needs_cbc, rough_bound
from riverstow_worker.solver.bounds.nesting import Nesting
from riverstow_worker.solver.bounds.room import Room, rough_room_bound
from riverstow_worker.solver.column_generation.intervals import has_whole_loads
from riverstow_worker.solver.column_generation.solving import loads_bound
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.goal import Goal
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.mip.formulation import Formulation
from riverstow_worker.solver.mip.size import model_size
from riverstow_worker.solver.mip.slots import SlotFormulation, most_arcs
from riverstow_worker.solver.on_board import Stint
from riverstow_worker.solver.reasons.obstacles import first_obstacle, unplaceable_but_wanted
from riverstow_worker.solver.stowage import Stowage, cost_of
from riverstow_worker.solver.turns import SMALL_MODEL

_MOST_ARCS = 100_000


class Prover:
    def __init__(self, incumbent: Incumbent, seed: int) -> None:
        self.incumbent, self.problem, self.seed = incumbent, incumbent.problem, seed
        self.demand = None if self.problem.is_shared else Demand(self.problem)
        incumbent.size = model_size(self.problem, self.demand)
        self.variables = incumbent.size[0]
        self.crashes = 0
        self.needs_slots = bool(self.problem.kept)
        """Whether MIP(k) by stacks has turned out to leave too much unsaid."""
        self.counting_is_exhausted = self.demand is None
        """The counting bound has been solved to the end with all its cuts, so only MIP(k) can raise it."""
        self._loads_are_exhausted = self._has_loads_bound = False
        self._cutoff_hinders = False
        self._arcs = cache(partial(most_arcs, self.problem))
        self._solved_rooms: set[tuple[object, ...]] = set()
        self._rough: float | None = None

    def reckon(self) -> None:
        """The bounds that take no time."""
        incumbent = self.incumbent
        if self._rough is None:
            if reason := unplaceable_but_wanted(self.problem.voyage):
                incumbent.reason, incumbent.is_infeasible = reason, True
                return
            if reason := first_obstacle(self.problem, self.demand):
                incumbent.reason, self._rough = None if self.problem.may_leave else reason, math.inf
            elif self.demand:
                self._rough = rough_bound(self.demand) + incumbent.held_cost
            else:
                self._rough = rough_room_bound(self.problem)
        goal = Goal(COST, incumbent.target)
        self._prove_if_complete(goal, self._rough, by_cbc=False)
        if self.problem.kept and goal.target[:COST] == (incumbent.least.ashore, 0):
            incumbent.prove(goal, self._cost_of_kept_slots, "counting", by_cbc=False)

    @cached_property
    def _cost_of_kept_slots(self) -> int:
        """While no box is displaced, a slot stays taken unless a box like its own was cancelled."""
        problem, trips = self.problem, defaultdict(set)
        for lot in problem.all_lots:
            trips[lot.match].add(lot.legs)
        return cost_of(
            problem,
            (
                Stint(problem.cells[place.cell].unit, legs.start, legs.stop)
                for match, kept in enumerate(problem.kept)
                if len(kept.places) <= kept.booked and len(trips[match]) == 1
                for legs in trips[match]
                for place in kept.places
            ),
        )

    def _prove_if_complete(self, goal: Goal, least: float, *, by_cbc: bool) -> None:
        """Takes a bound on the cost of the plans that carry everything."""
        if goal.carries_all:
            self.incumbent.prove(goal, least, "counting", by_cbc=by_cbc)
        elif least > self.problem.full_cost:
            self.incumbent.prove(goal._replace(aim=VALUE), self.problem.worth_step, "counting", by_cbc=by_cbc)

    @property
    def _cutoff(self) -> int:
        """What counts must cost less than. It speeds a proof, but a run with no solution gives no bound."""
        most = self.problem.full_cost + 1 if self._cutoff_hinders else self.incumbent.complete_cutoff
        return most - self.incumbent.held_cost

    def count(self, seconds: float, *, thorough: bool = True) -> None:
        """The counting bound."""
        incumbent, demand = self.incumbent, self.demand
        if demand is None or incumbent.least.ashore:
            self.counting_is_exhausted = True
            return
        goal = Goal(COST, incumbent.target)
        answer = counting_bound(demand, self._cutoff, seconds, incumbent.is_open, thorough=thorough)
        self._cutoff_hinders |= answer.found is None and answer.least < math.inf
        self._prove_if_complete(
            goal, answer.least + incumbent.held_cost, by_cbc=needs_cbc(demand, thorough=thorough)
        )
        is_least = answer.least == math.inf
        if answer.found is not None:
            cost = demand.cost(answer.found)
            is_least = cost <= max(answer.least, incumbent.least.cost - incumbent.held_cost)
            if is_least or not incumbent.counts or cost < demand.cost(incumbent.counts):
                incumbent.counts = answer.found
        self.counting_is_exhausted = (
            is_least and goal.carries_all and (thorough or not can_be_thorough(demand))
        )

    def fit_loads(self, seconds: float) -> None:
        """The loads bound."""
        incumbent, demand = self.incumbent, self.demand
        goal = Goal(COST, incumbent.target)
        cutoff = self._cutoff
        answer = cbc.isolated(
            lambda deadline: loads_bound(self.problem, demand, cutoff, deadline), seconds, incumbent.is_open
        )
        self._prove_if_complete(goal, answer.least + incumbent.held_cost, by_cbc=True)
        incumbent.counts = answer.found or incumbent.counts
        self._has_loads_bound |= answer.least > 0
        self._loads_are_exhausted = answer.is_final or answer.crashed

    @property
    def loads_may_tell(self) -> bool:
        return not (self._loads_are_exhausted or self.incumbent.least.ashore) and has_whole_loads(
            self.problem
        )

    def room_is_exhausted(self, goal: Goal, *, nested: bool) -> bool:
        """Whether the room model has no more to say on this goal."""
        has_better = self.demand is not None or self._has_loads_bound
        adds_nothing = goal.aim == DISPLACED or (has_better and goal.carries_all)
        return adds_nothing or (goal.question, nested) in self._solved_rooms

    def find_room(self, goal: Goal, seconds: float, *, nested: bool) -> dict[Lot, int] | None:
        """The room bound. Returns the boxes that its best solution leaves ashore."""

        def solve(deadline: float) -> cbc.Answer[dict[Lot, int]]:
            room = Room(self.problem, goal)
            if nested:
                Nesting(room, whole=False)
            return goal.pursue(self.problem, room.model, room.aims, deadline).read_by(room.read)

        answer = cbc.isolated(solve, seconds, self.incumbent.is_open)
        self.incumbent.prove(goal, answer.least, "counting", by_cbc=True)
        # A second try at the nesting would take more from the search than it is likely to give.
        if answer.is_final or nested:
            self._solved_rooms.add((goal.question, nested))
        return answer.found

    def mip_is_small(self, goal: Goal) -> bool:
        return self.variables <= SMALL_MODEL and not (self.needs_slots and self._arcs(goal) > 5 * SMALL_MODEL)

    def solve_mip(self, goal: Goal, seconds: float, accept: Callable[[Stowage], bool]) -> None:
        """One run of CBC, looking only for plans that meet the goal. `accept` says whether one truly does."""
        by_slots = self.needs_slots and self._arcs(goal) <= _MOST_ARCS
        formulation = SlotFormulation if by_slots else Formulation
        self.seed = seed = self.seed % 2**30 + 1

        def solve(deadline: float) -> cbc.Answer[Stowage]:
            return formulation(self.problem, self.demand, goal, cbc.Model()).solve(deadline, seed)

        answer = cbc.isolated(solve, seconds, self.incumbent.is_open)
        self.crashes += answer.crashed
        if answer.found is not None and not accept(answer.found):
            self.needs_slots = self.problem.loadable
        self.incumbent.prove(goal, answer.least, "mip", by_cbc=True)
