"""`optimal` and `infeasible` are proofs: on tiny voyages, independent methods must give the same answers."""

import mip
import pytest

from benchmarks.printed import printed_model
from riverstow_coordinator.core.fallback_bound import FallbackBound
from tests.workers.solver.exhaustive import least_cost
from tests.workers.solver.solving import levels_of, proven_cost, solved
from tests.workers.solver.tiny import REAL_SHIP, tiny_voyage

pytestmark = pytest.mark.usefixtures("without_diagnosis")


def variant(seed):
    return {"objective": ("units", "capacity")[seed % 3 == 2], "method": ("auto", "mip")[seed % 2]}


@pytest.mark.parametrize("seed", range(24))
def test_the_paper_rules_agree_with_the_formulation_as_printed(seed):
    voyage, options = tiny_voyage(seed, ["uneven"] * (seed % 4 == 0), boxes=8, stacks=8), variant(seed)
    for level in levels_of(voyage):
        model = printed_model(voyage, level, options["objective"])
        model.cut_passes = 3
        is_feasible = model.optimize() == mip.OptimizationStatus.OPTIMAL
        expected = round(model.objective_value) if is_feasible else None
        assert proven_cost(solved(voyage, level, rules="paper", **options)) == expected


@pytest.mark.parametrize(
    ("seed", "features"),
    [
        *((seed, ()) for seed in range(100, 116)),
        *((200 + seed, (REAL_SHIP[seed // 6], "high_cubes")) for seed in range(6 * len(REAL_SHIP))),
        *((seed, REAL_SHIP) for seed in range(300, 324)),
    ],
)
def test_the_loadable_rules_agree_with_exhaustive_search(seed, features):
    voyage, options = tiny_voyage(seed, features, boxes=6, stacks=5), variant(seed)
    for level in levels_of(voyage):
        expected = least_cost(voyage, level, options["objective"])
        assert proven_cost(solved(voyage, level, **options)) == expected
        assert expected is None or FallbackBound(voyage, options["objective"]).at(level)[0] <= expected
