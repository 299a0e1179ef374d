"""Making a plan of a stowage that was made elsewhere, for the verifier to judge."""

from os import PathLike
from pathlib import Path

from riverstow.checking.bay_plans import read_bay_plans
from riverstow.checking.implied_restows import with_implied_restows
from riverstow.checking.pairing import paired
from riverstow.checking.plan_of import plan_of
from riverstow.checking.slot_table import read_slot_table
from riverstow.loadlists.settings import ListSettings
from riverstow.options import Segregation
from riverstow.plan import Plan
from riverstow.voyage import Voyage

__all__ = ["read_stowage"]


def read_stowage(
    voyage: Voyage,
    path: str | PathLike[str],
    *,
    segregation: Segregation = "imdg",
    leave_ashore: bool = False,
    restows: int | None = None,
    settings: ListSettings | None = None,
) -> Plan:
    """A slot list, or a folder with a BAPLIE for each departure, as a plan that claims no proof.

    The plan may break rules: pass it to `verify`. Its warnings say where the file and the voyage differ.
    With `leave_ashore`, a booked box that the stowage lacks is left ashore. `restows` is the most that are
    allowed: by default those that a slot list states, and none in BAPLIEs unless the cargo on board buries
    a box. Each leg gets the least ballast that meets its rules. Raises InputError for bad input.
    """
    path, settings = Path(path), settings or ListSettings()
    is_edi = path.is_dir() or path.suffix.lower() in (".edi", ".baplie")
    listing = (read_bay_plans if is_edi else read_slot_table)(voyage, path, settings)
    stowage = paired(voyage, listing, leave_ashore=leave_ashore)
    if listing.shows_departures:
        stowage = with_implied_restows(voyage, stowage)
        restows = 0 if restows is None and not voyage.burials else restows
    return plan_of(voyage, stowage, segregation, restows=restows)
