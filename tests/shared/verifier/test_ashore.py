import pytest

from riverstow import Ashore, LevelSummary, Options
from tests.shared.by_hand import broken_rules, by_hand
from tests.shared.plans import box


def leaving(level=None, **facts):
    return by_hand(box("0020002"), left=[box("0060002", weight_t=7, **facts)[1]], level=level)


def levels(plan, **other):
    own = LevelSummary(level=4, units_per_bay=3, status="optimal", bound=plan.objective)
    return own, LevelSummary(level=1, units_per_bay=1, **other)


def test_loaded_and_left_are_together_what_is_booked():
    plan = leaving(count=2)
    assert broken_rules(plan) == set()
    assert broken_rules(plan, left_ashore=(), ashore=None) == {"all_loaded"}
    assert broken_rules(plan, left_ashore=plan.left_ashore * 2, ashore=Ashore(value=8, bound=0)) == {
        "all_loaded"
    }


def test_nothing_is_left_without_the_option():
    assert broken_rules(leaving(), options=Options()) == broken_rules(leaving(), options=None) == {"ashore"}


@pytest.mark.parametrize("facts", [{"must_load": True}, {"pin": "0060002"}])
def test_some_boxes_are_never_left(facts):
    assert broken_rules(leaving(**facts)) == {"must_load"}


def test_cargo_on_board_is_never_left():
    plan = leaving(on_board=True)
    unslotted = plan.left_ashore[0].model_copy(update={"slot": None})
    assert broken_rules(plan, left_ashore=(unslotted,)) == {"on_board"}


def test_the_value_is_exact_and_no_less_than_its_bound():
    plan = leaving(value=0.1, count=3)
    assert broken_rules(plan, ashore=Ashore(value=0.3, bound=0.3)) == set()
    assert (
        broken_rules(plan, ashore=Ashore(value=0.299, bound=0))
        == broken_rules(plan, ashore=None)
        == {"ashore"}
    )
    assert broken_rules(plan, ashore=Ashore(value=0.3, bound=0.301)) == {"bound"}


def test_optimal_needs_the_value_proven_which_rules_out_the_other_levels():
    plan = leaving()
    proven = {"status": "optimal", "bound": plan.objective, "levels": levels(plan, status="time_limit")}
    assert broken_rules(plan, **proven, ashore=Ashore(value=2, bound=2)) == set()
    assert broken_rules(plan, **proven, ashore=Ashore(value=2, bound=1.999)) == {"status"}


def test_only_the_finest_level_leaves_a_box_that_could_have_a_slot():
    assert broken_rules(leaving(level=3)) == {"ashore"}
    assert broken_rules(leaving(level=3), options=Options(leave_ashore=True, sharing="never")) == set()
    assert broken_rules(leaving(level=3, length_ft=53)) == set()


def test_nothing_is_left_when_another_level_carries_everything():
    plan = leaving()
    assert broken_rules(plan, levels=levels(plan, status="feasible", objective=1)) == {"ashore"}
