"""Submits, lists, cancels, retries and deletes batches for the API and the pages."""

import logging
from datetime import datetime
from sqlite3 import Row
from time import time

from riverstow import InputError, Options, Voyage
from riverstow.problems.key_labels import labelled
from riverstow.problems.notice import Notice
from riverstow.wire.messages import pack, unpack
from riverstow_coordinator.core import rounds
from riverstow_coordinator.core.engine import Engine
from riverstow_coordinator.core.entries import enter, plan_source_of_row
from riverstow_coordinator.core.findings import CUTOFF_REASONS
from riverstow_coordinator.core.inspection import plan_file
from riverstow_coordinator.core.jobs import Jobs
from riverstow_coordinator.core.levels import with_failures_forgiven
from riverstow_coordinator.ledger.batches import batch_status
from riverstow_coordinator.service.submissions import BatchSettings, NewBatch, PackedVoyages, new_batch
from riverstow_coordinator.statuses import BatchStatus, VoyageStatus

_LAST_DEADLINE_SECONDS = 366 * 86_400

log = logging.getLogger(__name__)


class NotFoundError(InputError):
    """There is no such batch, voyage or plan."""


class ConflictError(InputError):
    """The request contradicts an earlier one, or the state of the batch."""


class BatchService:
    def __init__(self, engine: Engine) -> None:
        self.engine, self._pool = engine, engine.pool

    def submit(
        self, request: NewBatch | tuple[BatchSettings, PackedVoyages], key: str | None
    ) -> tuple[BatchStatus, bool]:
        """Adds a batch unless `key` already stands for one. Returns its status, and whether it is new."""
        new, voyages = new_batch(request) if isinstance(request, NewBatch) else request
        deadline = new.deadline.timestamp() if new.deadline else None
        with self.engine.transaction() as jobs:
            row = earlier = jobs.batches.by_key(key)
            if row is None:
                check_deadline(new.deadline)
                if voyages.complete and not voyages.entries:
                    raise InputError(Notice("batch_is_empty", ("voyages",)))
                row = jobs.batches.add(new.name, new.options, new.priority, deadline, key)
                if new.fresh:
                    jobs.batches.make_fresh(row["number"])
            elif (
                new.options not in _repeatable_options(row)
                or new.priority != row["priority"]
                or new.fresh > row["fresh"]
            ):
                raise _used_before(row, Notice("other_options"))
            return _add(jobs, row, 0, voyages), earlier is None

    def add(self, batch_id: str, start: int, voyages: PackedVoyages) -> BatchStatus:
        with self.engine.transaction() as jobs:
            return _add(jobs, _batch(jobs, batch_id), start, voyages)

    def batch(self, batch_id: str) -> BatchStatus:
        with self.engine.reading() as jobs:
            return batch_status(_batch(jobs, batch_id))

    def batches(self, offset: int, limit: int, attention_first: bool) -> tuple[list[BatchStatus], int]:
        with self.engine.reading() as jobs:
            rows, total = jobs.batches.page(offset, limit, attention_first)
        return [batch_status(row) for row in rows], total

    def voyages(
        self, batch_id: str, offset: int, limit: int, attention_first: bool
    ) -> tuple[list[VoyageStatus], int]:
        with self.engine.reading() as jobs:
            row = _batch(jobs, batch_id)
            return jobs.voyages.page(row["number"], offset, limit, attention_first), batch_status(row).voyages

    def gzipped_plan(self, batch_id: str, position: int) -> bytes:
        """Returns the final plan, or the best so far."""
        with self.engine.reading() as jobs:
            row = jobs.voyages.at(_batch(jobs, batch_id)["number"], position)
            if row is None:
                raise NotFoundError(Notice("no_such_position", batch=batch_id, position=position))
            if kept := jobs.voyages.kept_plan(row["id"]):
                return kept
        if row["status"] in ("waiting", "running") and row["level"] is None:
            raise ConflictError(Notice("no_plan_yet", label=row["label"], status=labelled(row["status"])))
        return self._pool.submit(plan_file, *plan_source_of_row(row), position, row["label"]).result().gzipped

    def cancel(self, batch_id: str) -> BatchStatus:
        with self.engine.transaction() as jobs:
            row = _batch(jobs, batch_id)
            if row["ended_at"] is None:
                jobs.cut_off(row["number"], "cancelled")
                log.info("batch cancelled", extra={"batch": batch_id})
        return self.batch(batch_id)

    def retry(self, batch_id: str, *, fresh: bool = False) -> BatchStatus:
        """Reopens the voyages that failed or were cut off. A deadline that has passed no longer applies."""
        with self.engine.transaction() as jobs:
            row = _batch(jobs, batch_id)
            _refuse_a_week(jobs, row)
            has_time = row["deadline"] is not None and row["deadline"] > time() + rounds.WIND_DOWN_SECONDS
            deadline = row["deadline"] if has_time else None
            if row["ended_at"] is None and (row["was_cancelled"] or deadline != row["deadline"]):
                raise ConflictError(Notice("batch_still_stopping", batch=batch_id))
            voyages = jobs.voyages.worth_retrying(row["number"], CUTOFF_REASONS["time_limit"])
            for voyage in voyages:
                levels = voyage["levels"] and with_failures_forgiven(voyage["levels"])
                jobs.voyages.reopen(voyage["id"], levels, rounds.first_rank(row["priority"], deadline))
            if voyages and fresh:
                jobs.batches.make_fresh(row["number"])
            if voyages:
                jobs.batches.resume(row["number"], deadline)
                log.info("batch retried", extra={"batch": batch_id, "voyages": len(voyages)})
            return batch_status(_batch(jobs, batch_id))

    def delete(self, batch_id: str) -> None:
        with self.engine.transaction() as jobs:
            row = _batch(jobs, batch_id)
            if row["ended_at"] is None:
                raise ConflictError(Notice("batch_not_ended", batch=batch_id))
            jobs.batches.delete(row["number"])
        log.info("batch deleted", extra={"batch": batch_id})


def check_deadline(deadline: datetime | None) -> None:
    if deadline is not None and not 0 < deadline.timestamp() - time() < _LAST_DEADLINE_SECONDS:
        raise InputError(Notice("deadline_out_of_range", ("deadline",), deadline=deadline))


def _refuse_a_week(jobs: Jobs, batch: Row) -> None:
    if jobs.weeks.has(batch["number"]):
        raise ConflictError(Notice("batch_of_a_week", batch=batch["id"]))


def _batch(jobs: Jobs, batch_id: str) -> Row:
    row = jobs.batches.by_id(batch_id)
    if row is None:
        raise NotFoundError(Notice("no_such_batch", batch=batch_id[:80]))
    return row


def _add(jobs: Jobs, batch: Row, start: int, voyages: PackedVoyages) -> BatchStatus:
    """Adds voyages from position `start`. Those already there are skipped, so a request can be repeated."""
    _refuse_a_week(jobs, batch)
    known, end = batch_status(batch).voyages, start + len(voyages.entries)
    if batch["was_cancelled"] and end > known:
        raise ConflictError(Notice("batch_was_cancelled", batch=batch["id"]))
    if start > known:
        raise ConflictError(Notice("start_leaves_gap", ("start",), start=start, count=known))
    if (batch["complete"] and end > known) or (voyages.complete and end < known):
        raise ConflictError(Notice("batch_is_complete", batch=batch["id"], count=known))
    for position, entry in enumerate(voyages.entries, start):
        if position >= known:
            enter(jobs, batch, position, entry)
        elif (stored := jobs.voyages.at(batch["number"], position)) and _differs(
            stored["packed"], entry.packed
        ):
            raise _used_before(batch, Notice("other_voyage", position=position))
    if voyages.complete and not batch["complete"]:
        jobs.batches.close(batch["number"])
        jobs.batches.end_if_done(batch["number"])
        log.info("batch submitted", extra={"batch": batch["id"], "voyages": end})
    return batch_status(_batch(jobs, batch["id"]))


def _repeatable_options(batch: Row) -> list[Options]:
    """Returns the batch's options as stored, and with today's defaults where an older release's stand."""
    stored = Options.stored(batch["options"]), Options.model_validate_json(batch["options"])
    return [*stored, *(options.model_copy(update={"untimed": True}) for options in stored)]


def _differs(stored: bytes, packed: bytes) -> bool:
    """Says whether two packed voyages differ, even if an earlier release packed the stored one."""
    return packed != stored and packed != pack(unpack(Voyage, stored))


def _used_before(batch: Row, difference: str) -> ConflictError:
    return ConflictError(Notice("key_used_before", batch=batch["id"], difference=difference))
