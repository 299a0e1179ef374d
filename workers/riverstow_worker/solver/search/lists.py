"""Sorted lists of box numbers, in rows of an array."""

from riverstow_worker.solver.search.compiling import Table, kernel


@kernel
def insert_in_order(listed: Table, count: int, box: int) -> None:
    """The list has `count` boxes, and room for one more."""
    while count and listed[count - 1] > box:
        listed[count] = listed[count - 1]
        count -= 1
    listed[count] = box
