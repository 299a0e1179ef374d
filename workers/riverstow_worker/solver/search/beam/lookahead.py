"""The restows that the LOADING node is likely to need later. It guides the beam, and proves nothing.

On a later leg, the boxes that are yet to come for some port or beyond can only stand in columns that hold
nothing for an earlier one. Where those columns lack the room, either the boxes or the columns are restowed.
"""

from riverstow_worker.solver.search.beam.arrays import LOADING, Arrays
from riverstow_worker.solver.search.beam.loading import box_in, first_slot, until_of
from riverstow_worker.solver.search.compiling import kernel


@kernel
def expected_restows(state: Arrays) -> float:
    expected = 0.0
    for only_twenties in range(state.search[0].width):
        count_room(state, only_twenties)
        expected += shortfalls(state, only_twenties)
    return expected


@kernel
def count_room(state: Arrays, only_twenties: int) -> None:
    """Fills `staying[column, port]`, `room[leg, a column's nearest until]` and `needs[leg, destination]`."""
    search, legs = state.search[0], state.search[0].legs
    for leg in range(search.port + 1, legs):
        for port in range(leg + 1, legs + 1):
            state.room[leg, port], state.needs[leg, port] = 0, state.to_come[only_twenties, leg, port]
    for column in range(state.tops.shape[1]):
        stack, first = state.stacks[column >> (search.width - 1)], first_slot(state, column)
        tiers = state.tops[LOADING, column].tiers
        for leg in range(search.port + 1, legs + 1):
            state.staying[column, leg] = tiers
            while tiers and until_of(state.slots[LOADING, first + tiers - 1]) <= leg:
                tiers -= 1
                box = state.boxes[box_in(state.slots[LOADING, first + tiers])]
                if box.destination > leg and box.span + only_twenties < 3:
                    state.needs[leg, box.destination] += 1
            if column & (search.width - 1) < stack.columns:
                top = state.slots[LOADING, first + tiers - 1]
                if not (only_twenties and tiers and state.boxes[box_in(top)].span == 2):
                    state.room[leg, until_of(top) if tiers else legs] += stack.tiers - tiers


@kernel
def shortfalls(state: Arrays, only_twenties: int) -> float:
    """The dearest chain of shortfalls that do not overlap, and a little for the others and near misses."""
    search, legs, chain = state.search[0], state.search[0].legs, state.chain
    others = near_misses = 0.0
    for port in range(search.port, legs + 1):
        chain[port] = 0.0
    for leg in range(search.port + 1, legs):
        chain[leg], room, need, worst = max(chain[leg], chain[leg - 1]), 0, 0, 0.0
        for port in range(legs, leg, -1):
            if leg + 1 < port:
                state.needs[leg + 1, port] += state.needs[leg, port]
            room, need = room + state.room[leg, port], need + state.needs[leg, port]
            if state.needs[leg, port] and (only_twenties or port > leg + 1):
                near_misses += (
                    min(1.0, max(0.0, 1 - (room - need) / search.margin))
                    * search.fading ** (leg - search.port - 1)
                    if room - need < search.margin
                    else 0.0
                )
                if need > room:
                    cost = restows_for(state, leg, port, need - room) if not only_twenties else need - room
                    chain[port], worst = max(chain[port], chain[leg] + cost), max(worst, cost)
        others += worst
    return (
        search.chained * max(chain[legs], chain[legs - 1])
        + search.others * others
        + search.near_miss * near_misses
    )


@kernel
def restows_for(state: Arrays, leg: int, port: int, lacking: int) -> float:
    """The boxes that lack room, or those that would have to leave the cheapest columns to make it."""
    search, least = state.search[0], float(lacking)
    for column in range(state.tops.shape[1]):
        beneath = state.staying[column, port]
        lifts, gain = (
            state.staying[column, leg + 1] - beneath,
            state.stacks[column >> (search.width - 1)].tiers - beneath,
        )
        if lifts:
            least = min(least, lifts * max(1.0, lacking / gain))
    return least / search.width
