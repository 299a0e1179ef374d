"""The table of weights and moments, with the containers tier by tier as a skipper's own sheet has them."""

from collections import defaultdict

from riverstow.report.calls import Call
from riverstow.stability import Mass, cargo_masses, total
from riverstow.voyage import Voyage


def sheet_lines(voyage: Voyage, call: Call) -> list[Mass]:
    """The last line is the total. Empty without stability data."""
    if (book := voyage.vessel.stability) is None:
        return []
    by_tier = defaultdict(list)
    for lift in call.lifts:
        by_tier[lift.stowed.slot.tier].append(lift.stowed)
    tiers = [
        cargo_masses(voyage, book, by_tier[tier])[call.leg]._replace(name=f"Containers, tier {tier:02}")
        for tier in sorted(by_tier)
    ]
    return [*call.departure.masses[:-1], *tiers, total(call.departure.masses)]
