"""The open voyages: opening, stopping, saving and ending them."""

import logging
from collections.abc import Callable
from concurrent.futures import Future
from sqlite3 import Connection
from time import monotonic
from typing import Any

from riverstow import Plan, Voyage
from riverstow.plan import LevelStatus
from riverstow.wire.messages import Order, as_ratio
from riverstow_coordinator.core import rounds
from riverstow_coordinator.core.attempts import Attempt, Attempts
from riverstow_coordinator.core.findings import CUTOFF_REASONS, Cutoff
from riverstow_coordinator.core.inbox import Inbox
from riverstow_coordinator.core.inspection import PlanFile, finished_plan, plan_file
from riverstow_coordinator.core.job import Job
from riverstow_coordinator.core.levels import Level, pack_levels
from riverstow_coordinator.core.observer import Observer
from riverstow_coordinator.core.pool import Pool
from riverstow_coordinator.ledger.batches import BatchTable
from riverstow_coordinator.ledger.voyages import VoyageTable
from riverstow_coordinator.statuses import VoyageStatus

Deliver = Callable[[Job, Plan], None]
"""Takes each finished plan in the ledger's place."""

_HAND_IN_SECONDS = 2.0

log = logging.getLogger(__name__)


class Jobs:
    """Only voyages with work in flight are open, so memory does not grow with the size of a batch."""

    def __init__(self, ledger: Connection, pool: Pool, observer: Observer, deliver: Deliver | None) -> None:
        self.batches, self.voyages = BatchTable(ledger), VoyageTable(ledger)
        self.pool, self.observer, self._deliver = pool, observer, deliver
        rows = self.voyages.left_open()
        self.open = {row["id"]: Job.of_row(row) for row in rows}
        self.attempts = Attempts(ledger, self.open)
        self.inbox = Inbox()
        self._closing: dict[Job, Future[PlanFile]] = {}
        """Those whose plans are being made. The ledger has them as open, so a restart makes them again."""
        self.changed = set(self.open.values())
        self.orders: dict[str, Order | None] = {}
        """To be written to the broker; None deletes the order of an attempt that is over."""
        self.wants_recall = False
        """Some queued task should be taken back."""
        self.parsed: dict[int, Voyage] = {}
        """Waiting voyages that need not be unpacked again."""
        for row in rows:
            if row["was_cancelled"]:
                self.stop(self.open[row["id"]], "cancelled")

    @property
    def with_verifiers(self) -> int:
        """How many voyages wait for the pool."""
        return len(self.inbox.by_job) + len(self._closing)

    @property
    def awaited(self) -> list[Future[Any]]:
        return [*self.inbox.inspections, *self._closing.values()]

    def open_voyage(self, voyage_id: int) -> Job:
        job = Job.of_row(self.voyages.open(voyage_id), self.parsed.pop(voyage_id, None))
        self.open[job.id] = job
        return job

    def order_for(self, job: Job, level: int) -> Order:
        # Under the wide gap of a deadline's first rounds, any objective would seem to dominate any level.
        best = None if rounds.wants_any_plan(job) else job.findings.to_beat(level)
        return Order(best=as_ratio(best), stop=job.stop_by is not None)

    def orders_for(self, job: Job) -> dict[str, Order]:
        return {attempt: self.order_for(job, level) for level, attempt in job.in_flight.items()}

    def tell_attempts(self, job: Job) -> None:
        self.orders.update(self.orders_for(job))

    def take_orders(self) -> dict[str, Order | None]:
        """Whatever else its voyage has to tell it, an attempt that gives way is told to stop."""
        orders, self.orders = self.orders, {}
        return orders | dict.fromkeys(orders.keys() & self.attempts.giving_way.keys(), Order(stop=True))

    def end_attempt(self, attempt: Attempt, *, again: bool = False, may_be_running: bool = False) -> None:
        job = attempt.job
        self.attempts.remove(attempt)
        self.orders[attempt.id] = Order(stop=True) if may_be_running else None
        if again and job.stop_by is None:
            job.unsent = [k for k in job.findings.levels if k in job.unsent or k == attempt.level]
        self.changed.add(job)

    def settle(self, job: Job, level: Level, status: LevelStatus) -> None:
        level.settled = True
        level.amend(status=status)
        if level.result.level in job.unsent:
            job.unsent.remove(level.result.level)
        self.observer.level_settled(status)

    def stop(self, job: Job, cutoff: Cutoff | None, within: float = _HAND_IN_SECONDS) -> None:
        """Its running attempts hand in what they have. Without a cutoff it then waits for its next round."""
        job.cutoff = job.cutoff or cutoff
        if job.stop_by is None:
            job.stop_by = monotonic() + within
            job.unsent.clear()
            self.tell_attempts(job)
            self.wants_recall |= any(attempt in self.attempts.queued for attempt in job.in_flight.values())
        self.changed.add(job)

    def cut_off(self, batch: int, cutoff: Cutoff, within: float = _HAND_IN_SECONDS) -> None:
        """Ends a batch early. Every voyage keeps its best plan."""
        self.batches.close(batch, cancelled=cutoff == "cancelled")
        for boxes, value, restows in self.voyages.waiting_with_notes(batch):
            self.observer.restows_planned(restows)
            if boxes:
                self.observer.cargo_left_ashore(boxes, value)
        for status, count in self.voyages.end_waiting(batch, cutoff, CUTOFF_REASONS[cutoff]).items():
            self.observer.voyages_ended(status, count)
        self.parsed.clear()
        for job in self.open.values():
            if job.batch == batch:
                self.stop(job, cutoff, within)
        self.batches.end_if_done(batch)

    def give_up_on_stragglers(self) -> None:
        """A plan that was handed in in time is waited for while it is verified."""
        now = monotonic()
        for job in self.open.values():
            if job.stop_by is not None and now >= job.stop_by and job not in self.inbox.by_job:
                for attempt in list(job.in_flight.values()):
                    self.end_attempt(self.attempts.get(attempt), may_be_running=True)

    def save(self) -> None:
        """Writes down each changed job, and closes those with nothing left to do in this round."""
        while self.changed:
            job = self.changed.pop()
            findings = job.findings
            self._settle_what_is_decided(job)
            if findings.winner and rounds.wants_any_plan(job):
                self.stop(job, None)
                self.changed.discard(job)
            if job.stop_by is None:
                _send_what_is_due(job)
            levels = pack_levels(findings.levels.values())
            if job.in_flight or job.unsent:
                self.voyages.save(job.id, job.progress(), levels, True, job.rank.round)
                continue
            del self.open[job.id]
            unsettled = not all(level.settled for level in findings.levels.values())
            if unsettled and job.cutoff is None and rounds.is_worth_another_round(job):
                if job.has_begun:
                    self.observer.voyage_set_aside()
                job.has_begun = False
                self.voyages.save(job.id, job.progress(), levels, False, rounds.next_round(job))
            else:
                self._close(job, levels)
        for job in [job for job, file in self._closing.items() if file.done()]:
            status, gzipped = self._closing.pop(job).result()
            self.voyages.keep_plan(job.id, gzipped)
            self._end(job, status)

    def _settle_what_is_decided(self, job: Job) -> None:
        """Beside the leading level's plan, TEU alone rule out most others, which then need no task."""
        findings = job.findings
        for level, result in zip(findings.levels.values(), findings.results(), strict=True):
            if level.settled or result.level in job.in_flight:
                continue
            if findings.winner and level is not findings.winner and findings.cannot_win(Level(result=result)):
                level.result = result
            if verdict := findings.verdict(level):
                self.settle(job, level, verdict)

    def _close(self, job: Job, levels: bytes) -> None:
        self.voyages.save(job.id, job.progress(), levels, True, job.rank.round)
        results = job.findings.results(job.cutoff or "time_limit")
        if self._deliver:
            plan = finished_plan(job.case, results)
            self._deliver(job, plan)
            self._end(job, VoyageStatus.of_plan(job.position, job.label, plan))
        else:
            self._closing[job] = self.pool.submit(plan_file, job.case, results, job.position, job.label)

    def _end(self, job: Job, status: VoyageStatus) -> None:
        self.voyages.end(job.id, status)
        self.observer.voyages_ended(status.status, 1, status)
        self.observer.restows_planned(status.restows)
        if status.ashore_boxes:
            self.observer.cargo_left_ashore(status.ashore_boxes, status.ashore_value)
            log.warning("cargo is left ashore", extra=job.log_fields | {"boxes": status.ashore_boxes})
        outcome = status.model_dump(include={"level", "status", "objective", "reason"})
        log.info("voyage ended", extra=job.log_fields | outcome)
        if self.batches.end_if_done(job.batch):
            log.info("batch ended", extra={"batch": job.batch_id})


def _send_what_is_due(job: Job) -> None:
    """The next group of levels once the others have ended or given way, and then those that gave way."""
    is_idle = not (job.in_flight or job.unsent)
    if is_idle:
        job.unsent = job.findings.go_finer()
    if is_idle or job.findings.winner:
        job.unsent += [level for level in job.parked if not job.findings.levels[level].settled]
        job.parked.clear()
