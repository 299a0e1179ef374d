"""How far one coordinator goes: its serial work, 300 simulated slots, and a large ledger.

With --release, the serial work is also that version's. Simulated slots speak only this version's messages.
"""

import statistics
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path
from threading import Thread
from time import monotonic, sleep

import psutil

from benchmarks.cluster import cpu_seconds, start_coordinator, start_worker, started_stage
from benchmarks.simulated_slots import Recording, Slots
from benchmarks.tables import table
from riverstow import Options, Voyage, generate_voyage
from riverstow.generator import PAPER_DESIGNS
from tests.coordinator.stage import RIVERSTOW, Program, Stage

_ORDINARY = Options(gap=0.01, time_limit=1)
_MOST_SECONDS = 3 * 3600
_SLOTS = 300
_VOYAGES_A_SECOND = 20
"""The delays are stretched to give this rate, which two cores can verify beside the simulation."""
_SETTLING_SECONDS, _MEASURED_SECONDS = 20, 35


def _versions(arguments: Namespace) -> dict[str, Path]:
    this = {"this": RIVERSTOW}
    return this | ({"release": arguments.release} if arguments.release else {})


def _ordinary(count: int, seed: int) -> list[Voyage]:
    designs = len(PAPER_DESIGNS)
    return [generate_voyage(PAPER_DESIGNS[n % designs], seed=seed + n // designs) for n in range(count)]


def _own_cpu(program: Program) -> float:
    """Of all the threads of one process, which share one interpreter lock."""
    return sum(psutil.Process(program.pid).cpu_times()[:2])


def serial_work(arguments: Namespace) -> str:
    """Real workers. CPU is counted from the start of submitting to the end of the batch."""
    voyages, rows = _ordinary(arguments.count or 300, arguments.seed), []
    for version, program in _versions(arguments).items():
        with started_stage() as stage:
            coordinator = start_coordinator(stage, program)
            worker = start_worker(stage, program, 2)
            # So that the pool's start is not charged to these few voyages.
            stage.client.wait(stage.client.submit(voyages[:12], _ORDINARY).id, timeout=_MOST_SECONDS)
            before = _own_cpu(coordinator), cpu_seconds(coordinator), cpu_seconds(worker)
            batch = stage.client.submit(voyages, _ORDINARY).id
            while not stage.client.batch(batch).has_ended:
                sleep(1)
            after = _own_cpu(coordinator), cpu_seconds(coordinator), cpu_seconds(worker)
        serial, whole, workers = (1000 * (b - a) / len(voyages) for a, b in zip(before, after, strict=True))
        figures = (f"{ms:.1f}" for ms in (serial, whole - serial, workers, whole + workers))
        rows.append([version, *figures, f"1/{workers / serial:.0f}"])
    header = ["Version", "Serial CPU ms a voyage", "Pool", "Workers", "In all", "Serial to workers"]
    return table(header, rows)


@contextmanager
def _simulated(stage: Stage, count: int, recording: Recording, stretch: float) -> Iterator[Slots]:
    slots = Slots(stage.broker, count, recording, stretch)
    (thread := Thread(target=slots.run)).start()
    try:
        yield slots
    finally:
        slots.is_over = True
        thread.join()


def _answer_ms(stage: Stage, path: str) -> float:
    began = monotonic()
    stage.http.get(path).raise_for_status()
    return 1000 * (monotonic() - began)


def many_slots(arguments: Namespace) -> str:
    """A simulation: the coordinator, its ledger and Redis are real, and the slots replay."""
    voyages = [(f"voyage-{n}", voyage) for n, voyage in enumerate(_ordinary(36, arguments.seed)[::3])]
    recording = Recording(voyages, _ORDINARY)
    usual_seconds = sum(recording.usual_seconds.values()) / len(voyages)
    stretch = _SLOTS / _VOYAGES_A_SECOND / usual_seconds
    with started_stage() as stage:
        coordinator = start_coordinator(stage, RIVERSTOW)
        batch = stage.client.submit(islice(cycle(voyages), 3000), _ORDINARY).id
        with _simulated(stage, _SLOTS, recording, stretch) as slots:
            sleep(_SETTLING_SECONDS)
            start, before, delays = (
                monotonic(),
                (stage.metric("voyages_total"), _own_cpu(coordinator)),
                [],
            )
            for path in cycle(("/metrics", "/api/v1/status", f"/api/v1/batches/{batch}")):
                if (end := monotonic()) > start + _MEASURED_SECONDS:
                    break
                delays.append(_answer_ms(stage, path))
                sleep(0.2)
            ended, cpu = stage.metric("voyages_total") - before[0], _own_cpu(coordinator) - before[1]
            false_alarms = (
                stage.metric("retries_total", cause="silent"),
                stage.metric("rejected_plans_total"),
            )
    row = [
        f"{slots.busy_share(start, end):.1%}",
        f"{ended / (end - start):.1f}",
        f"{cpu / (end - start):.0%}",
        *map(int, false_alarms),
        f"{statistics.median(delays):.0f}",
        f"{max(delays):.0f}",
    ]
    header = ["Slots busy", "Voyages a second", "Serial core in use", "Went silent", "Rejected"]
    return table([*header, "Status and `/metrics`, median ms", "Worst ms"], [row]) + (
        f"Simulated: {_SLOTS} slots replay real results after {stretch:.0f} times their real delays.\n"
    )


def large_ledger(arguments: Namespace) -> str:
    """One batch of small voyages, submitted whole and then worked off by simulated slots with no delay.

    By default it has 20,000 and 2,000 voyages, to be quick. --count 100000 takes about ten minutes.
    """
    options, largest = Options(level=4), arguments.count or 20_000
    voyages = [
        (f"small-{n}", generate_voyage("S1P2R1W1", seed=arguments.seed + n, fill=0.1)) for n in range(20)
    ]
    recording, rows = Recording(voyages, options), []
    for count in (largest // 10, largest):
        with started_stage() as stage:
            coordinator = start_coordinator(stage, RIVERSTOW)
            before = _own_cpu(coordinator), cpu_seconds(coordinator)
            batch = stage.client.submit(islice(cycle(voyages), count), options).id
            with _simulated(stage, 8, recording, stretch=0):
                status = stage.client.wait(batch, timeout=_MOST_SECONDS)
            serial, whole = _own_cpu(coordinator) - before[0], cpu_seconds(coordinator) - before[1]
            memory = [
                one.memory_info().rss / 1e6
                for one in (psutil.Process(coordinator.pid), *coordinator.family())
            ]
            rows.append(
                [
                    f"{count - status.without_plan:,} of {count:,}",
                    *(f"{1000 * cpu / count:.2f}" for cpu in (serial, whole)),
                    f"{memory[0]:.0f}",
                    f"{sum(memory):.0f}",
                    f"{min(_answer_ms(stage, '/metrics') for _ in range(50)):.1f}",
                ]
            )
    header = ["Planned", "Serial CPU ms a voyage", "With the pool", "Memory MB", "With the pool"]
    return table([*header, "`/metrics` ms"], rows)
