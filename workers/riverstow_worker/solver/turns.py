"""How long the searches and CBC work at a time."""

from typing import NamedTuple

from riverstow_worker.solver.problem import Problem

TINY_MODEL = 300
SMALL_MODEL = 2_000
"""With more variables than this, the search makes better use of the time than MIP(k) does."""


class Turns(NamedTuple):
    """In seconds."""

    glance: float
    """A first, short search, which settles most levels."""
    recount: float
    """For the thorough counting bound, if the glance gave a plan above the plain one."""
    search: float
    cbc: float

    def longer(self) -> "Turns":
        """A model that CBC has not settled in one turn seldom yields in the next, so the search gains."""
        return self._replace(search=3 * self.search, cbc=2 * self.cbc)


def first_turns(problem: Problem, variables: int, *, is_light: bool) -> Turns:
    """CBC's time grows faster with the model than the search's does, so a larger model favours the search."""
    search, cbc = 0.01 + min(variables / 1000, 4), 0.5 + variables / 10_000
    if is_light or variables < TINY_MODEL:
        # A few boxes are searched out at once, and what is left is a proof that only CBC can give.
        search, cbc = 0.01 + len(problem.box_lots) / 200, 3.0
    elif problem.may_leave:
        # Here CBC's models count like stacks, so they stay small and their answers guide the search.
        search, cbc = 0.05 + len(problem.box_lots) / 2000, 1.0
    elif problem.is_shared and variables <= SMALL_MODEL:
        # Few lots, packed tight: CBC's ground, where a proof needs one long run.
        search, cbc = 0.1, 2.5
    elif problem.is_shared:
        # Long enough for most first plans, which would otherwise wait for CBC.
        search, cbc = 0.2 + len(problem.box_lots) / 1000, 1.0
    return Turns(glance=search / 10, recount=0.3 + variables / 10_000, search=search, cbc=cbc)
