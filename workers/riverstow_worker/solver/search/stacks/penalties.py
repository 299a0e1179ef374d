"""Reviewing the penalties: a broken rule's rises, the others' sink, and the boxes in trouble are listed."""

from riverstow_worker.solver.search.compiling import Row, kernel
from riverstow_worker.solver.search.stacks.arrays import ASHORE, NOW, Arrays
from riverstow_worker.solver.search.stacks.charges import caps_broken, charge_leg, felt
from riverstow_worker.solver.search.stacks.segregation import clashes
from riverstow_worker.solver.search.stacks.ship_rules import ROUNDING_KG, bay_heel, ship_excesses


@kernel
def review(state: Arrays) -> None:
    search, weights, ship = state.search[0], state.weights[0], state.ship[0]
    is_over = caps_broken(search, search.ashore, search.displaced, search.cost) > 0
    search.cap_penalty = fault_penalty(weights, search.cap_penalty, is_over)
    # Balance is easy to mend once every box has a sound slot, and until then only gets in the way.
    rise = weights.early_rise if search.misplaced else weights.rise
    search.ship_charge, search.troubled_count, search.misplaced = 0.0, 0, 0
    for leg in range(len(state.passages)):
        passage, sums, rule = state.passages[leg], state.sums[NOW, leg], 0
        for excess in ship_excesses(ship, passage, sums):
            passage.penalties[rule] = limit_penalty(
                weights, passage.penalties[rule], rise, excess > ROUNDING_KG
            )
            search.ship_charge += passage.penalties[rule] * felt(excess - ROUNDING_KG, ship.box_kg)
            rule += 1  # noqa: SIM113
        charge_leg(ship, weights, passage, sums)
        for bay in range(len(state.heels)):
            heel = state.heels[bay, leg]
            heel.penalty = limit_penalty(weights, heel.penalty, rise, bay_heel(ship, heel.kg) > 0)
    for index in range(len(state.units)):
        unit = state.units[index]
        unit.penalty = fault_penalty(weights, unit.penalty, unit.strays > 0)
    for index in range(len(state.stacks)):
        stack = state.stacks[index]
        load, stack.bay_charge, stack.troubled_legs = state.loads[stack.face], 0.0, 0
        stack.penalty = fault_penalty(weights, stack.penalty, load.excess > 0)
        search.misplaced += load.excess > 0
        if load.excess > 0 or state.units[stack.unit].strays:
            stack.troubled_legs = load.faulty_ports or -1
        for leg in range(len(state.passages)):
            heel = state.heels[stack.bay, leg]
            stack.bay_charge += heel.penalty * felt(bay_heel(ship, heel.kg), ship.box_kg)
            stack.troubled_legs |= (heel.kg * stack.side > 0 and bay_heel(ship, heel.kg) > 0) << leg
    for index in range(len(state.boxes) - 1):
        box = state.boxes[index]
        clashing, waits = clashes(state, box), box.stack == ASHORE and box.is_wanted > 0
        box.penalty = fault_penalty(weights, box.penalty, clashing > 0 or waits)
        search.misplaced += waits
        is_troubled = clashing > 0 or waits or is_displaced(box)
        if box.stack != ASHORE:
            stack = state.stacks[box.stack]
            stack.bay_charge += box.penalty * clashing
            is_troubled |= stack.troubled_legs & ((1 << box.destination) - (1 << box.origin)) != 0
        if is_troubled:
            state.troubled[search.troubled_count] = index
            search.troubled_count += 1


@kernel
def fault_penalty(weights: Row, penalty: float, is_broken: bool) -> float:
    least = weights.fault_penalty
    return penalty + weights.rise * least if is_broken else penalty - weights.decay * (penalty - least)


@kernel
def limit_penalty(weights: Row, penalty: float, rise: float, is_broken: bool) -> float:
    least = weights.limit_penalty
    return penalty + rise * least if is_broken else penalty - weights.decay * (penalty - least)


@kernel
def is_displaced(box: Row) -> bool:
    is_at_home = box.stack == box.home_stack and box.tier == box.home_tier and box.column == box.home_column
    return box.is_kept > 0 and not is_at_home
