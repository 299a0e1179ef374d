import subprocess
import sys

import pytest

from riverstow import departures, verify
from tests.shared.voyages import plan_with, row, stability, voyage_of

CARGO = [
    row(0, 2, 20, 14),
    row(0, 2, 20, 7),
    row(1, 2, 40, 30),
    row(0, 1, 40, 20),
    row(0, 1, 40, 10),
]
SLOTS = ["0010102", "0030102", "0020104", "0060202", "0060204"]


def broken(moves=None, changes=None, level=None, **ship):
    """The rules that the good plan breaks once some boxes are moved or changed, or a limit is set."""
    cargo = [{**box, **(changes or {}).get(index, {})} for index, box in enumerate(CARGO)]
    slots = [(moves or {}).get(index, slot) for index, slot in enumerate(SLOTS)]
    return {violation.rule for violation in verify(plan_with(voyage_of(*cargo, **ship), slots, level))}


def good_plan():
    return plan_with(voyage_of(*CARGO), SLOTS)


def rules(plan, **changes):
    return {violation.rule for violation in verify(plan.model_copy(update=changes))}


def test_the_good_plan_breaks_no_rule():
    assert broken() == set()


def test_departures_measure_each_leg():
    first, second = departures(good_plan())
    assert (first.teu, first.cargo_kg, first.units_in_use, first.trim_kg) == (6, 51_000, 2, 9_000)
    assert (first.heel_kg, second.heel_kg) == ({2: -21_000, 6: 30_000}, {2: -51_000, 6: 0})
    assert second.stack_height_mm == 5182


@pytest.mark.parametrize(
    ("rule", "fault"),
    [
        ("one_destination", {"moves": {3: "0020202", 4: "0020204"}, "level": 1}),
        ("heel", {"max_heel_difference_t": 50.999}),
        ("heel", {"max_heel_difference_t": 50.999, "level": 1}),
        ("trim", {"min_trim_difference_t": -50.999}),
        ("trim", {"max_trim_difference_t": 8.999}),
        ("stack_weight", {"stack_weight_t": 50.999, "level": 1}),
        ("slot", {"tiers": 2, "moves": {4: "0060206"}}),
        ("slot", {"moves": {4: "0050102"}}),
        ("slot", {"moves": {4: "0060103"}}),
        ("slot_taken", {"moves": {4: "0060202"}}),
        ("support", {"moves": {4: "0060206"}}),
        ("support", {"moves": {1: "0030202"}}),
        ("support", {"changes": {1: {"from": "Wuhan"}, 2: {"from": "Chongqing"}}}),
        ("twenty_on_forty", {"changes": {4: {"length_ft": 20}}, "moves": {4: "0050204"}}),
        ("heavier_lower", {"moves": {3: "0060204", 4: "0060202"}}),
        ("level_support", {"changes": {0: {"high_cube": True}}}),
        ("reefer_plug", {"changes": {3: {"reefer": True}}}),
        ("stack_height", {"legs": [{"from": "Wuhan", "max_stack_height_m": 5.181}]}),
        (
            "stack_height",
            {"legs": [{"from": "Wuhan", "max_stack_height_m": 5.4}], "changes": {2: {"high_cube": True}}},
        ),
        ("cargo_weight", {"legs": [{"from": "Wuhan", "max_cargo_t": 50.999}]}),
        ("stability", {"stability": stability(1.783)}),
        ("stability", {"stability": {**stability(9), "permissible_kg": [[100, 9], [150, 9]]}}),
        ("on_board", {"changes": {3: {"slot": "0060102"}}}),
    ],
)
def test_each_rule_is_named_when_it_alone_is_broken(rule, fault):
    assert broken(**fault) == {rule}


def test_a_limit_that_is_just_met_is_not_broken():
    just_met = {
        "max_heel_difference_t": 51,
        "min_trim_difference_t": -51,
        "max_trim_difference_t": 9,
        "stack_weight_t": 51,
        "legs": [{"from": "Wuhan", "max_stack_height_m": 5.182, "max_cargo_t": 51}],
        # (100 × 1 + 21 × 1.7955 + 30 × 4.3865) / 151 = 1.78345 m
        "stability": stability(1.784),
    }
    assert broken(**just_met) == set()


def test_a_box_in_a_missing_stack_is_named():
    plan = plan_with(voyage_of(*CARGO), [*SLOTS[:4], "0060102"], level=1)
    assert rules(plan) == set()
    narrowed = voyage_of(*CARGO, stacks=[{"bay": 6, "row": 1, "tiers": 0}])
    assert rules(plan, voyage=narrowed, occupancy=None) == {"slot"}


def test_burying_an_earlier_discharge_is_named():
    assert broken(changes={4: {"to": "Nanjing"}}) == {"overstow", "one_destination"}


@pytest.mark.parametrize(
    ("rule", "ship"),
    [
        ("unit_teu", {"tiers": 1}),
        ("unit_weight", {"stack_weight_t": 50.999}),
        ("heel", {"max_heel_difference_t": 50.999}),
    ],
)
def test_the_paper_rules_are_checked_on_pooled_units(rule, ship):
    assert rules(plan_with(voyage_of(*CARGO, **ship), [1, 1, 1, 2, 2], rules="paper")) == {rule}


def test_the_paper_rules_ignore_heel_at_level_one():
    assert rules(plan_with(voyage_of(*CARGO, max_heel_difference_t=0), [0, 0, 0, 1, 1], 1, "paper")) == set()


def test_a_mixed_unit_takes_only_boxes_for_its_next_discharge():
    aboard = [row(0, 2, 40, 9, slot="0020102"), row(0, 1, 40, 9, slot="0020104")]

    def with_box(box, slot):
        return rules(plan_with(voyage_of(*aboard, box), ["0020102", "0020104", slot]))

    assert with_box(row(0, 1, 40, 30), "0020106") == set()
    assert with_box(row(1, 2, 40, 30), "0020104") == set()
    assert with_box(row(0, 2, 40, 5), "0020106") == {"one_destination", "overstow"}


def test_a_lost_or_lightened_box_is_named():
    plan = good_plan()
    lighter = plan.containers[0].model_copy(update={"weight_t": 13.999})
    assert rules(plan, containers=plan.containers[:-1]) == {"all_loaded"}
    assert rules(plan, containers=(lighter, *plan.containers[1:])) == {"all_loaded"}
    assert rules(plan, voyage=voyage_of(*CARGO, row(0, 1, 20, 7))) == {"all_loaded"}
    assert rules(plan, voyage=voyage_of(*CARGO[1:])) == {"all_loaded"}


def test_units_and_levels_that_do_not_exist_are_named():
    plan = good_plan()
    assert rules(plan, level=1) == rules(plan, level=9) == rules(plan, units=plan.units * 2) == {"units"}


def test_false_claims_are_named():
    plan = good_plan()
    assert rules(plan, objective=plan.objective - 0.01) == {"objective"}
    assert rules(plan, bound=plan.objective + 0.01) == {"bound"}
    assert rules(plan, status="optimal") == rules(plan, status="infeasible") == {"status"}
    assert rules(plan, status="optimal", bound=plan.objective) == {"status"}
    assert rules(plan, level=None) == {"no_plan"}


def test_the_shared_package_imports_no_solver_or_queue():
    code = "import sys, riverstow; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"celery", "redis", "mip", "numba", "riverstow_worker"} & set(loaded.split())


def test_a_box_that_travels_against_the_route_is_named():
    plan = good_plan()
    backwards = plan.containers[0].model_copy(update={"origin": "Nanjing", "destination": "Wuhan"})
    (violation,) = verify(plan.model_copy(update={"containers": (backwards, *plan.containers[1:])}))
    assert "does not travel along" in violation.message
