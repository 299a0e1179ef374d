"""Putting a voyage together from its parts, with errors that name each box where its own file has it."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from riverstow.errors import InputError
from riverstow.loadlists.booking import Manifest
from riverstow.loadlists.load_list import Listed, LoadList
from riverstow.loadlists.port_names import Route, port_key
from riverstow.loadlists.remarks import Remarks
from riverstow.pins import pin_problems
from riverstow.spelling import quoted
from riverstow.validation import validated
from riverstow.vessel import Vessel
from riverstow.voyage import Voyage

Warn = Callable[[str], None]

_CARGO_PROBLEM = re.compile(r"cargo\[(\d+)\](\.\w+): (.*)", re.DOTALL)
_UNKNOWN_CODE = re.compile(r'"([A-Z]{2}[A-Z0-9]{3})" is not a port of this voyage')


def assembled(
    typed: dict[str, Any],
    booked: Sequence[Listed],
    aboard: LoadList | None,
    from_port: str | None,
    file: str,
    warn: Warn,
    *,
    restows: bool = False,
    refuse_unplaceable: bool,
) -> Voyage:
    """`typed` is the voyage without its cargo, as `file` has it."""
    is_under_way = aboard is not None or any(one.row.slot for one in booked)
    route, frame = _with_route(typed, is_under_way=is_under_way)
    if astern := [port for port in typed.get("locodes", ()) if is_under_way and route.is_earlier(port)]:
        warn(f"{file}: locodes: {', '.join(map(quoted, astern))}: not on the route, so taken as astern.")
    if vessel := _with_own_numbers(frame.get("vessel")):
        booked = _in_the_grid(booked, vessel)
        aboard = aboard and replace(aboard, listed=_in_the_grid(aboard.listed, vessel))
    manifest = Manifest(route, from_port, aboard)
    if manifest.start:
        frame = _from_call(validated(Voyage, frame | {"cargo": ()}), manifest.start)
    rows = manifest.rows(booked)
    manifest.report(warn)
    try:
        voyage = validated(Voyage, frame | {"cargo": tuple(one.row for one in rows)})
    except InputError as error:
        problems = [*error.problems, *(_refusals(frame, rows) if refuse_unplaceable else ())]
    else:
        problems = pin_problems(voyage, restows=restows) + (voyage.refusals() if refuse_unplaceable else [])
    if problems:
        raise InputError(*_in_their_files(problems, rows, file))
    return voyage


def _with_own_numbers(vessel: object) -> Vessel | None:
    """The vessel, if it numbers its bays or its deck tiers. A faulty one is left for the voyage."""
    if isinstance(vessel, dict) and (vessel.get("first_deck_tier") or vessel.get("bay_numbers")):
        with suppress(InputError):
            return validated(Vessel, vessel)
    return vessel if isinstance(vessel, Vessel) and (vessel.first_deck_tier or vessel.bay_numbers) else None


def _in_the_grid(rows: Sequence[Listed], vessel: Vessel) -> tuple[Listed, ...]:
    """A list has the ship's own bays, whereas the rows of a voyage file have the grid's."""
    renumbered: list[Listed] = []
    problems: list[str] = []
    for one in rows:
        in_grid = vessel.grid_slot if one.has_own_bays else vessel.slot_from_the_floor
        try:
            slot, pin = (code and in_grid(code) for code in (one.row.slot, one.row.pin))
            renumbered.append(one.changed(slot=slot, pin=pin))
        except InputError as error:
            problems += error.within(f"{one.file}: {one.place}").problems
    if problems:
        raise InputError(*problems)
    return tuple(renumbered)


def _refusals(frame: dict[str, Any], rows: Sequence[Listed]) -> list[str]:
    """For a voyage that has other faults too, so that one run names them all."""
    try:
        without_cargo = validated(Voyage, frame | {"cargo": ()})
    except InputError:
        return []
    booked = tuple(one.changed(count=0).row if one.row.slot else one.row for one in rows)
    return without_cargo.model_copy(update={"cargo": booked}).refusals()


def as_booked(found: LoadList, route_of: dict[str, Any], warn: Warn) -> Sequence[Listed]:
    """A load list's rows. They keep their slots only where those can mean "on board at the first port"."""
    slotted = [one for one in found.listed if one.row.slot]
    if not slotted or found.kind == "JSON":
        return found.listed
    route = _route(route_of)
    if (
        found.fixes_slots
        and route
        and not any(min(route.calls(one.row.origin), default=0) for one in slotted)
    ):
        warn(
            f"{found.file}: the boxes with a slot are taken as on board, and stay there. See --column slot=."
        )
        return found.listed
    warn(f"{found.file}: read as a load list, so its slots are not kept. --on-board would keep them.")
    return [one.changed(slot=None, loaded_at=None) for one in found.listed]


def _route(frame: dict[str, Any]) -> Route | None:
    ports, locodes = frame.get("ports"), frame.get("locodes", {})
    if not isinstance(ports, list | tuple) or not isinstance(locodes, dict) or not 2 <= len(ports) <= 1000:
        return None
    return Route(ports, locodes) if all(isinstance(one, str) for one in (*ports, *locodes.values())) else None


def _with_route(frame: dict[str, Any], *, is_under_way: bool) -> tuple[Route, dict[str, Any]]:
    """The frame with every port spelt as in `ports`. A voyage under way may have codes for ports astern."""
    route = _route(frame)
    if route is None:
        validated(Voyage, frame | {"cargo": ()})
        raise InputError("ports: this should be a list of names.")
    locodes: dict[str, str] = {}
    for port, code in frame.get("locodes", {}).items():
        if route.name(port) in locodes:
            raise InputError(f"locodes: {quoted(port)} is given twice. Keep one.")
        if route.calls(port) or not is_under_way:
            locodes[route.name(port)] = port_key(code).upper()
    route = Route(
        route.ports, {port: port_key(code).upper() for port, code in frame.get("locodes", {}).items()}
    )
    frame = frame | {"locodes": locodes}
    if isinstance(legs := frame.get("legs"), list):
        frame["legs"] = [
            leg | {"from": route.name(leg["from"])}
            if isinstance(leg, dict) and isinstance(leg.get("from"), str)
            else leg
            for leg in legs
        ]
    return route, frame


def _from_call(voyage: Voyage, start: int) -> dict[str, Any]:
    ports = voyage.ports[start:]
    return {name: getattr(voyage, name) for name in Voyage.model_fields} | {
        "ports": ports,
        "locodes": {port: code for port, code in voyage.locodes.items() if port in ports},
        "legs": tuple(leg for leg in voyage.legs if leg.origin in ports),
    }


def _in_their_files(problems: Sequence[str], rows: Sequence[Listed], file: str) -> list[str]:
    """The voyage's problems, with each cargo[i] as the row or box that it came from."""
    by_file = {file: Remarks()}
    for problem in problems:
        if not (found := _CARGO_PROBLEM.fullmatch(problem)):
            by_file[file].refuse("", problem)
            continue
        one, message = rows[int(found[1])], found[3]
        if other := re.search(r"is also cargo\[(\d+)\]", message):
            twin = rows[int(other[1])] if int(other[1]) < len(rows) else one
            message = message.replace(
                other[0], f"is also {twin.place if twin.file == one.file else twin.where}"
            )
        if code := _UNKNOWN_CODE.match(message):
            message += f" If it is a UN/LOCODE, say whose: in locodes, or as NAME={code[1]} in --ports."
        if found[2] in (".slot", ".pin") and (one.row.slot or one.row.pin or "")[-2:] >= "80":
            message += " If that is a deck tier, give the vessel its first_deck_tier and hold_tiers."
        place = one.place + found[2] if one.place.startswith("cargo[") else one.place
        by_file.setdefault(one.file, Remarks()).refuse(place, message)
    return [f"{name}: {problem}" for name, remarks in by_file.items() for problem in remarks.problems]
