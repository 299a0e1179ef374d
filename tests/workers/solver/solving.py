import os
from pathlib import Path

from riverstow import Options, read_voyage, verify
from riverstow.granularity import level_count
from riverstow_coordinator.core.assembly import assemble_plan
from riverstow_worker.solver import solve_level
from riverstow_worker.solver.channel import Alone


def hard_case(name):
    return read_voyage(Path(__file__).with_name("voyages") / f"{name}.json")


def levels_of(voyage, shared=False):
    return range(1, level_count(voyage.vessel.rows) + 1 + shared)


def solved(voyage, level, channel=None, **options):
    """The level's result. Any stowage in it has passed the verifier."""
    options = Options(**{"time_limit": 60, "level": level, **options})
    result = solve_level(voyage, options, level, channel or Alone())
    if result.cost is not None:
        assert verify(assemble_plan(voyage, options, [result])) == []
    return result


def planned(voyage, **options):
    """The verified plan over all levels, solved in this process."""
    options, results = Options(**{"time_limit": 60, **options}), []
    for group in options.level_groups(voyage):
        if all(result.cost is None for result in results):
            results += [solve_level(voyage, options, level, Alone()) for level in group]
    plan = assemble_plan(voyage, options, results)
    assert not plan.has_stowage or verify(plan) == []
    return plan


def proven_cost(result):
    """The optimum, or None for a level that is proven infeasible."""
    assert result.status in ("optimal", "infeasible")
    return result.cost


def sampled(cases):
    """Two in every five, which keeps both methods and every rule. `make test-all-seeds` runs them all."""
    return [case for index, case in enumerate(cases) if index % 5 < 2 or os.environ.get("ALL_SEEDS")]
