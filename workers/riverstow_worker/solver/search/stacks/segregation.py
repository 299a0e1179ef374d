"""Keeping dangerous goods apart."""

from riverstow.hazards import BAYS_APART, HOLD_APART
from riverstow_worker.solver.search.compiling import Row, kernel
from riverstow_worker.solver.search.stacks.arrays import ASHORE, Arrays


@kernel
def are_too_close(
    stack: Row, first: int, teu: int, other: Row, its_first: int, its_teu: int, entry: int
) -> bool:
    """For two boxes by stack, column and TEU, and their entry in the segregation table."""
    first, its_first = stack.half + first, other.half + its_first
    bays_between = max(its_first - first - teu, first - its_first - its_teu)
    if entry >= HOLD_APART and stack.hold == other.hold:
        return True
    if entry == BAYS_APART:
        return bays_between < 4
    return bays_between < 1 and abs(stack.row - other.row) < 2


@kernel
def clash(state: Arrays, box: Row, rival: Row, entry: int, trial: int) -> int:
    """Whether two boxes are too close as they stand in this trial, or for -1, as they stand now."""
    stack, column = (box.trial_stack, box.trial_column) if box.trial == trial else (box.stack, box.column)
    other, its_column = (
        (rival.trial_stack, rival.trial_column) if rival.trial == trial else (rival.stack, rival.column)
    )
    if stack == ASHORE or other == ASHORE:
        return 0
    stacks = state.stacks
    return int(are_too_close(stacks[stack], column, box.teu, stacks[other], its_column, rival.teu, entry))


@kernel
def has_moved(box: Row, trial: int) -> bool:
    return box.trial == trial and (box.trial_stack != box.stack or box.trial_column != box.column)


@kernel
def clash_change(state: Arrays, index: int) -> tuple[int, float]:
    """The clashes that a box gains in the trial, and their penalty. A pair that both move counts once."""
    box, trial = state.boxes[index], state.search[0].trial
    gained, penalty = 0, 0.0
    if box.first_rival < box.end_of_rivals and has_moved(box, trial):
        for position in range(box.first_rival, box.end_of_rivals):
            pair = state.rivals[position]
            rival = state.boxes[pair.box]
            if pair.box > index or not has_moved(rival, trial):
                change = clash(state, box, rival, pair.distance, trial) - clash(
                    state, box, rival, pair.distance, -1
                )
                gained += change
                penalty += change * (box.penalty + rival.penalty) / 2
    return gained, penalty


@kernel
def clashes(state: Arrays, box: Row) -> int:
    count = 0
    for position in range(box.first_rival, box.end_of_rivals):
        pair = state.rivals[position]
        count += clash(state, box, state.boxes[pair.box], pair.distance, -1)
    return count
