"""The ship on each leg, before any cargo is stowed: its fixed weights, its tables and the leg's limits.

Weights are in kilograms, lengths in millimetres and moments in their product. An absent limit is infinite.
"""

from bisect import bisect_right
from fractions import Fraction
from math import floor, inf, radians, tan
from typing import NamedTuple

from riverstow.displacement import without_cargo_kg
from riverstow.fields import kilograms, millimetres
from riverstow.voyage import LegLimits, Voyage

UNLIMITED = 2**60
_KG_MM_A_TONNE_METRE = 1_000_000

Number = Fraction | float


class Figures(NamedTuple):
    """The stability book and the hydrostatic table at one displacement."""

    displacement: Number
    permissible_kg: Number
    """After the margin."""
    draught: Number = 0
    km: Number = UNLIMITED
    lcb: Number = 0
    lcf: Number = 0
    moment_to_trim: Number = 1
    """By one millimetre."""


class Passage(NamedTuple):
    """One leg. The moments are those of the lightship and the leg's weights, with their free surfaces."""

    fixed_kg: float
    fixed_height: float
    fixed_across: float
    fixed_along: float
    most_cargo: float
    least_trim_kg: float
    most_trim_kg: float
    most_stack_mm: float
    most_draught: float
    most_air_draught: float


class ShipLimits:
    def __init__(self, voyage: Voyage) -> None:
        vessel = voyage.vessel
        book, hull = vessel.stability, vessel.hull
        self.voyage = voyage
        self.has_book, self.has_hull = book is not None, hull is not None
        self.floor_mm = millimetres(book.floor_height_m) if book else 0
        self.box_centre = Fraction(round(1000 * book.box_centre), 1000) if book else Fraction(1, 2)
        self.length_mm = millimetres(hull.length_m) if hull else 1
        self.list_tangent = inf if not hull or hull.max_list_deg is None else tan(radians(hull.max_list_deg))
        self.least_trim_mm = _thousandths(hull.min_trim_m if hull else None, -inf)
        self.most_trim_mm = _thousandths(hull.max_trim_m if hull else None)
        self.most_bay_heel = _thousandths(vessel.max_heel_difference_t)
        self.most_ship_heel = _thousandths(vessel.max_ship_heel_difference_t)
        self.passages = [self._passage(leg) for leg in range(voyage.leg_count)]
        self.table = self._table()
        """At each displacement where either table bends, as far as both reach. Empty without a book."""

    def _passage(self, leg: int) -> Passage:
        voyage, book, hull = self.voyage, self.voyage.vessel.stability, self.voyage.vessel.hull
        limits = voyage.limits_on(leg) or LegLimits.model_construct(origin=voyage.ports[leg])
        lightship = kilograms(book.lightship_t) if book else 0
        height = lightship * millimetres(book.lightship_kg_m) if book else 0
        across, along = 0, lightship * millimetres(hull.lightship_lcg_m) if hull else 0
        for one in limits.weights:
            kg = kilograms(one.weight_t)
            height += kg * millimetres(one.height_m) + round(one.free_surface_tm * _KG_MM_A_TONNE_METRE)
            across, along = across + kg * millimetres(one.y_m), along + kg * millimetres(one.x_m)
        low, high = voyage.trim_limits_t(leg)
        return Passage(
            fixed_kg=without_cargo_kg(voyage, leg),
            fixed_height=height,
            fixed_across=across,
            fixed_along=along,
            most_cargo=_thousandths(limits.max_cargo_t),
            least_trim_kg=_thousandths(low, -inf),
            most_trim_kg=_thousandths(high),
            most_stack_mm=_thousandths(limits.max_stack_height_m),
            most_draught=_thousandths(limits.max_draught_m),
            most_air_draught=_thousandths(limits.max_air_draught_m),
        )

    def _table(self) -> list[Figures]:
        book, hull = self.voyage.vessel.stability, self.voyage.vessel.hull
        if book is None:
            return []
        margin = millimetres(book.kg_margin_m)
        limits = [Figures(kilograms(t), millimetres(m) - margin) for t, m in book.permissible_kg]
        if hull is None:
            return limits
        rows = [
            Figures(
                kilograms(row.displacement_t),
                0,
                millimetres(row.draught_m),
                millimetres(row.km_m),
                millimetres(row.lcb_m),
                millimetres(row.lcf_m),
                100 * kilograms(row.mct_tm_per_cm),
            )
            for row in hull.hydrostatics
        ]
        bends = sorted({row.displacement for row in (*limits, *rows)})
        pairs = ((_interpolated(limits, at), _interpolated(rows, at)) for at in bends)
        return [row._replace(permissible_kg=limit.permissible_kg) for limit, row in pairs if limit and row]

    def figures(self, leg: int, cargo_kg: int) -> Figures | None:
        """None outside the tables: they are never extrapolated."""
        return _interpolated(self.table, int(self.passages[leg].fixed_kg) + cargo_kg)

    def clearance_mm(self, leg: int, cargo_kg: int) -> int:
        """How high a stack may be under the leg's bridges, with this much cargo or less."""
        passage = self.passages[leg]
        clearance: Number = min(passage.most_stack_mm, UNLIMITED)
        if passage.most_air_draught < inf and self.table:
            draught = (self.figures(leg, cargo_kg) or self.table[-1]).draught
            clearance = min(clearance, int(passage.most_air_draught) + draught - self.floor_mm)
        return max(0, floor(clearance))

    def most_cargo_kg(self, leg: int) -> float:
        """By the leg's limit, the end of the tables, and the draught: the deeper end is at least as deep."""
        passage = self.passages[leg]
        most: Number = self.table[-1].displacement if self.table else inf
        for low, high in zip(self.table, self.table[1:], strict=False):
            if low.draught <= passage.most_draught < high.draught:
                share = Fraction(int(passage.most_draught) - low.draught) / Fraction(
                    high.draught - low.draught
                )
                most = low.displacement + share * (high.displacement - low.displacement)
        if self.table and passage.most_draught < self.table[0].draught:
            most = -1
        return min(passage.most_cargo, inf if most == inf else floor(most) - passage.fixed_kg)

    def trim_range_mm(self, leg: int, figures: Figures) -> tuple[float, float]:
        """The trims that meet the hull's limits and keep both ends within the leg's draught."""
        spare = self.passages[leg].most_draught - figures.draught
        aft_share = 0.5 + figures.lcf / self.length_mm
        return max(self.least_trim_mm, -spare / (1 - aft_share)), min(self.most_trim_mm, spare / aft_share)


def _thousandths(given: float | None, absent: float = inf) -> float:
    return absent if given is None else round(1000 * given)


def _interpolated(table: list[Figures], displacement: Number) -> Figures | None:
    if not table or not table[0].displacement <= displacement <= table[-1].displacement:
        return None
    index = bisect_right(table, displacement, key=lambda row: row.displacement)
    if index == len(table):
        return table[-1]
    low, high = table[index - 1], table[index]
    share = Fraction(displacement - low.displacement) / Fraction(high.displacement - low.displacement)
    return Figures(*(one + share * (other - one) for one, other in zip(low, high, strict=True)))
