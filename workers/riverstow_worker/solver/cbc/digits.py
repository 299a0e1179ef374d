"""Sums of large whole numbers, put in small ones. CBC cannot tell 10¹⁰ from 10¹⁰ + 1,000."""

from math import gcd

from riverstow_worker.solver.cbc.model import Model, Terms, summed

_BASE = 10_000
"""CBC takes a variable within 10⁻⁶ of a whole number for whole, so no larger digit is safe."""


def _in_lowest_terms(terms: Terms) -> tuple[dict[int, int], int]:
    row = {variable: int(each) for variable, each in summed(terms).items()}
    step = gcd(*row.values()) or 1
    return {variable: each // step for variable, each in row.items()}, step


def at_most_in_digits(model: Model, terms: Terms, limit: int) -> None:
    """Exactly, as in long addition: a row for each digit, and a whole carry between them.

    The variables are whole and not negative.
    """
    row, step = _in_lowest_terms(terms)
    limit //= step
    while max(row.values(), default=0) > _BASE:
        lowest = [(variable, each % _BASE) for variable, each in row.items()]
        carry = model.variable(sum(model.most[variable] for variable, _ in lowest))
        model.at_most([*lowest, (carry, -_BASE)], limit % _BASE)
        row, limit = {variable: each // _BASE for variable, each in row.items()} | {carry: 1}, limit // _BASE
    model.at_most(row.items(), limit)


def leading_digits(terms: Terms) -> tuple[list[tuple[int, float]], int, bool]:
    """Terms that, times the step, are never above these; that step; and whether they are equal."""
    row, step = _in_lowest_terms(terms)
    coarse = max(1, -(-max(row.values(), default=0) // _BASE))
    return [(variable, each // coarse) for variable, each in row.items()], step * coarse, coarse == 1
