"""Every figure that tunes the solver. None bears on whether a plan is valid or a bound true.

They were fitted by random trials on generated voyages. Times are in seconds.
"""

from math import inf
from typing import Literal, NamedTuple

from riverstow.wire.results import Aim


class Seconds(NamedTuple):
    """A time that grows with the size of the level."""

    at_least: float
    a_variable: float = 0
    a_box: float = 0
    at_most: float = inf

    def of(self, variables: int, boxes: int) -> float:
        return min(self.at_least + self.a_variable * variables + self.a_box * boxes, self.at_most)


class Pace(NamedTuple):
    """A usual turn of a search and of CBC, on one kind of level."""

    search: Seconds
    cbc: Seconds


LIGHT = Pace(Seconds(0.01, a_box=0.005), Seconds(3.0))
"""A few boxes are searched out at once, and what is left is a proof that only CBC can give."""
OVERBOOKED = Pace(Seconds(0.05, a_box=0.0005), Seconds(1.0))
"""CBC's models count like stacks, so they stay small, and their answers guide the search."""
PACKED = Pace(Seconds(0.1), Seconds(1.2))
"""Shared stacks and few lots: CBC's ground, where a proof needs one long run."""
SHARED = Pace(Seconds(0.2, a_box=0.001), Seconds(1.0))
"""Long enough for most first plans, which would otherwise wait for CBC."""
ORDINARY = Pace(Seconds(0.01, a_variable=0.001, at_most=1.6), Seconds(0.5, a_variable=0.0001))
"""CBC's time grows faster with the model than the search's does."""
LARGE = ORDINARY._replace(search=Seconds(3.0))
"""For at least `MANY_BOXES`, of which one attempt to settle takes seconds."""
MANY_BOXES = 1000


class Budget(NamedTuple):
    """How long a method's turns are."""

    pace: Literal["search", "cbc"] | None = None
    first: float = inf
    """Its first turn, as a multiple of that pace; with none, in seconds."""
    growth: float = 1
    """From one of its turns to the next."""
    share: float = 1
    """The most that a turn takes of the time that is left."""
    shortest: float = 0
    """A shorter turn is passed over: CBC would hardly have read its model."""


AT_ONCE = Budget()
QUICK_COUNT = Budget(first=0.3, share=0.5)
SEARCH = Budget("search", first=0.12, growth=4, share=0.6)
RESTOWING = Budget("search", first=1, growth=4, share=0.8)
BEAM = Budget(first=0.05, growth=3, share=0.2)
HALF_SHIP = Budget(first=1, share=0.25)
BOUND = Budget("cbc", first=0.8, growth=2, share=0.5, shortest=0.1)
START = Budget(share=0.45, shortest=0.1)
PROOF = Budget("cbc", first=1, growth=4, shortest=0.1)
BRIEF_BOUND = Budget(share=0.1, shortest=0.02)
MENDING_A_START = Budget(first=0.4, growth=1.2, share=0.5)
PARTS = Budget(first=5, growth=3, share=0.55, shortest=0.3)
WHOLE_MODEL = Budget(first=1, growth=1.6, shortest=0.05)


class Sizes:
    """Of MIP(k), in variables."""

    tiny = 300
    for_diving = 600
    """Above this, `--method mip` starts from a dive."""
    small = 2_000
    """Above this, the search makes better use of the time than MIP(k) does."""
    middling = 40_000
    """Up to here the thorough count is quick, and on a full ship its counts are what gives a first plan."""
    small_in_slots = 10_000
    most_in_slots = 100_000
    most_conditions = 600
    """Of cargo weight, tanks and KG curve, that the model of slots chooses from on one leg."""


class Timing:
    stubborn = 0.5
    """A level that is open after this much of its search's pace gets the slower methods."""
    ample = 1.0
    """In the first and the last such time, the searches gain more than a second dive or a finer bound."""
    first_news = 0.15
    """A plan is finished before it is published. Most levels are settled sooner, and finish only one."""
    news_share = 0.2
    """Later, the pause between two pieces of news is this share of the time so far."""
    least_patience, patience = 3.0, 3
    """A change of plan that is too large to prove ends once it has not improved for this long, and for this
    many times as long as its last improvement took."""
    diagnosis_share = 0.05
    """Of the time limit, kept back for finding out why there is no plan."""
    longest_diagnosis = 3.0
    large_model_share = 0.15
    most_crashes = 3
    """Of CBC on MIP(k), before the level has failed."""


class ColumnGeneration:
    weight_classes = 3
    """For boxes that are otherwise alike, below the shared level."""
    most_arcs_a_stack, most_arcs = 5_000_000, 10_000_000
    """Of pricing's graphs, which it keeps in memory."""
    most_weight_steps = 220
    most_rounds, most_new_columns = 200, 12
    dive_candidates, dive_rounds = 3, 3
    dive_seconds, dive_stacks = 0.035, 10
    """For each stack, and for so many more."""


class Parts:
    waiting, excess = 5.0, 0.1
    """The penalties, in units on one leg, of a TEU on the quay and of a tonne out of balance."""
    seconds, port_seconds = 0.2, 0.5
    few = 3
    """The units or ports of a neighbourhood."""
    patience = 28
    """After so many neighbourhoods without a gain, a new start is the better hope."""


class Starts:
    paired_share = 0.7
    """Of the boxes, that must have a twin for half the ship to be planned and mirrored."""


class Piles:
    head_start = 0.6
    """The pile search settles nearly every ordinary level within this, and until then works alone."""
    lead = 4
    """Unless a plan of its own has needed mending, it then gets this many times the stack search's time."""
    keeping_share = 0.5
    """It knows nothing of kept slots, and is tried only once this share of the time has given no plan."""
    moves_a_step = 100_000
    first_moves_a_box, more_moves_a_box, most_moves_a_box = 200, 500, 8_000
    hurry = 0.05
    """Until there is a plan, an allocation gets at most this share of the time that is left."""
    again, at_the_bound = 0.33, 0.85
    """The chances that a plan is tightened once more, and that other counts must cost just the bound."""
    failures_near, failures_far, near = 2, 8, 1.03
    """Tightening ends after so many. Near the bound, a fresh start on its counts is the better hope."""
    refusal, most_refusal = 0.7, 0.4
    """What each failure to spare a unit adds to the strain there, and the most that counts in adding one."""
    recount_seconds, recount_above, wish_by_strain = 0.2, 1.1, 5
    """Other counts cost at most so many times the bound, and have their spare room where the strain is."""
    teu_weights = 8.0, 2.5, 0.8
    """What a box too many counts as, in mean box weights. Much suits full stacks, and little heavy ones."""
    temperature = 0.02
    """The usual worsening that a move may cause, in mean box weights."""
    moves_a_review, rise, decay, in_trouble, swaps = 300, 0.25, 0.0007, 0.85, 0.25
    """As in `Weights`. `swaps` is the share of the moves that trade two units' cargo."""


class Stacks:
    moves_a_step = 10_000
    mending_moves_a_box, most_mending_moves = 300, 200_000
    patience_a_box, fewest_boxes = 3_000, 20
    """A run ends after so many moves without a better plan. A tiny ship gets those of the fewest boxes."""
    first_plan, with_cargo_left, from_kept_slots, out_of_turn = 1 / 30, 1 / 3, 1 / 3, 1 / 8
    """The shares of that patience for a first plan that may leave cargo, for a start that does, for a run
    from the kept slots, and for occupancy while an earlier aim is open."""
    first_packing, settling = 1 / 4, 1 / 3
    """Likewise, for the first runs that are to carry everything."""
    most_packing_moves = 500_000
    occupancy_every = 3
    """An earlier aim that stays unproven gives up one run in so many."""
    moves_to_closing, closing_moves = 100_000, 20_000
    loose, very_loose = 1.02, 1.12
    """So far from the bound, every other run starts afresh. The second holds where there are dives."""
    cargo_held = 0.8
    """The share of the runs for occupancy that keep the same boxes ashore."""
    temperatures = 1, 1.7, 0.75, 1.3, 2.2
    """Runs take these factors in turn, since the best temperature differs from ship to ship."""


class Restows:
    long_shot, few = 0.08, 3
    """Of their budgets, for the methods without restows, while the only plan has more than a few."""
    polishing = 0.1
    """The share of the time for the later aims, while a lift could still be saved."""
    mending_moves_a_box = 300
    variations = 8
    """Of a choice of lifts that could not be mended, before the next beam."""
    wide_beam = 4000
    """Once so wide a beam finds nothing better, the best lifts are varied too."""
    other_ports = 0.2
    """Added lifts are at one port, but for this share of the others."""
    with_those_above = 0.5
    """The share of the variations that lift the boxes above too. In the rest, those must find other slots."""


class Beam:
    first_width, widening = 4, 2
    """The nodes that are kept at each port, in the first pass and from one pass to the next."""
    tries, most_tries = 6, 3000
    """The ways in which a ship is loaded at a port, for each node of the beam, and at most for one node."""
    most_slots = 30_000_000
    """In all the nodes of a pass."""
    slots_a_step = 1_000_000
    loss = 1000
    """What leaving the cheapest box ashore counts as, in restows."""


class BeamWeights(NamedTuple):
    """How the beam search picks a column for a box, and what its lookahead expects. 1 is about one restow."""

    spare: float = 0.002
    """For each port by which the box beneath stays longer."""
    closing: float = 0.5
    uneven: float = 0.3
    """For the first long box of a stack, and for a 20 ft box that does not level one."""
    fault: float = 2
    """For a rule that the stack search will have to mend, and the least for any restow."""
    blocking: float = 0.08
    lifting: float = 0.36
    gain: float = 0.07
    """For a box that will be restowed, for each lifted to make room, and less for each tier gained."""
    noise: float = 1.9
    bold: float = 3.7
    """The most that chance adds, and how many times more for a restow."""
    splitting: float = 0.018
    digging: float = 0.012
    deferring: float = 0.09
    """The chances that like boxes part, that lifting is considered without need, and that a box which will be
    restowed is loaded higher, for an earlier port."""

    chained: float = 0.7
    others: float = 0.3
    near_miss: float = 0.01
    """For the lookahead's three sums."""
    margin: float = 0.05
    fading: float = 0.95
    """Room is nearly missed within so many stacks. That counts less by this factor for each leg ahead."""


class Finishing:
    unsharing_moves, lowering_moves, righting_moves, closing_moves = 40, 6, 2, 6
    """For each box. Righting is repeated until the ship is upright."""
    fewest_boxes, most_boxes = 250, 3000
    """A ship gets the moves of at least and at most so many boxes."""
    rightings, small_ship_moves = 6, 7000
    """A small ship is harder to bring upright, and gets more rightings for the same time."""
    upright, leaning, persistence = 0.004, 0.015, 3
    """In row widths. The rare ship that still leans after the usual rightings gets so many times as many."""
    mirrored_bays = 8
    most_share = 0.05
    """Of the time, for finishing the plans that are published while a solve goes on."""
    closing_share, last_closing_share, least_closing = 0.005, 0.04, 0.02
    """Closing up the stow goes on for this share of the solve's time so far, if that is worth the while."""


class Weights(NamedTuple):
    """What the stack search is after. A charge of 1 is about that of a TEU which breaks a rule."""

    ashore: float = 0
    """For a TEU of average value."""
    displaced: float = 0
    ballast: float = 0
    """For an average tank on one leg."""
    occupied: float = 0
    """For an average unit on one leg."""
    looseness: float = 0
    shared: float = 0
    towers: float = 0
    offset: float = 0
    upright: float = 0.002
    """For each row width, beyond `upright`, by which a leg's cargo is off the centreline."""
    height: float = 0
    """For an average box that stands one tier higher on one leg."""

    temperature: float = 0.1
    """The usual worsening that a move may cause."""
    fault_penalty: float = 1
    limit_penalty: float = 0.4
    """The least penalties: of a TEU at fault, and of an average box's weight beyond a limit of the ship."""
    rise: float = 0.3
    """At each review, the share of its least penalty that a broken rule's penalty gains."""
    early_rise: float = 0.12
    """The same for the ship's limits, while some box has no sound slot."""
    decay: float = 0.00005
    moves_a_review: float = 25
    """For each stack."""
    optimism: float = 0.25
    """The share of the broken limits' penalty that a move is hoped to win back."""
    stacks_tried: float = 95
    """For each box, when the ship is first loaded."""

    pumping: float = 0.05
    in_trouble: float = 0.42
    like_for_like: float = 0.05
    segments: float = 0.18
    turns: float = 0.05
    """Shares of the moves: those of the tanks, those that begin at a box in trouble, and three more kinds."""
    whole_stacks: float = 0.08
    """The share of the segments that are whole stacks."""
    making_way: float = 0.9
    """The share of the exchanges in which the boxes in the way are the ones that come back."""


SETTLING = Weights(
    ashore=0.1,
    displaced=0.3,
    ballast=0.1,
    occupied=0.03,
    looseness=0.3,
    temperature=0.18,
    in_trouble=0.9,
    moves_a_review=5,
)
"""Any plan at all. Penalties hardly sink, so no fault can last."""

MENDING = Weights(
    ashore=2,
    displaced=1,
    ballast=0.3,
    occupied=1,
    looseness=0.2,
    temperature=0.05,
    fault_penalty=2,
    segments=0.3,
    like_for_like=0.2,
    in_trouble=0.8,
    moves_a_review=6,
)
"""A plan close to one that breaks a few rules."""

MENDING_A_DIVE = MENDING._replace(in_trouble=0.42, moves_a_review=25)
"""Slower, and it keeps more of what the dive has packed."""

MENDING_TIGHTLY = MENDING._replace(occupied=4, limit_penalty=0.15, decay=0.005, whole_stacks=0.6)
"""It seldom takes another unit, and more often fails."""

_PATIENT = Weights(fault_penalty=1.6, rise=0.15, early_rise=0.15, in_trouble=0.3, like_for_like=0.09)
BY_AIM = {
    Aim.VALUE: _PATIENT._replace(
        ashore=1,
        displaced=0.03,
        ballast=0.02,
        occupied=0.005,
        looseness=0.1,
        fault_penalty=1.3,
        limit_penalty=0.2,
        rise=0.08,
        early_rise=0.08,
        decay=0.003,
        optimism=0.4,
        segments=0.13,
    ),
    Aim.DISPLACED: _PATIENT._replace(
        ashore=3,
        displaced=1,
        ballast=0.05,
        occupied=0.01,
        temperature=0.13,
        limit_penalty=1.2,
        rise=0.35,
        early_rise=0.35,
        decay=0.002,
        optimism=0.4,
        in_trouble=0.6,
        segments=0.1,
    ),
    Aim.BALLAST: _PATIENT._replace(
        ashore=3,
        displaced=1,
        ballast=2,
        occupied=0.05,
        looseness=0.1,
        temperature=0.08,
        limit_penalty=0.2,
        decay=0.002,
        optimism=0.4,
    ),
    Aim.COST: _PATIENT._replace(
        ashore=1.5,
        displaced=1,
        ballast=2,
        occupied=0.55,
        looseness=0.65,
        shared=0.005,
        temperature=0.055,
        limit_penalty=0.1,
        decay=0.0015,
    ),
}

KEEPING_MANY = BY_AIM[Aim.DISPLACED]._replace(in_trouble=0.9, moves_a_review=5)
"""For a first change of `MANY_BOXES`, where a few faults would wait long for their penalties to rise."""

PACKING = BY_AIM[Aim.COST]._replace(
    temperature=0.05,
    fault_penalty=5,
    limit_penalty=0.008,
    rise=0.12,
    early_rise=0.09,
    decay=0.0006,
    optimism=0.15,
    in_trouble=0.22,
    segments=0.13,
    whole_stacks=0.17,
)
"""For occupancy: the stacks are kept sound, and the ship's limits come into force only slowly."""

UNDER_BAY_HEEL = BY_AIM[Aim.COST]._replace(
    looseness=0.47,
    temperature=0.047,
    fault_penalty=2.3,
    limit_penalty=0.04,
    rise=0.5,
    early_rise=0.1,
    decay=0.01,
    moves_a_review=15,
    like_for_like=0.25,
    segments=0.3,
    whole_stacks=0.7,
    in_trouble=0.38,
)
"""For occupancy, with a heel limit in each bay. Patient penalties would seldom have them all met at once."""

_PROHIBITIVE = 1e9
_FINISHING = Weights(
    ashore=1,
    displaced=1,
    ballast=1,
    occupied=1,
    shared=1e4,
    temperature=1e-9,
    fault_penalty=_PROHIBITIVE,
    limit_penalty=_PROHIBITIVE,
    optimism=1,
    pumping=0,
    in_trouble=0,
)
UNSHARING = _FINISHING._replace(shared=1, temperature=0.2, segments=0.4)
CLOSING_UP = _FINISHING._replace(
    towers=1, offset=20, temperature=0.5, segments=0.6, whole_stacks=0.4, in_trouble=0.5
)
LOWERING = _FINISHING._replace(towers=5, offset=100, height=1, like_for_like=0.8, segments=0.1)
RIGHTING = _FINISHING._replace(towers=5, offset=2000, height=0.1, like_for_like=0.6, segments=0.3)
"""For a plan whose aims are capped. While KG comes down, the offset is only kept in sight."""

CLOSING_BY_FORCE = BY_AIM[Aim.COST]._replace(
    occupied=2,
    towers=0.2,
    shared=1,
    looseness=0,
    temperature=0.08,
    segments=0.4,
    whole_stacks=0.3,
    rise=0.3,
    early_rise=0.3,
)
