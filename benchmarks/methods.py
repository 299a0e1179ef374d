"""What each of the solver's methods gains: the same voyages with it, and with it alone switched off.

A method is only run without on the voyages where it had a turn. Two processes share the work, a core each.
"""

import statistics
from argparse import Namespace
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from typing import NamedTuple
from unittest.mock import patch

from benchmarks.quality import first_gap
from benchmarks.tables import percent, table
from benchmarks.voyage_sets import voyages_in
from riverstow import Voyage, generate_voyage
from riverstow.generator import PAPER_DESIGNS
from riverstow_worker.solver import warm_up
from riverstow_worker.solver.methods import method
from tests.workers.solver.solving import hard_case, planned

_SECONDS, _MOST_VOYAGES = 2, 30
_NOTHING = "none, to show the noise"
_SOLVER = "riverstow_worker.solver"
_CUTS = {
    "pairing cuts": ("bounds.counting.add_pairing_cuts", ("paper",)),
    "stack life cuts": ("bounds.counting.add_stack_life_cuts", ("ordinary", "full", "river")),
}
"""Parts of the counting bound: the function that adds each, and the sets on which it could tell."""


class Work(NamedTuple):
    set: str
    voyage: Voyage
    options: dict[str, object]


class Outcome(NamedTuple):
    has_plan: bool
    is_proven: bool
    gap: float
    seconds: float
    methods: frozenset[str]


@cache
def _work(seed: int) -> list[Work]:
    def fresh(designs: tuple[str, ...], **shape: object) -> list[Voyage]:
        return [generate_voyage(design, seed=seed + n, **shape) for n, design in enumerate(designs)]

    packed = "P8T6B6", "P8T8B8", "P10T6B8", "P10T8B4", "P12T6B10", "P6T10B10"
    sets = [
        (
            "ordinary",
            [*voyages_in("paper36")[::4], *voyages_in("weighed")[::2], *fresh(PAPER_DESIGNS[1::3])],
            {},
        ),
        ("paper", voyages_in("paper36")[:12], {"rules": "paper"}),
        ("large", voyages_in("large")[:2], {}),
        ("light", [*fresh(PAPER_DESIGNS[::6], fill=0.08), hard_case("worse-zero-heel")], {}),
        ("full", [*voyages_in("full")[1::4], *fresh(("R4-down", "R6-up", "R4-line"), fill=0.95)], {}),
        ("river", [*voyages_in("river")[1::4], *fresh(("R4-up",), fill=0.9, river=True)], {}),
        (
            "overbooked",
            [*voyages_in("overbooked")[::3], *voyages_in("overbooked")[2::8]],
            {"leave_ashore": True},
        ),
        ("packed", fresh(packed), {}),
        ("book", fresh(("R4-down", "R4-line"), fill=0.85, book=True), {}),
        (
            "restows",
            [*fresh(("R4-down", "R6-down"), fill=0.95, rotation="late"), *fresh(packed[2:4])],
            {"restows": 2000},
        ),
        ("mip", fresh(PAPER_DESIGNS[2::9]), {"method": "mip"}),
    ]
    return [Work(name, voyage, options) for name, voyages, options in sets for voyage in voyages]


def _without(name: str | None) -> AbstractContextManager[object]:
    if name in _CUTS:
        return patch(f"{_SOLVER}.{_CUTS[name][0]}", lambda *_: None)
    turn = method._turn
    return patch.object(
        method, "_turn", lambda level, one, budget: one.name != name and turn(level, one, budget)
    )


def _outcome(seed: int, index: int, name: str | None) -> Outcome:
    _, voyage, options = _work(seed)[index]
    with _without(name), patch(f"{_SOLVER}.why_no_plan", lambda *_: None):
        plan = planned(voyage, time_limit=_SECONDS, **options)
    methods = frozenset(one.name for level in plan.levels for one in level.methods)
    seconds = sum(level.seconds for level in plan.levels)
    return Outcome(
        plan.has_stowage, plan.status in ("optimal", "infeasible"), first_gap(plan), seconds, methods
    )


def _row(name: str, sets: set[str], with_it: list[Outcome], without: list[Outcome]) -> list[object]:
    def both(figure: Callable[[list[Outcome]], object]) -> str:
        return f"{figure(with_it)} / {figure(without)}"

    return [
        name,
        f"{len(with_it)}: {', '.join(sorted(sets))}",
        both(lambda runs: sum(one.has_plan for one in runs)),
        both(lambda runs: sum(one.is_proven for one in runs)),
        both(lambda runs: percent(statistics.mean(one.gap for one in runs))),
        both(lambda runs: f"{statistics.mean(one.seconds for one in runs):.2f}"),
    ]


def run(arguments: Namespace) -> str:
    warm_up()
    work, rows = _work(arguments.seed), []
    with ProcessPoolExecutor(2) as pool:

        def outcomes(indices: list[int], name: str | None) -> list[Outcome]:
            return list(pool.map(_outcome, [arguments.seed] * len(indices), indices, [name] * len(indices)))

        usual = outcomes(list(range(len(work))), None)
        names = sorted(set().union(*(one.methods for one in usual)) - {"finishing"})
        for name in arguments.only or [_NOTHING, *names, *_CUTS]:
            sets = _CUTS[name][1] if name in _CUTS else ()
            used = [n for n, one in enumerate(work) if name in usual[n].methods or one.set in sets]
            used = list(range(len(work))) if name == _NOTHING else used
            used = used[:: 1 + (len(used) - 1) // _MOST_VOYAGES]
            rows.append(
                _row(name, {work[n].set for n in used}, [usual[n] for n in used], outcomes(used, name))
            )
            print(rows[-1], flush=True)
    return table(["Method", "Voyages", "Plans, with / without", "Proven", "Mean gap", "Mean s"], rows)
