import pytest

import riverstow_worker.solver


@pytest.fixture(autouse=True, scope="session")
def compiled():
    riverstow_worker.solver.warm_up()


@pytest.fixture
def without_diagnosis(monkeypatch):
    """Finding out why there is no plan takes several more solves, and does not bear on any proof."""
    monkeypatch.setattr(riverstow_worker.solver, "why_no_plan", lambda *arguments: None)
