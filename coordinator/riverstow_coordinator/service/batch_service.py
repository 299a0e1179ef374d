"""What the API and the pages can ask of the coordinator."""

import logging
from sqlite3 import Row
from time import time

from riverstow import InputError, Options, Voyage
from riverstow.wire.messages import pack, unpack
from riverstow_coordinator.core import rounds
from riverstow_coordinator.core.engine import Engine
from riverstow_coordinator.core.entries import enter, standing_of_row
from riverstow_coordinator.core.findings import CUTOFF_REASONS
from riverstow_coordinator.core.inspection import plan_file
from riverstow_coordinator.core.jobs import Jobs
from riverstow_coordinator.core.levels import with_failures_forgiven
from riverstow_coordinator.ledger.batches import batch_status
from riverstow_coordinator.service.submissions import (
    Consignment,
    MoreVoyages,
    NewBatch,
    more_voyages,
    new_batch,
)
from riverstow_coordinator.statuses import BatchStatus, VoyageStatus

_LAST_DEADLINE_SECONDS = 366 * 86_400

log = logging.getLogger(__name__)


class NotFoundError(InputError):
    """There is no such batch, voyage or plan."""


class ConflictError(InputError):
    """The request contradicts an earlier one, or the state of the batch."""


class BatchService:
    def __init__(self, engine: Engine) -> None:
        self._engine, self._pool = engine, engine.pool

    def submit(self, request: NewBatch | bytes, key: str | None) -> tuple[BatchStatus, bool]:
        """Also says whether the batch is new, rather than one that the key already stands for."""
        new, consignment = self._pool.submit(new_batch, request).result()
        deadline = new.deadline.timestamp() if new.deadline else None
        with self._engine.transaction() as jobs:
            row = earlier = jobs.batches.by_key(key)
            if row is None:
                if deadline is not None and not 0 < deadline - time() < _LAST_DEADLINE_SECONDS:
                    raise InputError(f"deadline: {new.deadline} should be in the future, and within a year.")
                if consignment.complete and not consignment.entries:
                    raise InputError("voyages: a batch needs at least one.")
                row = jobs.batches.add(new.name, new.options, new.priority, deadline, key)
            elif new.options not in _repeatable_options(row) or new.priority != row["priority"]:
                raise _used_before(row, "other options or another priority")
            return _add(jobs, row, 0, consignment), earlier is None

    def add(self, batch_id: str, request: MoreVoyages | bytes) -> BatchStatus:
        start, consignment = self._pool.submit(more_voyages, request, self.batch(batch_id).options).result()
        with self._engine.transaction() as jobs:
            return _add(jobs, _batch(jobs, batch_id), start, consignment)

    def batch(self, batch_id: str) -> BatchStatus:
        with self._engine.reading() as jobs:
            return batch_status(_batch(jobs, batch_id))

    def batches(self, offset: int, limit: int, attention_first: bool) -> tuple[list[BatchStatus], int]:
        with self._engine.reading() as jobs:
            rows, total = jobs.batches.page(offset, limit, attention_first)
        return [batch_status(row) for row in rows], total

    def voyages(
        self, batch_id: str, offset: int, limit: int, attention_first: bool
    ) -> tuple[list[VoyageStatus], int]:
        with self._engine.reading() as jobs:
            row = _batch(jobs, batch_id)
            return jobs.voyages.page(row["number"], offset, limit, attention_first), batch_status(row).voyages

    def gzipped_plan(self, batch_id: str, position: int) -> bytes:
        """The final plan, or the best so far."""
        with self._engine.reading() as jobs:
            row = jobs.voyages.at(_batch(jobs, batch_id)["number"], position)
            if row is None:
                raise NotFoundError(f"batch {batch_id} has no voyage at position {position}.")
            if kept := jobs.voyages.kept_plan(row["id"]):
                return kept
        if row["status"] in ("waiting", "running") and row["level"] is None:
            raise ConflictError(f"{row['label']} is {row['status']}, and has no plan yet.")
        return self._pool.submit(plan_file, *standing_of_row(row), position, row["label"]).result().gzipped

    def cancel(self, batch_id: str) -> BatchStatus:
        with self._engine.transaction() as jobs:
            row = _batch(jobs, batch_id)
            if row["ended_at"] is None:
                jobs.cut_off(row["number"], "cancelled")
                log.info("batch cancelled", extra={"batch": batch_id})
        return self.batch(batch_id)

    def retry(self, batch_id: str) -> BatchStatus:
        """A deadline that has passed no longer applies."""
        with self._engine.transaction() as jobs:
            row = _batch(jobs, batch_id)
            has_time = row["deadline"] is not None and row["deadline"] > time() + rounds.WIND_DOWN_SECONDS
            deadline = row["deadline"] if has_time else None
            if row["ended_at"] is None and (row["was_cancelled"] or deadline != row["deadline"]):
                raise ConflictError(f"batch {batch_id} is still stopping. Try again in a moment.")
            voyages = jobs.voyages.worth_retrying(row["number"], CUTOFF_REASONS["time_limit"])
            for voyage in voyages:
                levels = voyage["levels"] and with_failures_forgiven(voyage["levels"])
                jobs.voyages.reopen(voyage["id"], levels, rounds.first_rank(row["priority"], deadline))
            if voyages:
                jobs.batches.resume(row["number"], deadline)
                log.info("batch retried", extra={"batch": batch_id, "voyages": len(voyages)})
            return batch_status(_batch(jobs, batch_id))

    def delete(self, batch_id: str) -> None:
        with self._engine.transaction() as jobs:
            row = _batch(jobs, batch_id)
            if row["ended_at"] is None:
                raise ConflictError(f"batch {batch_id} has not ended. Cancel it first.")
            jobs.batches.delete(row["number"])
        log.info("batch deleted", extra={"batch": batch_id})


def _batch(jobs: Jobs, batch_id: str) -> Row:
    row = jobs.batches.by_id(batch_id)
    if row is None:
        raise NotFoundError(f'there is no batch "{batch_id[:80]}". List them with: riverstow status')
    return row


def _add(jobs: Jobs, batch: Row, start: int, consignment: Consignment) -> BatchStatus:
    """A voyage that is already in its position is skipped, so any request can be repeated."""
    known, end = batch_status(batch).voyages, start + len(consignment.entries)
    if batch["was_cancelled"] and end > known:
        raise ConflictError(f"batch {batch['id']} was cancelled, and takes no more voyages.")
    if start > known:
        raise ConflictError(f"start: {start} would leave a gap after the batch's {known} voyages.")
    if (batch["complete"] and end > known) or (consignment.complete and end < known):
        raise ConflictError(
            f"batch {batch['id']} was submitted with {known} voyages, or is past its deadline."
        )
    for position, entry in enumerate(consignment.entries, start):
        if position >= known:
            enter(jobs, batch, position, entry)
        elif (held := jobs.voyages.at(batch["number"], position)) and _differs(held["packed"], entry.packed):
            raise _used_before(batch, f"another voyage at position {position}")
    if consignment.complete and not batch["complete"]:
        jobs.batches.close(batch["number"])
        jobs.batches.end_if_done(batch["number"])
        log.info("batch submitted", extra={"batch": batch["id"], "voyages": end})
    return batch_status(_batch(jobs, batch["id"]))


def _repeatable_options(batch: Row) -> tuple[Options, Options]:
    """A batch of an earlier release names fewer options. Its command, run again, gives their defaults."""
    return Options.stored(batch["options"]), Options.model_validate_json(batch["options"])


def _differs(held: bytes, packed: bytes) -> bool:
    """An earlier release may have packed the same voyage otherwise."""
    return packed != held and packed != pack(unpack(Voyage, held))


def _used_before(batch: Row, difference: str) -> ConflictError:
    return ConflictError(f"batch {batch['id']} was submitted with {difference}. Use a new idempotency key.")
