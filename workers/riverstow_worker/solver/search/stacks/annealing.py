"""The search's inner loop: move boxes, review the penalties, and keep the best sound stowage."""

from math import inf, log

from riverstow_worker.solver.search.compiling import Row, entry_point, kernel
from riverstow_worker.solver.search.random_numbers import below, fraction
from riverstow_worker.solver.search.stacks.arrays import ASHORE, NOW, Arrays
from riverstow_worker.solver.search.stacks.charges import add_to_ship, caps_broken, charge_leg
from riverstow_worker.solver.search.stacks.moves import NO_MOVE, add_mover, begin_trial, propose
from riverstow_worker.solver.search.stacks.penalties import review
from riverstow_worker.solver.search.stacks.playing import play, survey, weigh
from riverstow_worker.solver.search.stacks.segregation import clashes
from riverstow_worker.solver.search.stacks.ship_rules import (
    bay_heel,
    headroom_mm,
    look_up,
)
from riverstow_worker.solver.search.stacks.trial import attempt, settle_boxes

_MOVES_A_REVIEW_A_STACK = 25
_MOST_STACKS_TRIED = 96


@entry_point
def run(state: Arrays, moves: int) -> None:
    """Tries up to `moves` moves. With 0 it only measures the stowage, and keeps it if it is the best."""
    search, weights = state.search[0], state.weights[0]
    boxes = len(state.boxes) - 1
    while True:
        measure(state)
        search.is_adopting = 0
        if is_new_best(search):
            keep_as_best(state)
        if search.is_loading:
            load(state)
            continue
        if moves <= 0 or not boxes or (search.stops_when_sound and search.has_best):
            return
        review(state)
        for _ in range(min(moves, _MOVES_A_REVIEW_A_STACK * (len(state.stacks) + 4))):
            moves -= 1
            index = below(search, boxes)
            if search.troubled_count and fraction(search) < weights.in_trouble:
                index = state.troubled[below(search, search.troubled_count)]
            source, target = state.boxes[index].stack, propose(state, index)
            if target != NO_MOVE:
                tolerance = -weights.temperature * log(fraction(search))
                one, other = (source, target) if target == ASHORE else (target, source)
                if attempt(state, one, other, tolerance, moves >= 0) < tolerance and is_new_best(search):
                    break


@kernel
def load(state: Arrays) -> None:
    """Puts each wanted box that is ashore where it adds least to the charge, in stacking order."""
    search, stacks = state.search[0], len(state.stacks)
    search.is_loading = 0
    for index in range(len(state.boxes) - 1):
        box = state.boxes[index]
        if box.stack != ASHORE or not box.is_wanted or box.is_pinned:
            continue
        best, least, first = ASHORE, inf, below(search, stacks)
        tried = min(stacks, _MOST_STACKS_TRIED)
        for step in range(tried + 1):
            # The stack of the box before is often the best, and a sample could miss it.
            stack = (first + step) % stacks if step else max(0, state.boxes[max(0, index - 1)].stack)
            stack = best if step == tried else stack
            begin_trial(search)
            add_mover(state, index)
            if stack != ASHORE:
                change = attempt(
                    state, stack, other_than(stack), inf if step == tried else least, step == tried
                )
                best, least = (stack, change) if change < least else (best, least)


@kernel
def other_than(stack: int) -> int:
    """ASHORE, as a number that the compiler does not take for a constant and compile a second copy for."""
    return min(stack, ASHORE)


@kernel
def is_new_best(search: Row) -> bool:
    if search.broken or caps_broken(search, search.ashore, search.displaced, search.cost):
        return False
    if not search.has_best or search.ashore != search.best_ashore:
        return not search.has_best or search.ashore < search.best_ashore
    if search.displaced != search.best_displaced:
        return search.displaced < search.best_displaced
    return search.cost < search.best_cost or (
        search.cost == search.best_cost and search.shared < search.best_shared
    )


@kernel
def keep_as_best(state: Arrays) -> None:
    search = state.search[0]
    search.has_best, search.best_ashore, search.best_displaced = 1, search.ashore, search.displaced
    search.best_cost, search.best_shared = search.cost, search.shared
    for index in range(len(state.boxes)):
        box = state.boxes[index]
        box.best_stack, box.best_column, box.best_tier = box.stack, box.column, box.tier


@kernel
def measure(state: Arrays) -> None:
    """Works everything out afresh from the stacks' lists, so that no verdict rests on running totals."""
    search, ship = state.search[0], state.ship[0]
    search.trial += 1
    search.broken = search.ashore = search.displaced = search.cost = search.shared = 0
    find_clearances(state)
    for index in range(len(state.stacks)):
        stack = state.stacks[index]
        state.loads[stack.face].excess = play(state, index, inf) + weigh(state, stack)
        settle_boxes(state, stack)
        search.broken += state.loads[stack.face].excess > 0
        search.displaced -= state.loads[stack.face].at_home
        search.shared += state.loads[stack.face].is_shared
        for leg in range(len(state.passages)):
            at = state.carried[stack.face, leg]
            add_to_ship(state.sums[NOW, leg], ship, stack, at.kg, at.lean_kg, at.moment)
            state.heels[stack.bay, leg].kg += stack.side * at.kg
    for index in range(len(state.units)):
        unit = state.units[index]
        unit.occupied, unit.looseness, unit.strays = survey(state, unit)
        search.cost += unit.cost * unit.occupied
        search.broken += unit.strays > 0
    for leg in range(len(state.passages)):
        charge_leg(ship, state.weights[0], state.passages[leg], state.sums[NOW, leg])
        search.broken += state.sums[NOW, leg].broken
        for bay in range(len(state.heels)):
            search.broken += bay_heel(ship, state.heels[bay, leg].kg) > 0
    clashing = 0
    for index in range(len(state.boxes) - 1):
        box = state.boxes[index]
        search.displaced += box.is_kept
        clashing += clashes(state, box)
        if box.stack == ASHORE:
            search.ashore += int(box.worth)
            search.broken += box.worth == 0
    search.broken += clashing // 2


@kernel
def find_clearances(state: Arrays) -> None:
    """Air draught depends on the displacement, so the clearances lag behind it until the next measuring.

    Leaves each leg's sums as they are without cargo, but for the tables.
    """
    ship, legs = state.ship[0], len(state.passages)
    for leg in range(legs):
        state.sums[NOW, leg].kg = 0
    for index in range(len(state.boxes) - 1 if ship.has_book else 0):
        box = state.boxes[index]
        for leg in range(box.origin, box.destination if box.stack != ASHORE else 0):
            state.sums[NOW, leg].kg += box.kg
    for leg in range(legs - 1, -1, -1):
        sums, passage = state.sums[NOW, leg], state.passages[leg]
        if ship.has_book:
            look_up(state.table, passage, sums)
        state.clearances[leg, leg + 1] = headroom_mm(ship, passage, sums)
        for port in range(leg + 2, legs + 1):
            state.clearances[leg, port] = min(state.clearances[leg, leg + 1], state.clearances[leg + 1, port])
        sums.kg = sums.heel_kg = sums.trim_kg = 0
        sums.height, sums.across, sums.along = passage.fixed_height, passage.fixed_across, passage.fixed_along
        for bay in range(len(state.heels)):
            state.heels[bay, leg].kg = 0
