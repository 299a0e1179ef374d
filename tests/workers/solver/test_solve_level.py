import csv
import math
from fractions import Fraction
from pathlib import Path

import pytest

from riverstow import Options, generate_voyage, read_voyage
from riverstow.wire.messages import Brief
from riverstow.wire.results import Aim, Score
from riverstow_worker.solver import cbc
from riverstow_worker.solver.bounds.counting import counting_bound, rough_bound
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.goal import ANY_SCORE, Goal
from riverstow_worker.solver.meter import Budget
from riverstow_worker.solver.mip.formulation import Formulation
from riverstow_worker.solver.mip.size import model_size
from riverstow_worker.solver.parameters import Reports
from riverstow_worker.solver.problem import Problem
from tests.shared.voyages import row, voyage_of
from tests.workers.solver.solving import levels_of, planned, solved
from tests.workers.solver.tiny import REAL_SHIP, tiny_voyage

VOYAGES = Path(__file__).parents[3] / "benchmarks" / "voyages"
BEST_KNOWN = {
    row["voyage"]: row for row in csv.DictReader((VOYAGES / "best-known.csv").read_text().splitlines())
}


def paper_voyage(name):
    return read_voyage(VOYAGES / "paper36" / f"{name}.json")


@pytest.mark.parametrize("rules", ["paper", "loadable"])
@pytest.mark.parametrize("name", [name for name in BEST_KNOWN if name[:2] in ("S1", "S2", "S3")][::3])
def test_no_bound_exceeds_a_known_plan_and_the_search_comes_close(name, rules):
    known = BEST_KNOWN[name]
    voyage = read_voyage(VOYAGES / known["set"] / f"{name}.json")
    result = solved(voyage, 3 if name.startswith("S1") else 4, rules=rules, gap=0.03)
    assert result.bound <= float(known[f"best_{rules}"]) + 1e-6
    assert result.objective - result.bound <= 0.03 * result.objective


@pytest.mark.long
@pytest.mark.parametrize(("name", "level"), [("S1P4R2W2", 3), ("S2P4R1W1", 4)])
def test_cbc_alone_finds_the_plan_of_a_tight_paper_voyage(name, level):
    searched = solved(paper_voyage(name), level, rules="paper")
    result = solved(paper_voyage(name), level, rules="paper", method="mip", effort=30)
    assert searched.score and result.score == searched.score


def test_cbc_alone_reaches_the_optimum_of_a_paper_voyage():
    result = solved(paper_voyage("S1P4R1W1"), 3, rules="paper", method="mip")
    assert (result.status, result.cost, result.full_cost, result.found_by) == ("optimal", 42, 54, "mip")


def test_heel_raises_the_counting_bound_where_a_unit_would_stand_alone():
    """Capacity alone allows 39, with an odd number of side units on the last leg."""
    result = solved(paper_voyage("S1P4R1W3"), 3, rules="paper")
    assert (result.status, result.cost, result.bound_by, result.found_by) == (
        "optimal",
        40,
        "counting",
        "search",
    )


def test_a_level_that_cannot_win_is_dominated_and_not_infeasible():
    result = solved(paper_voyage("S1P4R1W1"), 4, Brief(to_beat=Score(cost=70)))
    assert (result.status, result.cost) == ("dominated", None)
    assert result.bound >= Fraction(42, 54)


@pytest.mark.parametrize("method", ["auto", "mip"])
def test_a_cutoff_that_cbc_cannot_beat_means_dominated(method):
    """Counting allows one stack, but the trim needs two."""
    voyage = voyage_of(row(0, 1, 40, 20, count=2), ports=2, min_trim_difference_t=0, max_trim_difference_t=0)
    result = solved(voyage, 2, Brief(to_beat=Score(cost=2)), method=method)
    assert result.status == ("dominated" if result.cost is None else "optimal")
    assert result.bound == Fraction(1, 2)


def test_running_out_of_time_proves_nothing():
    result = solved(generate_voyage("S5P10R1W1"), 5, method="mip", effort=1)
    assert (result.status, result.cost) == ("time_limit", None)
    assert 0 < result.bound < 1


def test_a_counting_run_that_times_out_still_gives_its_relaxed_bound(monkeypatch):
    demand = Demand(Problem(read_voyage(VOYAGES / "large" / "S5P10R1W1.json"), Options(), 3))
    monkeypatch.setattr(cbc, "minimise", lambda *arguments: cbc.Answer())
    relaxed = counting_bound(demand, 406, Budget(60), thorough=False).least
    # 332 is the whole-numbered optimum.
    assert rough_bound(demand) < relaxed <= 332


def test_improvements_are_published_while_the_level_is_open(monkeypatch):
    monkeypatch.setattr(Reports, "first_seconds", 0)
    monkeypatch.setattr(Reports, "pause_share", 0)
    monkeypatch.setattr(Reports, "most_share", math.inf)
    voyage, published = generate_voyage("R4-down", fill=0.9), []
    result = solved(voyage, 4, publish=published.append, gap=0.09)
    assert result.placements == solved(voyage, 4, gap=0.09).placements
    costs = [one.cost for one in published if one.cost]
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > result.cost


@pytest.mark.parametrize("method", ["auto", "mip"])
def test_a_coarser_plan_is_the_start_of_a_finer_level(method):
    voyage = paper_voyage("S2P4R1W1")
    coarse = solved(voyage, 3, gap=0.5)
    finer = solved(voyage, 4, Brief(start=coarse.placements), gap=0.5, method=method)
    assert finer.objective <= coarse.objective
    unmoved = {(row, slot // 100) for row, slot, _ in coarse.placements}
    assert len(unmoved & {(row, slot // 100) for row, slot, _ in finer.placements}) > len(unmoved) / 8


def test_the_seed_decides_the_plan():
    first, again, other = (solved(paper_voyage("S2P4R1W1"), 4, seed=seed).placements for seed in (1, 1, 2))
    assert first == again != other


def test_the_two_objectives_can_choose_different_levels():
    voyage = voyage_of(row(0, 1, 40, 10, count=2), ports=2, bays=1, rows=5, tiers=1)
    by_units, by_capacity = planned(voyage), planned(voyage, objective="capacity")
    assert (by_units.objective, by_units.occupancy.capacity) == (0.333333, 0.4)
    assert by_capacity.objective == 0.4


@pytest.mark.parametrize("method", ["auto", "mip"])
@pytest.mark.parametrize(
    ("cargo", "objective"), [([], 0), ([row(1, 2, 20, 7), row(0, 1, 20, 7, count=0)], 0.125)]
)
def test_an_empty_leg_or_voyage_is_fine(cargo, objective, method):
    plan = planned(voyage_of(*cargo), method=method)
    assert (plan.status, plan.objective) == ("optimal", objective)


@pytest.mark.parametrize("seed", range(20))
def test_the_reported_size_is_that_of_the_model(seed):
    voyage = tiny_voyage(seed, REAL_SHIP * (seed % 2), boxes=12, stacks=10)
    rules = "loadable" if seed % 4 else "paper"
    for level in levels_of(voyage, shared=rules == "loadable"):
        problem = Problem(voyage, Options(rules=rules), level)
        demand = None if problem.is_shared else Demand(problem)
        model = Formulation(problem, demand, Goal(Aim.COST, ANY_SCORE), cbc.Model()).model
        assert model_size(problem, demand) == (len(model.most), len(model.rows))
