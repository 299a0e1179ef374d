"""The loads bound: the cheapest counts of stacks that whole loads, taken in fractions, can fill."""

import math

from riverstow_worker.solver import cbc
from riverstow_worker.solver.loads.generation import Generation


def least_counts(generation: Generation, deadline: float) -> cbc.Answer[cbc.Values]:
    """CBC proposes the cheapest counts, and the loads either fit them or give a cut that rules them out.

    The counts that it returns are the last proposed, and the generation is left holding them.
    """
    berths, best = generation.berths, cbc.Answer[cbc.Values]()
    generation.improve(deadline)
    while True:
        for terms, least in generation.cuts():
            berths.model.at_least(terms, least)
        answer = cbc.minimise(berths.model, berths.cost, deadline)
        if answer.found is None or not answer.is_final:
            return best._replace(least=max(best.least, answer.least), is_final=answer.is_final)
        is_repeated = best.found is not None and (best.found == answer.found).all()
        best = cbc.Answer(max(best.least, answer.least), answer.found)
        generation.hold_counts(answer.found)
        if generation.improve(deadline) == math.inf:
            return best
        if is_repeated or not generation.lacks():
            return best._replace(is_final=True)
