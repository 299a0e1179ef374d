"""Reading planners' lists and tables from their bytes, and putting a voyage together from them."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from riverstow import InputError, Voyage
from riverstow.book import TableSettings, explain_gauges, explain_ship_table
from riverstow.fields import Name, Record
from riverstow.limits import MAX_WARNING_LENGTH, MAX_WARNINGS
from riverstow.loadlists import ListSettings, LoadList, explain_load_list
from riverstow.loadlists.port_names import port_key
from riverstow.loadlists.reading import open_load_list
from riverstow.loadlists.tabular.headers import ADDED_UP
from riverstow.loadlists.voyage_parts import as_booked, assembled
from riverstow.spelling import clean
from riverstow_coordinator.service.desk.corrections import Corrections

TableKind = Literal["hydrostatics", "permissible_kg", "kg_curves", "draughts", "gauges"]

_ROUTE = "route"
"""What problems call the part of a voyage that is in no list."""


class StoredList(Corrections):
    """A list that was stored with `POST /files`."""

    file: Name
    name: Name = "list"
    grid_bays: bool = Field(False, description="Its slots are a voyage file's, not by the ship's own bays.")


class Assembly(Record):
    """The parts of a voyage."""

    voyage: dict[str, Any] = Field(description="As a voyage file has it, but without cargo.")
    cargo: StoredList | None = None
    on_board: StoredList | None = None
    from_port: Name | None = None

    @model_validator(mode="after")
    def _has_its_cargo_in_lists(self) -> Self:
        if "cargo" in self.voyage:
            raise InputError("voyage.cargo: store the rows with POST /files, and name that file in cargo.")
        return self


def read_list(content: bytes, settings: ListSettings) -> dict[str, Any]:
    """As `explain_load_list`, with the list's `ports` in an order in which its cargo can travel."""
    found = explain_load_list(content, settings)
    for meaning in found["account"]["meanings"]:
        meaning["adds_up"] = meaning["name"] in ADDED_UP
    return found | {"ports": proposed_ports((row["from"], row["to"]) for row in found["cargo"])}


def read_table(content: bytes, kind: TableKind, settings: TableSettings) -> dict[str, Any]:
    return (
        explain_gauges(content, settings) if kind == "gauges" else explain_ship_table(content, kind, settings)
    )


def proposed_ports(trips: Iterable[tuple[str, str]]) -> list[str]:
    """Each port after all that send cargo to it, and otherwise as the list has them, load ports first."""
    pairs = list(dict.fromkeys(trips))
    senders: dict[str, set[str]] = {port: set() for end in zip(*pairs, strict=True) for port in end}
    for origin, destination in pairs:
        senders[destination].add(origin)
    order: dict[str, None] = {}
    while senders:
        # On a round trip every port waits for another, and the one that waits for the fewest goes first.
        port = min(senders, key=lambda port: len(senders[port].difference(order, [port])))
        order[port] = None
        del senders[port]
    return list(order)


def assembled_voyage(parts: Assembly, contents: dict[str, bytes]) -> Voyage:
    """`contents` has each list's bytes by its file id. Raises InputError with the problems of every part."""
    booked, aboard = (_opened(one, contents) if one else None for one in (parts.cargo, parts.on_board))
    lists = [one for one in (booked, aboard) if one]
    problems = [problem for one in lists for problem in one.problems]
    warnings = [warning for one in lists for warning in one.warnings]
    try:
        warn = warnings.append
        rows = as_booked(booked, parts.voyage, warn) if booked else ()
        voyage = assembled(
            parts.voyage, rows, aboard, parts.from_port, _ROUTE, warn, restows=True, refuse_unplaceable=False
        )
    except InputError as error:
        problems += (problem.removeprefix(f"{_ROUTE}: ") for problem in error.problems)
    if problems:
        raise InputError(*problems)
    kept = [clean(one)[:MAX_WARNING_LENGTH] for one in dict.fromkeys((*voyage.warnings, *warnings))]
    if (more := len(kept) - MAX_WARNINGS + 1) > 1:
        kept[-more:] = [f"{more:,} more warnings are not kept here. They stand beside the list's rows."]
    return voyage.model_copy(update={"warnings": tuple(kept)})


def _opened(source: StoredList, contents: dict[str, bytes]) -> LoadList:
    """The path only names the list in remarks: nothing is opened."""
    found = open_load_list(Path(source.name), source.settings, contents[source.file])
    names = {port_key(listed): own for listed, own in source.ports.items()}

    def own(port: str | None) -> str | None:
        return port and names.get(port_key(port), port)

    listed = tuple(
        one.changed(
            origin=own(one.row.origin), destination=own(one.row.destination), loaded_at=own(one.row.loaded_at)
        )._replace(has_own_bays=not source.grid_bays)
        for one in found.listed
    )
    return replace(found, listed=listed, sailed_from=own(found.sailed_from), bound_for=own(found.bound_for))
