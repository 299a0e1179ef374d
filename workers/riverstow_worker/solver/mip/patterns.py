"""A start for shared stacks from CBC: the nesting model on whole stacks, read back as a stowage.

It knows nothing of weights, and may leave out a few boxes. The search mends both.
"""

from collections import defaultdict
from collections.abc import Iterator

from riverstow.wire.results import Aim
from riverstow_worker.solver import cbc
from riverstow_worker.solver.bounds.nesting import Group, Nesting, Space
from riverstow_worker.solver.bounds.room import Room
from riverstow_worker.solver.goal import Goal, Terms
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.stowage import ASHORE, Stowage

_LEFT_OUT_COST = 1
"""For a TEU on one leg: as much as a stack of its own."""


class Patterns(Nesting):
    """A tier holds a long box, or a 20 ft box with perhaps a second whose trip lies within the first's."""

    def __init__(self, problem: Problem, goal: Goal) -> None:
        self.goal = goal
        self.tiers: dict[Space, list[tuple[int, tuple[Group, ...]]]] = defaultdict(list)
        self.left_out: Terms = []
        super().__init__(Room(problem, goal), whole=True)

    def width(self, shape: int) -> int:
        return 1

    def fill(self, taken: Space) -> Iterator[tuple[int, float]]:
        columns = self.room.shapes[taken.step.shape].largest.columns
        for group in self.fitting(taken):
            mates = [mate for mate in self.lots if group.teu < columns and _can_pair(group, mate)]
            for boxes in [(group,), *((group, mate) for mate in mates)]:
                self.tiers[taken].append((count := self.model.variable(len(self.problem.cells)), boxes))
                for box in boxes:
                    self.placed[box].append((count, 1))
                if self._bears(taken, boxes):
                    self.offer(taken.step, boxes[-1], count, 1)
                yield count, 1

    def _bears(self, taken: Space, boxes: tuple[Group, ...]) -> bool:
        is_full = sum(box.teu for box in boxes) == self.room.shapes[taken.step.shape].largest.columns
        return is_full and not any(box.bears_nothing for box in boxes)

    def every_box_loaded(self, group: Group, lots: list[Lot]) -> None:
        self.placed[group].append((left_out := self.model.variable(len(self.problem.box_lots)), 1))
        self.left_out.append((left_out, group.teu * (group.destination - group.origin + 2)))
        super().every_box_loaded(group, lots)

    def solve(self, deadline: float, seed: int) -> cbc.Answer[tuple[Stowage, dict[Lot, int]]]:
        """A stowage, and those of its boxes ashore that are meant to stay there."""
        problem, aims = self.problem, self.room.aims
        self.goal.require(self.model, aims, beaten=False)
        if self.goal.aim == Aim.VALUE:
            ashore, *_ = cbc.leading_digits(aims[Aim.VALUE])
            objective = [*ashore, *((one, max(each for _, each in ashore)) for one, _ in self.left_out)]
        else:
            each = _LEFT_OUT_COST * max(problem.unit_costs)
            objective = [*aims[Aim.COST], *((one, each * legs) for one, legs in self.left_out)]
        turns = defaultdict(list, {-1: [count for leg in self.room.in_use for count in leg]})
        for space, tiers in self.tiers.items():
            turns[space.step.tier] += [count for count, _ in tiers]
        return cbc.dive(
            self.model, objective, deadline, [turns[tier] for tier in sorted(turns)], seed
        ).read_by(self._read)

    def _read(self, values: cbc.Values) -> tuple[Stowage, dict[Lot, int]]:
        problem, left = self.problem, self.room.read(values)
        spare = values.round().tolist()
        cells: dict[Group, list[int]] = defaultdict(list)
        spaces = [
            (cell, Space(self.floor_of(index), 0, problem.legs))
            for index, shape in enumerate(self.room.shapes)
            for cell in shape.cells
        ]
        while spaces:
            # Spaces are taken in the model's own order: tier by tier, and port by port.
            spaces.sort(key=lambda one: (one[1].step.tier, one[1].first), reverse=True)
            cell, space = spaces.pop()
            end = next((end for end, count in self.cuts.get(space, ()) if _take(spare, count)), None)
            if end is not None:
                taken = space._replace(last=end)
                boxes = next(boxes for count, boxes in self.tiers[taken] if _take(spare, count))
                for box in boxes:
                    cells[box].append(cell)
                if self._bears(taken, boxes):
                    spaces.append((cell, self.above(space.step, boxes[-1])))
            if (end or space.first + 1) < space.last:
                spaces.append((cell, space._replace(first=end or space.first + 1)))
        places = {}
        for group, lots in self.lots.items():
            # The heaviest get the lowest.
            lowest_last = cells[group][::-1]
            for lot in sorted(lots, key=lambda lot: lot.lightness):
                count = problem.all_lots[lot]
                places[lot] = [
                    lowest_last.pop() for _ in range(min(count - left.get(lot, 0), len(lowest_last)))
                ]
                places[lot] += [ASHORE] * (count - len(places[lot]))
        return Stowage.of_cells(cell for lot in problem.lots for cell in places[lot]), left


def _can_pair(group: Group, mate: Group) -> bool:
    is_within = group.origin <= mate.origin and mate.destination <= group.destination
    return mate.teu == 1 and mate.height_mm == group.height_mm and is_within


def _take(spare: list[float], variable: int) -> bool:
    spare[variable] -= 1
    return spare[variable] >= 0
