"""One level of one voyage, as numbers: what the bound, the search and the MIP all work on.

Ports and legs are indices. Cargo on board is no part of the cargo to place: it shows as weight already in
the balance, as units that are pinned to a destination, and as the base on which a stack is built.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from math import floor
from typing import NamedTuple

from riverstow.cargo import STANDARD_HEIGHT_MM, Cargo
from riverstow.fields import kilograms, millimetres
from riverstow.granularity import Unit, storage_units, units_per_bay
from riverstow.options import Options
from riverstow.slots import Slot
from riverstow.voyage import Voyage
from riverstow.wire.results import full_cost, unit_cost

UNLIMITED = 2**60


class Lot(NamedTuple):
    """Boxes that no rule tells apart. Sorted, a destination's lots are in stacking order from the floor."""

    destination: int
    teu: int
    origin: int
    lightness: int
    height_mm: int
    reefer: bool

    @property
    def kg(self) -> int:
        return -self.lightness


class Cell(NamedTuple):
    """What a box is assigned to: a stack under `loadable` rules, a whole pooled unit under `paper`."""

    unit: int
    bay: int
    side: int
    """1 to port, -1 to starboard, 0 for neither."""
    end: int
    """1 aft, -1 fore, 0 for neither."""
    teu: int
    kg: int
    plugs: int
    stack: tuple[int, int]


class Base(NamedTuple):
    """The cargo on board that a stack's new boxes stand on; pairs are its fore and aft 20 ft columns."""

    kg: int = 0
    reefers: int = 0
    tiers: tuple[int, int] = (0, 0)
    height_mm: tuple[int, int] = (0, 0)
    has_forty: bool = False


class Stint(NamedTuple):
    """A unit serves one destination from port `start` until that destination is reached."""

    unit: int
    start: int
    destination: int


class Problem:
    def __init__(self, voyage: Voyage, options: Options, level: int) -> None:
        vessel = voyage.vessel
        self.voyage, self.level = voyage, level
        self.loadable = options.rules == "loadable"
        self.legs, self.bays = voyage.leg_count, vessel.bays
        self.units = storage_units(vessel, level)
        self.unit_costs = [unit_cost(unit, options.objective) for unit in self.units]
        self.full_cost = full_cost(self.units, self.legs, options.objective)
        self.cells = [cell for index, unit in enumerate(self.units) for cell in self._cells(index, unit)]
        self.unit_cells: list[list[int]] = [[] for _ in self.units]
        for index, cell in enumerate(self.cells):
            self.unit_cells[cell.unit].append(index)
        self.heel_limit = kilograms(vessel.max_heel_difference_t)
        self.trim_limits = kilograms(vessel.min_trim_difference_t), kilograms(vessel.max_trim_difference_t)
        self.bridges_mm = [self._bridge_mm(leg) for leg in range(self.legs)]

        self.rows: dict[Lot, list[int]] = defaultdict(list)
        """The cargo row of each box of each lot."""
        self.on_board: list[tuple[int, Slot, Lot]] = []
        for index, row in enumerate(voyage.cargo):
            if row.slot:
                self.on_board.append((index, Slot.parse(row.slot), self._lot(row)))
            elif row.count:
                self.rows[self._lot(row)] += [index] * row.count
        self.lots = {lot: len(self.rows[lot]) for lot in sorted(self.rows)}
        self.lots_for: list[dict[Lot, int]] = [{} for _ in voyage.ports]
        self.cargo_kg = [0] * self.legs
        for lot, count in self.lots.items():
            self.lots_for[lot.destination][lot] = count
            for leg in range(lot.origin, lot.destination):
                self.cargo_kg[leg] += count * lot.kg
        self._take_on_board()

    def _lot(self, row: Cargo) -> Lot:
        ports = self.voyage.port_index
        height = row.height_mm if self.loadable else STANDARD_HEIGHT_MM
        return Lot(ports[row.destination], row.teu, ports[row.origin], -row.kg, height, row.reefer)

    def _cells(self, index: int, unit: Unit) -> Iterable[Cell]:
        bay = unit.bay // 4
        end = -_half(bay, self.bays)
        if not self.loadable:
            side = _half(unit.position, units_per_bay(self.voyage.vessel.rows, self.level))
            yield Cell(index, bay, side, end, unit.teu, unit.limit_kg, 0, (unit.bay, unit.rows[0]))
            return
        for stack in unit.stacks:
            side = 0 if stack.row == 0 else -1 if stack.row % 2 else 1
            yield Cell(index, bay, side, end, 2 * stack.tiers, stack.limit_kg, stack.reefer_plugs, stack[:2])

    def _bridge_mm(self, leg: int) -> int:
        limits = self.voyage.limits_on(leg)
        if limits is None or limits.max_stack_height_m is None:
            return UNLIMITED
        return millimetres(limits.max_stack_height_m)

    def _take_on_board(self) -> None:
        """A unit with cargo on board serves that cargo's destinations, one after another."""
        self.fixed_heel = [[0] * self.legs for _ in range(self.bays)]
        self.fixed_trim = [0] * self.legs
        self.fixed_moment = [0] * self.legs
        self.bases: dict[tuple[int, int], Base] = defaultdict(Base)
        """By cell and destination."""
        cell_of = {cell.stack: index for index, cell in enumerate(self.cells)}
        discharges = defaultdict(set)
        for _, slot, lot in sorted(self.on_board, key=lambda aboard: aboard[1].tier):
            index = cell_of[slot.stack]
            cell = self.cells[index]
            discharges[cell.unit].add(lot.destination)
            columns = [half > cell.stack[0] for half in slot.halves]
            for leg in range(lot.destination):
                base = self.bases[index, leg + 1]
                self.cargo_kg[leg] += lot.kg
                self.fixed_heel[cell.bay][leg] += cell.side * lot.kg
                self.fixed_trim[leg] += cell.end * lot.kg
                self.fixed_moment[leg] += lot.kg * (2 * base.height_mm[columns[0]] + lot.height_mm)
                self.bases[index, leg + 1] = _raised(base, lot, 0 in columns, 1 in columns)
        self.bases = dict(self.bases)
        self.free_from = [max(discharges.get(unit, [0])) for unit in range(len(self.units))]
        self.pinned = [
            Stint(unit, start, destination)
            for unit, ports in sorted(discharges.items())
            for start, destination in zip([0, *sorted(ports)], sorted(ports), strict=False)
        ]

    @cached_property
    def box_lots(self) -> list[Lot]:
        """The lot of each box to place."""
        return [lot for lot, count in self.lots.items() for _ in range(count)]

    def base(self, cell: int, destination: int) -> Base:
        return self.bases.get((cell, destination), Base())

    def ceiling_mm(self, leg: int, destination: int) -> int:
        """The lowest bridge that a box aboard on this leg meets before its destination."""
        return min(self.bridges_mm[leg:destination])

    @cached_property
    def moment_limits(self) -> list[int]:
        """Stability as a limit on each leg's sum of weight × twice the height of its centre above the floor.

        The displacement does not depend on the stowage, so neither does the permissible KG.
        """
        book = self.voyage.vessel.stability
        if book is None:
            return [UNLIMITED] * self.legs
        lightship = kilograms(book.lightship_t)
        limits = []
        for cargo in self.cargo_kg:
            permissible = book.permissible_kg_mm(lightship + cargo)
            given = lightship * millimetres(book.lightship_kg_m) + cargo * millimetres(book.floor_height_m)
            limit = -1 if permissible is None else floor(2 * ((lightship + cargo) * permissible - given))
            limits.append(min(limit, UNLIMITED - 1))
        return limits

    @property
    def has_stability(self) -> bool:
        return self.moment_limits[0] < UNLIMITED

    @property
    def heights_matter(self) -> bool:
        """Whether a stack's fitness depends on more than how many boxes of each length it holds."""
        tall_twenties = any(lot.teu == 1 and lot.height_mm != STANDARD_HEIGHT_MM for lot in self.lots)
        return self.has_stability or min(self.bridges_mm) < UNLIMITED or tall_twenties or bool(self.on_board)

    @cached_property
    def has_one_unit_a_side(self) -> bool:
        """Whether each bay has at most one unit to port and one other to starboard."""
        held = {(cell.bay, cell.side, cell.unit) for cell in self.cells if cell.side}
        return 0 < len(held) == len({one[:2] for one in held}) == len({one[2] for one in held})

    def cost(self, stints: Iterable[Stint]) -> int:
        """The numerator of equation 4."""
        return sum(self.unit_costs[stint.unit] * (stint.destination - stint.start) for stint in stints)


def _half(index: int, count: int) -> int:
    """1 in the first half of `count` things, -1 in the second, 0 for the middle one of an odd number."""
    return (2 * index + 1 < count) - (2 * index + 1 > count)


def _raised(base: Base, lot: Lot, fore: bool, aft: bool) -> Base:
    return Base(
        base.kg + lot.kg,
        base.reefers + lot.reefer,
        (base.tiers[0] + fore, base.tiers[1] + aft),
        (base.height_mm[0] + fore * lot.height_mm, base.height_mm[1] + aft * lot.height_mm),
        base.has_forty or lot.teu == 2,
    )
