import json
from pathlib import Path

import pytest

from riverstow import InputError, Options, generate_voyage, read_plan, verify, write_plan
from riverstow.wire.results import LevelResult
from riverstow_coordinator.core.assembly import assemble_plan
from riverstow_coordinator.core.level_order import likeliest_first
from tests.shared.voyages import row, voyage_of

VOYAGE = voyage_of(row(0, 2, 40, 20, dangerous=True))
FINE = LevelResult(level=2, status="optimal", full_cost=8, cost=2, least_cost=2, placements=[(0, 20102, 1)])


def outcome(*results, **options):
    return assemble_plan(VOYAGE, Options(**options), results)


def coarse(status, least_cost=0):
    return LevelResult(level=1, status=status, full_cost=4, least_cost=least_cost)


@pytest.mark.parametrize(
    ("other", "status", "bound"),
    [
        ([coarse("dominated", 1)], "optimal", 0.25),
        ([coarse("infeasible")], "optimal", 0.25),
        ([coarse("time_limit")], "feasible", 0),
        ([coarse("failed")], "feasible", 0),
        ([], "feasible", 0),
    ],
)
def test_a_plan_is_optimal_only_if_no_level_might_beat_it(other, status, bound):
    plan = outcome(FINE, *other)
    assert (plan.status, plan.level, plan.objective, plan.bound) == (status, 2, 0.25, bound)
    assert verify(plan) == []


@pytest.mark.parametrize("status", ["infeasible", "time_limit", "failed", "cancelled"])
def test_a_voyage_is_infeasible_only_if_every_level_is(status):
    plan = outcome(
        coarse(status), LevelResult(level=2, status="infeasible", reason="Too much cargo."), sharing="never"
    )
    assert (plan.status, plan.level, plan.objective) == (status, None, None)
    assert plan.reason.startswith("Too much cargo.") == (status == "infeasible")


def test_shared_stacks_are_due_once_every_other_level_is_infeasible():
    others = coarse("infeasible"), LevelResult(level=2, status="infeasible")
    assert [(one.status, one.shared) for one in outcome(*others).levels][2:] == [("cancelled", True)]
    assert outcome(*others).status == "cancelled"
    assert outcome(coarse("time_limit"), LevelResult(level=3, status="infeasible")).status == "infeasible"


def test_dangerous_goods_are_warned_about():
    assert "Segregation is not checked" in outcome(FINE, segregation="off").warnings[0]


def test_a_placement_outside_the_ship_is_refused():
    with pytest.raises(ValueError, match="outside"):
        outcome(FINE.model_copy(update={"placements": ((0, 990102, 1),)}))


def test_a_written_plan_reads_back_the_same(tmp_path):
    write_plan(outcome(FINE), tmp_path / "p.json")
    assert read_plan(tmp_path / "p.json") == outcome(FINE)
    assert [path.name for path in tmp_path.iterdir()] == ["p.json"]


def test_a_plan_of_a_later_format_is_refused(tmp_path):
    (tmp_path / "p.json").write_text(json.dumps({"format": 2}))
    with pytest.raises(InputError, match="newer"):
        read_plan(tmp_path / "p.json")


def test_a_stored_plan_of_format_1_opens_whole_and_verifies():
    """The file stands for what users have stored: never regenerate it."""
    path = Path(__file__).parents[2] / "released" / "format-1.plan.json"
    plan = read_plan(path)
    assert verify(plan) == []
    assert plan.model_dump(mode="json", exclude_unset=True) == json.loads(path.read_text())


def test_the_level_of_unequal_units_is_tried_first_on_five_rows():
    assert likeliest_first(generate_voyage("S1P4R1W1"), Options(), [1, 2, 3, 4]) == [3, 4, 2, 1]
    assert likeliest_first(generate_voyage("S1P4R1W1"), Options(objective="capacity"), [1, 2, 3, 4])[0] == 4
