"""Checking the totals of a table against the rows that were read."""

from collections.abc import Sequence

from riverstow.loadlists.load_list import Listed
from riverstow.loadlists.remarks import boxes
from riverstow.loadlists.tabular.rows import RowReader
from riverstow.loadlists.tabular.sections import BoxRow, Section
from riverstow.spelling import quoted


def check_total(
    section: Section, reader: RowReader, total: BoxRow, read: Sequence[tuple[BoxRow, Listed]], place: str
) -> None:
    """Warns of a last total that fits no run of rows above it. One without a label must be that of all."""
    is_last = not read or total.number > read[-1][0].number
    if not reader.weights.gross or not is_last:
        return
    column, weights = next(iter(reader.weights.gross.items()))
    cell = total.at(column.position)
    stated = weights.reading._replace(per="box").kg(cell)
    by_box = by_row = count = 0
    fits = [stated == 0]
    for _, one in reversed(read):
        by_box, by_row = by_box + one.row.kg * one.row.count, by_row + one.row.kg
        count += one.row.count
        rounding = max(count, by_box // 2000, 50)
        fits.append(stated is not None and min(abs(by_box - stated), abs(by_row - stated)) <= rounding)
    message = f"{quoted(cell)} is not the total of the {boxes(count)} read, {by_box / 1000:,.3f} t."
    if not section.is_total(total):
        if not (fits[0] or fits[-1]):
            reader.remarks.refuse(place, f"a weight stands alone, and {message} Complete or remove the row.")
    elif stated and not any(fits) and len(reader.weights.gross) == 1:
        reader.remarks.warn(place, f"{message} Are rows missing?")
