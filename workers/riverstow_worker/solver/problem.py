"""One level of one voyage, as numbers: what the bounds, the searches and the MIP all work on.

Ports and legs are indices. Figures that depend on the cargo are for all of it: a plan that leaves some
ashore is bound by none of them.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cached_property
from math import ceil, floor, gcd
from typing import NamedTuple

from riverstow.cargo import STANDARD_HEIGHT_MM
from riverstow.changes import matches
from riverstow.granularity import shared_level, storage_units
from riverstow.hazards import SPACE_APART, table_entry
from riverstow.options import Options
from riverstow.slots import Slot
from riverstow.voyage import Voyage
from riverstow.wire.results import full_cost, unit_cost
from riverstow_worker.solver.cells import Position, pooled_cells, positions, stack_cells
from riverstow_worker.solver.lots import Lot, lots_of
from riverstow_worker.solver.on_board import OnBoard, Place
from riverstow_worker.solver.ship_limits import UNLIMITED, ShipLimits


class KeptSlots(NamedTuple):
    """Where some like boxes stood in the kept plan."""

    places: list[Place]
    """Those that this ship still has."""
    boxes: int
    """How many are both kept and booked. Each of these that is in none of the places is displaced."""
    booked: int


class Problem:
    def __init__(self, voyage: Voyage, options: Options, level: int) -> None:
        vessel = voyage.vessel
        self.voyage, self.level = voyage, level
        self.loadable = options.rules == "loadable"
        self.is_shared = level == shared_level(vessel.rows)
        self.segregates = options.segregation == "imdg"
        self.legs, self.bays = voyage.leg_count, vessel.bays
        self.ship = ShipLimits(voyage)

        self.units = storage_units(vessel, level)
        self.unit_costs = [unit_cost(unit, options.objective) for unit in self.units]
        self.full_cost = full_cost(self.units, self.legs, options.objective)
        self.stacks = [stack for unit in self.units for stack in unit.stacks]
        """Under `loadable` rules, one for each cell."""
        self.cells = list(
            stack_cells(vessel, self.units) if self.loadable else pooled_cells(vessel, self.units, level)
        )
        self.unit_cells: list[list[int]] = [[] for _ in self.units]
        for index, cell in enumerate(self.cells):
            self.unit_cells[cell.unit].append(index)
        self._take_cargo(options.may_leave_cargo(voyage, level))

    def _take_cargo(self, may_leave: bool) -> None:
        voyage = self.voyage
        paired = [one for one in matches(voyage) if one.rows and one.kept] if voyage.keep else []
        self.kept = [
            KeptSlots(
                [
                    place
                    for box in one.kept
                    if (place := self.place_of(box.slot, voyage.cargo[one.rows[0]].teu))
                ],
                min(len(one.rows), len(one.kept)),
                len(one.rows),
            )
            for one in paired
        ]
        self.rows: dict[Lot, list[int]] = defaultdict(list)
        """The cargo row of each box of each lot."""
        for index, lot in lots_of(voyage, paired, loadable=self.loadable, may_leave=may_leave).items():
            self.rows[lot] += [index] * voyage.cargo[index].count
        self.all_lots = {lot: len(self.rows[lot]) for lot in sorted(self.rows)}
        self.lots = {lot: count for lot, count in self.all_lots.items() if not lot.on_board}
        """The boxes to place."""
        self.may_leave = any(lot.worth for lot in self.lots)
        self.worth_step = gcd(*(lot.worth for lot in self.lots)) or 1
        self.lots_for: list[dict[Lot, int]] = [{} for _ in voyage.ports]
        for lot, count in self.lots.items():
            self.lots_for[lot.destination][lot] = count
        self.cargo_kg = [0] * self.legs
        for lot, count in self.all_lots.items():
            for leg in lot.legs:
                self.cargo_kg[leg] += count * lot.kg
        self.pins = {lot: self.place_of(lot.pin, lot.teu) for lot in self.all_lots if lot.pin}
        arrived = [(lot, place) for lot, place in self.pins.items() if lot.on_board and place]
        self.on_board = OnBoard(arrived, self.cells, self.bays, self.legs)
        self.bridges_mm = [self.ship.clearance_mm(leg, kg) for leg, kg in enumerate(self.cargo_kg)]
        """These hold for less cargo too, since a lighter ship floats higher."""

    def place_of(self, code: str | int, teu: int) -> Place | None:
        """None if the ship has no such slot for a box of this size."""
        slot = Slot.parse(code)
        if (cell := self._cell_of.get(slot.stack)) is None or len(slot.halves) != teu:
            return None
        stack = self.stacks[cell]
        if not set(slot.halves) <= set(stack.halves) or slot.tier not in range(2, 2 * stack.tiers + 1, 2):
            return None
        return Place(cell, stack.halves.index(slot.halves[0]), slot.tier // 2 - 1)

    @cached_property
    def _cell_of(self) -> dict[tuple[int, int], int]:
        return {(stack.bay, stack.row): index for index, stack in enumerate(self.stacks)}

    @cached_property
    def positions(self) -> list[Position]:
        return list(positions(self.voyage.vessel, self.stacks))

    @cached_property
    def box_lots(self) -> list[Lot]:
        """The lot of each box to place."""
        return [lot for lot, count in self.lots.items() for _ in range(count)]

    def clearance_mm(self, leg: int, destination: int) -> int:
        """The lowest bridge that a box aboard on this leg meets before its destination."""
        return min(self.bridges_mm[leg:destination])

    def trim_can_bind(self, leg: int) -> bool:
        passage = self.ship.passages[leg]
        return min(-passage.least_trim_kg, passage.most_trim_kg) < self.cargo_kg[leg]

    def distance(self, one: Lot, other: Lot) -> int:
        """The entry of the segregation table for two different boxes; 0 if they need no distance."""
        meet = one.origin < other.destination and other.origin < one.destination
        if not self.segregates or not meet or (one.on_board and other.on_board):
            return 0
        entry = table_entry(frozenset(one.hazards), frozenset(other.hazards))
        if (one.hazards and other.reefer) or (other.hazards and one.reefer):
            entry = max(entry, SPACE_APART)
        return entry if entry >= SPACE_APART else 0

    @cached_property
    def moment_limits(self) -> list[int]:
        """KG and GM as a limit on each leg's sum of weight × (base + top), both above the floor."""
        return [self._moment_limit(leg) if self.has_stability else UNLIMITED for leg in range(self.legs)]

    def _moment_limit(self, leg: int) -> int:
        figures = self.ship.figures(leg, self.cargo_kg[leg])
        if figures is None:
            return -1
        given = self.moment_offset(leg)
        by_kg = floor(2 * (figures.displacement * figures.permissible_kg - given))
        by_gm = ceil(2 * (figures.displacement * figures.km - given)) - 1
        return min(by_kg, by_gm, UNLIMITED - 1)

    def moment_offset(self, leg: int) -> Fraction:
        """The ship's vertical moment about the keel, less half that sum: no stowage changes it."""
        limits = self.ship
        heights = sum(
            lot.kg * lot.height_mm * count for lot, count in self.all_lots.items() if leg in lot.legs
        )
        fixed = int(limits.passages[leg].fixed_height) + self.cargo_kg[leg] * limits.floor_mm
        return fixed + heights * (2 * limits.box_centre - 1) / 2

    @property
    def has_stability(self) -> bool:
        return self.ship.has_book

    @property
    def heights_matter(self) -> bool:
        """Whether a stack's fitness depends on more than how many boxes of each length it holds."""
        tall_twenties = any(lot.teu == 1 and lot.height_mm != STANDARD_HEIGHT_MM for lot in self.lots)
        is_low = min(self.bridges_mm) < UNLIMITED
        return self.has_stability or is_low or tall_twenties or bool(self.on_board.boxes)

    @cached_property
    def has_one_unit_a_side(self) -> bool:
        """Whether each bay has a heel limit, and at most one unit to port and one other to starboard."""
        held = {(cell.bay, cell.side, cell.unit) for cell in self.cells if cell.side}
        is_paired = 0 < len(held) == len({one[:2] for one in held}) == len({one[2] for one in held})
        return is_paired and self.ship.most_bay_heel < UNLIMITED
