import math
import time

import pytest

from riverstow_worker.solver import cbc
from riverstow_worker.solver.cbc import door


def soon():
    return time.monotonic() + 60


@pytest.fixture
def covering():
    """3x + 5y >= 7 at least cost: 2 in whole numbers, 1.4 in fractions."""
    model = cbc.Model()
    x, y = model.variable(9), model.variable(9)
    model.at_least([(x, 3), (y, 5)], 7)
    return model, [(x, 1), (y, 1)]


def test_an_optimum_comes_with_its_bound(covering):
    answer = cbc.minimise(*covering, soon())
    assert (answer.least, answer.found.sum(), answer.is_final) == (2, 2, True)


def test_a_solution_that_breaks_the_model_discredits_its_bound(covering, monkeypatch):
    honest = door._Run.values
    monkeypatch.setattr(door._Run, "values", lambda run: honest(run) * 0 + [2, 0])
    assert cbc.minimise(*covering, soon()) == cbc.Answer()
    assert cbc.minimise_relaxed(*covering) == cbc.Answer()


def test_a_false_constraint_without_variables_makes_the_model_infeasible():
    model = cbc.Model()
    model.at_least([(model.variable(), 0)], 1)
    assert cbc.minimise(model, [], soon()).least == math.inf


def test_a_dive_gives_a_whole_solution_and_no_bound(covering):
    answer = cbc.dive(*covering, soon(), [], seed=1)
    assert (answer.least, answer.found.sum()) == (-math.inf, 2)
