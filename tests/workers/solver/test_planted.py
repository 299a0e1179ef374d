"""No bound is above a plan that is known to exist. `make bench ONLY=proofs` tries thousands more."""

import pytest

from tests.workers.solver.planted import FEATURES, contradicts, planted
from tests.workers.solver.solving import solved

pytestmark = pytest.mark.usefixtures("without_diagnosis")


@pytest.mark.parametrize(
    ("seed", "features", "legs", "shared"),
    [
        *((seed, (), 6 + seed % 7, False) for seed in range(12)),
        *(
            (100 + seed, (FEATURES[seed // 2], "high_cubes"), None, seed % 2)
            for seed in range(2 * len(FEATURES))
        ),
        *((seed, set(FEATURES) - {"light", "keep"}, None, seed % 2) for seed in range(200, 204)),
    ],
)
def test_no_bound_rules_out_a_planted_plan(seed, features, legs, shared):
    voyage, options, score = planted(seed, features, legs, shared)
    options.check(voyage)
    result = solved(voyage, **options.model_dump() | {"time_limit": 0.3})
    assert not contradicts(result, score)
