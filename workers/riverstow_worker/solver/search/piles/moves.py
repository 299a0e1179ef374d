"""The moves of the search. Each is made only if it raises the total penalty by less than `tolerance`."""

from riverstow_worker.solver.search.compiling import kernel
from riverstow_worker.solver.search.piles.arrays import MOMENT, Arrays
from riverstow_worker.solver.search.piles.rules import (
    balance_change,
    clear_shift,
    commit_shift,
    overload,
    shift_weight,
    stability_change,
    stacking_faults,
)
from riverstow_worker.solver.search.random_numbers import below

MOST_MOVED = 6


@kernel
def partner_for(state: Arrays, destination: int, origin: int) -> int:
    """A random pile that may take a box."""
    first = state.open_piles[destination - 1, -1]
    return int(first + below(state.search[0], state.open_piles[destination, origin] - first))


@kernel
def draw_boxes(state: Arrays, source: int, target: int, teu: int, moved: int) -> int:
    """Adds random boxes of `source`, about `teu` of them, that may go to `target`. Returns the new total."""
    count = state.piles[source]["count"]
    for _ in range(teu + 2 if count else 0):
        if teu <= 0 or moved == MOST_MOVED:
            break
        index = state.members[source, below(state.search[0], count)]
        box = state.boxes[index]
        fits = box["teu"] <= teu and box["origin"] >= state.piles[target]["start"]
        for earlier in range(moved):
            fits = fits and state.movers[earlier] != index
        if fits:
            state.movers[moved] = index
            moved += 1
            teu -= box["teu"]
    return moved


@kernel
def exchange_boxes(state: Arrays, box_index: int, tolerance: float) -> None:
    """Moves a box, perhaps with another, to a pile of its destination, and mostly takes as many TEU back."""
    box = state.boxes[box_index]
    one, other = box["pile"], partner_for(state, box["destination"], box["origin"])
    if one == other:
        return
    state.movers[0] = box_index
    kind = below(state.search[0], 16)
    moved = draw_boxes(state, one, other, 1 if kind < 4 else 2 if kind == 4 else 0, 1)
    teu = 0
    for position in range(moved):
        teu += state.boxes[state.movers[position]]["teu"]
    room = state.cells[state.piles[other]["cell"]]["teu"] - state.piles[other]["teu"]
    back = below(state.search[0], teu + 2) if kind % 4 == 3 else max(0, teu - room) if kind % 2 else teu
    try_exchange(state, one, other, draw_boxes(state, other, one, back, moved), tolerance)


@kernel
def try_exchange(state: Arrays, one: int, other: int, moved: int, tolerance: float) -> None:
    """Each of the trial's boxes changes to the other of two piles."""
    first, second = state.piles[one], state.piles[other]
    count = teu = kg = reefers = 0
    first_leg = end_leg = first["destination"]
    for position in range(moved):
        box = state.boxes[state.movers[position]]
        sign = 1 if box["pile"] == other else -1
        count, teu, kg = count + sign, teu + sign * box["teu"], kg + sign * box["kg"]
        reefers += sign * box["reefer"]
        first_leg = min(first_leg, box["origin"])
    if max(first["count"] + count, second["count"] - count) > state.members.shape[1]:
        return
    excess = overload(state, first["cell"], first["teu"] + teu, first["kg"] + kg, first["reefers"] + reefers)
    other_excess = overload(
        state, second["cell"], second["teu"] - teu, second["kg"] - kg, second["reefers"] - reefers
    )
    change = first["penalty"] * (excess - first["excess"]) + second["penalty"] * (
        other_excess - second["excess"]
    )
    clear_shift(state, first_leg, end_leg)
    for leg in range(first_leg, end_leg):
        gained = 0
        for position in range(moved):
            box = state.boxes[state.movers[position]]
            gained += (box["origin"] <= leg) * (box["kg"] if box["pile"] == other else -box["kg"])
        shift_weight(state, first["cell"], leg, gained, 0)
        shift_weight(state, second["cell"], leg, -gained, 1)
    bay, other_bay = state.cells[first["cell"]]["bay"], state.cells[second["cell"]]["bay"]
    change += balance_change(state, bay, other_bay, first_leg, end_leg)
    search = state.search[0]
    if change >= tolerance and not search["stability"]:
        return

    list_trial_members(state, one, moved, 0)
    list_trial_members(state, other, moved, 1)
    faults = other_faults = 0
    if search["loadable"]:
        faults = stacking_faults(
            state,
            first,
            state.trial_members[0],
            first["count"] + count,
            first["teu"] + teu,
            state.trial_moments[0],
        )
        other_faults = stacking_faults(
            state,
            second,
            state.trial_members[1],
            second["count"] - count,
            second["teu"] - teu,
            state.trial_moments[1],
        )
        change += (first["penalty"] * faults + second["penalty"] * other_faults) * search["teu_as_kg"]
        if search["stability"]:
            change += stability_change(state, one, other)
    if change >= tolerance:
        return

    commit_shift(state, bay, other_bay, first_leg, end_leg)
    for leg in range(end_leg if search["stability"] else 0):
        state.limits[MOMENT, leg]["value"] += state.shift[leg].moment
    adopt_trial(state, one, 0, count, teu, kg, reefers, faults, excess)
    adopt_trial(state, other, 1, -count, -teu, -kg, -reefers, other_faults, other_excess)


@kernel
def list_trial_members(state: Arrays, pile: int, moved: int, row: int) -> None:
    """Lists the pile's boxes as they would be after the exchange, in stacking order."""
    listed, count = state.trial_members[row], 0
    for position in range(state.piles[pile]["count"]):
        index, stays = state.members[pile, position], True
        for leaving in range(moved):
            stays &= state.movers[leaving] != index
        listed[count] = index
        count += stays
    for arriving in range(moved):
        index = state.movers[arriving]
        if state.boxes[index]["pile"] != pile:
            position = count
            while position and listed[position - 1] > index:
                listed[position] = listed[position - 1]
                position -= 1
            listed[position] = index
            count += 1


@kernel
def adopt_trial(
    state: Arrays, index: int, row: int, count: int, teu: int, kg: int, reefers: int, faults: int, over: float
) -> None:
    pile, search = state.piles[index], state.search[0]
    pile["count"] += count
    pile["teu"] += teu
    pile["kg"] += kg
    pile["reefers"] += reefers
    pile["faults"], pile["excess"] = faults, over + faults * search["teu_as_kg"]
    for leg in range(pile["start"], pile["destination"]):
        state.weights[index, leg] = 0
    for position in range(pile["count"]):
        state.members[index, position] = state.trial_members[row, position]
        box = state.boxes[state.trial_members[row, position]]
        box["pile"] = index
        state.weights[index, box["origin"]] += box["kg"]
    for leg in range(pile["start"] + 1, pile["destination"]):
        state.weights[index, leg] += state.weights[index, leg - 1]
    for leg in range(pile["start"] if search["stability"] else pile["destination"], pile["destination"]):
        state.moments[index, leg] = state.trial_moments[row, leg]


@kernel
def swap_units(state: Arrays, pile_index: int, tolerance: float) -> None:
    """Two like units, or two stacks of one unit, trade their cargo over legs that cut no stint."""
    pile = state.piles[pile_index]
    cell, other_cell = pile["cell"], below(state.search[0], len(state.cells))
    unit, other_unit = state.units[state.cells[cell]["unit"]], state.units[state.cells[other_cell]["unit"]]
    if cell == other_cell or unit["cells"] != other_unit["cells"] or unit["cost"] != other_unit["cost"]:
        return
    first_leg, end_leg = pile["start"], pile["destination"]
    reach = below(state.search[0], 8)
    first_leg, end_leg = 0 if reach == 0 else first_leg, state.pile_at.shape[1] if reach == 1 else end_leg
    first_leg, end_leg = whole_stints(state, cell, other_cell, first_leg, end_leg)
    if first_leg < max(unit["free_from"], other_unit["free_from"]):
        return
    width, step = 1, 1
    if unit["first_cell"] != other_unit["first_cell"]:
        width, step = unit["cells"], 1 - 2 * below(state.search[0], 2)
        cell, other_cell = unit["first_cell"], other_unit["first_cell"] + (width - 1 if step < 0 else 0)
    clear_shift(state, first_leg, end_leg)
    change = 0.0
    for offset in range(width):
        change += try_relocation(state, cell + offset, other_cell + step * offset, first_leg, end_leg, 0)
        change += try_relocation(state, other_cell + step * offset, cell + offset, first_leg, end_leg, 1)
    bay, other_bay = state.cells[cell]["bay"], state.cells[other_cell]["bay"]
    if change + balance_change(state, bay, other_bay, first_leg, end_leg) < tolerance:
        commit_shift(state, bay, other_bay, first_leg, end_leg)
        for offset in range(width):
            trade_cells(state, cell + offset, other_cell + step * offset, first_leg, end_leg)


@kernel
def whole_stints(state: Arrays, cell: int, other_cell: int, first_leg: int, end_leg: int) -> tuple[int, int]:
    """Widens a span of legs until neither cell has a pile that crosses an end of it."""
    while first_leg > 0 and (carries_on(state, cell, first_leg) or carries_on(state, other_cell, first_leg)):
        first_leg -= 1
    legs = state.pile_at.shape[1]
    while end_leg < legs and (carries_on(state, cell, end_leg) or carries_on(state, other_cell, end_leg)):
        end_leg += 1
    return first_leg, end_leg


@kernel
def carries_on(state: Arrays, cell: int, port: int) -> bool:
    return bool(state.pile_at[cell, port] >= 0 and state.pile_at[cell, port] == state.pile_at[cell, port - 1])


@kernel
def try_relocation(state: Arrays, source: int, target: int, first_leg: int, end_leg: int, row: int) -> float:
    """Adds to the trial shift the piles of one cell going to another. Returns their change in penalty."""
    change, leg = 0.0, first_leg
    while leg < end_leg:
        index = state.pile_at[source, leg]
        if index < 0:
            leg += 1
            continue
        pile = state.piles[index]
        for on in range(leg, pile["destination"]):
            shift_weight(state, source, on, -state.weights[index, on], row)
            shift_weight(state, target, on, state.weights[index, on], 1 - row)
        change += pile["penalty"] * (excess_in(state, index, target) - pile["excess"])
        leg = pile["destination"]
    return change


@kernel
def excess_in(state: Arrays, index: int, cell: int) -> float:
    pile = state.piles[index]
    over = overload(state, cell, pile["teu"], pile["kg"], pile["reefers"])
    return float(over + pile["faults"] * state.search[0]["teu_as_kg"])


@kernel
def trade_cells(state: Arrays, cell: int, other_cell: int, first_leg: int, end_leg: int) -> None:
    for leg in range(first_leg, end_leg):
        index, other_index = state.pile_at[cell, leg], state.pile_at[other_cell, leg]
        for moving, target in ((index, other_cell), (other_index, cell)):
            state.pile_at[target, leg] = moving
            if moving >= 0:
                state.piles[moving]["cell"] = target
                state.piles[moving]["excess"] = excess_in(state, moving, target)
