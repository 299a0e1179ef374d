"""Enters, lists, cancels and deletes weeks for the API."""

import logging
from datetime import datetime
from sqlite3 import Row

from riverstow.problems.key_labels import labelled
from riverstow.problems.notice import Notice
from riverstow_coordinator.core.engine import Engine
from riverstow_coordinator.core.jobs import Jobs
from riverstow_coordinator.ledger.weeks import week_status
from riverstow_coordinator.service.batch_service import ConflictError, NotFoundError, check_deadline
from riverstow_coordinator.statuses import WeekStatus
from riverstow_coordinator.weeks.entering import PackedWeek, enter_week

log = logging.getLogger(__name__)


class WeekService:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def submit(
        self, week: PackedWeek, priority: int, deadline: datetime | None, key: str | None
    ) -> tuple[WeekStatus, bool]:
        """Adds a week unless `key` already stands for one. Returns its status, and whether it is new."""
        with self._engine.transaction() as jobs:
            batch = earlier = jobs.batches.by_key(key)
            if batch is None:
                check_deadline(deadline)
                batch = enter_week(jobs, week, priority, deadline.timestamp() if deadline else None, key)
                log.info("week submitted", extra={"batch": batch["id"], "boxes": week.boxes})
            elif (jobs.weeks.part(batch["number"], "request"), batch["priority"]) != (week.request, priority):
                raise ConflictError(
                    Notice("key_used_before", batch=batch["id"], difference=Notice("other_week"))
                )
            return week_status(_week(jobs, batch["id"])), earlier is None

    def week(self, week_id: str) -> WeekStatus:
        with self._engine.reading() as jobs:
            return week_status(_week(jobs, week_id))

    def weeks(self, offset: int, limit: int) -> tuple[list[WeekStatus], int]:
        with self._engine.reading() as jobs:
            rows, total = jobs.weeks.page(offset, limit)
        return [week_status(row) for row in rows], total

    def gzipped_allocation(self, week_id: str) -> bytes:
        """Returns the final allocation or the best so far, with its plans."""
        with self._engine.reading() as jobs:
            row = _week(jobs, week_id)
            if content := jobs.weeks.part(row["batch"], "allocation"):
                return content
        why = week_status(row).reason
        reason = Notice("then_said", sentence=why) if why else ""
        state = labelled(row["state"])
        raise ConflictError(Notice("no_allocation_yet", week=week_id, state=state, reason=reason))

    def cancel(self, week_id: str) -> WeekStatus:
        with self._engine.transaction() as jobs:
            if not (row := _week(jobs, week_id))["complete"]:
                jobs.cut_off(row["batch"], "cancelled")
                log.info("week cancelled", extra={"batch": week_id})
        return self.week(week_id)

    def delete(self, week_id: str) -> None:
        with self._engine.transaction() as jobs:
            if (row := _week(jobs, week_id))["state"] == "running":
                raise ConflictError(Notice("week_not_ended", week=week_id))
            jobs.batches.delete(row["batch"])
        log.info("week deleted", extra={"batch": week_id})


def _week(jobs: Jobs, week_id: str) -> Row:
    if (row := jobs.weeks.by_id(week_id)) is None:
        raise NotFoundError(Notice("no_such_week", week=week_id))
    return row
