"""Choosing which unit serves which destination when: from counts, and by adding or dropping single legs."""

from collections import Counter
from collections.abc import Iterator
from heapq import heappop, heappush
from random import Random

import numpy as np

from riverstow_worker.solver.demand.covers import Counts, Demand
from riverstow_worker.solver.on_board import Stint
from riverstow_worker.solver.search.compiling import Table
from riverstow_worker.solver.stowage import PerBox


class Allocation:
    """Stints, and the boxes' cells so far. Changes keep as much of the stowage as they can."""

    def __init__(
        self, demand: Demand, boxes: Table, stints: list[Stint], cells: PerBox, random: Random
    ) -> None:
        self.demand, self.problem, self.boxes, self.random = demand, demand.problem, boxes, random
        self.cells = cells.copy()
        self.free_stints = [
            stint for stint in stints if stint.start >= self.problem.on_board.free_from[stint.unit]
        ]
        self.counts: Counter[tuple[int, int, int]] = Counter()
        self.in_use: Counter[tuple[int, int]] = Counter()
        for unit, start, destination in self.free_stints:
            for leg in range(start, destination):
                self._count(unit, destination, leg, 1)

    @classmethod
    def from_counts(cls, demand: Demand, boxes: Table, counts: Counts, random: Random) -> "Allocation":
        stints = list(demand.stints(counts, random))
        return cls(demand, boxes, stints, np.full(len(boxes), -1, np.int64), random)

    @property
    def stints(self) -> list[Stint]:
        return self.problem.on_board.stints + self.free_stints

    @property
    def cost(self) -> int:
        return sum(self.problem.unit_costs[unit] * (end - start) for unit, start, end in self.stints)

    def _count(self, unit: int, destination: int, leg: int, change: int) -> None:
        kind = self.demand.kind_of[unit]
        self.counts[kind, destination, leg] += change
        self.in_use[kind, leg] += change

    def fullness(self, destination: int, leg: int, without: int | None = None) -> float:
        """Need over room in the tightest measure, perhaps without one unit of a kind. Above 1 is too full."""
        kinds = range(len(self.demand.kinds))
        counts = [self.counts[kind, destination, leg] - (kind == without) for kind in kinds]
        if (covers := self.demand.covers.get((destination, leg))) is None:
            return 0.0
        *by_measure, by_cells = (
            need / (sum([value * count for value, count in zip(worth, counts, strict=True)]) + 1e-9)
            for worth, need in covers.every
        )
        # Any tight allocation has just the cells that it needs, so that share ranks nothing.
        return max(by_cells, *by_measure) if by_cells > 1 else max(by_measure)

    def is_short(self) -> bool:
        return any(self.fullness(*key) > 1 for key in self.demand.covers)

    def widen(self, strain: Table, most_cost: int, units: int = 1) -> Iterator[None]:
        """Adds up to this many units where cargo is tightest or under most strain. Yields for each."""

        def ranked(key: tuple[int, int]) -> tuple[float, tuple[int, int]]:
            return -min(self.fullness(*key), 2) - strain[key] - 0.05 * self.random.random(), key

        queue, spare = sorted(map(ranked, self.demand.loadings)), most_cost - self.cost
        while queue and units:
            rank, key = heappop(queue)
            if (now := ranked(key))[0] > rank + 0.05:
                heappush(queue, now)
            elif cost := self._add_unit(*key, spare):
                spare, units = spare - cost, units - 1
                heappush(queue, ranked(key))
                yield

    def _add_unit(self, destination: int, leg: int, most_cost: int) -> int:
        """Returns what the unit costs, or 0 if none is to be had for so little."""
        kinds = self.random.sample(range(len(self.demand.kinds)), len(self.demand.kinds))
        for kind in sorted(kinds, key=lambda kind: -self._relief(kind, destination, leg)):
            legs = self._legs_to_add(kind, destination, leg)
            if 0 < (cost := len(legs) * self.demand.kinds[kind].cost) <= most_cost:
                for added in reversed(legs):
                    self._start_earlier(kind, destination, added)
                return cost
        return 0

    def _relief(self, kind: int, destination: int, leg: int) -> float:
        self.counts[kind, destination, leg] += 1
        fullness = self.fullness(destination, leg)
        self.counts[kind, destination, leg] -= 1
        return -max(fullness, 0.9)

    def _legs_to_add(self, kind: int, destination: int, leg: int) -> range:
        """One more unit on a leg stays until the destination, unless more were to join later anyway."""
        end, count = leg + 1, self.counts[kind, destination, leg]
        while end < destination and self.counts[kind, destination, end] == count:
            end += 1
        units = self.demand.kinds[kind]
        is_free = leg >= units.free_from and all(
            self.in_use[kind, on] < len(units.units) for on in range(leg, end)
        )
        return range(leg, end if is_free else leg)

    def _start_earlier(self, kind: int, destination: int, leg: int) -> None:
        """A unit that is idle on `leg` takes over, from there on, a stint that began one port later."""
        busy = {unit for unit, start, end in self.free_stints if start <= leg < end}
        idle = [unit for unit in self.demand.kinds[kind].units if unit not in busy]
        if leg + 1 == destination:
            unit = self.random.choice(idle)
        else:
            later = [
                unit
                for unit, start, end in self.free_stints
                if start == leg + 1 and end == destination and self.demand.kind_of[unit] == kind
            ]
            old = min(later, key=lambda unit: (unit in busy, self.random.random()))
            unit = min(idle, key=lambda unit: self._upheaval(unit, old))
            if unit != old:
                self._trade_futures(unit, old, leg + 1)
            self.free_stints.remove(Stint(unit, leg + 1, destination))
        self.free_stints.append(Stint(unit, leg, destination))
        self._count(unit, destination, leg, 1)

    def _upheaval(self, unit: int, other_unit: int) -> float:
        """How much heel and trim would notice if two units traded their cargo."""
        one, other = (self.problem.cells[self.problem.unit_cells[index][0]] for index in (unit, other_unit))
        apart = (
            (unit != other_unit) + ((one.bay, one.side) != (other.bay, other.side)) + (one.end != other.end)
        )
        return apart + self.random.random()

    def _trade_futures(self, one: int, other: int, port: int) -> None:
        traded = {one: other, other: one}
        self.free_stints = [
            stint._replace(unit=traded[stint.unit]) if stint.unit in traded and stint.start >= port else stint
            for stint in self.free_stints
        ]
        own, others = self.problem.unit_cells[one], self.problem.unit_cells[other]
        new_cell = np.array([*range(len(self.problem.cells)), -1])
        new_cell[own + others] = others + own
        later = self.boxes["origin"] >= port
        self.cells[later] = new_cell[self.cells[later]]

    def narrow(self, strain: Table) -> tuple[int, int] | None:
        """A stint starts at its next loading, where the rest have most room and it has least cargo.

        Returns its destination and the leg on which it began.
        """
        problem, boxes = self.problem, self.boxes
        teu = np.zeros((len(problem.cells) + 1, problem.legs), np.int64)
        np.add.at(teu, (self.cells, boxes["origin"]), boxes["teu"])
        ease: dict[tuple[int, int, int], float] = {}
        choices = []
        for stint in self.free_stints:
            key = kind, destination, leg = self.demand.kind_of[stint.unit], stint.destination, stint.start
            if key not in ease:
                fullness = self.fullness(destination, leg, without=kind)
                noise = 0.15 * self.random.random()
                ease[key] = np.inf if fullness > 1 else fullness + strain[destination, leg] + noise
            if ease[key] < np.inf:
                loaded = sum(teu[cell, leg] for cell in problem.unit_cells[stint.unit])
                choices.append((ease[key], (loaded + 1) * (1 + self.random.random()), stint))
        if not choices:
            return None
        stint = min(choices)[-1]
        self.free_stints.remove(stint)
        for leg in range(stint.start, stint.destination):
            if leg > stint.start and (stint.destination, leg) in self.demand.loadings:
                self.free_stints.append(stint._replace(start=leg))
                break
            self._count(stint.unit, stint.destination, leg, -1)
        return stint.destination, stint.start
