"""The ships of the trade designs. Their figures are illustrative, worked out for a box-like hull."""

from typing import Any, NamedTuple

from riverstow.cargo import HIGH_CUBE_HEIGHT_MM
from riverstow.slots import bay_numbers, row_numbers

_BLOCK_COEFFICIENT = 0.88
_BAY_PITCH_M = 12.5
_FLOOR_HEIGHT_M = 0.6
_LEAST_GM_M = 1.3
_TABLE_DRAUGHTS_M = (0.6, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0)


class Ship(NamedTuple):
    name: str
    bays: int
    rows: int
    tiers: int
    length_m: float
    beam_m: float
    lightship_t: float
    ends_in_half_bay: bool

    def plain_vessel(self) -> dict[str, Any]:
        """Heel and trim are limited in tonnes."""
        limits = {"max_heel_difference_t": 30, "min_trim_difference_t": -60, "max_trim_difference_t": 60}
        return self._grid() | limits

    def river_vessel(self) -> dict[str, Any]:
        """With a hull, 45 ft tiers forward, plugs aft, and no dangerous goods by the accommodation."""
        bays = bay_numbers(self.bays)
        fittings: dict[int, dict[str, Any]] = {
            bays[0]: {"forty_five_from_tier": 6},
            bays[1]: {"forty_five_from_tier": 6},
            bays[-2]: {"reefer_plugs": 2},
            bays[-1]: {"dangerous": False},
        }
        stacks = [
            {"bay": bay, "row": row, **own} for bay, own in fittings.items() for row in row_numbers(self.rows)
        ]
        table = [self._hydrostatics(draught) for draught in _TABLE_DRAUGHTS_M]
        return self._grid() | {
            "stacks": stacks,
            "stability": self._stability(table),
            "hull": self._hull(table),
            "half_bays": [bays[-1] - 1] if self.ends_in_half_bay else [],
        }

    def draught_m(self, cargo_t: float) -> float:
        return (self.lightship_t + cargo_t) / self._tonnes_per_metre()

    def air_draught_m(self, cargo_t: float) -> float:
        """With a full stack of high cubes."""
        return _FLOOR_HEIGHT_M + self.tiers * HIGH_CUBE_HEIGHT_MM / 1000 - self.draught_m(cargo_t)

    def _tonnes_per_metre(self) -> float:
        return _BLOCK_COEFFICIENT * self.length_m * self.beam_m

    def _grid(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "bays": self.bays,
            "rows": self.rows,
            "tiers": self.tiers,
            "stack_weight_t": 150,
        }

    def _hydrostatics(self, draught: float) -> dict[str, float]:
        return {
            "displacement_t": round(self._tonnes_per_metre() * draught),
            "draught_m": draught,
            "km_m": round(0.52 * draught + 0.98 * self.beam_m**2 / (12 * draught), 3),
            "lcb_m": round(1.6 - 0.3 * draught, 2),
            "lcf_m": round(0.8 - 0.5 * draught, 2),
            "mct_tm_per_cm": round(0.74 * self.beam_m * self.length_m**2 / 1200 * (1 + 0.027 * draught), 1),
        }

    def _stability(self, table: list[dict[str, float]]) -> dict[str, Any]:
        return {
            "lightship_t": self.lightship_t,
            "lightship_kg_m": 2.2,
            "floor_height_m": _FLOOR_HEIGHT_M,
            "kg_margin_m": 0.1,
            "permissible_kg": [
                [row["displacement_t"], round(min(0.45 * self.beam_m, row["km_m"] - _LEAST_GM_M), 3)]
                for row in table
            ],
        }

    def _hull(self, table: list[dict[str, float]]) -> dict[str, Any]:
        foremost = _BAY_PITCH_M * (self.bays - 1) / 2 + (0.5 if self.ends_in_half_bay else 2.5)
        return {
            "length_m": self.length_m,
            "row_pitch_m": 2.52,
            "lightship_lcg_m": round(-0.02 * self.length_m, 2),
            "bay_centres_m": [foremost - _BAY_PITCH_M * bay for bay in range(self.bays)],
            "hydrostatics": table,
            "max_list_deg": 0.5,
            "min_trim_m": 0,
            "max_trim_m": 0.5,
        }


SHIPS = {
    ship.name: ship
    for ship in (
        Ship("R4", 7, 4, 4, length_m=110, beam_m=11.45, lightship_t=900, ends_in_half_bay=True),
        Ship("R6", 9, 6, 4, length_m=135, beam_m=17.1, lightship_t=1700, ends_in_half_bay=True),
        Ship("Y6", 8, 6, 5, length_m=130, beam_m=16.2, lightship_t=1600, ends_in_half_bay=False),
    )
}
