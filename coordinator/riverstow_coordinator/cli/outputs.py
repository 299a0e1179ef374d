"""`riverstow export` and `riverstow report`."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from riverstow import InputError, Plan, read_plan, verify
from riverstow.export.change_list import change_list
from riverstow.files.atomic import write_atomically
from riverstow.files.file_names import safe_name
from riverstow.plan_warnings import segregation_text
from riverstow_coordinator.cli.option_groups import with_option_groups

app = typer.Typer()

PlanFile = Annotated[Path, typer.Argument(metavar="PLAN", help="A plan file.", show_default=False)]

_VIOLATIONS_SHOWN = 10


class Format(StrEnum):
    BAPLIE = "baplie"
    MOVINS = "movins"
    CSV = "csv"
    CHANGES = "changes"


def _baplie_option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="BAPLIE and MOVINS")


@dataclass(frozen=True)
class BaplieOptions:
    locode: Annotated[
        list[str] | None, _baplie_option("PORT=CODE", "A port's UN/LOCODE, such as Wuhan=CNWHG. Repeatable.")
    ] = None
    departs: Annotated[
        list[str] | None,
        _baplie_option("PORT=TIME", "Local time of departure, such as Wuhan=2027-03-01T06:00. Repeatable."),
    ] = None
    sender: Annotated[str | None, _baplie_option("CODE", "The sender. Default: RIVERSTOW.")] = None
    recipient: Annotated[
        str | None, _baplie_option("CODE", "The recipient. Default: the port of departure.")
    ] = None
    carrier: Annotated[str | None, _baplie_option("CODE", "The ship's operator.")] = None
    voyage_number: Annotated[str | None, _baplie_option("TEXT", "Default: the voyage's name.")] = None
    vessel_name: Annotated[str | None, _baplie_option("TEXT", "Default: the vessel's name.")] = None


@app.command()
@with_option_groups
def export(
    path: PlanFile,
    format: Annotated[Format, typer.Option(case_sensitive=False, help="What to write.", show_default=False)],
    baplie: BaplieOptions,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")] = Path(),
) -> None:
    """Write a BAPLIE or a MOVINS for each port, the slot list in loading order, or what moved."""
    plan = read_plan(path)
    if not plan.has_stowage:
        _tell(f"{path}: there is no stowage to export ({plan.status}). {plan.reason or ''}".rstrip())
        raise typer.Exit(1)
    if plan.rules == "paper":
        raise InputError(
            f"{path}: rules: a plan under the paper rules has no slots to export. "
            "Plan the voyage with --rules loadable."
        )
    _refuse_if_broken(path, plan, "Nothing was exported.")
    if format is Format.CSV:
        from riverstow.export.slot_list import slot_list

        files, notes = {"slots.csv": slot_list(plan)}, list[str]()
    elif format is Format.CHANGES:
        files, notes = {"changes.csv": _change_list(path, plan)}, []
    else:
        files, notes = _edi_files(path, plan, format, baplie)
    for name, content in files.items():
        _write(out / f"{safe_name(_stem(path))}.{name}", content)
    if any(box.is_dangerous for box in plan.containers):
        notes.append(f"The cargo includes dangerous goods. {segregation_text(plan)}")
    for note in notes:
        _tell(f"Note: {note}")


@app.command()
def report(
    path: PlanFile,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The page to write. Default: beside the plan.")
    ] = None,
) -> None:
    """Write the plan as one self-contained HTML page."""
    from riverstow.report import render_report

    plan = read_plan(path)
    if out is None or out.is_dir():
        out = (out or path.parent) / f"{_stem(path)}.html"
    if out.exists() and out.samefile(path):
        raise InputError(f'--out: "{out}" is the plan itself. Name another file.')
    _write(out, render_report(plan).encode(errors="replace"))
    if plan.has_stowage:
        _refuse_if_broken(path, plan, "The page lists the violations, and marks them where it can.")
    else:
        _tell(f"Note: {path} has no stowage ({plan.status}). The page says why.")


def _change_list(path: Path, plan: Plan) -> bytes:
    if plan.changes is None:
        raise InputError(f"{path}: changes: this plan keeps no other. Make it with --keep PLAN.")
    return change_list(plan, plan.changes)


def _edi_files(
    path: Path, plan: Plan, format: Format, options: BaplieOptions
) -> tuple[dict[str, bytes], list[str]]:
    from riverstow.export.baplie import baplies
    from riverstow.export.messages import Particulars
    from riverstow.export.movins import loading_instructions

    given = Particulars(
        prepared=datetime.now(),
        locodes={port: "".join(code.upper().split()) for port, code in _pairs("--locode", options.locode)},
        departs={port: _time(text) for port, text in _pairs("--departs", options.departs)},
        sender=options.sender,
        recipient=options.recipient,
        carrier=options.carrier,
        voyage_number=options.voyage_number,
        vessel_name=options.vessel_name,
    )
    write, suffix = (baplies, "edi") if format is Format.BAPLIE else (loading_instructions, "movins.edi")
    try:
        messages, notes, legs = write(plan, given)
    except InputError as error:
        raise error.within(path) from None
    ports = plan.voyage.ports
    return dict(
        zip((f"{leg + 1:02}-{safe_name(ports[leg])}.{suffix}" for leg in legs), messages, strict=True)
    ), notes


def _pairs(option: str, texts: Sequence[str] | None) -> Iterator[tuple[str, str]]:
    for text in texts or ():
        port, sign, value = text.rpartition("=")
        if not sign:
            raise InputError(f'{option}: "{text}" should be a port, an equals sign and a value.')
        yield port.strip(), value.strip()


def _time(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise InputError(f'--departs: "{text}" should be a time such as 2027-03-01T06:00.') from None


def _refuse_if_broken(path: Path, plan: Plan, outcome: str) -> None:
    if violations := verify(plan):
        for violation in violations[:_VIOLATIONS_SHOWN]:
            _tell(f"{path}: {violation}")
        _tell(f"{path}: the plan fails verification ({len(violations)} in all). {outcome}")
        raise typer.Exit(1)


def _stem(path: Path) -> str:
    return path.stem.removesuffix(".plan")


def _write(path: Path, content: bytes) -> None:
    try:
        write_atomically(path, content)
    except OSError as error:
        raise InputError(
            f'--out: "{path}" cannot be written: {error.strerror}. Name another place.'
        ) from None
    print(path)


def _tell(message: str) -> None:
    print(message, file=sys.stderr)
