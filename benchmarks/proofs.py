"""Bounds against planted plans on long routes, and the counting MIP on CBC against HiGHS."""

import math
import time
from argparse import Namespace
from collections import Counter
from fractions import Fraction

import numpy as np

from benchmarks.tables import table
from riverstow.wire.results import COST
from riverstow_worker.solver import cbc
from riverstow_worker.solver.bounds.counting import Counting, needs_cbc
from riverstow_worker.solver.channel import Alone
from riverstow_worker.solver.demand.covers import Demand
from riverstow_worker.solver.goal import Goal
from riverstow_worker.solver.incumbent import Incumbent
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.proving import Prover
from tests.workers.solver.planted import contradicts, planted

_EVERY_THOROUGH, _EVERY_COMPARED, _EVERY_LOADED, _EVERY_TURNING = 8, 20, 3, 4
_SECONDS = 0.5


class _JustWorse(Alone):
    """A rival whose plan the planted one beats by the least step, so that CBC's cutoff is tried hardest."""

    def __init__(self, objective: Fraction) -> None:
        self.objective = objective

    def best_objective(self) -> Fraction:
        return self.objective


def _on_highs(model: cbc.Model, objective: cbc.Terms) -> float | None:
    import highspy

    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": 5.0}.items():
        highs.setOptionValue(name, value)
    costs = dict(objective)
    for index, (least, most, whole) in enumerate(zip(model.least, model.most, model.whole, strict=True)):
        highs.addCol(costs.get(index, 0), least, most, 0, [], [])
        highs.changeColIntegrality(index, highspy.HighsVarType(int(whole)))
    for row, low, high in zip(model.rows, model.low, model.high, strict=True):
        highs.addRow(low, high, len(row), np.array(list(row), np.int32), np.array(list(row.values()), float))
    highs.run()
    statuses = highspy.HighsModelStatus
    outcomes = {statuses.kOptimal: highs.getObjectiveValue(), statuses.kInfeasible: math.inf}
    return outcomes.get(highs.getModelStatus())


def _compare(demand: Demand, thorough: bool) -> str:
    counting = Counting(demand, demand.problem.full_cost + 1, thorough)
    ours = cbc.isolated(lambda deadline: cbc.minimise(counting.model, counting.cost, deadline), 3)
    theirs = _on_highs(counting.model, counting.cost) if ours.is_final else None
    if theirs is None:
        return "Counting MIPs that CBC or HiGHS did not finish"
    agrees = math.isclose(theirs, ours.least, abs_tol=0.01)
    return f"Counting MIPs on which HiGHS {'agrees' if agrees else 'DISAGREES'}"


def _judge(seed: int) -> list[str]:
    voyage, options, score = planted(
        seed, legs=6 + seed % 7, turning_port=None if seed % _EVERY_TURNING else 4
    )
    problem = Problem(voyage, options, options.level)
    is_plain = not (problem.may_leave or problem.kept)
    channel = _JustWorse(Fraction(score.cost + 1, problem.full_cost)) if is_plain and seed % 2 else Alone()
    prover = Prover(incumbent := Incumbent(problem, options, channel, time.monotonic()), seed)
    prover.reckon()
    prover.count(_SECONDS, thorough=False)
    if seed % _EVERY_THOROUGH == 0:
        prover.count(_SECONDS)
    if prover.loads_may_tell and seed % _EVERY_LOADED == 0:
        prover.fit_loads(_SECONDS)
    for goal in {incumbent.goal, Goal(COST, incumbent.target)}:
        if not prover.room_is_exhausted(goal, nested=False):
            prover.find_room(goal, _SECONDS, nested=seed % _EVERY_THOROUGH == 0)
    result = incumbent.result()
    found = ["Voyages", *["Bounds from CBC"] * result.bound_rests_on_cbc]
    if contradicts(result, score):
        print(f"seed {seed}: {result} rules out a plan of {score}", flush=True)
        found.append("False bounds")
    if seed % _EVERY_COMPARED == 0 and prover.demand and needs_cbc(prover.demand, thorough=False):
        found.append(_compare(prover.demand, thorough=seed % (2 * _EVERY_COMPARED) == 0))
    return found


def run(arguments: Namespace) -> str:
    cbc.load()
    counts = Counter({"Voyages": 0, "False bounds": 0})
    for seed in range(arguments.seed, arguments.seed + (arguments.count or 10_000)):
        counts.update(_judge(seed))
        if counts["Voyages"] % 500 == 0:
            print(dict(counts), flush=True)
    return table(["Of 6 to 12 legs", "Count"], counts.items())
