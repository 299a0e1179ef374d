"""Restows as a change of problem: a box that is lifted becomes one box for each of its stays.

Once the lifts are chosen, what is left is a problem without restows, which every other method can work on.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.on_board import Place
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.stowage import ASHORE, Stowage

Itinerary = list[Place | None]
"""A box's slot on each leg of the voyage."""
Lift = tuple[int, int]
"""A box, by its place in `Restowing.boxes`, and a port."""

_NOWHERE = Place(ASHORE, 0, 0)


class Restowing:
    def __init__(self, problem: Problem) -> None:
        self.problem, self._options = problem, problem.options.model_copy(update={"restows": 0})
        self.boxes = [*problem.box_lots, *(lot for lot, _ in problem.on_board.boxes)]
        self._rows = [row for lot in dict.fromkeys(self.boxes) for row in problem.rows[lot]]

    def may_lift(self, box: int, port: int) -> bool:
        lot = self.boxes[box]
        is_aboard = lot.origin - lot.on_board < port < lot.destination
        return is_aboard and not self.problem.voyage.cargo[self._rows[box]].pin

    def lifts_in(self, itineraries: Sequence[Itinerary], more: Collection[Lift] = ()) -> set[Lift]:
        """Those of the boxes that change slots, these `more`, and those of the boxes above any of them."""
        lifts: set[Lift] = set()
        before = [self.problem.pins[lot] if lot.on_board else None for lot in self.boxes]
        for port in range(self.problem.legs):
            aboard = [(box, place) for box, place in enumerate(before) if place]
            disturbed: set[tuple[int, int]] = set()
            for box, (cell, column, _) in sorted(aboard, key=lambda one: one[1].tier):
                own = {(cell, column + half) for half in range(self.boxes[box].teu)}
                if own & disturbed or itineraries[box][port] != before[box] or (box, port) in more:
                    disturbed |= own
                    lifts |= {(box, port)} if port < self.boxes[box].destination else set()
            before = [itinerary[port] for itinerary in itineraries]
        return lifts

    def _stays(self, lifts: Collection[Lift]) -> Iterator[tuple[int, Lot]]:
        """A restowed box must travel. Only its first stay is on board, or in the kept plan."""
        ports = defaultdict(list)
        for box, port in sorted(lifts):
            ports[box].append(port)
        for box, lot in enumerate(self.boxes):
            if box not in ports:
                yield box, lot
                continue
            lot = lot._replace(restowed=box + 1, worth=0)
            for first, last in pairwise([lot.origin, *ports[box], lot.destination]):
                yield box, lot._replace(origin=first, destination=last)
                lot = lot._replace(pin=0, on_board=False, match=-1)

    def _to_place(self, lifts: Collection[Lift]) -> list[tuple[int, Lot]]:
        """In the order of the split problem's `box_lots`."""
        return sorted((one for one in self._stays(lifts) if not one[1].on_board), key=lambda one: one[1])

    def split(self, lifts: Collection[Lift]) -> Problem:
        boxes = ((self._rows[box], lot) for box, lot in self._stays(lifts))
        return Problem(self.problem.voyage, self._options, self.problem.level, boxes)

    def stowage(self, itineraries: Sequence[Itinerary], lifts: Collection[Lift]) -> Stowage:
        """Of the split problem. Each stay is where its box is as it begins."""
        return Stowage.of_places(
            itineraries[box][lot.origin] or _NOWHERE for box, lot in self._to_place(lifts)
        )

    def itineraries(self, stowage: Stowage, lifts: Collection[Lift]) -> list[Itinerary]:
        itineraries: list[Itinerary] = [[None] * self.problem.legs for _ in self.boxes]
        arrived = [
            (one, self.problem.pins[self.boxes[one[0]]]) for one in self._stays(lifts) if one[1].on_board
        ]
        for (box, lot), place in [*arrived, *zip(self._to_place(lifts), stowage.places(), strict=True)]:
            if place and place.cell != ASHORE:
                itineraries[box][lot.origin : lot.destination] = [place] * len(lot.legs)
        return itineraries

    def relaxed(self) -> Problem:
        """For a bound that takes each leg alone. Cargo on board may go anywhere, and keeps its exemptions."""
        boxes = (
            (
                row,
                lot._replace(pin=0, on_board=False, hazards=(), is_45=False, bears_nothing=False)
                if lot.on_board
                else lot,
            )
            for row, lot in zip(self._rows, self.boxes, strict=True)
        )
        return Problem(self.problem.voyage, self._options, self.problem.level, boxes)
