"""Checking the totals of a table against the rows that were read."""

from collections.abc import Mapping, Sequence

from riverstow.loadlists.load_list import Listed
from riverstow.loadlists.remarks import boxes
from riverstow.loadlists.tables.rows import RowReader
from riverstow.loadlists.tables.sections import Row, Section
from riverstow.spelling import quoted


def check_total(
    section: Section, reader: RowReader, total: Row, read: Mapping[int, Sequence[Listed]], place: str
) -> None:
    """Warns of a last total that fits no run of rows above it. One without a label must be that of all."""
    column, weights = next(iter(reader.weights.gross.items()))
    cell = total.at(column.position)
    stated = weights.reading._replace(per="box").kg(cell)
    by_box = by_row = count = 0
    fits = [stated == 0]
    for number in sorted(read, reverse=True):
        for one in read[number]:
            by_box, by_row = by_box + one.row.kg * one.row.count, by_row + one.row.kg
            count += one.row.count
        rounding = max(count, by_box // 2000, 50)
        fits.append(stated is not None and min(abs(by_box - stated), abs(by_row - stated)) <= rounding)
    message = f"{quoted(cell)} is not the total of the {boxes(count)} read, {by_box / 1000:,.3f} t."
    if not section.is_total(total):
        if not (fits[0] or fits[-1]):
            reader.remarks.refuse(place, f"a weight stands alone, and {message} Complete or remove the row.")
    elif stated and not any(fits) and len(reader.weights.gross) == 1 and total.number > max(read, default=0):
        reader.remarks.warn(place, f"{message} Are rows missing?")
