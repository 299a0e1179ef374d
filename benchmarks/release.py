"""This version against an earlier one on the same voyages, through each one's own `riverstow plan`.

The two take turns, set by set, with one worker slot and 10 s a level.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from argparse import Namespace
from pathlib import Path

from benchmarks.tables import percent, table
from benchmarks.voyage_sets import FOLDER
from riverstow import generate_voyage, write_voyage
from riverstow.generator import PAPER_DESIGNS

_EXAMPLES = Path(__file__).parents[1] / "examples"


def _plan(program: Path, *arguments: object, **environment: str) -> list[dict]:
    own = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    with tempfile.TemporaryDirectory() as out:
        command = [program, "plan", *arguments, "--workers", 1, "--time-limit", 10, "--out", out]
        subprocess.run(list(map(str, command)), env=own | environment, capture_output=True, check=False)
        return [json.loads(path.read_text()) for path in Path(out).glob("*.plan.json")]


def _figures(plans: list[dict]) -> list[object]:
    """A voyage without a plan counts as a gap of 100%."""
    gaps = [1 - plan["bound"] / plan["objective"] if plan["level"] else 1 for plan in plans]
    seconds = [sum(level["seconds"] for level in plan["levels"]) for plan in plans]
    proven = sum(plan["status"] == "optimal" for plan in plans)
    times = f"{statistics.median(seconds):.2f}", f"{statistics.mean(seconds):.2f}"
    return [f"{proven} of {len(plans)}", percent(statistics.mean(gaps)), *times]


def _first_run_seconds(program: Path) -> str:
    with tempfile.TemporaryDirectory() as cache:
        began = time.monotonic()
        _plan(program, _EXAMPLES / "yangtze.json", XDG_CACHE_HOME=cache)
        return f"{time.monotonic() - began:.0f}"


def run(arguments: Namespace) -> str:
    if not arguments.release:
        return "Not run: give --release with the `riverstow` program of the version to compare with.\n"
    programs = {"this": Path(sys.executable).with_name("riverstow"), "release": arguments.release}
    with tempfile.TemporaryDirectory() as generated:
        for seed in range(arguments.seed, arguments.seed + 3):
            for design in PAPER_DESIGNS:
                write_voyage(generate_voyage(design, seed=seed), Path(generated, f"{design}-{seed}.json"))
        work = {
            "`paper36`, `loadable`": [FOLDER / "paper36"],
            "`paper36`, `paper`": [FOLDER / "paper36", "--rules", "paper"],
            "108 generated": [generated],
            "`rhine-barge.json`": [_EXAMPLES / "rhine-barge.json"],
        }
        rows = [
            [name, version, *_figures(_plan(program, *flags))]
            for name, flags in work.items()
            for version, program in programs.items()
        ]
    first_runs = [[version, _first_run_seconds(program)] for version, program in programs.items()]
    return table(["Voyages", "Version", "Proven", "Mean gap", "Median s", "Mean s"], rows) + table(
        ["Version", "First run, with compiling, s"], first_runs
    )
