"""Plain arithmetic that rules a level out, put as a planner would put it."""

from collections.abc import Iterator
from math import gcd

from riverstow.fields import kilograms, tonnes_text
from riverstow_worker.solver.bounds.demand import Demand
from riverstow_worker.solver.bounds.measures import aboard, measures
from riverstow_worker.solver.bounds.moments import least_moments
from riverstow_worker.solver.problem import UNLIMITED, Lot, Problem


def first_obstacle(demand: Demand) -> str | None:
    """Why the level holds no plan, if counting shows it."""
    problem = demand.problem
    for leg in range(problem.legs):
        lots = {lot: count for lot, count in problem.lots.items() if lot.origin <= leg < lot.destination}
        for obstacle in (
            _draught(problem, leg),
            _on_board(problem, leg),
            _single_boxes(problem, leg, lots),
            _plugs(problem, leg, lots),
            _room(demand, leg, lots),
            _trim(problem, leg, lots),
            _whole_boxes(problem, leg, lots),
            _stability(problem, leg, lots),
        ):
            for reason in obstacle:
                return reason
    return None


def _draught(problem: Problem, leg: int) -> Iterator[str]:
    limits = problem.voyage.limits_on(leg)
    if limits and limits.max_cargo_t is not None and problem.cargo_kg[leg] > kilograms(limits.max_cargo_t):
        yield (
            f"Leaving {limits.origin} the cargo weighs {tonnes_text(problem.cargo_kg[leg])} "
            f"and the draught allows {tonnes_text(kilograms(limits.max_cargo_t))}."
        )


def _on_board(problem: Problem, leg: int) -> Iterator[str]:
    """Cargo on board cannot move, so it must meet the limits where it stands."""
    for (index, destination), base in problem.bases.items():
        if destination != leg + 1:
            continue
        cell = problem.cells[index]
        bay, row = cell.stack
        cargo = f"Leaving {problem.voyage.ports[leg]} the cargo on board in bay {bay} row {row}"
        if base.kg > cell.kg:
            yield f"{cargo} weighs {tonnes_text(base.kg)} and the stack's limit is {tonnes_text(cell.kg)}."
        if base.reefers > cell.plugs:
            yield f"{cargo} has {_counted(base.reefers, 'reefer')} and {_counted(cell.plugs, 'plug')}."
        if max(base.height_mm) > problem.bridges_mm[leg]:
            allowed = problem.bridges_mm[leg] / 1000
            yield f"{cargo} is {max(base.height_mm) / 1000} m high and the bridges allow {allowed:g} m."


def _single_boxes(problem: Problem, leg: int, lots: dict[Lot, int]) -> Iterator[str]:
    strongest = max(cell.kg for cell in problem.cells)
    for lot in lots:
        if lot.kg > strongest:
            label = problem.voyage.cargo[problem.rows[lot][0]].label
            holder = "stack" if problem.loadable else "unit"
            yield f"No {holder} bears more than {tonnes_text(strongest)}, too little for {label}."
        if lot.height_mm > problem.bridges_mm[leg]:
            yield (
                f"Leaving {problem.voyage.ports[leg]} the bridges allow {problem.bridges_mm[leg] / 1000:g} m "
                f"and a single box is {lot.height_mm / 1000} m high."
            )


def _plugs(problem: Problem, leg: int, lots: dict[Lot, int]) -> Iterator[str]:
    reefers = sum(count for lot, count in lots.items() if lot.reefer)
    reefers += sum(lot.reefer for _, _, lot in problem.on_board if leg < lot.destination)
    plugs = sum(cell.plugs for cell in problem.cells)
    if reefers > plugs:
        port = problem.voyage.ports[leg]
        yield f"The ship has {_counted(reefers, 'reefer')} leaving {port} and {_counted(plugs, 'plug')}."


def _room(demand: Demand, leg: int, lots: dict[Lot, int]) -> Iterator[str]:
    """Each destination needs stacks, and units, of its own."""
    problem = demand.problem
    port = problem.voyage.ports[leg]
    destinations = sorted({lot.destination for lot in lots})
    taken = [unit for unit, free_from in enumerate(problem.free_from) if free_from > leg]
    stacks = [stack for unit in problem.units for stack in unit.stacks]
    needed = sum(len(problem.units[unit].stacks) for unit in taken)
    if problem.loadable:
        needed += sum(demand.cells_needed[destination, leg] for destination in destinations)
    else:
        largest = demand.largest_cell._replace(
            teu=max(2 * stack.tiers for stack in stacks), kg=max(stack.limit_kg for stack in stacks)
        )
        for destination in destinations:
            own = aboard(problem, destination, leg)
            teu, weight = (measure.of(own) for measure in measures(problem, own, UNLIMITED))
            needed += max(-(-teu // largest.teu), -(-weight // largest.kg))
    if needed > len(stacks):
        notes = _limits_at_work(demand, leg)
        yield f"Leaving {port} needs {needed} stacks and the ship has {len(stacks)}.{notes}"
    units = len(taken) + sum(
        max(-(-need // max([1, *worth])) for worth, need in demand.covers[destination, leg])
        for destination in destinations
    )
    if units > len(problem.units):
        yield (
            f"Leaving {port} needs {units} storage units at level {problem.level} "
            f"and the ship has {len(problem.units)}.{_limits_at_work(demand, leg)}"
        )
    teu = sum(lot.teu * count for lot, count in lots.items())
    teu += sum(lot.teu for _, _, lot in problem.on_board if leg < lot.destination)
    if teu > problem.voyage.vessel.teu:
        yield f"Leaving {port} there are {teu} TEU and the ship holds {problem.voyage.vessel.teu}."
    if problem.cargo_kg[leg] > (strength := sum(stack.limit_kg for stack in stacks)):
        weight_text = tonnes_text(problem.cargo_kg[leg])
        yield f"Leaving {port} the cargo weighs {weight_text} and the stacks bear {tonnes_text(strength)}."


def _limits_at_work(demand: Demand, leg: int) -> str:
    """Names the bridges and the plugs, where they are why a destination needs so many stacks."""
    problem = demand.problem
    notes: dict[str, None] = {}
    tallest = demand.largest_cell.teu // 2
    for destination in [port for port, on in demand.covers if on == leg]:
        lots, ceiling = aboard(problem, destination, leg), problem.ceiling_mm(leg, destination)
        if ceiling < tallest * max(lot.height_mm for lot in lots):
            bridge = problem.voyage.ports[problem.bridges_mm.index(ceiling, leg)]
            notes[f" The bridges after {bridge} keep stacks to {ceiling / 1000:g} m."] = None
        reefers, plugs = sum(count for lot, count in lots.items() if lot.reefer), demand.largest_cell.plugs
        if reefers > plugs * (demand.cells_needed[destination, leg] - 1) > 0:
            notes[f" No stack has more than {_counted(plugs, 'reefer plug')}."] = None
    return "".join(notes)


def _trim(problem: Problem, leg: int, lots: dict[Lot, int]) -> Iterator[str]:
    """Even with all the weight as far aft, or as far forward, as the stacks bear."""
    weight = sum(lot.kg * count for lot, count in lots.items())
    bears = {end: sum(cell.kg for cell in problem.cells if cell.end == end) for end in (-1, 0, 1)}
    least, most = (
        problem.fixed_trim[leg] + end * (min(weight, bears[end]) - max(0, weight - bears[end] - bears[0]))
        for end in (-1, 1)
    )
    low, high = problem.trim_limits
    if most < low or least > high:
        reach = f"at most {tonnes_text(most)}" if most < low else f"at least {tonnes_text(least)}"
        yield (
            f"The trim stands in the way: leaving {problem.voyage.ports[leg]}, "
            f"aft minus fore weight is {reach}, and the limits are {tonnes_text(low)} to {tonnes_text(high)}."
        )


def _whole_boxes(problem: Problem, leg: int, lots: dict[Lot, int]) -> Iterator[str]:
    """Differences of weight come in steps, which can be too coarse: 41 like boxes do not halve."""
    if not lots:
        return
    port, step = problem.voyage.ports[leg], gcd(*(lot.kg for lot in lots))
    weight = sum(lot.kg * count for lot, count in lots.items())
    low, high = problem.trim_limits
    # With no middle bay to stand in, a box that leaves one end joins the other.
    stride = step if any(cell.end == 0 for cell in problem.cells) else 2 * step
    above = low + (problem.fixed_trim[leg] + weight - low) % stride
    if above > high:
        yield (
            f"The trim stands in the way: leaving {port}, aft minus fore weight can be no nearer "
            f"the limits of {tonnes_text(low)} to {tonnes_text(high)} "
            f"than {tonnes_text(above - stride)} or {tonnes_text(above)}."
        )
    must_halve = (
        problem.heel_limit < step and all(cell.side for cell in problem.cells) and not problem.on_board
    )
    if must_halve and weight % (2 * step):
        yield (
            f"The heel stands in the way: leaving {port}, the sides of some bay differ by at least "
            f"{tonnes_text(step)}, and the limit is {tonnes_text(problem.heel_limit)}."
        )


def _stability(problem: Problem, leg: int, lots: dict[Lot, int]) -> Iterator[str]:
    book = problem.voyage.vessel.stability
    if book is None:
        return
    port, displacement = problem.voyage.ports[leg], kilograms(book.lightship_t) + problem.cargo_kg[leg]
    permissible = book.permissible_kg_mm(displacement)
    if permissible is None:
        yield (
            f"Leaving {port} the displacement is {tonnes_text(displacement)}, outside the stability table of "
            f"permissible KG ({book.permissible_kg[0][0]:,g} to {book.permissible_kg[-1][0]:,g} t)."
        )
        return
    excess = (
        problem.fixed_moment[leg] + least_moments(lots, len(problem.cells))[-1] - problem.moment_limits[leg]
    )
    if excess > 0:
        least = (permissible + excess / (2 * displacement)) / 1000
        yield (
            f"Stability stands in the way: leaving {port}, KG is at least {least:.3f} m, and "
            f"{float(permissible) / 1000:.3f} m is permissible at {tonnes_text(displacement)}."
        )


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'' if count == 1 else 's'}"
