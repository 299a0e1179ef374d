import os
from pathlib import Path
from random import Random

from riverstow import Options, read_voyage, verify
from riverstow.granularity import level_count
from riverstow_coordinator.core.assembly import assemble_plan
from riverstow_coordinator.core.findings import Findings
from riverstow_coordinator.core.inspection import Case, finished_plan, inspect
from riverstow_coordinator.core.levels import Level
from riverstow_coordinator.core.outline import Outline
from riverstow_coordinator.statuses import Notes
from riverstow_worker.solver import solve_level
from riverstow_worker.solver.channel import Alone


class Told(Alone):
    """What the coordinator would tell a level of the rest of its voyage."""

    def __init__(self, objective=None, placements=None, seconds=None):
        self.objective, self.placements, self.seconds, self.published = objective, placements, seconds, []

    def best_objective(self):
        return self.objective

    def start(self):
        return self.placements

    def look(self):
        return self.seconds

    def publish(self, result):
        self.published.append(result)


class Until(Told):
    """Ends a level of shared stacks after a second, or as much later as the wanted plan takes."""

    def __init__(self, is_wanted):
        super().__init__()
        self.is_wanted = is_wanted

    def look(self):
        return 1 if any(map(self.is_wanted, self.published)) else None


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


def planned(voyage, order=None, **options):
    """The verified plan over all levels: the coordinator's own decisions, in this process and with no broker.

    `order` shuffles each group of levels, as a busy cluster may. A result that is rejected raises an error.
    """
    options = Options(**{"time_limit": 60, **options})
    case, outline = Case(b"", options, voyage), Outline.of(voyage, options)
    due = list(outline.groups[0])
    findings = Findings(outline, options, map(Level.fresh, due), Notes())
    while due:
        for number in order.sample(due, len(due)) if order else due:
            level = findings.levels[number]
            if not findings.verdict(level):
                channel = Told(findings.to_beat(number), findings.start_for(number))
                last = solve_level(voyage, options, number, channel)
                for claim in (*channel.published, last):
                    findings.take(
                        number,
                        claim,
                        inspect(case, claim) if findings.needs_inspection(number, claim) else None,
                    )
                level.amend(seconds=last.seconds)
            level.amend(status=findings.verdict(level) or level.result.status)
        due = findings.go_finer()
    plan = finished_plan(case, findings.results())
    assert not plan.has_stowage or verify(plan) == []
    return plan


def proven_cost(result):
    """The optimum, or None for a level that is proven infeasible."""
    assert result.status in ("optimal", "infeasible")
    return result.cost


def sampled(cases):
    """Two in five, by a seeded draw, so that no combination of features is always passed over.

    `make test-all-seeds` runs them all.
    """
    return [case for case in cases if Random(repr(case)).random() < 0.4 or os.environ.get("ALL_SEEDS")]
