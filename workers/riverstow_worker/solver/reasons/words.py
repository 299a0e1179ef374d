"""Phrases that several reasons share."""

from math import inf

from riverstow.fields import tonnes_text
from riverstow_worker.solver.problem import Problem


def trim_limits(problem: Problem, leg: int) -> str:
    passage = problem.ship.passages[leg]
    ends = passage.least_trim_kg, passage.most_trim_kg
    return " to ".join("any" if abs(kg) == inf else tonnes_text(int(kg)) for kg in ends)


def hull_hint(problem: Problem) -> str:
    if problem.ship.has_hull or not problem.loadable:
        return ""
    return (
        " With a hull in place of its limits in tonnes, the vessel would be judged by its real list and trim."
    )


def displacement_outside_tables(problem: Problem, leg: int) -> str:
    book = problem.voyage.vessel.stability
    assert book is not None
    displacement = int(problem.ship.passages[leg].fixed_kg) + problem.cargo_kg[leg]
    first, last = book.permissible_kg[0][0], book.permissible_kg[-1][0]
    tables = f"the stability table of permissible KG ({first:,g} to {last:,g} t)"
    if hull := problem.voyage.vessel.hull:
        first, last = hull.hydrostatics[0].displacement_t, hull.hydrostatics[-1].displacement_t
        tables += f" or the hydrostatic table ({first:,g} to {last:,g} t)"
    return f"the displacement is {tonnes_text(displacement)}, outside {tables}"
