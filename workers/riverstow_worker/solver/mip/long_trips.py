"""The trips that long boxes make, and how the other cargo lies to each."""

from collections import defaultdict
from functools import cache
from math import inf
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
    """The 20 ft boxes that it meets and cannot stand on, by the port where it meets them."""


class Crossing(NamedTuple):
    """Long boxes at a port and for one destination. A stack has those of one list or the other, not both."""

    port: int
    loading: list[Lot]
    """They come aboard at the port, for that destination or a later one."""
    leaving_sooner: list[Lot]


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
            meets = first < destination and origin < last and (problem.is_shared or last == destination)
            if first <= origin and destination <= last:
                trip.beneath.extend(lots if teu == 1 else [])
            elif meets and teu == 1:
                trip.clashing[max(origin, first)] += lots
        found.append(trip)
    return found


def crossings(problem: Problem) -> list[Crossing]:
    """By port, and then from near destinations to far. There are none below the shared level."""
    long = [lot for lot in problem.all_lots if lot.teu == 2 and problem.is_shared]
    found = (
        Crossing(
            port,
            [lot for lot in long if lot.origin == port and lot.destination >= destination],
            [lot for lot in long if lot.origin < port < lot.destination < destination],
        )
        for port, destination in sorted({(lot.origin, lot.destination) for lot in long})
    )
    return [one for one in found if one.leaving_sooner]


def stacks_apart(problem: Problem, trips: list[LongTrip]) -> list[LongTrip]:
    """A trip for each of the first stacks, such that any plan can be renumbered to have those trips there.

    Trips that all cross one another need stacks of their own. If nothing tells the stacks apart, it costs
    nothing to say which, and CBC is spared trying every order. Otherwise the list is empty.
    """
    if not _stacks_are_alike(problem):
        return []
    needs = [-(-trip.boxes // problem.cells[0].tiers) for trip in trips]

    @cache
    def most_apart(candidates: frozenset[int]) -> tuple[int, ...]:
        choices = (
            (*[one] * needs[one], *most_apart(candidates & frozenset(trips[one].crosses)))
            for one in sorted(candidates)
        )
        return max(choices, key=len, default=())

    return [trips[one] for one in most_apart(frozenset(range(len(trips))))]


def _stacks_are_alike(problem: Problem) -> bool:
    """Whether no rule or aim can tell two stacks apart, by their shape, their place or their neighbours."""
    ship, heaviest = problem.ship, max(problem.cargo_kg)
    is_balanced = ship.has_hull or min(ship.most_bay_heel, ship.most_ship_heel) < heaviest
    is_balanced = is_balanced or any(map(problem.trim_can_bind, range(problem.legs)))
    has_places = bool(problem.pins or problem.kept) or any(lot.hazards for lot in problem.lots)
    has_places = has_places or ship.most_free_tiers < inf
    shapes = {stack._replace(bay=0, row=0, halves=(0,) * len(stack.halves)) for stack in problem.stacks}
    return problem.is_shared and len(shapes) == 1 and not is_balanced and not has_places
