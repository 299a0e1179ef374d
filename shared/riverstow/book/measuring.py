"""The columns of a ship's table in tonnes and metres, under one decimal mark."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from riverstow.book import sense
from riverstow.book.figures import Figure, FigureTable
from riverstow.book.headers import LABELS, forward_sign
from riverstow.book.sense import ShipSize
from riverstow.errors import InputError
from riverstow.spelling import plain, quoted
from riverstow.tables.units import LENGTH, MASS, Dimension

_MOMENT = Dimension(
    **{
        "tm/cm": ("1", "tm/cm"),
        "tm/m": ("0.01", "tm/m"),
        "kNm/cm": ("0.101972", "knm/cm"),
        "kNm/m": ("0.00101972", "knm/m"),
    }
)
_IMPERIAL = re.compile(r"\(in\)|/ ?in\b|long tons?|\bl\.?t\b")

Series = dict[int, float]
"""A column's figures, by the number of the row."""


class Doubt(NamedTuple):
    place: str
    message: str


class Measurer:
    """Each method raises InputError for figures that cannot be those of a ship. `doubts` are the warnings."""

    def __init__(self, table: FigureTable, mark: str, ship: ShipSize) -> None:
        self.table, self.mark, self.ship = table, mark, ship
        self.rows = {row.number: row for row in table.rows}
        self.doubts: list[Doubt] = []
        self.units: dict[int, str] = {}
        self._guessed_small_unit = False

    def displacements(self, position: int) -> Series:
        """Rising, whichever way the table runs."""
        series = self._series(position, "displacement_t", MASS, sense.displacement_unit)
        numbers = list(series)
        if sum(series[after] < series[before] for before, after in pairwise(numbers)) * 2 >= len(numbers):
            series = dict(reversed(series.items()))
        self._check_rise(position, series)
        if not sense.SMALLEST_SHIP_T <= max(series.values()) <= 1_000_000:
            raise self._unit_fault(position, "displacement_t", f"no ship weighs {max(series.values()):,g} t")
        return series

    def draughts(self, position: int, displacements: Series) -> Series:
        def unit(figures: Sequence[float]) -> str | None:
            deep = -2 if len(figures) > 3 else -1  # The very deepest may be a typing error.
            return sense.draught_unit(sorted(figures)[deep], sorted(displacements.values())[deep], self.ship)

        series = self._series(position, "draught_m", LENGTH, unit)
        series = {number: series[number] for number in displacements}
        self._check_rise(position, series)
        if fault := sense.draught_fault(max(series.values()), max(displacements.values()), self.ship):
            raise self._unit_fault(position, "draught_m", fault)
        return series

    def heights(self, position: int, field: str, displacements: Series) -> Series:
        """KM or KG. A curve of KG may start late or end early."""
        series = self._series(position, field, LENGTH, sense.height_unit, may_lack=field == "kg_m")
        series = {number: series[number] for number in displacements if number in series}
        figures, numbers, every = list(series.values()), list(series), list(displacements)
        if not sense.is_height(figures):
            raise self._unit_fault(position, field, f"no ship has a {LABELS[field]} of {figures[0]:,g} m")
        within = every[every.index(numbers[0]) : every.index(numbers[-1])]
        problems = [
            f"{self._cell(one, position)} leaves a gap. Fill it in." for one in within if one not in series
        ]
        for index, is_far in sense.stray(figures):
            cell = self._cell(numbers[index], position)
            if is_far:
                problems.append(f"{cell} is far from the figures beside it. Correct it.")
            else:
                place, _, rest = cell.partition(": ")
                self.doubts.append(
                    Doubt(place, f"{rest} stands above a falling curve. Check it in the book.")
                )
        if problems:
            raise InputError(*problems)
        return series

    def centres(self, position: int, field: str) -> Series:
        """LCB or LCF, forward of midships."""
        table, settings = self.table, self.table.settings
        heading = table.table.headings[position]
        # Small figures fit any unit, so metres are not assumed beside a KM that was found to be in another.
        series = self._series(position, field, LENGTH, lambda _: None if self._guessed_small_unit else "m")
        if settings.positive or settings.midships_m is not None:
            sign = -1 if settings.positive == "aft" else 1
        else:
            header = f"{heading.name} {heading.unit_cell}".strip()
            group = heading.group if len(table.table.head) > 1 else ""
            sign = forward_sign(header, [*table.table.captions(table.notes), group])
        series = {
            number: round(sign * (x - (settings.midships_m or 0)), 3) + 0.0 for number, x in series.items()
        }
        for number, metres in series.items():
            if abs(metres) > sense.farthest_centre_m(self.ship):
                raise InputError(
                    f"{self._cell(number, position)} is too far from midships. If it is measured from "
                    f'elsewhere, give "midships_m"; if not in metres, "units": {{"{field}": "cm"}}.'
                )
        return series

    def moments(self, position: int, draughts: Series, displacements: Series) -> Series:
        field, heading = "mct_tm_per_cm", self.table.table.headings[position]
        text = plain(f"{heading.name} {heading.unit_cell}").replace("_", " ")
        per = "m" if re.search(r"(?:/|per|pro) ?m(?:et\w+)?\b", text) else "cm"
        stated = (
            self.table.settings.units.get(field) or f"{'kNm' if re.search('kn ?.?m', text) else 'tm'}/{per}"
        )
        if (unit := _MOMENT.named(stated)) is None:
            raise InputError(f"units.{field}: {quoted(stated)} is not one of {', '.join(_MOMENT.sizes)}.")
        series = self._scaled(position, self.table.figures(position, self.mark, _MOMENT), unit, _MOMENT)
        last = max(displacements, key=displacements.__getitem__)
        if not sense.is_moment_to_trim(series[last], draughts[last], displacements[last], self.ship):
            raise self._unit_fault(
                position, field, f"{series[last]:,g} tm/cm does not suit a ship of this size"
            )
        return series

    def _series(
        self,
        position: int,
        field: str,
        dimension: Dimension,
        judge: Callable[[Sequence[float]], str | None],
        *,
        may_lack: bool = False,
    ) -> Series:
        """`judge` gives the unit by the figures, where the table states none."""
        unit, heading = (
            self.table.stated_unit(position, field, dimension),
            self.table.table.headings[position],
        )
        figures = self.table.figures(position, self.mark, dimension, may_lack=may_lack)
        if len(figures) < 2:
            raise InputError(f"{quoted(heading.name)} needs at least two figures.")
        if _IMPERIAL.search(plain(f"{heading.name} {heading.unit_cell}")):
            raise InputError(
                f"{quoted(heading.name)} is in inches or long tons. Give it in metres or tonnes."
            )
        if field not in ("lcb_m", "lcf_m") and (lowest := min(figures, key=lambda one: one.value)).value < 0:
            raise InputError(f"{self.table.cell(lowest.row, position)} is below zero. Correct it.")
        usual = "t" if dimension is MASS else "m"
        if unit is None and any(figure.unit is None for figure in figures):
            figures = self._with_lost_marks(position, figures)
            if (unit := judge([max(float(figure.value), 1e-6) for figure in figures])) is None:
                raise self._unit_fault(position, field, "it has no unit, and its figures do not tell")
            if unit != usual:
                self._guessed_small_unit |= field == "km_m"
                self.doubts.append(
                    Doubt(
                        "",
                        f"{quoted(heading.name)} has no unit, and is read in {unit}: no other fits a ship.",
                    )
                )
        return self._scaled(position, figures, unit or usual, dimension)

    def _scaled(self, position: int, figures: Sequence[Figure], unit: str, dimension: Dimension) -> Series:
        self.units[position] = unit
        per_usual = MASS.sizes["t"] if dimension is MASS else 1
        return {
            one.row.number: round(float(one.value * dimension.sizes[one.unit or unit] / per_usual), 3)
            for one in figures
        }

    @staticmethod
    def _with_lost_marks(position: int, figures: list[Figure]) -> list[Figure]:
        """A spreadsheet that groups thousands with a point makes 1016 of "1.016", but leaves "0.998"."""
        lost = [one for one in figures if one.value >= 1000 and one.value == int(one.value)]
        kept = [one for one in figures if re.fullmatch(r"-?0[.,][0-9]{3}", one.row.at(position))]
        if lost and kept and len(lost) + len(kept) == len(figures):
            return [
                one._replace(value=one.value * Decimal(1 if one.value >= 1000 else 1000)) for one in figures
            ]
        return figures

    def _check_rise(self, position: int, series: Series) -> None:
        problems = [
            f"{self._cell(number, position)} does not rise from {quoted(self.rows[before].at(position))} in "
            f"{self.table.page.grid.cell_name(before, position)}. The table must rise: correct one."
            for before, number in pairwise(series)
            if series[number] <= series[before]
        ]
        if problems:
            raise InputError(*problems[:50])

    def _cell(self, number: int, position: int) -> str:
        return self.table.cell(self.rows[number], position)

    def _unit_fault(self, position: int, field: str, cause: str) -> InputError:
        return InputError(
            f"{quoted(self.table.table.headings[position].name)}: {cause}. "
            f'Write the right unit in the header, or give "units": {{"{field}": "UNIT"}}.'
        )
