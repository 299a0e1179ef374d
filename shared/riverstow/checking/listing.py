"""What a file says of a stowage, before its boxes are known as the voyage's."""

from pathlib import Path
from typing import Any, NamedTuple

from riverstow.cargo import Restow


class Entry(NamedTuple):
    place: str
    """Where the file has it, such as "row 12"."""
    slot: str | None
    """None for a box that is marked as left ashore."""
    told: dict[str, Any]
    """Those fields of a box that the file gives, with ports as the voyage spells them."""
    restows: tuple[Restow, ...] = ()


class Listing(NamedTuple):
    path: Path
    entries: list[Entry]
    warnings: tuple[str, ...] = ()
    keeps_a_plan: bool = False
    """The stowage was made with --keep, so boxes may have stayed where they were whatever their weights."""
    shows_departures: bool = False
    """It is of bay plans, which tell of a restow only by where a box stands afterwards."""
