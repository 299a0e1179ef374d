"""The weight of a row's boxes, from the surest of a section's weight columns that gives one."""

import re
from collections.abc import Sequence

from riverstow.errors import InputError
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.tables.choice import may_be_total, rivals
from riverstow.loadlists.tables.headers import Columns
from riverstow.loadlists.tables.sections import Row, Section
from riverstow.loadlists.weights import USUAL_KG, WeightColumn, split_unit
from riverstow.spelling import plain, quoted

_SAME_KG = 50


class RowWeights:
    """`counted` pairs each row with its count of boxes."""

    def __init__(
        self,
        section: Section,
        columns: Columns,
        counted: Sequence[tuple[Row, int]],
        settings: ListSettings,
        remarks: Remarks,
    ) -> None:
        self.remarks = remarks
        self.gross, self.tares = (
            {
                column: WeightColumn(
                    column.header,
                    split_unit(column.header)[1] or section.units.get(column.position),
                    [(row.at(column.position), row.boxes_weighed or count) for row, count in counted],
                    own,
                    may_be_total=may_be_total(column),
                )
                for column in columns.get(field, ())
            }
            for field, own in (
                ("weight", settings),
                ("tare", ListSettings(decimal_mark=settings.decimal_mark)),
            )
        )

    def kg(self, row: Row, count: int, place: str) -> int:
        """Of one box: its VGM, or else its declared gross weight."""
        count = row.boxes_weighed or count
        cells = [(one, weights, row.at(one.position)) for one, weights in self.gross.items()]
        filled = [found for found in cells if re.search("[1-9]", plain(found[2]))] or cells
        column, weights, cell = filled[0]
        kg = weights.kg(cell, count)
        for other, its_weights, its_cell in filled[1:] if column.rank >= 0 or filled[-1][0].rank < 0 else ():
            if abs((its_weights.reading.kg(its_cell, count) or kg) - kg) > _SAME_KG:
                if other.rank == column.rank:
                    raise InputError(rivals("weight", column, other))
                self.remarks.warn(
                    place,
                    f"{quoted(column.header)} and {quoted(other.header)} differ; the first is used. "
                    f"For the second give --column {quoted('weight=' + other.header)}.",
                )
        if kg not in USUAL_KG:
            self.remarks.warn(place, "the weight is not that of a usual container. Check it.")
        if weights.reading.per == "row" and count > 1:
            self.remarks.warn(place, f"{quoted(column.header)} is shared evenly among the row's boxes.")
        elif row.boxes_weighed:
            self.remarks.warn(place, f"{quoted(column.header)} is taken as one box's, whatever its size.")
        for tare, its_weights in self.tares.items():
            if (its_weights.reading.kg(row.at(tare.position)) or 0) - kg > _SAME_KG:
                self.remarks.warn(
                    place,
                    f"the weight under {quoted(column.header)} is below the tare under "
                    f"{quoted(tare.header)}, "
                    "so it may be that of the cargo alone. Give the gross weight, with the box.",
                )
        return kg
