"""Hundreds of slots in one process, on real Redis. They solve nothing: each replays a recorded result.

A slot speaks as a real one does: it takes a task when it is free, reads its order and sends heartbeats. It
hands in its result after the delay that the solve really took, stretched by a given factor.
"""

import asyncio
import base64
import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from time import monotonic, time

import msgpack
from redis.asyncio import Redis

from riverstow import Options, Voyage
from riverstow.wire.messages import (
    QUEUE,
    REPORT_FIELD,
    REPORTS,
    WORKERS,
    Order,
    Presence,
    Ratio,
    Report,
    order_key,
    pack,
    unpack,
)
from riverstow.wire.results import LevelResult
from riverstow_coordinator.core.outline import Outline
from riverstow_worker.solver import solve_level, warm_up
from riverstow_worker.solver.channel import Alone

_FIRST_REPORT_SECONDS = 0.5


class Recording:
    """Real solves of each level: one by itself, and one with the plan of the leading level to beat."""

    def __init__(self, voyages: Iterable[tuple[str, Voyage]], options: Options) -> None:
        warm_up()
        self._leads: dict[str, Fraction | None] = {}
        self._results: dict[tuple[str, int, bool], LevelResult] = {}
        self.usual_seconds: dict[str, float] = {}
        """Of each voyage, when its leading level ends before the others begin."""
        for label, voyage in voyages:
            leader, *others = Outline.of(voyage, options).groups[0]
            for level in range(1, options.finest_level(voyage) + 1):
                self._results[label, level, False] = _timed(voyage, options, level, None)
            lead = self._leads[label] = self._results[label, leader, False].objective
            for level in others:
                self._results[label, level, True] = _timed(voyage, options, level, lead)
            usual = [self._results[label, level, level != leader] for level in (leader, *others)]
            self.usual_seconds[label] = sum(result.seconds for result in usual)

    def result(self, label: str, level: int, best: Ratio | None) -> LevelResult:
        lead, alone = self._leads[label], self._results[label, level, False]
        is_led = best and lead and Fraction(*best) <= lead
        return self._results.get((label, level, True), alone) if is_led else alone


def _timed(voyage: Voyage, options: Options, level: int, best: Fraction | None) -> LevelResult:
    channel, began = Alone(), monotonic()
    channel.best_objective = lambda: best
    result = solve_level(voyage, options, level, channel)
    return result.model_copy(update={"seconds": monotonic() - began})


@dataclass
class Slots:
    url: str
    count: int
    recording: Recording
    stretch: float
    waits: list[tuple[float, float]] = field(default_factory=list)
    """From when to when some slot had no task."""
    is_over: bool = False

    def busy_share(self, start: float, end: float) -> float:
        idle = sum(max(0.0, min(until, end) - max(since, start)) for since, until in self.waits)
        return 1 - idle / (self.count * (end - start))

    def run(self) -> None:
        """Until `is_over`."""
        asyncio.run(self._run())

    async def _run(self) -> None:
        async with Redis.from_url(self.url, protocol=2, max_connections=2 * self.count + 2) as redis:
            await asyncio.gather(self._announce(redis), *(self._serve(redis, n) for n in range(self.count)))

    async def _announce(self, redis: Redis) -> None:
        """One worker for each slot, as in Compose."""
        presences = [pack(Presence(worker=f"simulated-{n}", slots=1)) for n in range(self.count)]
        while not self.is_over:
            await redis.zadd(WORKERS, dict.fromkeys(presences, time()))
            await asyncio.sleep(1)

    async def _serve(self, redis: Redis, number: int) -> None:
        while not self.is_over:
            since = monotonic()
            taken = await redis.brpop([QUEUE], 1)
            if self.stretch:
                self.waits.append((since, monotonic()))
            if taken:
                (task,), _, _ = msgpack.unpackb(base64.b64decode(json.loads(taken[1])["body"]))
                await self._attempt(redis, task, f"simulated-{number}/1")

    async def _attempt(self, redis: Redis, task: dict, worker: str) -> None:
        async def report(seconds: float, **more: object) -> None:
            message = Report(attempt=task["attempt"], worker=worker, seconds=seconds, **more)
            await redis.xadd(REPORTS, {REPORT_FIELD: pack(message)})

        order = await redis.get(order_key(task["attempt"]))
        best = unpack(Order, order).best if order else task["best"]
        result = self.recording.result(task["label"], task["level"], best)
        began, delay, beat = monotonic(), result.seconds * self.stretch, _FIRST_REPORT_SECONDS
        while beat < delay and not self.is_over:
            await asyncio.sleep(began + beat - monotonic())
            await report(beat)
            beat += task["heartbeat"]
        if not self.is_over:
            await asyncio.sleep(began + delay - monotonic())
            await report(delay, result=result, ending="solved")
