"""The units that a kept plan goes on occupying."""

from collections import defaultdict

from riverstow_worker.solver.on_board import Stint
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.stowage import cost_of


def cost_of_kept_slots(problem: Problem) -> int:
    """With no box displaced or restowed, a slot stays taken unless a box like its own was cancelled."""
    trips = defaultdict(set)
    for lot in problem.all_lots:
        trips[lot.match].add(lot.legs)
    return cost_of(
        problem,
        (
            Stint(problem.cells[place.cell].unit, legs.start, legs.stop)
            for match, kept in enumerate(problem.kept)
            if len(kept.places) <= kept.booked and len(trips[match]) == 1
            for legs in trips[match]
            for place in kept.places
        ),
    )
