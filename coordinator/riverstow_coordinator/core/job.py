"""A voyage that the coordinator has in hand."""

from dataclasses import dataclass, field
from sqlite3 import Row
from typing import Self

from riverstow import Options, Voyage
from riverstow.plan import DECIMALS
from riverstow.wire.messages import unpack
from riverstow_coordinator.core.findings import Cutoff, Findings
from riverstow_coordinator.core.inspection import Case
from riverstow_coordinator.core.levels import Level, unpack_levels
from riverstow_coordinator.core.outline import Outline
from riverstow_coordinator.ledger.voyages import Rank
from riverstow_coordinator.statuses import Notes, VoyageStatus


@dataclass(eq=False)
class Job:
    id: int
    batch: int
    batch_id: str
    position: int
    label: str
    name: str
    boxes: int
    rank: Rank
    case: Case
    findings: Findings
    unsent: list[int] = field(default_factory=list)
    """The levels still to be sent in this round, the most promising first."""
    parked: list[int] = field(default_factory=list)
    """Those that gave way after a first look, and wait for shared stacks to open."""
    in_flight: dict[int, str] = field(default_factory=dict)
    """The attempt at each level."""
    has_begun: bool = False
    has_a_level_ended: bool = False
    cutoff: Cutoff | None = None
    stop_by: float | None = None
    """Once it is stopping: the monotonic time after which its attempts are no longer waited for."""

    @classmethod
    def of_row(cls, row: Row, voyage: Voyage | None = None) -> Self:
        case = Case(row["packed"], Options.stored(row["options"]), voyage)
        outline = unpack(Outline, row["outline"]) if row["outline"] else Outline.of(case.voyage, case.options)
        levels = unpack_levels(row["levels"]) if row["levels"] else list(map(Level.fresh, outline.groups[0]))
        job = cls(
            id=row["id"],
            batch=row["batch"],
            batch_id=row["batch_id"],
            position=row["position"],
            label=row["label"],
            name=row["name"],
            boxes=row["boxes"],
            rank=Rank(row["lateness"], row["round"], row["due"]),
            case=case,
            findings=Findings(outline, case.options, levels, Notes(*(row[name] for name in Notes._fields))),
        )
        job.unsent = [level.result.level for level in levels if not level.settled]
        return job

    @property
    def is_holding_back(self) -> bool:
        """Whether its other levels would gain by waiting for the plan of the one in flight."""
        if not self.in_flight or self.findings.options.all_levels:
            return False
        return not (self.has_a_level_ended and self.findings.winner)

    @property
    def log_fields(self) -> dict[str, object]:
        return {"batch": self.batch_id, "voyage": self.label}

    def progress(self) -> VoyageStatus:
        """A deadline or a cancel ends a voyage that is between rounds on these figures alone."""
        findings = self.findings
        best, bound = findings.best, findings.bound
        return VoyageStatus(
            position=self.position,
            label=self.label,
            name=self.name,
            boxes=self.boxes,
            status="running" if self.has_begun else "waiting",
            level=findings.winner.result.level if findings.winner else None,
            objective=None if best is None else round(float(best), DECIMALS),
            bound=None if bound is None else round(float(bound), DECIMALS),
            seconds=round(sum(level.result.seconds for level in findings.levels.values()), 3),
            failed_levels=sum(level.result.status == "failed" for level in findings.levels.values()),
            **findings.notes._asdict(),
        )
