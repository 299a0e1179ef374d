"""The rules of the slot model that depend on the displacement: KG, list, trim, draught and air draught.

Each is linear once the cargo's weight is known. Where cargo may be left, the model chooses one of the weights
that the leg can have. If those are too many, these rules are left out, and the model is a relaxation.
"""

from collections.abc import Callable, Mapping
from math import inf
from typing import NamedTuple

from riverstow.hull import TWENTY_FT_OFFSET_MM
from riverstow_worker.solver import cbc
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.on_board import Place
from riverstow_worker.solver.problem import Problem
from riverstow_worker.solver.ship_limits import Figures, Number

_MOST_WEIGHTS = 300
_TONNE_METRE = 1_000_000
_SLACK = 1e-5


class Arc(NamedTuple):
    """A box in a slot, and the variable that says so."""

    lot: Lot
    place: Place
    base_mm: int
    used: int

    @property
    def columns(self) -> range:
        return range(self.place.column, self.place.column + self.lot.teu)


class Floating:
    """Adds one leg's rules to the model."""

    def __init__(
        self, problem: Problem, model: cbc.Model, leg: int, arcs: list[Arc], left: Mapping[Lot, int]
    ) -> None:
        self.problem, self.ship, self.model, self.leg, self.arcs = problem, problem.ship, model, leg, arcs
        self.passage = self.ship.passages[leg]
        weights = {problem.cargo_kg[leg]}
        for lot in filter(lambda lot: leg in lot.legs, left):
            weights = {kg - n * lot.kg for kg in weights for n in range(problem.lots[lot] + 1)}
            if len(weights) > _MOST_WEIGHTS:
                return
        self.choices = [
            (model.variable(), kg, own) for kg in sorted(weights) if (own := self.ship.figures(leg, kg))
        ]
        model.exactly([(chosen, 1) for chosen, _, _ in self.choices], 1)
        ashore = [(count, lot.kg / cbc.TONNE) for lot, count in left.items() if leg in lot.legs]
        aboard = [(chosen, kg / cbc.TONNE) for chosen, kg, _ in self.choices]
        model.weighs_between([*ashore, *aboard], problem.cargo_kg[leg], problem.cargo_kg[leg])
        self._stability()
        if self.ship.has_hull:
            self._list()
            self._trim_and_draught()
            self._air_draught()

    def _at_most(
        self, lever_mm: Callable[[Arc], Number], fixed: Number, most: Callable[[Figures], Number]
    ) -> None:
        """The cargo's moment and the fixed one are together within a limit that the tables give."""
        limits = [
            (chosen, float(fixed - most(figures)) / _TONNE_METRE) for chosen, _, figures in self.choices
        ]
        if all(each > -inf for _, each in limits):
            moments = [(arc.used, float(arc.lot.kg * lever_mm(arc)) / _TONNE_METRE) for arc in self.arcs]
            self.model.at_most([*moments, *limits], _SLACK)

    def _height(self, arc: Arc) -> float:
        return self.ship.floor_mm + arc.base_mm + float(self.ship.box_centre) * arc.lot.height_mm

    def _along(self, arc: Arc) -> float:
        at = self.problem.positions[arc.place.cell]
        return at.along_mm + (2 - arc.lot.teu) * at.forward * (1 - 2 * arc.place.column) * TWENTY_FT_OFFSET_MM

    def _stability(self) -> None:
        """KG is no higher than is permissible, nor than KM."""
        self._at_most(
            self._height,
            self.passage.fixed_height,
            lambda at: at.displacement * min(at.permissible_kg, at.km),
        )

    def _list(self) -> None:
        """Either way, the transverse moment is at most tan(list) × displacement × GM."""
        tangent, passage, positions = self.ship.list_tangent, self.passage, self.problem.positions

        def towards(side: int) -> None:
            self._at_most(
                lambda arc: side * positions[arc.place.cell].across_mm + tangent * self._height(arc),
                side * passage.fixed_across + tangent * passage.fixed_height,
                lambda at: tangent * at.displacement * at.km,
            )

        if tangent < inf:
            towards(1)
            towards(-1)

    def _trim_and_draught(self) -> None:
        """The trim is within the hull's limits, and leaves the deeper end within the leg's draught."""

        def moment_at(at: Figures, end: int) -> Number:
            return at.displacement * at.lcb - self.ship.trim_range_mm(self.leg, at)[end] * at.moment_to_trim

        fixed = self.passage.fixed_along
        self._at_most(self._along, fixed, lambda at: moment_at(at, 0))
        self._at_most(lambda arc: -self._along(arc), -fixed, lambda at: -moment_at(at, 1))

    def _air_draught(self) -> None:
        """A lighter ship floats higher, which leaves its boxes less room under the bridges."""
        clearances = [(chosen, self.ship.clearance_mm(self.leg, kg)) for chosen, kg, _ in self.choices]
        for arc in self.arcs:
            top_mm = arc.base_mm + arc.lot.height_mm + arc.lot.over_mm
            if too_light := [(chosen, 1) for chosen, mm in clearances if top_mm > mm]:
                self.model.at_most([(arc.used, 1), *too_light], 1)
