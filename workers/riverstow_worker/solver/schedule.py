"""What runs in which order. Each round gives a turn to every method that applies, and turns grow longer."""

from functools import partial

from riverstow_worker.solver.level import Level
from riverstow_worker.solver.methods.bounds import (
    Arithmetic,
    ColumnGeneration,
    Counting,
    RoomBound,
    ThoroughCounting,
)
from riverstow_worker.solver.methods.method import Schedule, Turns
from riverstow_worker.solver.methods.mirroring import Mirroring
from riverstow_worker.solver.methods.on_the_mip import BranchAndCut, InParts
from riverstow_worker.solver.methods.pile_search import PileSearch
from riverstow_worker.solver.methods.restowing import RestowBound, RestowSearch
from riverstow_worker.solver.methods.stack_search import StackSearch
from riverstow_worker.solver.methods.starts import BeamStart, Diving, KnownPlan, Mending, PatternDiving
from riverstow_worker.solver.parameters import (
    AT_ONCE,
    BEAM,
    BOUND,
    BRIEF_BOUND,
    HALF_SHIP,
    MENDING_A_START,
    PARTS,
    PROOF,
    QUICK_COUNT,
    RESTOWING,
    SEARCH,
    START,
    WHOLE_MODEL,
)

OPENING: Schedule = [
    (Arithmetic, AT_ONCE),
    (RestowBound, QUICK_COUNT),
    (Counting, QUICK_COUNT),
    (KnownPlan, AT_ONCE),
]

SEARCHES: Schedule = [(PileSearch, SEARCH), (StackSearch, SEARCH)]

AFTER_THE_SEARCHES: Schedule = [
    (partial(Mirroring, schedule=[*OPENING, *SEARCHES]), HALF_SHIP),
    (BeamStart, BEAM),
    (Diving, START),
    (ThoroughCounting, BOUND),
    (ColumnGeneration, BOUND),
    (RoomBound, BOUND),
    (BranchAndCut, PROOF),
    (InParts, PARTS),
    (PatternDiving, START),
]

ON_CBC: Schedule = [
    (ThoroughCounting, BRIEF_BOUND),
    (ColumnGeneration, BRIEF_BOUND),
    (RoomBound, BRIEF_BOUND),
    (Diving, START),
    (PatternDiving, START),
    (Mending, MENDING_A_START),
    (BranchAndCut, WHOLE_MODEL),
    (InParts, PARTS),
]


def solve(level: Level) -> None:
    """Once its lifts are chosen, a plan with restows is improved by the same schedule as any other."""
    is_mip = level.problem.options.method == "mip"
    quick, slow = (OPENING, ON_CBC) if is_mip else ([*OPENING, *SEARCHES], AFTER_THE_SEARCHES)
    restowing = partial(RestowSearch, schedule=[*quick, *slow])
    Turns(level, [*quick, (restowing, RESTOWING), *slow]).take()
