"""Reviewing the prices: each broken rule's rises, the others' sink, and the boxes in trouble are listed."""

from riverstow_worker.solver.search.compiling import Row, kernel
from riverstow_worker.solver.search.stacks.arrays import ASHORE, NOW, Arrays
from riverstow_worker.solver.search.stacks.charges import caps_broken, charge_leg, felt
from riverstow_worker.solver.search.stacks.segregation import clashes
from riverstow_worker.solver.search.stacks.ship_rules import ROUNDING_KG, bay_heel, ship_excesses


@kernel
def review(state: Arrays) -> None:
    search, weights, ship = state.search[0], state.weights[0], state.ship[0]
    is_over = caps_broken(search, search.ashore, search.displaced, search.cost) > 0
    search.cap_price = fault_price(weights, search.cap_price, is_over)
    # Balance is easy to mend once every box has a sound slot, and until then only gets in the way.
    rise = weights.early_rise if search.misplaced else weights.rise
    search.ship_charge, search.troubled_count, search.misplaced = 0.0, 0, 0
    for leg in range(len(state.passages)):
        passage, sums, rule = state.passages[leg], state.sums[NOW, leg], 0
        for excess in ship_excesses(ship, passage, sums):
            passage.prices[rule] = limit_price(weights, passage.prices[rule], rise, excess > ROUNDING_KG)
            search.ship_charge += passage.prices[rule] * felt(excess - ROUNDING_KG, ship.box_kg)
            rule += 1  # noqa: SIM113
        charge_leg(ship, weights, passage, sums)
        for bay in range(len(state.heels)):
            heel = state.heels[bay, leg]
            heel.price = limit_price(weights, heel.price, rise, bay_heel(ship, heel.kg) > 0)
    for index in range(len(state.units)):
        unit = state.units[index]
        unit.price = fault_price(weights, unit.price, unit.strays > 0)
    for index in range(len(state.stacks)):
        stack = state.stacks[index]
        load, stack.bay_charge, stack.troubled_legs = state.loads[stack.face], 0.0, 0
        stack.price = fault_price(weights, stack.price, load.excess > 0)
        search.misplaced += load.excess > 0
        if load.excess > 0 or state.units[stack.unit].strays:
            stack.troubled_legs = load.faulty_ports or -1
        for leg in range(len(state.passages)):
            heel = state.heels[stack.bay, leg]
            stack.bay_charge += heel.price * felt(bay_heel(ship, heel.kg), ship.box_kg)
            stack.troubled_legs |= (heel.kg * stack.side > 0 and bay_heel(ship, heel.kg) > 0) << leg
    for index in range(len(state.boxes) - 1):
        box = state.boxes[index]
        clashing, waits = clashes(state, box), box.stack == ASHORE and box.is_wanted > 0
        box.price = fault_price(weights, box.price, clashing > 0 or waits)
        search.misplaced += waits
        is_troubled = clashing > 0 or waits or is_displaced(box)
        if box.stack != ASHORE:
            stack = state.stacks[box.stack]
            stack.bay_charge += box.price * clashing
            is_troubled |= stack.troubled_legs & ((1 << box.destination) - (1 << box.origin)) != 0
        if is_troubled:
            state.troubled[search.troubled_count] = index
            search.troubled_count += 1


@kernel
def fault_price(weights: Row, price: float, is_broken: bool) -> float:
    least = weights.fault_price
    return price + weights.rise * least if is_broken else price - weights.decay * (price - least)


@kernel
def limit_price(weights: Row, price: float, rise: float, is_broken: bool) -> float:
    least = weights.limit_price
    return price + rise * least if is_broken else price - weights.decay * (price - least)


@kernel
def is_displaced(box: Row) -> bool:
    is_at_home = box.stack == box.home_stack and box.tier == box.home_tier and box.column == box.home_column
    return box.is_kept > 0 and not is_at_home
