"""The coordinator's loop: listen, decide, write to the ledger, and only then speak."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from sqlite3 import Connection
from threading import Lock
from time import monotonic, sleep, time

from riverstow.wire.messages import Presence
from riverstow_coordinator.core import intake, rounds
from riverstow_coordinator.core.broker import REPORTS_AT_ONCE, Broker, BrokerError, Survey
from riverstow_coordinator.core.dispatch import dispatch, time_in_hand
from riverstow_coordinator.core.jobs import Deliver, Jobs
from riverstow_coordinator.core.observer import Observer
from riverstow_coordinator.errors import ClusterError

SILENCE_SECONDS = 15.0
_IDLE_SECONDS = 0.1
_SURVEY_SECONDS = 0.5
_LONGEST_LISTEN_SECONDS = 1.0
_WORKER_SILENCE_SECONDS = (3.0, 8.0)

log = logging.getLogger(__name__)


class Engine:
    """One thread calls `step`. Any thread may use `transaction`, which never waits for Redis."""

    def __init__(
        self,
        ledger: Connection,
        broker: Broker,
        deliver: Deliver,
        observer: Observer | None = None,
        silence: float = SILENCE_SECONDS,
    ) -> None:
        self._ledger, self._broker, self._silence = ledger, broker, silence
        self._lock = Lock()
        self._jobs = Jobs(ledger, deliver, observer or Observer())
        # Whatever an earlier run left on the queue may be stale.
        self._jobs.wants_recall = True
        self._surveyed_at = self._pause = 0.0
        self._tasks_may_be_lost = False
        self.reachable: bool | None = None
        self.workers: list[Presence] = []

    @property
    def slots(self) -> int:
        return sum(worker.slots for worker in self.workers)

    @contextmanager
    def transaction(self) -> Iterator[Jobs]:
        with self._lock, self._ledger:
            yield self._jobs
            self._jobs.save()

    def step(self, wait: bool = True) -> None:
        """Returns as soon as it has dealt with some reports, or after a short while without any."""
        if wait and self._pause:
            sleep(self._pause)
        self._pause = 0.0
        try:
            self._exchange(_IDLE_SECONDS if wait and self.reachable else 0)
        except BrokerError as error:
            if self.reachable is not False:
                log.warning(
                    "the broker cannot be reached", extra={"broker": self._broker.url, "reason": error}
                )
            self._tasks_may_be_lost |= bool(self.reachable)
            self.reachable, self.workers = False, []
            with self.transaction() as jobs:
                _keep_time(jobs)
            sleep(_IDLE_SECONDS)

    def _exchange(self, wait: float) -> None:
        # Until the lease is known to be ours, the reports may be another coordinator's.
        survey = None if self.reachable else self._survey()
        reports = self._broker.listen(wait)
        if not survey and monotonic() - self._surveyed_at >= (_SURVEY_SECONDS if self.workers else 0):
            survey = self._survey()
        with self.transaction() as jobs:
            for report in reports:
                intake.receive(jobs, report)
            if survey:
                self._take_stock(jobs, survey)
            _keep_time(jobs)
            jobs.save()
            tasks = dispatch(jobs, self.slots, self._silence)
            if len(reports) < REPORTS_AT_ONCE:
                self._pause = time_in_hand(jobs, self.slots)
            orders, jobs.orders = jobs.orders, {}
        self._broker.instruct(orders)
        self._broker.send(tasks)
        if self._jobs.wants_recall:
            self._recall()

    def _survey(self) -> Survey:
        shortest, longest = _WORKER_SILENCE_SECONDS
        survey = self._broker.survey(min(longest, max(shortest, self._silence)))
        if survey.holder != self._broker.identity:
            raise ClusterError(f"{self._broker.url}: another coordinator has taken over this queue.")
        self._tasks_may_be_lost |= survey.was_free and bool(self.reachable)
        if not self.reachable:
            log.info("connected to the broker", extra={"broker": self._broker.url})
        self.reachable, self.workers = True, survey.workers
        return survey

    def _take_stock(self, jobs: Jobs, survey: Survey) -> None:
        now = monotonic()
        listened, self._surveyed_at = min(now - self._surveyed_at, _LONGEST_LISTEN_SECONDS), now
        for attempt in jobs.attempts.gone_silent(listened, self._silence):
            intake.set_back(jobs, attempt, "silent", "its worker went silent")
        jobs.attempts.queue_holds(survey.queue_length)
        jobs.wants_recall |= self._tasks_may_be_lost

    def _recall(self) -> None:
        """Takes back all that is queued, and fills the window afresh."""
        length = self._broker.recall()
        with self.transaction() as jobs:
            jobs.attempts.queue_holds(length)
            for attempt in list(jobs.attempts.queued.values()):
                jobs.end_attempt(attempt, again=True)
            if self._tasks_may_be_lost:
                for attempt in [one for one in jobs.attempts.taken.values() if one.seconds is None]:
                    jobs.end_attempt(attempt, again=True, may_be_running=True)
            jobs.wants_recall = self._tasks_may_be_lost = False
            jobs.save()
            tasks = dispatch(jobs, self.slots, self._silence)
        self._broker.send(tasks)


def _keep_time(jobs: Jobs) -> None:
    for batch in jobs.batches.due_by(time() + rounds.WIND_DOWN_SECONDS):
        jobs.cut_off(batch, "time_limit", within=rounds.WIND_DOWN_SECONDS * 0.7)
    jobs.give_up_on_stragglers()
