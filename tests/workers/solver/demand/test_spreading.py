import pytest

from riverstow import Options
from riverstow_worker.solver.demand.spreading import stacks_for_discharge, stacks_for_leg
from riverstow_worker.solver.problem import Problem
from tests.shared.voyages import row, voyage_of
from tests.workers.solver.exhaustive import least_score
from tests.workers.solver.solving import solved

TIGHT = {"max_heel_difference_t": 10, "min_trim_difference_t": -20, "max_trim_difference_t": 20}


@pytest.mark.parametrize(
    ("boxes", "bays", "rows", "stacks"),
    [(1, 2, 2, 1), (2, 2, 2, 2), (3, 2, 2, 3), (4, 2, 2, 3), (5, 2, 2, 4), (5, 3, 2, 2), (2, 2, 3, 1)],
)
def test_a_leg_takes_the_stacks_that_exhaustive_search_needs(boxes, bays, rows, stacks):
    voyage = voyage_of(row(0, 1, 20, 10, count=boxes), ports=2, bays=bays, rows=rows, **TIGHT)
    assert stacks_for_leg(Problem(voyage, Options(), rows), 0) == stacks == least_score(voyage, rows)[-1]


@pytest.mark.parametrize(
    ("tonnes", "stacks"), [([20], 1), ([20.001], 2), ([20, 20.001], 3), ([20, 20, 20, 20.001], 4)]
)
def test_a_discharge_may_take_the_ship_from_one_limit_to_the_other(tonnes, stacks):
    voyage = voyage_of(*(row(0, 1, 20, each) for each in tonnes), row(0, 2, 20, 10), **TIGHT)
    assert stacks_for_discharge(Problem(voyage, Options(), 2), 1) == stacks


def test_what_is_loaded_at_the_same_port_can_make_up_for_a_discharge():
    voyage = voyage_of(row(0, 1, 20, 25, count=2), row(1, 2, 20, 10), **TIGHT)
    assert stacks_for_discharge(Problem(voyage, Options(), 2), 1) == 0


def test_a_voyage_that_balance_leaves_too_few_stacks_says_so():
    cargo = row(0, 1, 20, 15, count=2), row(0, 2, 20, 8, count=2)
    result = solved(voyage_of(*cargo, bays=1, max_heel_difference_t=10), 2, sharing="never")
    assert result.status == "infeasible"
    assert "needs 4 stacks and the ship has 2. Heel and trim spread" in result.reason
