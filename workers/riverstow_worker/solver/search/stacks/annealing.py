"""The search's inner loop: move boxes, review the prices, and keep the best stowage that breaks no rule."""

from math import inf, log

from riverstow_worker.solver.search.compiling import Row, entry_point, kernel
from riverstow_worker.solver.search.random_numbers import below, fraction
from riverstow_worker.solver.search.stacks.arrays import ASHORE, NOW, Arrays
from riverstow_worker.solver.search.stacks.charges import add_to_ship, caps_broken, charge_leg, felt
from riverstow_worker.solver.search.stacks.moves import NO_MOVE, add_mover, propose
from riverstow_worker.solver.search.stacks.playing import play, survey, weigh
from riverstow_worker.solver.search.stacks.segregation import clashes
from riverstow_worker.solver.search.stacks.ship_rules import (
    ROUNDING_KG,
    bay_heel,
    headroom_mm,
    look_up,
    ship_excesses,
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
        best, least, first = ASHORE, 2.0 if box.worth else inf, below(search, stacks)
        tried = min(stacks, _MOST_STACKS_TRIED)
        for step in range(tried + 1):
            # The stack of the box before is often the best, and a sample could miss it.
            stack = (first + step) % stacks if step else max(0, state.boxes[max(0, index - 1)].stack)
            stack = best if step == tried else stack
            search.mover_count = 0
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
    find_ceilings(state)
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
def find_ceilings(state: Arrays) -> None:
    """Air draught depends on the displacement, so the ceilings lag behind it until the next measuring.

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
        state.ceilings[leg, leg + 1] = headroom_mm(ship, passage, sums)
        for port in range(leg + 2, legs + 1):
            state.ceilings[leg, port] = min(state.ceilings[leg, leg + 1], state.ceilings[leg + 1, port])
        sums.kg = sums.heel_kg = sums.trim_kg = 0
        sums.height, sums.across, sums.along = passage.fixed_height, passage.fixed_across, passage.fixed_along
        for bay in range(len(state.heels)):
            state.heels[bay, leg].kg = 0


@kernel
def repriced(weights: Row, price: float, least: float, is_broken: bool) -> float:
    return price + weights.rise * least if is_broken else price - weights.decay * (price - least)


@kernel
def review(state: Arrays) -> None:
    """Raises the price of each broken rule, lowers the others', and lists the boxes in trouble."""
    search, weights, ship = state.search[0], state.weights[0], state.ship[0]
    search.ship_charge, search.troubled_count = 0.0, 0
    is_over = caps_broken(search, search.ashore, search.displaced, search.cost) > 0
    search.cap_price = repriced(weights, search.cap_price, weights.fault_price, is_over)
    for leg in range(len(state.passages)):
        passage, sums, rule = state.passages[leg], state.sums[NOW, leg], 0
        for excess in ship_excesses(ship, passage, sums):
            passage.prices[rule] = repriced(
                weights, passage.prices[rule], weights.limit_price, excess > ROUNDING_KG
            )
            search.ship_charge += passage.prices[rule] * felt(excess - ROUNDING_KG, ship.box_kg)
            rule += 1  # noqa: SIM113
        charge_leg(ship, weights, passage, sums)
        for bay in range(len(state.heels)):
            heel = state.heels[bay, leg]
            heel.price = repriced(weights, heel.price, weights.limit_price, bay_heel(ship, heel.kg) > 0)
    for index in range(len(state.stacks)):
        stack = state.stacks[index]
        stack.bay_charge, stack.heeling_legs = 0.0, 0
        for leg in range(len(state.passages)):
            heel = state.heels[stack.bay, leg]
            stack.bay_charge += heel.price * felt(bay_heel(ship, heel.kg), ship.box_kg)
            stack.heeling_legs |= (heel.kg * stack.side > 0 and bay_heel(ship, heel.kg) > 0) << leg
        stack.price = repriced(weights, stack.price, weights.fault_price, state.loads[stack.face].excess > 0)
    for index in range(len(state.units)):
        unit = state.units[index]
        unit.price = repriced(weights, unit.price, weights.fault_price, unit.strays > 0)
    for index in range(len(state.boxes) - 1):
        box = state.boxes[index]
        clashing = clashes(state, box)
        is_broken = clashing > 0 or (box.stack == ASHORE and box.worth == 0)
        box.price = repriced(weights, box.price, weights.fault_price, is_broken)
        if clashing:
            state.stacks[box.stack].bay_charge += box.price * clashing
        if is_broken or is_in_trouble(state, box):
            state.troubled[search.troubled_count] = index
            search.troubled_count += 1


@kernel
def is_in_trouble(state: Arrays, box: Row) -> bool:
    """Whether it is in a faulty stack or unit or on the low side of a bay, or has lost its kept slot."""
    is_at_home = box.stack == box.home_stack and box.tier == box.home_tier and box.column == box.home_column
    if box.is_kept and not is_at_home:
        return True
    if box.stack == ASHORE:
        return False
    stack = state.stacks[box.stack]
    heels = stack.heeling_legs & ((1 << box.destination) - (1 << box.origin)) > 0
    return heels or state.loads[stack.face].excess > 0 or state.units[stack.unit].strays > 0
