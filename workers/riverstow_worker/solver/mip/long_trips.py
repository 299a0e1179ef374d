"""The trips that long boxes make, and how the other cargo lies to each."""

from collections import defaultdict
from typing import NamedTuple

from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.problem import Problem


class LongTrip(NamedTuple):
    lots: list[Lot]
    boxes: int
    crosses: list[int]
    """The later long trips of the list that begin during this one and end after it."""
    beneath: list[Lot]
    """The 20 ft boxes that it could stand on."""
    clashing: dict[int, list[Lot]]
    """The other 20 ft boxes that it meets, by the port where it does."""


def long_trips(problem: Problem) -> list[LongTrip]:
    """Below the shared level, equation 6 already keeps other destinations away."""
    trips: dict[tuple[int, int, int], list[Lot]] = defaultdict(list)
    for lot in problem.all_lots:
        trips[lot.teu, lot.origin, lot.destination].append(lot)
    long, found = sorted(key for key in trips if key[0] == 2), []
    for key in long:
        _, origin, destination = key
        crosses = [n for n, (_, first, last) in enumerate(long) if origin < first < destination < last]
        boxes = sum(map(problem.all_lots.__getitem__, trips[key]))
        trip = LongTrip(trips[key], boxes, crosses if problem.is_shared else [], [], defaultdict(list))
        for (teu, first, last), lots in trips.items():
            if teu == 1 and first <= origin and destination <= last:
                trip.beneath.extend(lots)
            elif (
                teu == 1
                and first < destination
                and origin < last
                and (problem.is_shared or last == destination)
            ):
                trip.clashing[max(origin, first)] += lots
        found.append(trip)
    return found
