"""How good the plans are, and how many are proven: the product on its embedded cluster, one worker slot."""

import statistics
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

from benchmarks.tables import percent, table
from benchmarks.voyage_sets import best_known, voyages_in
from riverstow import Options, Plan, Voyage, departures, generate_voyage, verify
from riverstow.generator import PAPER_DESIGNS
from riverstow_coordinator import plan_many

_SUMMARY = ("Voyages", "Rules", "Plans", "Proven", "Mean gap", "Against best known", "Median s", "Mean s")


def core_seconds(plan: Plan) -> float:
    return sum(level.seconds for level in plan.levels)


def first_gap(plan: Plan) -> float:
    """In the value ashore if there is any, else in occupancy. No plan and no proof counts as 100%."""
    if not plan.has_stowage:
        return float(plan.status != "infeasible")
    return 1 - plan.ashore.bound / plan.ashore.value if plan.left_ashore else plan.gap


def planned(voyages: list[Voyage], options: Options, workers: int = 1) -> list[Plan]:
    plans = list(plan_many(voyages, options, workers=workers))
    for plan in plans:
        if plan.has_stowage and (violations := verify(plan)):
            raise AssertionError(f"{plan.voyage.name}: {violations[0]}")
    return plans


def _summary(name: str, plans: list[Plan], known: dict[str, float]) -> list[object]:
    """A voyage without a plan counts as a gap of 100%."""
    pairs = [(plan, known[plan.voyage.name]) for plan in plans if plan.voyage.name in known]
    for plan, best in pairs:
        if plan.status == "infeasible" or plan.bound > best:
            raise AssertionError(f"{plan.voyage.name}: the bound {plan.bound} is above a plan of {best}")
    better = sum((plan.objective or 2) < best for plan, best in pairs)
    worse = sum((plan.objective or 2) > best for plan, best in pairs)
    seconds = list(map(core_seconds, plans))
    return [
        name,
        plans[0].rules,
        f"{sum(plan.has_stowage for plan in plans)} of {len(plans)}",
        sum(plan.status == "optimal" for plan in plans),
        percent(statistics.mean(1 if plan.gap is None else plan.gap for plan in plans)),
        f"{better} better, {worse} worse" if pairs else "",
        f"{statistics.median(seconds):.2f}",
        f"{statistics.mean(seconds):.2f}",
    ]


def _papers_columns(plan: Plan) -> list[object]:
    legs = departures(plan)
    heel = max((leg.worst_heel_kg or 0 for leg in legs), default=0)
    trim = max((leg.trim_kg for leg in legs), default=0)
    figures = f"{heel / 1000:g}", f"{trim / 1000:g}", f"{core_seconds(plan):.2f}"
    return [plan.level, percent(plan.objective), *figures, percent(plan.gap)]


def small_ships(arguments: Namespace) -> str:
    def generated(seeds: range, **options: float) -> list[Voyage]:
        return [generate_voyage(design, seed=seed, **options) for seed in seeds for design in PAPER_DESIGNS]

    fresh = range(arguments.seed, arguments.seed + 3)
    sets = {
        "`paper36`": voyages_in("paper36"),
        "`weighed`": voyages_in("weighed"),
        "generated": generated(fresh),
        "generated, weighed": generated(fresh[:1], weighed=True),
        "generated, 20% full": generated(fresh[:1], fill=0.2)[::3],
    }
    plans, rows = {}, []
    for name, voyages in sets.items():
        for rules in ("paper", "loadable"):
            plans[name, rules] = planned(voyages, Options(rules=rules, time_limit=10))
            rows.append(_summary(name, plans[name, rules], {} if "generated" in name else best_known(rules)))
    columns = ["Level", "Occupancy", "Heel t", "Trim t", "Time s", "Gap"]
    pairs = zip(plans["`paper36`", "paper"], plans["`paper36`", "loadable"], strict=True)
    return table(_SUMMARY, rows) + table(
        ["Voyage", f"`paper`: {columns[0]}", *columns[1:], f"`loadable`: {columns[0]}", *columns[1:]],
        ([one.voyage.name, *_papers_columns(one), *_papers_columns(other)] for one, other in pairs),
    )


def cbc_alone(arguments: Namespace) -> str:
    """On two slots, with a core each."""
    fresh = [generate_voyage(design, seed=arguments.seed) for design in PAPER_DESIGNS[::3]]
    options = Options(method="mip", time_limit=10)
    rows = [
        _summary("`paper36`", planned(voyages_in("paper36"), options, 2), best_known("loadable")),
        _summary("generated", planned(fresh, options, 2), {}),
    ]
    return table(_SUMMARY, rows)


@contextmanager
def peak_memory() -> Iterator[list[int]]:
    """The largest resident size of any process that this one has started, sampled ten times a second."""
    peak, done = [0], threading.Event()

    def sample() -> None:
        while not done.wait(0.1):
            for child in psutil.Process().children(recursive=True):
                with suppress(psutil.NoSuchProcess):
                    peak[0] = max(peak[0], child.memory_info().rss)

    sampler = threading.Thread(target=sample)
    sampler.start()
    try:
        yield peak
    finally:
        done.set()
        sampler.join()


def large_ships(arguments: Namespace) -> str:
    voyages = voyages_in("large") + (
        voyages_in(arguments.more_large.resolve()) if arguments.more_large else []
    )
    fresh = [generate_voyage(voyage.name, seed=arguments.seed) for voyage in voyages_in("large")]
    with peak_memory() as peak:
        plans, fresh_plans = (planned(group, Options(time_limit=10)) for group in (voyages, fresh))
    summary = [_summary("files", plans, best_known("loadable")), _summary("generated", fresh_plans, {})]
    rows = ([plan.voyage.name, plan.voyage.box_count, *_papers_columns(plan)] for plan in plans)
    return (
        table(_SUMMARY, summary)
        + table(["Voyage", "Boxes", "Level", "Occupancy", "Heel t", "Trim t", "Time s", "Gap"], rows)
        + f"Largest worker process: {peak[0] / 1e6:.0f} MB\n"
    )
