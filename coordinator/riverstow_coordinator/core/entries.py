"""Entering voyages in a batch, and reading their plans back."""

from sqlite3 import Row

from riverstow import Options, Plan, Voyage
from riverstow_coordinator.core import rounds
from riverstow_coordinator.core.assembly import assemble_plan
from riverstow_coordinator.core.findings import CUTOFF_REASONS, Cutoff
from riverstow_coordinator.core.job import Job
from riverstow_coordinator.core.jobs import Jobs
from riverstow_coordinator.statuses import VoyageStatus


def enter(jobs: Jobs, batch: Row, position: int, label: str, voyage: Voyage, packed: bytes) -> int:
    """The voyage's id. The caller has checked it against the batch's options."""
    unplanned = assemble_plan(voyage, Options.stored(batch["options"]), ())
    status = VoyageStatus.of_plan(position, label, unplanned)
    rank = rounds.first_rank(batch["priority"], batch["deadline"])
    return jobs.voyages.add(batch["number"], status, packed, len(unplanned.levels), rank)


def plan_of_row(row: Row) -> Plan:
    """The plan of a voyage that is unfinished, or that was cut off while it waited."""
    cutoff: Cutoff | None = None
    if row["status"] not in ("waiting", "running"):
        by_cancel = row["was_cancelled"] and not (row["reason"] or "").startswith(
            CUTOFF_REASONS["time_limit"]
        )
        cutoff = "cancelled" if by_cancel or row["status"] == "cancelled" else "time_limit"
    return Job.of_row(row).findings.plan(cutoff)
