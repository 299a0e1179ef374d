"""Cargo on board, summed up for the stages that place only the other boxes.

It shows as weight already in the balance, as units that are held for a destination, and as the base on which
a stack is built.
"""

from collections import defaultdict
from typing import NamedTuple

from riverstow_worker.solver.cells import Cell
from riverstow_worker.solver.lots import Lot


class Place(NamedTuple):
    """A slot. Columns count from forward, a long box being in column 0, and tiers from 0 on the floor."""

    cell: int
    column: int
    tier: int


class Base(NamedTuple):
    """The cargo on board that a stack's new boxes stand on; pairs are its two 20 ft columns."""

    kg: int = 0
    reefers: int = 0
    tiers: tuple[int, int] = (0, 0)
    height_mm: tuple[int, int] = (0, 0)
    has_forty: bool = False

    def raised(self, lot: Lot, column: int) -> "Base":
        fore, aft = column == 0, column == 1 or lot.teu == 2
        return Base(
            self.kg + lot.kg,
            self.reefers + lot.reefer,
            (self.tiers[0] + fore, self.tiers[1] + aft),
            (self.height_mm[0] + fore * lot.height_mm, self.height_mm[1] + aft * lot.height_mm),
            self.has_forty or lot.teu == 2,
        )


class Stint(NamedTuple):
    """A unit serves one destination from port `start` until that destination is reached."""

    unit: int
    start: int
    destination: int


class OnBoard:
    def __init__(self, boxes: list[tuple[Lot, Place]], cells: list[Cell], bays: int, legs: int) -> None:
        self.boxes = sorted(boxes, key=lambda box: box[1].tier)
        self.heel = [[0] * legs for _ in range(bays)]
        self.trim, self.moment = [0] * legs, [0] * legs
        self.bases: dict[tuple[int, int], Base] = {}
        """By cell, and the port that the ship is sailing to."""
        self.base_mm: dict[Lot, int] = {}
        discharges = defaultdict(set)
        for lot, (index, column, _) in self.boxes:
            cell = cells[index]
            discharges[cell.unit].add(lot.destination)
            self.base_mm[lot] = self.base(index, 1).height_mm[column]
            for leg in lot.legs:
                base = self.base(index, leg + 1)
                self.heel[cell.bay][leg] += cell.side * lot.kg
                self.trim[leg] += cell.end * lot.kg
                self.moment[leg] += lot.kg * (2 * base.height_mm[column] + lot.height_mm)
                self.bases[index, leg + 1] = base.raised(lot, column)
        self.free_from = [max(discharges.get(unit, [0])) for unit in range(cells[-1].unit + 1)]
        """By unit: the port at which the last of it leaves."""
        self.stints = [
            Stint(unit, start, destination)
            for unit, ports in sorted(discharges.items())
            for start, destination in zip([0, *sorted(ports)], sorted(ports), strict=False)
        ]
        """Below the shared level, its units serve its destinations, one after another."""

    def refuses(self, unit: int, lot: Lot) -> bool:
        """Whether the unit is held for another destination when the box would come aboard."""
        return lot.origin < self.free_from[unit] and not any(
            one.unit == unit and one.start <= lot.origin and one.destination == lot.destination
            for one in self.stints
        )

    def base(self, cell: int, destination: int) -> Base:
        return self.bases.get((cell, destination), Base())
