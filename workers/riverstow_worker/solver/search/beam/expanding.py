"""One step of the beam: many ways to load the ship at a port, of which the best are kept."""

from math import inf

import numpy as np

from riverstow_worker.solver.search.beam.arrays import ARRIVED, LOADING, Arrays
from riverstow_worker.solver.search.beam.loading import box_in, first_slot, load, survey, until_of
from riverstow_worker.solver.search.beam.lookahead import expected_restows
from riverstow_worker.solver.search.compiling import Table, entry_point, kernel

_MIXER = np.uint64(0x9E3779B97F4A7C15)


@entry_point
def expand(state: Arrays, parents: Table, tries: int) -> None:
    """Loads each parent in so many ways. The children are kept from `first_child` on."""
    search, node = state.search[0], state.nodes[LOADING]
    for parent in parents:
        discharge(state, parent)
        for _ in range(tries if search.waiting else 1):
            copy_slots(state, ARRIVED, LOADING)
            for column in range(state.tops.shape[1]):
                state.tops[LOADING, column] = state.tops[ARRIVED, column]
            node.parent, node.restows, node.loss = (
                parent,
                state.nodes[parent].restows,
                state.nodes[parent].loss,
            )
            load(state)
            node.score = node.restows + node.loss
            if node.restows <= search.most_restows and is_good_enough(state) and is_new(state):
                node.score += expected_restows(state)
                if is_good_enough(state):
                    keep(state)


@kernel
def copy_slots(state: Arrays, source: int, target: int) -> None:
    old, new = state.slots[source], state.slots[target]
    for index in range(len(old)):
        new[index] = old[index]


@kernel
def discharge(state: Arrays, parent: int) -> None:
    """Makes the ARRIVED node. The boxes that are restowed here wait with those that are loaded here."""
    search = state.search[0]
    copy_slots(state, parent, ARRIVED)
    search.waiting = 0
    for column in range(state.tops.shape[1]):
        for at in range(first_slot(state, column), first_slot(state, column + 1)):
            slot = state.slots[ARRIVED, at]
            if slot >= 0 and until_of(slot) <= search.port:
                state.slots[ARRIVED, at], box = -1, state.boxes[box_in(slot)]
                if box.destination > search.port and not (box.span == 2 and column & 1):
                    state.waiting[search.waiting] = box_in(slot)
                    search.waiting += 1
    for index in range(state.first_of_port[search.port], state.first_of_port[search.port + 1]):
        state.waiting[search.waiting] = index
        search.waiting += 1
    for stack in range(len(state.stacks)):
        survey(state, ARRIVED, stack)


@kernel
def is_good_enough(state: Arrays) -> bool:
    search = state.search[0]
    worst = inf if search.children < search.most_children else state.nodes[state.heap[0]].score
    return state.nodes[LOADING].score < worst


@kernel
def is_new(state: Arrays) -> bool:
    """Nodes are twins if they differ only in the order of their stacks, or in boxes that stack alike."""
    search, node = state.search[0], state.nodes[LOADING]
    total = np.uint64(node.restows + (search.port << 32) + int(min(node.loss, 1e9)))
    for column in range(state.tops.shape[1]):
        own = np.uint64(state.stacks[column >> (search.width - 1)].tiers)
        for at in range(
            first_slot(state, column), first_slot(state, column) + state.tops[LOADING, column].tiers
        ):
            box = state.boxes[box_in(state.slots[LOADING, at])]
            own = (
                own ^ np.uint64(until_of(state.slots[LOADING, at]) + 64 * box.destination + 4096 * box.span)
            ) * _MIXER
        total += (own ^ own >> np.uint64(29)) * _MIXER
    place = (total >> np.uint64(20)) % np.uint64(len(state.seen))
    was, state.seen[place] = state.seen[place], total
    return was != total


@kernel
def keep(state: Arrays) -> None:
    """In a new place, or in that of the worst child. The heap has each child no worse than its parent."""
    search, heap, nodes, score = state.search[0], state.heap, state.nodes, state.nodes[LOADING].score
    if search.children < search.most_children:
        child, at = search.first_child + search.children, search.children
        search.children += 1
        while at and nodes[heap[(at - 1) // 2]].score < score:
            heap[at], at = heap[(at - 1) // 2], (at - 1) // 2
    else:
        child, at = heap[0], 0
        while 2 * at + 1 < search.children:
            worse = 2 * at + 1
            worse += worse + 1 < search.children and nodes[heap[worse + 1]].score > nodes[heap[worse]].score
            if nodes[heap[worse]].score <= score:
                break
            heap[at], at = heap[worse], worse
    heap[at], nodes[child] = child, nodes[LOADING]
    copy_slots(state, LOADING, child)
