"""A level that can be neither planned nor ruled out does not hold up shared stacks."""

from riverstow import Options
from riverstow.granularity import storage_units
from riverstow.wire.results import LevelResult, full_cost
from riverstow_worker.solver import solve_level
from tests.coordinator.rig import Rig
from tests.coordinator.voyages import answer_to, crowded, easy
from tests.workers.solver.solving import Told


def gives_way(rig, task):
    full = full_cost(storage_units(easy().vessel, task.level), 2, task.options.objective)
    rig.report(
        task, LevelResult(level=task.level, status="time_limit", full_cost=full, least_cost=2, gave_way=True)
    )


def after_the_first_looks(stage, **options):
    """Every block level of an easy voyage has given way, as if it were hard."""
    rig = Rig(stage)
    batch = rig.submit(easy(), options=Options(**options))
    for _ in range(4):
        task = rig.take()
        assert (task.level < 5, 0 < task.look < 1) == (True, True)
        gives_way(rig, task)
    return rig, batch


def test_shared_stacks_open_first_and_then_the_block_levels_go_on(stage):
    rig, _ = after_the_first_looks(stage)
    shared, block = rig.take(), rig.take()
    assert (shared.level, shared.look is None) == (5, False)
    assert (block.look, 29 < block.options.time_limit < 30) == (None, True)


def test_a_block_plan_wins_even_after_a_shared_one_that_occupies_no_more(stage):
    rig, batch = after_the_first_looks(stage, objective="capacity")
    shared = rig.take()
    rig.report(shared, answer_to(shared))
    assert rig.voyage(batch).level == 5
    while rig.queued():
        task = rig.take()
        rig.report(task, answer_to(task))
    plan = rig.plan(batch)
    assert (plan.status, plan.shares_stacks) == ("optimal", False)


def test_with_a_gap_a_shared_plan_within_it_ends_the_run(stage):
    rig, batch = after_the_first_looks(stage, gap=0.99)
    shared = rig.take()
    assert shared.look is None
    rig.report(shared, answer_to(shared))
    assert all(task.best == (0, 1) or rig.order(task).best == (0, 1) for task in rig.queued())
    while rig.queued():
        task = rig.take()
        rig.report(task, LevelResult(level=task.level, status="dominated"))
    assert rig.plan(batch).shares_stacks


def test_no_level_gives_way_if_shared_stacks_will_never_open(stage):
    rig = Rig(stage)
    rig.submit(easy(), options=Options(sharing="never"))
    assert {task.look for task in rig.queued()} == {None}


def test_the_solver_gives_way_only_while_it_has_nothing_to_show():
    result = solve_level(easy(), Options(), 4, Told(seconds=0))
    assert (result.status, result.gave_way) == ("time_limit", True)
    result = solve_level(crowded(), Options(), 2, Told(seconds=0))
    assert (result.cost, result.gave_way) == (2, False)
