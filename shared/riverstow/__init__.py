"""Voyages, plans, their files and the verifier.

The names in `__all__` are public and stay compatible; submodules are internal. To plan a voyage, use
`riverstow_coordinator.plan`.
"""

from riverstow.call_orders import call_orders
from riverstow.cargo import Cargo, Container, DangerousItem, LeftAshore, Restow
from riverstow.changes import keeping
from riverstow.checking import read_stowage
from riverstow.crane import Move, moves_at
from riverstow.departures import Departure, departures
from riverstow.documents.plan_file import read_plan, write_plan
from riverstow.documents.voyage_file import read_vessel, read_voyage, write_voyage
from riverstow.errors import InputError
from riverstow.free_columns import free_standing_columns
from riverstow.generator import generate_voyage
from riverstow.heights import Highest, Sight
from riverstow.hull import Hull, Hydrostatics, LegWeight, Wheelhouse
from riverstow.options import Options
from riverstow.plan import (
    Ashore,
    Ballast,
    Changes,
    LegBallast,
    LevelSummary,
    Moved,
    Occupancy,
    Plan,
    Restows,
    UnitLoad,
)
from riverstow.stability import Afloat, Mass
from riverstow.stability_book import KgCurve, Stability, Tank
from riverstow.verifier import Violation, verify
from riverstow.vessel import StackOverride, Vessel
from riverstow.voyage import Kept, LegLimits, Voyage
from riverstow.water_levels import Bridge, Limit, Shoal

__all__ = [
    "Afloat",
    "Ashore",
    "Ballast",
    "Bridge",
    "Cargo",
    "Changes",
    "Container",
    "DangerousItem",
    "Departure",
    "Highest",
    "Hull",
    "Hydrostatics",
    "InputError",
    "Kept",
    "KgCurve",
    "LeftAshore",
    "LegBallast",
    "LegLimits",
    "LegWeight",
    "LevelSummary",
    "Limit",
    "Mass",
    "Move",
    "Moved",
    "Occupancy",
    "Options",
    "Plan",
    "Restow",
    "Restows",
    "Shoal",
    "Sight",
    "Stability",
    "StackOverride",
    "Tank",
    "UnitLoad",
    "Vessel",
    "Violation",
    "Voyage",
    "Wheelhouse",
    "call_orders",
    "departures",
    "free_standing_columns",
    "generate_voyage",
    "keeping",
    "moves_at",
    "read_plan",
    "read_stowage",
    "read_vessel",
    "read_voyage",
    "verify",
    "write_plan",
    "write_voyage",
]
