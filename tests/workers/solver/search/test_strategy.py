"""The search on ships of real size. A wide gap stops each solve at its first good plan."""

import pytest

from riverstow import Options, generate_voyage, keeping
from riverstow_coordinator.core.assembly import assemble_plan
from tests.shared.voyages import row, voyage_of
from tests.workers.solver.solving import hard_case, planned, solved


@pytest.mark.parametrize("design", ["R4-down", "R4-up", "R4-line"])
def test_a_full_barge_is_planned_with_shared_stacks(design):
    assert solved(generate_voyage(design, seed=3, fill=0.96), 4, gap=0.3).cost is not None


def test_a_river_ship_is_planned_within_every_rule():
    assert solved(generate_voyage("R4-down", seed=3, fill=0.85, river=True), 4, gap=0.3).cost is not None


def test_an_overbooked_barge_leaves_little_more_than_the_bound():
    result = solved(generate_voyage("R4-up", seed=3, fill=1.2, values=True), 4, leave_ashore=True, gap=0.1)
    assert 0 < result.least_ashore <= result.ashore <= result.least_ashore / 0.9


def test_nothing_is_left_that_fits():
    result = solved(generate_voyage("R4-down", seed=3, fill=0.96), 4, leave_ashore=True, gap=0.3)
    assert (result.ashore, result.cost is not None) == (0, True)


def test_a_box_that_no_slot_takes_is_listed_ashore_without_shared_stacks():
    plan = planned(voyage_of(row(0, 1, 53, 9, value=7), row(0, 1, 40, 9)), leave_ashore=True)
    assert (plan.status, plan.shares_stacks, plan.ashore.value, plan.ashore.bound) == ("optimal", False, 7, 7)
    assert "53 ft" in plan.left_ashore[0].cause


def test_cargo_on_board_in_a_mixed_stack_leaves_the_space_above_it_open():
    aboard = row(0, 3, 20, 9, slot="0010002"), row(0, 1, 20, 9, slot="0030002")
    plan = planned(voyage_of(*aboard, row(0, 3, 20, 9), ports=4, bays=1, rows=1))
    assert (plan.shares_stacks, plan.containers[-1].slot) == (True, "0010004")


@pytest.mark.parametrize(("design", "level", "river"), [("S1P4R1W1", 3, {}), ("R4-up", 4, {"river": True})])
def test_with_no_change_nothing_moves_and_that_is_proven(design, level, river):
    voyage = generate_voyage(design, seed=3, **river)
    night = assemble_plan(voyage, Options(level=level), [solved(voyage, level, gap=0.3)])
    morning = solved(keeping(voyage, night), level)
    assert (morning.status, morning.displaced) == ("optimal", 0)


def test_a_planted_voyage_with_every_released_rule_gets_a_plan():
    assert solved(hard_case("no-plan-real"), 2, objective="capacity", gap=0.5).cost is not None


def test_with_no_heel_allowed_the_sides_mirror_each_other():
    assert solved(hard_case("worse-zero-heel"), 3).cost == 26
    assert solved(hard_case("no-plan-zero-heel"), 4, objective="capacity", gap=0.1).objective <= 0.6223
