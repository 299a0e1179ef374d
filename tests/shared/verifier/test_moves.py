from random import Random

import pytest

from tests.shared.by_hand import broken_rules, changed, late_change
from tests.shared.plans import box


def test_true_changes_are_valid_even_with_a_heavier_box_on_top():
    plan = late_change()
    assert (broken_rules(plan), plan.changes.displaced) == (set(), 2)


@pytest.mark.parametrize(
    "falsify",
    [
        lambda true: {"moved": ()},
        lambda true: {"added": ()},
        lambda true: {"removed": true.removed[:1]},
        lambda true: {"put_ashore": 0},
        lambda true: {"moved": (true.moved[0].model_copy(update={"was": "0020202"}),)},
        lambda true: {"moved": true.moved * 2},
    ],
)
def test_false_changes_are_named(falsify):
    plan = late_change()
    assert broken_rules(plan, changes=plan.changes.model_copy(update=falsify(plan.changes))) == {"changes"}


def test_a_move_cannot_pass_as_a_cancellation_and_a_new_booking():
    plan = changed([box("0020002")], [box("0020102")])
    hidden = {"moved": (), "added": plan.containers, "removed": plan.voyage.keep.containers}
    assert broken_rules(plan, changes=plan.changes.model_copy(update=hidden)) == {"changes"}


def test_optimal_needs_the_fewest_moves_proven():
    plan = changed([box("0020002")], [box("0020102")])
    proven = {"status": "optimal", "bound": plan.objective}
    bounds = [plan.changes.model_copy(update={"bound": bound}) for bound in (0, 1, 2)]
    assert [broken_rules(plan, **proven, changes=one) for one in bounds] == [{"status"}, set(), {"bound"}]


def test_the_verifier_agrees_with_the_planner_on_boxes_that_nothing_tells_apart():
    random = Random(1)
    floor = [f"{bay:03}{row:02}02" for bay in (1, 3, 5, 7) for row in range(3)]

    def some():
        return [
            box(slot, weight_t=random.randint(1, 3)) for slot in random.sample(floor, random.randrange(12))
        ]

    for _ in range(40):
        assert broken_rules(changed(some(), some(), left=[row for _, row in some()[:2]])) == set()


def test_changes_are_given_exactly_when_a_plan_is_kept():
    plan = changed([box("0020002")], [box("0020002")])
    assert broken_rules(plan, changes=None) == {"changes"}
    assert broken_rules(plan, voyage=plan.voyage.model_copy(update={"keep": None})) == {"changes"}
