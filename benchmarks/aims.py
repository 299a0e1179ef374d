"""The aims that come before occupancy: ballast and restows. Two worker slots run, on a core each."""

import csv
import statistics
from argparse import Namespace
from pathlib import Path

from benchmarks.quality import planned
from benchmarks.tables import table
from benchmarks.voyage_sets import voyages_in
from riverstow import Options, Plan, Voyage, generate_voyage
from riverstow.generator import TRADE_DESIGNS


def _sets(folder: Path | None, *names: str) -> dict[str, tuple[list[Voyage], list[float]]]:
    """Each set's voyages, and the best figure that was known for each."""
    if folder is None:
        return {}
    rows = list(csv.DictReader((folder / "best-known-aims.csv").read_text().splitlines()))
    known = {(row["set"], row["voyage"]): float(row["known"]) for row in rows}
    sets = {name: voyages_in(folder.resolve() / name) for name in names}
    return {f"`{name}`": (own, [known[name, one.name] for one in own]) for name, own in sets.items()}


def _row(name: str, plans: list[Plan], aim: str, figure: str, known: list[float]) -> list[object]:
    aims = [getattr(plan, aim) for plan in plans if plan.has_stowage]
    reached = [getattr(one, figure) for one in aims]
    print(name, [(getattr(one, figure), one.bound) for one in aims], flush=True)
    worse = sum(own > best for own, best in zip(reached, known, strict=False))
    return [
        name,
        f"{len(aims)} of {len(plans)}",
        sum(plan.status == "infeasible" for plan in plans),
        sum(own == one.bound for own, one in zip(reached, aims, strict=True)),
        f"{sum(reached):,.10g}",
        f"{sum(one.bound for one in aims):,.10g}",
        f"{sum(known):,.10g}; {worse} above it" if known else "",
    ]


_HEADER = ["Voyages", "Plans", "Proven to have none", "Proven least", "In all", "Bound", "Known before"]


def ballast(arguments: Namespace) -> str:
    fresh = [generate_voyage(design, book=True, fill=0.85, seed=arguments.seed) for design in TRADE_DESIGNS]
    sets = _sets(arguments.known, "real-barge", "book") | {"generated": (fresh, [])}
    options = Options(time_limit=10)
    rows = [
        _row(name, planned(own, options, 2), "ballast", "tonnes", known)
        for name, (own, known) in sets.items()
    ]
    return table(_HEADER, rows)


def rotation(arguments: Namespace) -> str:
    fresh = [
        generate_voyage(design, fill=fill, rotation=change, seed=arguments.seed)
        for design in ("R4-down", "R6-down")
        for fill in (0.9, 0.98)
        for change in ("swap", "late", "reversed")
    ]
    sets, options = (
        _sets(arguments.known, "rotation") | {"generated": (fresh, [])},
        Options(restows=200, time_limit=2),
    )
    rows = [
        _row(name, planned(own, options, 2), "restows", "count", known) for name, (own, known) in sets.items()
    ]
    return table(_HEADER, rows)


def restows(arguments: Namespace) -> str:
    """The published figure is an optimum where the integer program took less than its hour."""
    if not arguments.shift_free:
        return "Not run: give --shift-free with the folder of those voyages and their published.csv.\n"
    folder = arguments.shift_free.resolve()
    published = list(csv.DictReader((folder / "published.csv").read_text().splitlines()))
    voyages = {voyage.name: voyage for voyage in voyages_in(folder)}
    options = Options(restows=2000, sharing="always", time_limit=10)
    plans = planned([voyages[row["voyage"]] for row in published], options, 2)
    pairs = [(plan.restows, row) for plan, row in zip(plans, published, strict=True) if plan.has_stowage]
    optima = [
        (own, int(row["published_shifts"])) for own, row in pairs if float(row["published_seconds"]) < 3600
    ]
    figures = {
        "Plans": f"{len(pairs)} of {len(plans)}",
        "Mean restows": f"{statistics.mean(own.count for own, _ in pairs):.2f}",
        "Proven least": sum(own.count == own.bound for own, _ in pairs),
        "At a published optimum": f"{sum(own.count == least for own, least in optima)} of {len(optima)}",
        "Below one": sum(own.count < least for own, least in optima),
        "Bounds above a published plan": sum(own.bound > int(row["published_shifts"]) for own, row in pairs),
    }
    return table(list(figures), [list(figures.values())])
