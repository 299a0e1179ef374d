import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from riverstow import Options
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.problem import Problem
from tests.shared.voyages import row, voyage_of


def stacks_needed(cargo, tiers=4, stack_weight_t=110):
    voyage = voyage_of(*cargo, ports=4, bays=12, tiers=tiers, stack_weight_t=stack_weight_t)
    return Demand(Problem(voyage, Options(), 2)).covers[3, 2].cells.need


@pytest.mark.parametrize(
    ("cargo", "stacks"),
    [
        ([row(0, 3, 20, 7, count=2), row(0, 3, 40, 10, count=3)], 1),
        ([row(0, 3, 20, 7, count=1), row(0, 3, 40, 10, count=3)], 2),
        ([row(1, 3, 20, 7, count=2), row(0, 3, 40, 10, count=3)], 2),
        ([row(0, 3, 40, 30, count=7)], 3),
    ],
)
def test_the_bound_knows_odd_twenties_late_twenties_and_heavy_boxes(cargo, stacks):
    assert stacks_needed(cargo) == stacks


def fewest_stacks(boxes, tiers, limit, stacks=()):
    """Tries every way to share out (origin, TEU, weight) boxes."""
    if not boxes:
        return len(stacks) if all(map(can_stand, stacks)) else 99
    ways = [(*stacks[:n], (*stacks[n], boxes[0]), *stacks[n + 1 :]) for n in range(len(stacks))]
    return min(
        fewest_stacks(boxes[1:], tiers, limit, way)
        for way in [*ways, (*stacks, (boxes[0],))]
        if all(sum(b[1] for b in one) <= 2 * tiers and sum(b[2] for b in one) <= limit for one in way)
    )


def can_stand(stack):
    twenties, forties = ([origin for origin, teu, _ in stack if teu == size] for size in (1, 2))
    return not forties or (len(twenties) % 2 == 0 and max(twenties, default=0) <= min(forties))


@settings(max_examples=300)
@given(
    st.lists(
        st.tuples(st.integers(0, 2), st.integers(1, 2), st.sampled_from([7, 10, 14, 20, 21, 30])),
        min_size=1,
        max_size=7,
    ),
    st.integers(1, 3),
    st.sampled_from([30, 42, 60, 110]),
)
def test_the_bound_never_exceeds_the_true_number_of_stacks(boxes, tiers, limit):
    cargo = [row(origin, 3, 20 * teu, weight) for origin, teu, weight in boxes]
    assert stacks_needed(cargo, tiers, limit) <= fewest_stacks(boxes, tiers, limit)
