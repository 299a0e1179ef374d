"""Finding and reading the voyages that `plan` and `submit` are given."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from riverstow import InputError, Voyage, read_vessel, read_voyage
from riverstow.documents.folders import voyage_files
from riverstow.spelling import clean, quoted
from riverstow_coordinator.cli.list_options import ListOptions
from riverstow_coordinator.cli.terminal import complain


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(
        name, metavar=metavar, help=text, rich_help_panel="Ship and route", show_default=False
    )


@dataclass(frozen=True)
class SourceOptions(ListOptions):
    """The command-line options that say how to read the files."""

    vessel: Annotated[Path | None, _option("--vessel", "FILE", "The vessel file, to plan a load list.")] = (
        None
    )
    ports: Annotated[
        str | None,
        _option("--ports", "A,B,C", "The ports in order, to plan a load list. Wuhan=CNWHG adds a UN/LOCODE."),
    ] = None
    on_board: Annotated[
        Path | None,
        _option("--on-board", "FILE", "A BAPLIE of the cargo on board, which stays in its slots."),
    ] = None
    from_port: Annotated[
        str | None, _option("--from-port", "PORT", "Replan from this port of the voyage, with --on-board.")
    ] = None
    gauges: Annotated[
        Path | None, _option("--gauges", "FILE", "A table of water levels, for the legs' shoals and bridges.")
    ] = None


@dataclass(frozen=True)
class Source:
    """One file: its voyage, or the error that says why it has none."""

    path: Path
    voyage: Voyage | InputError
    warnings: tuple[str, ...] = ()
    """Each begins with the name of the file that it is about."""


def find_files(paths: Sequence[Path], options: SourceOptions) -> list[Path]:
    """The files named, and the voyages in the folders named. Raises InputError if there are none.

    An option that is wrong for every file is refused here, once.
    """
    _keywords(options, warn=_warn)
    files, passed_over = voyage_files(
        paths,
        with_lists=bool(options.vessel and options.ports),
        in_use=[path for path in (options.vessel, options.on_board, options.gauges) if path],
    )
    if not files:
        raise InputError(f"{', '.join(map(str, paths))}: no voyage files found.", *passed_over)
    complain(*(f"warning: {note}" for note in passed_over))
    return files


def read_sources(
    files: Sequence[Path], options: SourceOptions, *, leave_ashore: bool = False, restows: bool = False
) -> Iterator[Source]:
    """Reads one file at a time, so that a batch of thousands need not fit in memory."""
    keywords = _keywords(options, warn=lambda _: None)  # `find_files` has given the options' warnings.
    keywords |= {"refuse_unplaceable": not leave_ashore, "restows": restows}
    for file in files:
        warnings: list[str] = []
        try:
            voyage = read_voyage(file, **keywords, warn=warnings.append)
        except InputError as error:
            yield Source(file, error)
        else:
            yield Source(file, voyage, tuple(warnings))


def read_source(path: Path, options: SourceOptions, *, leave_ashore: bool, restows: bool) -> Voyage:
    """For a command that takes one voyage. Prints its warnings, and raises InputError for bad input."""
    keywords = _keywords(options, _warn)
    return read_voyage(path, **keywords, warn=_warn, refuse_unplaceable=not leave_ashore, restows=restows)


def _warn(warning: str) -> None:
    complain(f"warning: {warning}")


def _readings(path: Path, encoding: str | None, warn: Callable[[str], None]) -> dict[str, float]:
    from riverstow.book import read_gauges
    from riverstow.book.settings import TableSettings

    return read_gauges(path, TableSettings(encoding=encoding), warn)


def _keywords(options: SourceOptions, warn: Callable[[str], None]) -> dict[str, Any]:
    ports, locodes = _ports(options.ports) if options.ports is not None else (None, None)
    return {
        "vessel": options.vessel and read_vessel(options.vessel, encoding=options.encoding, warn=warn),
        "ports": ports,
        "locodes": locodes,
        "on_board": options.on_board,
        "from_port": options.from_port,
        "settings": options.settings(),
        "gauges": options.gauges and _readings(options.gauges, options.encoding, warn),
    }


def _ports(text: str) -> tuple[list[str], dict[str, str]]:
    ports: list[str] = []
    locodes: dict[str, str] = {}
    for entry in re.split("[,，、;]", text.strip(" ,")):
        name, equals, code = map(clean, entry.partition("="))
        code = code.replace(" ", "").upper()
        if not name or (equals and not re.fullmatch("[A-Z]{2}[A-Z0-9]{3}", code)):
            raise InputError(
                f"--ports: {quoted(entry)} should be a name, or a name and its UN/LOCODE such as Wuhan=CNWHG."
            )
        if name in ports:
            raise InputError(f"--ports: {quoted(name)} is listed twice. Give a second call its own name.")
        ports.append(name)
        locodes |= {name: code} if code else {}
    if len(ports) < 2:
        raise InputError(f"--ports: {quoted(text)} should be at least two ports with commas between them.")
    return ports, locodes
