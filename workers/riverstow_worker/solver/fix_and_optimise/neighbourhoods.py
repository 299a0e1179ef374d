"""Which variables to set free: near something that is wrong, or anywhere once nothing is."""

from random import Random
from typing import NamedTuple

import numpy as np

from riverstow_worker.solver import cbc
from riverstow_worker.solver.fix_and_optimise.elastic import Elastic
from riverstow_worker.solver.lots import Lot
from riverstow_worker.solver.mip.formulation import ANY_PORT

SOME = 1e-4
_SHARE_FOR_BALANCE = 0.7
_SHARE_OF_IDLE_UNITS = 0.3
_FEW = 3


class Neighbourhood(NamedTuple):
    """A part is these variables, in as many of these units as CBC can manage."""

    kind: str
    variables: cbc.Mask
    units: list[int]


class Neighbourhoods:
    def __init__(self, model: Elastic) -> None:
        self.model, self.problem = model, model.problem
        tags = np.full((len(model.model.most), 3), -1)
        for variable, *own in model.choices:
            tags[variable] = own
        self.is_choice = tags[:, 0] >= 0
        for cell, counts in model.x.items():
            for lot, x in counts.items():
                tags[x] = self.problem.cells[cell].unit, lot.origin, lot.destination
        self.unit, self.port, self.destination = tags.T
        self.is_box = (self.unit >= 0) & ~self.is_choice
        self._bay_of = np.array([self.problem.cells[cells[0]].bay for cells in self.problem.unit_cells])

    def within(self, chosen: Neighbourhood, units: int) -> cbc.Mask:
        """What belongs to no unit is always free."""
        return np.where(self.unit < 0, True, chosen.variables & np.isin(self.unit, chosen.units[:units]))

    def some_choices(self, values: cbc.Values, random: Random) -> cbc.Mask:
        """Those of a few units, or of a few ports in a row on the way of a box that waits."""
        problem = self.problem
        if random.random() < 0.5:
            units = range(len(problem.units))
            return np.isin(self.unit, random.sample(units, min(_FEW, len(units))))
        waiting = self._waiting(values)
        lot = random.choice(waiting or list(problem.all_lots))
        first = random.randrange(max(0, lot.origin - _FEW), lot.destination)
        return np.isin(self.port, range(first, first + _FEW))

    def some_boxes(self, values: cbc.Values, random: Random) -> Neighbourhood:
        waiting = self._waiting(values)
        imbalances = [where for one, where in self.model.excesses.items() if values[one] > SOME]
        aboard = self.is_box & (values > SOME)
        if not imbalances or (waiting and random.random() > _SHARE_FOR_BALANCE):
            lot = random.choice(waiting or list(self.problem.all_lots))
            return self._destination(lot.destination, None, aboard, random)
        leg, bay = random.choice(imbalances)
        here = aboard & (self.port <= leg) & (leg < self.destination)
        here &= bay is None or self._bay_of[self.unit] == bay
        if not here.any():
            return self._bays(bay, random)
        box = random.choice(np.flatnonzero(here).tolist())
        bay, kind = self._bay_of[self.unit[box]], random.randrange(4)
        if kind == 0:
            return Neighbourhood(
                "port", self.is_box & (self.port == self.port[box]), self._units(bay, random)
            )
        return (
            self._bays(bay, random)
            if kind == 1
            else self._destination(self.destination[box], bay, aboard, random)
        )

    def _waiting(self, values: cbc.Values) -> list[Lot]:
        return [lot for lot, one in self.model.waiting.items() if values[one] > SOME]

    def _units(self, bay: int | None, random: Random) -> list[int]:
        """That bay's, and then the others in any order."""
        units = random.sample(range(len(self._bay_of)), len(self._bay_of))
        return sorted(units, key=lambda unit: self._bay_of[unit] != bay)

    def _bays(self, bay: int | None, random: Random) -> Neighbourhood:
        turns = [-1 if one == bay else random.random() for one in range(self.problem.bays)]
        units = sorted(self._units(None, random), key=lambda unit: turns[self._bay_of[unit]])
        return Neighbourhood("bays", self.unit >= 0, units)

    def _destination(
        self, destination: int, bay: int | None, aboard: cbc.Mask, random: Random
    ) -> Neighbourhood:
        """The units that serve it, and some that could."""
        variables = np.isin(self.destination, [destination, ANY_PORT])
        serving = set(self.unit[aboard & variables].tolist())
        arriving = aboard & (self.port < destination) & (destination <= self.destination)
        busy = set() if self.problem.is_shared else set(self.unit[arriving].tolist())
        share = _SHARE_OF_IDLE_UNITS if serving else 1
        units = [
            u for u in self._units(bay, random) if u in serving or (u not in busy and random.random() < share)
        ]
        return Neighbourhood("destination", variables, units)
