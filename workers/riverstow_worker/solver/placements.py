"""A stowage as it travels between worker and coordinator: cargo rows in slots, and their restows."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from riverstow.wire.results import Lift, Placement
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.on_board import Place
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.stowage import ASHORE, Stowage


class _Stowed(NamedTuple):
    place: Place
    row: int
    lot: Lot


def placements(problem: Problem, stowage: Stowage) -> tuple[tuple[Placement, ...], tuple[Lift, ...]]:
    rows = [row for lot in problem.lots for row in problem.rows[lot]]
    if not problem.loadable:
        counts = Counter(zip(rows, stowage.cells.tolist(), strict=True))
        return tuple((row, unit, count) for (row, unit), count in counts.items()), ()
    boxes = [_Stowed(place, problem.rows[lot][0], lot) for lot, place in problem.arrivals]
    boxes += _heavier_lower(problem, map(_Stowed, stowage.places(), rows, problem.box_lots))
    placed: list[Placement] = []
    lifts: list[Lift] = []
    first_stays: dict[int, int] = {}
    for (cell, column, tier), row, lot in sorted(
        boxes, key=lambda box: (box.lot.origin, not box.lot.on_board)
    ):
        stack = problem.stacks[cell]
        bay = stack.bay if lot.teu == 2 else stack.halves[column]
        slot = bay * 10_000 + stack.row * 100 + 2 * tier + 2
        if lot.restowed and first_stays.setdefault(lot.restowed, len(placed)) < len(placed):
            lifts.append((first_stays[lot.restowed], lot.origin, slot))
        else:
            placed.append((row, slot, 1))
    return tuple(placed), tuple(lifts)


def _heavier_lower(problem: Problem, boxes: Iterable[_Stowed]) -> Iterator[_Stowed]:
    """Boxes that can change places with no effect on any other rule take their tiers heaviest first."""
    peers: dict[object, list[_Stowed]] = defaultdict(list)
    for box in boxes:
        lot = box.lot
        if box.place.cell == ASHORE:
            continue
        if lot.pin or lot.bears_nothing or lot.restowed or problem.voyage.keep:
            yield box
        else:
            height = lot.height_mm if problem.has_stability else 0
            peers[box.place[:2], lot.legs, lot.teu, lot.is_45, height].append(box)
    for column in peers.values():
        column.sort()
        while swaps := [n for n in range(1, len(column)) if _should_sink(problem, column[n], column[n - 1])]:
            upper, lower = column[swaps[0]], column[swaps[0] - 1]
            column[swaps[0] - 1 : swaps[0] + 1] = (
                upper._replace(place=lower.place),
                lower._replace(place=upper.place),
            )
        yield from column


def _should_sink(problem: Problem, upper: _Stowed, lower: _Stowed) -> bool:
    """Dangerous goods never rise above the bulkheads, where they would need more room."""
    if upper.lot.kg <= lower.lot.kg:
        return False
    rises_above = lower.place.tier < problem.stacks[lower.place.cell].sheltered_tiers <= upper.place.tier
    return not (rises_above and lower.lot.hazards and problem.voyage.vessel.bulkheads_after)


def of_placements(problem: Problem, placed: Iterable[Placement]) -> Stowage:
    """The stowage of a loadable plan of any level of the same voyage."""
    slots = defaultdict(list)
    for row, slot, _ in placed:
        slots[row].append(slot)
    nowhere = Place(ASHORE, 0, 0)
    return Stowage.of_places(
        (slots[row] and problem.place_of(slots[row].pop(), lot.teu)) or nowhere
        for lot in problem.lots
        for row in problem.rows[lot]
    )
