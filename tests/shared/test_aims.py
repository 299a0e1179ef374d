import pytest

from riverstow import Ashore
from riverstow.aims import aims_of
from tests.shared.by_hand import by_hand, late_change
from tests.shared.plans import box


def test_a_plan_with_one_aim_lists_none():
    assert aims_of(by_hand(box("0020002"))) == []


def test_nothing_was_minimised_in_a_stowage_that_no_level_solved():
    assert aims_of(late_change().model_copy(update={"levels": ()})) == []


@pytest.mark.parametrize(("share", "start"), [(1, "proven: no plan"), (0.5, "not proven, but no plan")])
def test_an_aim_is_called_proven_only_at_its_bound(share, start):
    plan = late_change()
    bounds = {
        "ashore": Ashore(value=2, bound=2 * share),
        "changes": plan.changes.model_copy(update={"bound": int(2 * share)}),
        "bound": plan.objective * share,
    }
    aims = aims_of(plan.model_copy(update=bounds))
    assert [aim.reached for aim in aims] == ["2", "2", "33.33%"]
    assert all(aim.proof.startswith(start) for aim in aims)
