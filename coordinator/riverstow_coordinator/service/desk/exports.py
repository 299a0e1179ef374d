"""The files that are sent to the terminals and the ship."""

import io
import zipfile
from base64 import b64encode
from datetime import datetime
from typing import Literal, Self

from pydantic import Field, NaiveDatetime, model_validator

from riverstow import InputError, Plan, verify
from riverstow.export.baplie import baplies
from riverstow.export.change_list import change_list
from riverstow.export.messages import Particulars
from riverstow.export.movins import loading_instructions
from riverstow.export.slot_list import slot_list
from riverstow.fields import Name, Record
from riverstow.files.file_names import safe_name
from riverstow.files.json_layout import laid_out
from riverstow.plan_warnings import dangerous_goods_text, left_ashore_text
from riverstow.report import render_report
from riverstow_coordinator.service.desk.stowage import Stowage
from riverstow_coordinator.statuses import Answer


class GivenParticulars(Record):
    """What BAPLIE and MOVINS say that a plan does not know, as the options of `riverstow export`."""

    locodes: dict[Name, Name] = Field(default_factory=dict)
    departs: dict[Name, NaiveDatetime] = Field(default_factory=dict)
    sender: Name | None = None
    recipient: Name | None = None
    carrier: Name | None = None
    voyage_number: Name | None = None
    vessel_name: Name | None = None


class Export(Record):
    """A plan, or else an edited stowage, to be written in one format."""

    format: Literal["baplie", "movins", "csv", "changes", "report", "plan"]
    plan: Plan | None = None
    stowage: Stowage | None = None
    particulars: GivenParticulars = GivenParticulars()

    @model_validator(mode="after")
    def _has_one_plan(self) -> Self:
        if (self.plan is None) == (self.stowage is None):
            raise InputError("plan: give either this or stowage.")
        return self


class File(Answer):
    name: str
    base64: str

    @classmethod
    def of(cls, name: str, content: bytes) -> Self:
        return cls(name=name, base64=b64encode(content).decode())


class Exported(Answer):
    files: list[File]
    archive: File | None
    """All of them in a ZIP file, if there are several."""
    notes: list[str]


def exported(export: Export) -> Exported:
    """Raises InputError with every violation if the plan is not valid."""
    plan = export.stowage.plan() if export.stowage else export.plan
    assert plan is not None
    if violations := verify(plan):
        raise InputError("the plan fails verification, so nothing was exported.", *map(str, violations))
    if plan.rules == "paper":
        raise InputError("a plan under the paper rules has no slots to export. Plan it with loadable rules.")
    stem = safe_name(plan.voyage.name)
    by_ending, notes = _written(plan, export)
    files = {f"{stem}.{ending}": content for ending, content in by_ending.items()}
    return Exported(
        files=[File.of(name, content) for name, content in files.items()],
        archive=File.of(f"{stem}.{export.format}.zip", _zipped(files)) if len(files) > 1 else None,
        notes=[*notes, *filter(None, [left_ashore_text(plan), dangerous_goods_text(plan)])],
    )


def _written(plan: Plan, export: Export) -> tuple[dict[str, bytes], list[str]]:
    """The files by the endings of their names, and what their sender should know."""
    match export.format:
        case "csv":
            return {"slots.csv": slot_list(plan)}, []
        case "report":
            return {"html": render_report(plan).encode(errors="replace")}, []
        case "plan":
            return {"plan.json": laid_out(plan)}, []
        case "changes":
            if plan.changes is None:
                raise InputError("changes: this plan keeps no other, so nothing has changed.")
            return {"changes.csv": change_list(plan, plan.changes)}, []
    write, suffix = (baplies, "edi") if export.format == "baplie" else (loading_instructions, "movins.edi")
    messages, notes, legs = write(plan, Particulars(prepared=datetime.now(), **dict(export.particulars)))
    endings = (f"{leg + 1:02}-{safe_name(plan.voyage.ports[leg])}.{suffix}" for leg in legs)
    return dict(zip(endings, messages, strict=True)), notes


def _zipped(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in files.items():
            archive.writestr(name, file)
    return content.getvalue()
