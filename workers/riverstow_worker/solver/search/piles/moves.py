"""The moves of the search. Each is evaluated into the trial arrays, and then perhaps applied."""

from math import inf

from riverstow_worker.solver.search.compiling import kernel
from riverstow_worker.solver.search.lists import insert_in_order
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
def evaluate_exchange(state: Arrays, box_index: int, tolerance: float) -> float:
    """Moves a box, perhaps with another, to a pile of its destination, and mostly takes as many TEU back."""
    box = state.boxes[box_index]
    one, other = box["pile"], partner_for(state, box["destination"], box["origin"])
    if one == other:
        return inf
    state.movers[0] = box_index
    kind = below(state.search[0], 16)
    moved = draw_boxes(state, one, other, 1 if kind < 4 else 2 if kind == 4 else 0, 1)
    teu = 0
    for position in range(moved):
        teu += state.boxes[state.movers[position]]["teu"]
    room = state.cells[state.piles[other]["cell"]]["teu"] - state.piles[other]["teu"]
    back = below(state.search[0], teu + 2) if kind % 4 == 3 else max(0, teu - room) if kind % 2 else teu
    state.search[0].moved = draw_boxes(state, other, one, back, moved)
    state.trials[0].pile, state.trials[1].pile = one, other
    change = weights_change(state)
    if change == inf or (change >= tolerance and not state.search[0].stability):
        return inf
    return change + stacking_change(state)


@kernel
def weights_change(state: Arrays) -> float:
    """If each mover changed to the other of the two piles: their overloads, and heel and trim."""
    search, other = state.search[0], state.trials[1].pile
    count = teu = kg = reefers = 0
    first_leg = end_leg = state.piles[other]["destination"]
    for position in range(search.moved):
        box = state.boxes[state.movers[position]]
        sign = 1 if box["pile"] == other else -1
        count, teu, kg = count + sign, teu + sign * box["teu"], kg + sign * box["kg"]
        reefers += sign * box["reefer"]
        first_leg = min(first_leg, box["origin"])
    change = 0.0
    for row in range(2):
        trial, sign = state.trials[row], 1 - 2 * row
        pile = state.piles[trial.pile]
        trial["cell"], trial["count"], trial["teu"] = (
            pile["cell"],
            pile["count"] + sign * count,
            pile["teu"] + sign * teu,
        )
        trial.kg, trial.reefers, trial.faults = pile.kg + sign * kg, pile.reefers + sign * reefers, 0
        trial.overload = overload(state, trial.cell, trial.teu, trial.kg, trial.reefers)
        change += (
            pile.penalty * (trial.overload - pile.excess) if trial["count"] <= state.members.shape[1] else inf
        )
    clear_shift(state, first_leg, end_leg)
    for leg in range(first_leg, end_leg):
        gained = 0
        for position in range(search.moved):
            box = state.boxes[state.movers[position]]
            gained += (box["origin"] <= leg) * (box["kg"] if box["pile"] == other else -box["kg"])
        shift_weight(state, state.trials[0].cell, leg, gained, 0)
        shift_weight(state, state.trials[1].cell, leg, -gained, 1)
    return change + balance_change(state)


@kernel
def stacking_change(state: Arrays) -> float:
    """The same move's stacking faults, and KG."""
    search, change = state.search[0], 0.0
    for row in range(2):
        trial = state.trials[row]
        pile = state.piles[trial.pile]
        list_trial_members(state, trial.pile, search.moved, row)
        if search.loadable:
            members, moments = state.trial_members[row], state.trial_moments[row]
            trial.faults = stacking_faults(state, pile, members, trial["count"], trial.teu, moments)
            change += pile.penalty * trial.faults * search.teu_as_kg
    return change + (
        stability_change(state, state.trials[0].pile, state.trials[1].pile) if search.stability else 0.0
    )


@kernel
def apply_exchange(state: Arrays) -> None:
    commit_shift(state)
    for leg in range(state.search[0].end_leg if state.search[0].stability else 0):
        state.limits[MOMENT, leg]["value"] += state.shift[leg].moment
    for row in range(2):
        adopt_trial(state, row)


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
            insert_in_order(listed, count, index)
            count += 1


@kernel
def adopt_trial(state: Arrays, row: int) -> None:
    trial, search = state.trials[row], state.search[0]
    index, pile = trial.pile, state.piles[trial.pile]
    pile["count"], pile["teu"], pile["kg"], pile["reefers"] = (
        trial["count"],
        trial.teu,
        trial.kg,
        trial.reefers,
    )
    pile["faults"], pile["excess"] = trial.faults, trial.overload + trial.faults * search["teu_as_kg"]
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
def evaluate_swap(state: Arrays, pile_index: int) -> float:
    """Two like units, or two stacks of one unit, trade their cargo over legs that cut no stint."""
    pile = state.piles[pile_index]
    cell, other_cell = pile["cell"], below(state.search[0], len(state.cells))
    unit, other_unit = state.units[state.cells[cell]["unit"]], state.units[state.cells[other_cell]["unit"]]
    if cell == other_cell or unit["cells"] != other_unit["cells"] or unit["cost"] != other_unit["cost"]:
        return inf
    first_leg, end_leg = pile["start"], pile["destination"]
    reach = below(state.search[0], 8)
    first_leg, end_leg = 0 if reach == 0 else first_leg, state.pile_at.shape[1] if reach == 1 else end_leg
    first_leg, end_leg = whole_stints(state, cell, other_cell, first_leg, end_leg)
    if first_leg < max(unit["free_from"], other_unit["free_from"]):
        return inf
    width, step = 1, 1
    if unit["first_cell"] != other_unit["first_cell"]:
        width, step = unit["cells"], 1 - 2 * below(state.search[0], 2)
        cell, other_cell = unit["first_cell"], other_unit["first_cell"] + (width - 1 if step < 0 else 0)
    clear_shift(state, first_leg, end_leg)
    change = 0.0
    for offset in range(width):
        change += relocation_change(state, cell + offset, other_cell + step * offset, first_leg, end_leg, 0)
        change += relocation_change(state, other_cell + step * offset, cell + offset, first_leg, end_leg, 1)
    state.trials[0].cell, state.trials[1].cell = cell, other_cell
    state.search[0].width, state.search[0].step = width, step
    return change + balance_change(state)


@kernel
def apply_swap(state: Arrays) -> None:
    search = state.search[0]
    commit_shift(state)
    for offset in range(search.width):
        cell, other_cell = state.trials[0].cell + offset, state.trials[1].cell + search.step * offset
        trade_cells(state, cell, other_cell, search.first_leg, search.end_leg)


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
def relocation_change(
    state: Arrays, source: int, target: int, first_leg: int, end_leg: int, row: int
) -> float:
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
