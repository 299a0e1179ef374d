"""Seeded voyages: the paper's designs, and the shapes of the river trade."""

from riverstow.errors import InputError
from riverstow.generator.paper import PAPER_DESIGNS, paper_voyage
from riverstow.generator.trades import TRADE_DESIGNS, trade_voyage
from riverstow.voyage import Voyage

__all__ = ["PAPER_DESIGNS", "TRADE_DESIGNS", "generate_voyage"]


def generate_voyage(
    design: str,
    *,
    seed: int = 0,
    fill: float = 0.8,
    weighed: bool = False,
    values: bool = False,
    low_water: bool = False,
    river: bool = False,
) -> Voyage:
    """A voyage of a paper design such as "S2P4R1W2", or of a trade design such as "R4-down".

    `fill` is the share of the ship's TEU that is booked on its fullest leg. `weighed` gives each box its own
    weight, which a trade design always does. The rest are for trade designs: `values` makes a laden box worth
    three empty ones, `low_water` limits the heaviest leg to 4 t a TEU of the ship, and `river` adds a hull, a
    bridge and special boxes. The same arguments always give the same voyage.
    """
    if trade := next((name for name in TRADE_DESIGNS if name.lower() == design.strip().lower()), None):
        return trade_voyage(trade, seed, fill, values=values, low_water=low_water, river=river)
    voyage = paper_voyage(design, seed, fill, weighed)
    for name, wanted in {"values": values, "low_water": low_water, "river": river}.items():
        if wanted:
            raise InputError(f'{name}: this needs a trade design such as R4-down, not "{design}".')
    return voyage
