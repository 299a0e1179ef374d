"""Reading in the tables that a vessel file names rather than spells out."""

import os.path
from collections.abc import Callable, Iterator
from copy import deepcopy
from pathlib import Path
from typing import Any

from riverstow.book.sense import ShipSize
from riverstow.book.settings import TableFile
from riverstow.book.ship_tables import Kind, read_ship_table
from riverstow.errors import InputError
from riverstow.files.json_file import read_bytes
from riverstow.limits import MAX_METRES, MAX_ROWS, MAX_VOYAGE_BYTES
from riverstow.loadlists.account import Account
from riverstow.validation import validated

_TABLES: dict[str, tuple[Kind, ...]] = {
    "hull": ("hydrostatics",),
    "stability": ("permissible_kg", "kg_curves", "draughts"),
}


def with_tables(vessel: Any, folder: Path, encoding: str | None, warn: Callable[[str], None]) -> Any:
    """A vessel's data, with each table that it names read in. Paths are relative to `folder`."""
    problems: list[str] = []
    for place, owner, kind in _pointers(vessel := _copied(vessel)):
        account = Account()
        try:
            path, settings = _source(owner[kind], folder)
            place = f"{place}: {path}"
            settings = settings.model_copy(update={"encoding": settings.encoding or encoding})
            owner[kind] = read_ship_table(
                read_bytes(path, MAX_VOYAGE_BYTES), kind, settings, _size(vessel), account
            )
        except InputError as error:
            problems += error.within(place).problems
        else:
            for warning in account.warnings:
                warn(f"{path}: {warning}")
    if problems:
        raise InputError(*problems)
    return vessel


def table_files(vessel: Any, folder: Path) -> Iterator[Path]:
    """The files that a vessel's data names."""
    for _, owner, kind in _pointers(vessel):
        name = owner[kind].get("file") if isinstance(owner[kind], dict) else owner[kind]
        if isinstance(name, str):
            yield from (folder / name.strip(), folder / name.strip().rpartition("#")[0])


def _pointers(vessel: Any) -> Iterator[tuple[str, dict[str, Any], Kind]]:
    """The place of each table that is named, the object that holds it, and its key there."""
    owners = [(part, vessel.get(part), kinds) for part, kinds in _TABLES.items() if isinstance(vessel, dict)]
    stability = vessel.get("stability") if isinstance(vessel, dict) else None
    curves = stability.get("kg_curves") if isinstance(stability, dict) else None
    for index, curve in enumerate(curves if isinstance(curves, list) else ()):
        owners.append((f"stability.kg_curves[{index}]", curve, ("permissible_kg",)))
    for place, owner, kinds in owners:
        for kind in kinds:
            if isinstance(owner, dict) and isinstance(owner.get(kind), str | dict):
                yield f"{place}.{kind}", owner, kind


def _copied(vessel: Any) -> Any:
    return deepcopy(vessel) if any(_pointers(vessel)) else vessel


def _source(pointer: str | dict[str, Any], folder: Path) -> tuple[Path, TableFile]:
    """A path such as book.xlsx#KG names a sheet, unless a file has that very name."""
    source = validated(TableFile, pointer if isinstance(pointer, dict) else {"file": pointer})
    name, _, sheet = source.file.strip().rpartition("#")
    if name and sheet and not os.path.lexists(folder / source.file.strip()):
        return folder / name, source.model_copy(update={"sheet": source.sheet or sheet})
    return folder / source.file.strip(), source


def _size(vessel: dict[str, Any]) -> ShipSize:
    """A figure that is wrong is left for the vessel to refuse."""
    length = vessel["hull"].get("length_m") if isinstance(vessel.get("hull"), dict) else None
    rows = vessel.get("rows")
    return ShipSize(
        length if isinstance(length, int | float) and 0 < length <= MAX_METRES else None,
        rows if isinstance(rows, int) and 0 < rows <= MAX_ROWS else None,
    )
