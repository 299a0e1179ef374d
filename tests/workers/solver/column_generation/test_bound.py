"""The loads bound by itself, where no search can settle the level before it is asked."""

import time

import pytest

from riverstow import Options, generate_voyage
from riverstow_worker.solver.bounds.counting import counting_bound
from riverstow_worker.solver.bounds.room import rough_room_bound
from riverstow_worker.solver.column_generation.intervals import has_whole_loads
from riverstow_worker.solver.column_generation.solving import loads_bound
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.stowage import cost_of
from tests.shared.voyages import row, stability, voyage_of
from tests.workers.solver.exhaustive import least_score
from tests.workers.solver.planted import planted
from tests.workers.solver.solving import levels_of
from tests.workers.solver.tiny import REAL_SHIP, tiny_voyage


def bound(problem, seconds=30):
    demand = None if problem.is_shared else Demand(problem)
    least = loads_bound(problem, demand, problem.full_cost + 1, time.monotonic() + seconds).least
    return least + cost_of(problem, problem.on_board.stints)


def counted(problem):
    return counting_bound(Demand(problem), problem.full_cost + 1, 30, lambda: True, thorough=True).least


@pytest.mark.parametrize("seed", range(24))
def test_it_is_never_above_the_optimum_of_exhaustive_search(seed):
    voyage = tiny_voyage(900 + seed, (REAL_SHIP[seed % 6], REAL_SHIP[seed // 4]), boxes=5, stacks=4)
    for level in levels_of(voyage, shared=True):
        problem = Problem(voyage, Options(), level)
        if has_whole_loads(problem) and (score := least_score(voyage, level)):
            assert (
                rough_room_bound(problem) * (problem.is_shared or len(problem.units) == len(problem.cells))
                <= bound(problem)
                <= score[-1]
            )


@pytest.mark.parametrize("seed", range(24))
def test_it_is_never_above_a_planted_plan(seed):
    shared = seed % 2
    features = {REAL_SHIP[seed // 4], "high_cubes", ("half_bay", "tonne_limits", "stability")[seed % 3]}
    voyage, options, score, _ = planted(seed, features - {"on_board"} if shared else features, 5, shared, 3)
    problem = Problem(voyage, options, options.level)
    assert has_whole_loads(problem)
    assert (rough_room_bound(problem) if shared else counted(problem)) <= bound(problem) <= score.cost


@pytest.mark.parametrize(
    ("design", "seed", "level", "by_counting", "optimum"),
    [("S1P6R2W3", 2027, 3, 70, 71), ("S2P6R2W2", 2029, 4, 174, 175), ("S3P6R2W3", 2029, 4, 199, 201)],
)
def test_it_sees_weight_and_stacking_order_together(design, seed, level, by_counting, optimum):
    problem = Problem(generate_voyage(design, seed=seed), Options(), level)
    assert (counted(problem), bound(problem)) == (by_counting, optimum)


def test_it_sees_that_a_heavy_box_loaded_later_cannot_stand_beneath():
    cargo = row(0, 2, 40, 4, count=2), row(1, 2, 40, 30)
    problem = Problem(voyage_of(*cargo, bays=4, rows=1, stability=stability(1.8)), Options(), 1)
    assert (counted(problem), bound(problem), least_score(problem.voyage, 1)[-1]) == (2, 3, 3)


def test_it_sees_that_a_long_box_cannot_stand_on_an_odd_twenty():
    problem = Problem(voyage_of(row(0, 2, 20, 10), row(0, 1, 40, 10), rows=1), Options(), 2)
    assert (rough_room_bound(problem), bound(problem), least_score(problem.voyage, 2)[-1]) == (2, 3, 3)


def test_shared_stacks_that_are_emptied_and_filled_again_have_no_single_load():
    assert not has_whole_loads(Problem(voyage_of(row(0, 1, 40, 10), row(1, 2, 40, 10), rows=1), Options(), 2))
