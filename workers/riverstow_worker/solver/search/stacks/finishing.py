"""Making a plan more seamanlike at no cost in any aim: fewer shared stacks, upright, and a low KG."""

from itertools import product

import numpy as np

from riverstow_worker.solver.search.compiling import Table
from riverstow_worker.solver.search.stacks.arrays import NOW
from riverstow_worker.solver.search.stacks.state import SearchState, resumed
from riverstow_worker.solver.search.stacks.tables import Tables
from riverstow_worker.solver.search.stacks.weights import LOWERING, RIGHTING, UNSHARING, Weights
from riverstow_worker.solver.stowage import ASHORE, Stowage

_UNSHARING_MOVES, _LOWERING_MOVES, _RIGHTING_MOVES = 40, 6, 2
"""For each box. Righting is repeated until the ship is upright."""
_MOST_RIGHTINGS, _MOST_SMALL_SHIP_MOVES = 6, 7000
"""A small ship is harder to bring upright, and gets more rightings for the same time."""
_FEWEST_BOXES, _MOST_BOXES = 250, 3000
"""A ship gets the moves of at least and at most so many boxes."""
_UPRIGHT_ROWS, _LEANING_ROWS, _PERSISTENCE = 0.004, 0.015, 3
"""The rare ship that still leans after the usual rightings gets up to this many times as many."""
_MOST_MIRRORED_BAYS = 8


def finished(tables: Tables, stowage: Stowage, seed: int) -> Stowage:
    """Only moves that break no rule are made, and their number is bounded."""
    draft = resumed(tables, stowage, seed)
    start, boxes = draft.score, min(max(len(tables.lots), _FEWEST_BOXES), _MOST_BOXES)

    def work(weights: Weights, moves: int) -> None:
        draft.cap(draft.score)
        draft.aim(weights)
        draft.run(moves * boxes)

    if tables.problem.is_shared and draft.best_score and draft.best_score[1]:
        work(UNSHARING, _UNSHARING_MOVES)
        draft = resumed(tables, draft.stowage(best=True), seed)
    first, first_offset = draft.stowage(), _worst_offset(draft)
    work(LOWERING, _LOWERING_MOVES)
    usual = max(_MOST_RIGHTINGS, _MOST_SMALL_SHIP_MOVES // (_RIGHTING_MOVES * boxes))
    for righting in range(_PERSISTENCE * usual):
        if _worst_offset(draft) <= (_UPRIGHT_ROWS if righting < usual else _LEANING_ROWS):
            break
        if righting % 2 and not tables.problem.kept:
            draft = _with_bays_mirrored(draft, seed)
        work(RIGHTING, _RIGHTING_MOVES)
    is_no_worse = draft.score <= start and _worst_offset(draft) <= max(first_offset, _UPRIGHT_ROWS)
    return draft.stowage() if draft.is_sound and is_no_worse else first


def _offsets(draft: SearchState, moments: Table) -> Table:
    """For moments to starboard by leg: as the cargo's distance from the centreline, in row widths."""
    kg = draft.arrays.sums[NOW]["kg"]
    return abs(moments) * (kg > 0) / (np.maximum(kg, 1) * draft.arrays.ship[0]["row_pitch_mm"])


def _worst_offset(draft: SearchState) -> float:
    return float(_offsets(draft, draft.arrays.sums[NOW]["across"]).max())


def _with_bays_mirrored(draft: SearchState, seed: int) -> SearchState:
    """Mirroring a bay turns its moment round and leaves its heel as large as it was."""
    state, stacks = draft.arrays, draft.arrays.stacks
    by_bay = np.zeros(state.heels.shape)
    np.add.at(by_bay, stacks["bay"], state.carried["kg"][stacks["face"], :-1] * stacks["across_mm"][:, None])
    at = {(bay, across): index for index, (bay, across) in enumerate(stacks[["bay", "across_mm"]].tolist())}
    opposite = np.array([*(at.get((bay, -across), -1) for bay, across in at), ASHORE])
    alike = ["tiers", "limit_kg", "column_limit_kg", "plugs", "forty_five_from", "takes_dangerous"]
    is_lopsided = (opposite[:-1] < 0) | (stacks[alike] != stacks[alike][opposite[:-1]])
    is_lopsided[state.boxes["stack"][state.boxes["is_pinned"] > 0]] = True
    free = np.setdiff1d(stacks["bay"], stacks["bay"][is_lopsided])
    bays = free[np.argsort(-abs(by_bay[free]).sum(axis=1))[:_MOST_MIRRORED_BAYS]]
    choices = np.array(list(product((0, 1), repeat=len(bays))), bool).reshape(2 ** len(bays), len(bays))
    offsets = _offsets(draft, state.sums[NOW]["across"] - 2 * choices @ by_bay[bays])
    stowage = draft.stowage()
    is_mirrored = np.isin(stacks["bay"], bays[choices[offsets.max(axis=1).argmin()]])[stowage.cells]
    cells = np.where(is_mirrored, opposite[stowage.cells], stowage.cells)
    mirrored = resumed(draft.tables, stowage._replace(cells=cells), seed)
    return mirrored if mirrored.is_sound and mirrored.score <= draft.score else draft
