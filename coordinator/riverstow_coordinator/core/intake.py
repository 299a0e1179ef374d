"""Acting on what the workers report, and on their silence."""

import logging
from time import time

from riverstow.wire.messages import Order, Report, unpack
from riverstow_coordinator.core import rounds
from riverstow_coordinator.core.attempts import Attempt
from riverstow_coordinator.core.findings import RejectedError
from riverstow_coordinator.core.jobs import Jobs
from riverstow_coordinator.core.observer import Setback

MAX_CRASHES = 3
MAX_SILENCES = 8
"""A lost worker is seldom the fault of the level that it held, so more of these are forgiven."""

log = logging.getLogger(__name__)


def receive(jobs: Jobs, packed: bytes) -> None:
    """Only an attempt in flight is listened to, so a duplicate or late report changes nothing."""
    try:
        report = unpack(Report, packed)
    except ValueError as error:
        jobs.observer.report_dropped("malformed")
        log.warning("a malformed report was dropped", extra={"reason": str(error)[:300]})
        return
    attempt = jobs.attempts.heard_from(report.attempt)
    if attempt is None:
        jobs.observer.report_dropped("late")
        jobs.orders[report.attempt] = None if report.ending else Order(stop=True)
        return
    _note_progress(jobs, attempt, report)
    job, best = attempt.job, attempt.job.findings.best
    try:
        if report.result:
            job.findings.take(attempt.level, report.result)
        elif report.ending == "solved":
            raise RejectedError("the solve ended without a result")
    except RejectedError as error:
        jobs.observer.result_rejected()
        set_back(jobs, attempt, "rejected", f"its result was rejected: {error}")
    else:
        _act_on_ending(jobs, attempt, report)
    if job.findings.best != best:
        jobs.tell_attempts(job)


def _note_progress(jobs: Jobs, attempt: Attempt, report: Report) -> None:
    job = attempt.job
    if attempt.seconds is None:
        jobs.observer.attempt_began(max(0.0, time() - attempt.sent_at - report.seconds))
    if attempt.seconds is None or report.result:
        jobs.changed.add(job)
    level, before = job.findings.levels[attempt.level], attempt.seconds or 0.0
    attempt.seconds = max(before, report.seconds)
    level.amend(seconds=level.result.seconds + attempt.seconds - before, worker=report.worker)
    job.has_begun = True
    if report.ending:
        jobs.observer.attempt_ended(report.seconds)


def _act_on_ending(jobs: Jobs, attempt: Attempt, report: Report) -> None:
    job = attempt.job
    if report.ending is None:
        # Said again at every heartbeat, in case Redis has lost it.
        jobs.orders[attempt.id] = jobs.order_for(job)
    elif report.ending == "solved":
        if not job.has_a_level_ended:
            jobs.attempts.note_lead(report.seconds)
        job.has_a_level_ended = True
        jobs.end_attempt(attempt)
        level = job.findings.levels[attempt.level]
        if not (rounds.wants_any_plan(job) and level.result.cost is not None):
            level.allowed = attempt.time_limit
        if level.allowed >= job.findings.options.time_limit:
            jobs.settle(job, level, job.findings.verdict(level) or level.result.status)
    elif report.ending == "crashed":
        set_back(jobs, attempt, "crashed", report.reason or "the solver crashed")
    elif job.stop_by is not None:
        jobs.end_attempt(attempt)
    elif report.ending == "stopped":
        set_back(jobs, attempt, "preempted", "it gave way to a higher priority")
    else:
        set_back(jobs, attempt, "returned", "its worker is leaving")


def set_back(jobs: Jobs, attempt: Attempt, setback: Setback, reason: str) -> None:
    """Sends the level again, unless it has failed too often. Its plan, if it has one, is kept either way."""
    job = attempt.job
    level = job.findings.levels[attempt.level]
    level.crashes += setback in ("crashed", "rejected")
    level.silences += setback == "silent"
    again = level.crashes < MAX_CRASHES and level.silences < MAX_SILENCES
    jobs.end_attempt(attempt, again=again, may_be_running=setback in ("silent", "rejected"))
    fields = job.log_fields | {"level": attempt.level, "attempt": attempt.id, "reason": reason}
    if again:
        jobs.observer.attempt_retried(setback)
        is_routine = setback in ("returned", "preempted")
        log.log(logging.INFO if is_routine else logging.WARNING, "level will run again", extra=fields)
    elif not job.findings.verdict(level):
        level.amend(reason=f"{reason.rstrip('.')} ({level.crashes + level.silences} attempts).")
        jobs.settle(job, level, "failed")
        log.error("level failed", extra=fields)
