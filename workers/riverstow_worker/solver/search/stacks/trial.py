"""Trying a move: the movers change between two stacks, or a stack and the shore."""

from math import inf

from riverstow_worker.solver.search.compiling import Row, kernel, subroutine
from riverstow_worker.solver.search.stacks.arrays import ASHORE, NOW, TRIAL, Arrays
from riverstow_worker.solver.search.stacks.charges import add_to_ship, charge_aims, charge_leg, felt
from riverstow_worker.solver.search.stacks.playing import play, survey, weigh
from riverstow_worker.solver.search.stacks.segregation import clash_change
from riverstow_worker.solver.search.stacks.ship_rules import bay_heel, look_up
from riverstow_worker.solver.search.stacks.stack_rules import cannot_share

_FEW_MOVERS = 5
"""With more, looking for sure faults takes longer than playing the stacks."""


@subroutine
def attempt(state: Arrays, one: int, other: int, tolerance: float, is_meant: bool) -> float:
    """The move's change in charge, or infinity. If it is meant and below `tolerance`, the move is made.

    `one` is a stack, and `other` another, the same, or ASHORE.
    """
    search, weights = state.search[0], state.weights[0]
    pair = one, other
    count = 1 if other in (one, ASHORE) else 2
    change, broken, ashore = shore_change(state, one, other)
    displaced, cost, shared = search.displaced, search.cost, search.shared
    # The trial is given up as soon as it has lost more than the rest of it is likely to win back.
    relief = search.ship_charge + state.stacks[one].bay_charge + state.stacks[pair[count - 1]].bay_charge
    hope = tolerance + weights.optimism * (1 + relief) + 2 * weights.displaced
    hope += charge_aims(search, weights, search.ashore, displaced, cost)
    hope -= charge_aims(search, weights, ashore, displaced, cost)
    for side in range(count):
        stack = state.stacks[pair[side]]
        change -= stack.penalty * state.loads[stack.face].excess
    turned, likely = 0, change
    for side in range(count if one != other and search.mover_count <= _FEW_MOVERS else 0):
        likely += state.stacks[pair[side]].penalty * sure_faults(state, pair[side])
    while turned < count and max(change, likely) < hope and relist(state, pair[turned], one == other):
        stack = state.stacks[pair[turned]]
        stack.face ^= 1
        state.loads[stack.face].excess = faults = play(state, pair[turned], (hope - change) / stack.penalty)
        change += stack.penalty * faults
        turned += 1
    if turned < count or change >= hope:
        take_back(state, one, other, turned)
        return inf

    for side in range(count):
        stack = state.stacks[pair[side]]
        old, new, overload = state.loads[stack.face ^ 1], state.loads[stack.face], weigh(state, stack)
        new.excess += overload
        change += stack.penalty * overload + weights.shared * (new.is_shared - old.is_shared)
        broken += int(new.excess > 0) - int(old.excess > 0)
        displaced += old.at_home - new.at_home
        shared += new.is_shared - old.is_shared
    units = state.stacks[one].unit, state.stacks[pair[count - 1]].unit
    first = second = 0, 0.0, 0
    for side in range(1 + (units[0] != units[1])):
        unit = state.units[units[side]]
        occupied, looseness, strays = second = survey(state, unit)
        first = first if side else second
        cost += unit.cost * (occupied - unit.occupied)
        change += weights.looseness * unit.cost * (looseness - unit.looseness)
        change += unit.penalty * (strays - unit.strays)
        broken += int(strays > 0) - int(unit.strays > 0)
    change += charge_aims(search, weights, ashore, displaced, cost)
    change -= charge_aims(search, weights, search.ashore, search.displaced, search.cost)
    if change < tolerance + relief + weights.offset + 4 * weights.height:
        more, more_broken = ship_change(state, one, pair[count - 1])
        change, broken = change + more, broken + more_broken
        if state.ship[0].has_rivals and change < tolerance + relief:
            more, more_broken = segregation_change(state, one, other, count)
            change, broken = change + more, broken + more_broken
    else:
        change = inf
    if change >= tolerance or not is_meant:
        take_back(state, one, other, count)
        return change

    commit(state, one, pair[count - 1])
    unit, other_unit = state.units[units[0]], state.units[units[1]]
    unit.occupied, unit.looseness, unit.strays = first
    other_unit.occupied, other_unit.looseness, other_unit.strays = second
    search.broken += broken
    search.ashore, search.displaced, search.cost, search.shared = ashore, displaced, cost, shared
    return change


@kernel
def shore_change(state: Arrays, one: int, other: int) -> tuple[float, int, int]:
    """Equation 5. The change in the penalty of wanted boxes and in the broken rules, and the value ashore."""
    search = state.search[0]
    change, waiting, ashore = 0.0, 0, search.ashore
    for position in range(search.mover_count if other == ASHORE else 0):
        box = state.boxes[state.movers[position].box]
        sign = 1 if box.stack == one else -1
        box.trial, box.trial_stack = search.trial, ASHORE
        ashore += sign * int(box.worth)
        change += sign * box.is_wanted * box.penalty * box.teu
        if search.holds_cargo and not box.is_wanted:
            change = inf
        waiting += sign * (box.worth == 0)
    return change, waiting, ashore


@kernel
def sure_faults(state: Arrays, index: int) -> int:
    """The arriving boxes that cannot share the stack with one that stays. Most trials end here."""
    search, face, faults = state.search[0], state.stacks[index].face, 0
    for arriving in range(search.mover_count):
        box, clashes = state.boxes[state.movers[arriving].box], False
        for position in range(state.loads[face].count if box.stack != index else 0):
            other = state.boxes[state.members[face, position]]
            clashes |= (other.moves_in != search.trial) & cannot_share(state.ship[0], box, other)
        faults += clashes
    return faults


@kernel
def relist(state: Arrays, index: int, all_stay: bool) -> bool:
    """Lists the stack's boxes after the move on its other face, in stacking order, if there is room."""
    face, movers = state.stacks[index].face, 0 if all_stay else state.search[0].mover_count
    present, listed, count = state.members[face], state.members[face ^ 1], 0
    for position in range(state.loads[face].count):
        listed[count] = present[position]
        count += all_stay or state.boxes[present[position]].moves_in != state.search[0].trial
    for arriving in range(movers):
        box = state.movers[arriving].box
        if state.boxes[box].stack != index:
            if count == len(listed):
                return False
            position = count
            while position and listed[position - 1] > box:
                listed[position] = listed[position - 1]
                position -= 1
            listed[position] = box
            count += 1
    state.loads[face ^ 1].count = count
    return True


@kernel
def ship_change(state: Arrays, one: int, other: int) -> tuple[float, int]:
    """Works out the trial's sums on each leg. Returns the change in their charge and in the rules broken."""
    ship, stack, second = state.ship[0], state.stacks[one], state.stacks[other]
    is_other = 0.0 if one == other else 1.0
    change, broken = 0.0, 0
    for leg in range(len(state.passages)):
        new, old = state.carried[stack.face, leg], state.carried[stack.face ^ 1, leg]
        kg, lean_kg, moment = new.kg - old.kg, new.lean_kg - old.lean_kg, new.moment - old.moment
        new, old = state.carried[second.face, leg], state.carried[second.face ^ 1, leg]
        its_kg, its_lean_kg = is_other * (new.kg - old.kg), is_other * (new.lean_kg - old.lean_kg)
        its_moment = is_other * (new.moment - old.moment)
        sums, now = state.sums[TRIAL, leg], state.sums[NOW, leg]
        if kg == 0 and lean_kg == 0 and moment == 0 and its_kg == 0 and its_lean_kg == 0 and its_moment == 0:
            sums.is_changed = 0
            continue
        state.sums[TRIAL, leg] = now
        sums.is_changed = 1
        add_to_ship(sums, ship, stack, kg, lean_kg, moment)
        add_to_ship(sums, ship, second, its_kg, its_lean_kg, its_moment)
        if ship.has_book and sums.kg != now.kg:
            look_up(state.table, state.passages[leg], sums)
        charge_leg(ship, state.weights[0], state.passages[leg], sums)
        change, broken = change + sums.charge - now.charge, broken + sums.broken - now.broken
        shifts = stack.side * kg, second.side * its_kg
        if stack.bay == second.bay:
            shifts = shifts[0] + shifts[1], 0.0
        for side in range(2):
            heel = state.heels[second.bay if side else stack.bay, leg]
            before, after = bay_heel(ship, heel.kg), bay_heel(ship, heel.kg + shifts[side])
            change += heel.penalty * (felt(after, ship.box_kg) - felt(before, ship.box_kg))
            broken += int(after > 0) - int(before > 0)
    return change, broken


@kernel
def segregation_change(state: Arrays, one: int, other: int, count: int) -> tuple[float, int]:
    """Over the boxes of the stacks, any of which may have changed column, and those that go ashore."""
    change, broken = 0.0, 0
    for side in range(count + (other == ASHORE)):
        face = state.stacks[other if side and count == 2 else one].face
        for position in range(state.loads[face].count if side < count else state.search[0].mover_count):
            index = state.members[face, position] if side < count else state.movers[position].box
            if side < count or state.boxes[index].trial_stack == ASHORE:
                gained, penalty = clash_change(state, index)
                change, broken = change + penalty, broken + gained
    return change, broken


@kernel
def take_back(state: Arrays, one: int, other: int, turned: int) -> None:
    for side in range(turned):
        state.stacks[other if side else one].face ^= 1
    for position in range(state.search[0].mover_count):
        mover = state.movers[position]
        state.boxes[mover.box].turned = mover.was_turned


@kernel
def commit(state: Arrays, one: int, other: int) -> None:
    for position in range(state.search[0].mover_count):
        state.boxes[state.movers[position].box].stack = ASHORE
    for side in range(1 + (one != other)):
        stack = state.stacks[other if side else one]
        settle_boxes(state, stack)
        for leg in range(len(state.passages)):
            gained = state.carried[stack.face, leg].kg - state.carried[stack.face ^ 1, leg].kg
            state.heels[stack.bay, leg].kg += stack.side * gained
    for leg in range(len(state.passages)):
        if state.sums[TRIAL, leg].is_changed:
            state.sums[NOW, leg] = state.sums[TRIAL, leg]


@kernel
def settle_boxes(state: Arrays, stack: Row) -> None:
    """Their trial slots become their slots."""
    for position in range(state.loads[stack.face].count):
        box = state.boxes[state.members[stack.face, position]]
        box.stack, box.column, box.tier = box.trial_stack, box.trial_column, box.trial_tier
