"""The service under load: a real Redis, coordinator and worker on loopback."""

import io
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.tables import table
from riverstow import Options, Voyage, generate_voyage
from riverstow.generator import PAPER_DESIGNS, TRADE_DESIGNS
from tests.coordinator.stage import Program, Stage

_OPTIONS = Options(gap=0.01, time_limit=5)
_MOST_SECONDS = 3 * 3600


class Night(NamedTuple):
    seconds: float
    answered: int
    coordinator_cpu: float
    workers_cpu: float


def cpu_seconds(program: Program) -> float:
    """Of a process and all that it started, those that have ended included."""
    return sum(sum(one.cpu_times()[:4]) for one in [psutil.Process(program.pid), *program.family()])


@contextmanager
def started_stage() -> Iterator[Stage]:
    with (
        tempfile.TemporaryDirectory() as folder,
        redirect_stdout(io.StringIO()),
        Stage(Path(folder)) as stage,
    ):
        stage.start_redis()
        yield stage


def _night(voyages: list[Voyage], slots: int, options: Options = _OPTIONS) -> Night:
    """From the start of submitting to the end of the batch."""
    with started_stage() as stage:
        coordinator, worker = stage.start_coordinator(afresh=True), stage.start_worker(slots)
        worker.says("worker ready")
        before = cpu_seconds(coordinator), cpu_seconds(worker)
        batch = stage.client.wait(stage.client.submit(voyages, options).id, timeout=_MOST_SECONDS)
        return Night(
            (batch.ended_at - batch.submitted_at).total_seconds(),
            sum(batch.counts[status] for status in ("optimal", "feasible", "infeasible")),
            cpu_seconds(coordinator) - before[0],
            cpu_seconds(worker) - before[1],
        )


def throughput(arguments: Namespace) -> str:
    count, designs = arguments.count or 1000, len(PAPER_DESIGNS)
    voyages = [
        generate_voyage(PAPER_DESIGNS[n % designs], seed=arguments.seed + n // designs) for n in range(count)
    ]
    return _on_one_slot_and_two(voyages, _OPTIONS)


def trade_throughput(arguments: Namespace) -> str:
    """Every other voyage is over 90% full."""
    fills = 0.6, 0.92, 0.8, 0.96
    voyages = [
        generate_voyage(
            TRADE_DESIGNS[n % len(TRADE_DESIGNS)], seed=arguments.seed + n, fill=fills[n % len(fills)]
        )
        for n in range(arguments.count or 1000)
    ]
    return _on_one_slot_and_two(voyages, Options(leave_ashore=True, gap=0.02, time_limit=5))


def _on_one_slot_and_two(voyages: list[Voyage], options: Options) -> str:
    count, nights = len(voyages), {slots: _night(voyages, slots, options) for slots in (1, 2)}
    rows = [
        [
            slots,
            f"{night.answered} of {count}",
            f"{night.seconds:.1f}",
            f"{1000 * night.workers_cpu / count:.1f}",
            f"{1000 * night.coordinator_cpu / count:.1f}",
            f"{night.coordinator_cpu / night.workers_cpu:.1%}",
        ]
        for slots, night in nights.items()
    ]
    header = ["Slots", "Plan or proof", "Wall s", "Worker CPU ms a voyage", "Coordinator CPU ms", "Share"]
    return table(header, rows) + (
        f"Two slots are {nights[1].seconds / nights[2].seconds:.2f} times as fast as one. "
        f"One coordinator core feeds {nights[2].workers_cpu / nights[2].coordinator_cpu:.0f} worker cores.\n"
    )
