import math
import time
from itertools import product
from random import Random

import numpy as np
import pytest

from riverstow_worker.solver import cbc


@pytest.mark.parametrize("seed", range(40))
def test_a_part_has_the_optimum_of_the_model_with_the_rest_held(seed):
    random, model = Random(seed), cbc.Model()
    variables = [model.variable(3) for _ in range(6)]
    values = np.array([random.randint(0, 3) for _ in variables], float)
    for _ in range(4):
        terms = [(one, random.choice([-2, -1, 0.5, 1, 3])) for one in random.sample(variables, 3)]
        at = sum(values[one] * each for one, each in terms) + random.choice([0, 0, 0, 1])
        model.between(terms, at - random.choice([0, 2, math.inf]), at + random.choice([0, 1, math.inf]))
    costs = np.array([random.randint(-3, 3) for _ in variables], float)
    free = np.isin(variables, random.sample(variables, 3))
    choices = product(
        *(range(4) if is_free else [value] for is_free, value in zip(free, values, strict=True))
    )
    expected = min((costs @ one for one in map(np.array, choices) if model.holds(one)), default=None)

    part = cbc.Part(cbc.Whole(model), values, free)
    found = cbc.minimise(part.model(), part.terms(costs), time.monotonic() + 30).read_by(part.completed).found
    assert (None if found is None else costs @ found) == expected
    assert found is None or (model.holds(found) and (found == values)[~free].all())
