"""Making a plan more seamanlike at no cost in any aim: fewer shared stacks, upright, and a low KG."""

from riverstow_worker.solver.search.stacks.draft import resumed
from riverstow_worker.solver.search.stacks.tables import Tables
from riverstow_worker.solver.search.stacks.weights import Weights
from riverstow_worker.solver.stowage import Stowage

_PROHIBITIVE = 1e9
_STRICT = Weights(
    ashore=1e4,
    displaced=1e4,
    occupied=1e4,
    shared=1e3,
    temperature=1e-9,
    fault_price=_PROHIBITIVE,
    limit_price=_PROHIBITIVE,
    in_trouble=0,
    optimism=1,
    like_for_like=0.6,
    segments=0.2,
)
_PASSES = (
    # Each with its moves for a box. While KG comes down, the offset is only kept in sight.
    (_STRICT._replace(offset=100, height=1), 10),
    (_STRICT._replace(offset=2000, height=0.1), 8),
)
_UNSHARING = _STRICT._replace(shared=1, temperature=0.2, like_for_like=0.1, segments=0.5), 100
_FEWEST_BOXES, _MOST_BOXES = 250, 3000
"""A ship gets the moves of at least and at most so many boxes."""


def finished(tables: Tables, stowage: Stowage, seed: int) -> Stowage:
    """Only moves that break no rule are made, and their number is bounded."""
    draft = resumed(tables, stowage, seed)
    start, boxes = draft.score, min(max(len(tables.lots), _FEWEST_BOXES), _MOST_BOXES)
    draft.cap(start)
    if tables.problem.is_shared and draft.best_score and draft.best_score[1]:
        weights, moves = _UNSHARING
        draft.aim(weights)
        draft.run(moves * boxes)
        draft = resumed(tables, draft.stowage(best=True), seed)
        draft.cap(draft.score)
    for weights, moves in _PASSES:
        draft.aim(weights)
        draft.run(moves * boxes)
    return draft.stowage() if draft.is_sound and draft.score <= start else stowage
