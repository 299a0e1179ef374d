"""The hull: its hydrostatic table, where the bays are, and how far it may list and trim.

`x` is metres forward of midships and `y` metres to starboard. Heights are above the keel.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from riverstow.errors import InputError
from riverstow.fields import Metres, Name, Record, SignedMetres, Tonnes, optional
from riverstow.limits import MAX_BAYS, MAX_TONNES

TWENTY_FT_OFFSET_MM = 3050
"""How far forward or aft of its 40 ft bay's centre a 20 ft box stands."""
RHINE_BLIND_M = 350.0
"""The longest blind distance that the Rhine police regulation allows, in §1.07."""


class Hydrostatics(Record):
    """One row of the hydrostatic table."""

    displacement_t: Tonnes
    draught_m: Metres
    km_m: Annotated[Metres, Field(gt=0)]
    lcb_m: SignedMetres
    lcf_m: SignedMetres
    mct_tm_per_cm: Annotated[Tonnes, Field(gt=0)]


class Wheelhouse(Record):
    """The eye is that of the helmsman with the wheelhouse at its highest; the top, with it at its lowest."""

    x_m: SignedMetres
    eye_m: Annotated[Metres, Field(gt=0)]
    lowered_top_m: Annotated[Metres, Field(gt=0)] | None = optional()


class Hull(Record):
    """Rows are evenly spaced about the centreline, the lightship is upright, and trim is by the stern."""

    length_m: Annotated[Metres, Field(gt=0)]
    row_pitch_m: Annotated[Metres, Field(gt=0)]
    lightship_lcg_m: SignedMetres
    bay_centres_m: Annotated[tuple[SignedMetres, ...], Field(min_length=1, max_length=MAX_BAYS)]
    hydrostatics: Annotated[tuple[Hydrostatics, ...], Field(min_length=2, max_length=1000)]
    max_list_deg: Annotated[float, Field(strict=True, ge=0, le=45)] | None = optional()
    min_trim_m: SignedMetres | None = optional()
    max_trim_m: SignedMetres | None = optional()
    wheelhouse: Wheelhouse | None = optional()
    bow_x_m: SignedMetres | None = optional()
    max_blind_m: Metres | None = optional()
    min_gm_m: Metres | None = optional()

    @property
    def bow_m(self) -> float:
        """The bow's `x`, to the millimetre."""
        return round(self.length_m / 2, 3) if self.bow_x_m is None else self.bow_x_m

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        problems = [
            f"hydrostatics[{index}].{key}: {getattr(after, key):g} follows {getattr(before, key):g}. "
            "List the rows with displacement and draught rising."
            for index, (before, after) in enumerate(pairwise(self.hydrostatics), 1)
            for key in ("displacement_t", "draught_m")
            if getattr(after, key) <= getattr(before, key)
        ]
        problems += [
            f"hydrostatics[{index}].lcf_m: {row.lcf_m:g} is outside the hull. Measure it from midships."
            for index, row in enumerate(self.hydrostatics)
            if 2 * abs(row.lcf_m) >= self.length_m
        ]
        problems += [
            f"bay_centres_m[{index}]: {after:g} is not aft of {before:g}. "
            "List the bays from the bow, in metres forward of midships."
            for index, (before, after) in enumerate(pairwise(self.bay_centres_m), 1)
            if after >= before
        ]
        if self.min_trim_m is not None and self.max_trim_m is not None and self.min_trim_m > self.max_trim_m:
            problems.append(f"min_trim_m: {self.min_trim_m:g} is above max_trim_m, {self.max_trim_m:g}.")
        if problems := [*problems, *self._sight_problems()]:
            raise InputError(*problems)
        return self

    def _sight_problems(self) -> Iterator[str]:
        if self.bow_x_m is not None and self.bow_x_m <= self.bay_centres_m[0]:
            yield f"bow_x_m: {self.bow_x_m:g} is not forward of the first bay. Measure it from midships."
        if self.wheelhouse is None:
            if self.max_blind_m is not None:
                yield "max_blind_m: this needs a wheelhouse, for the place and the height of the eye."
        elif not -self.length_m <= self.wheelhouse.x_m <= self.bow_m:
            yield f"wheelhouse.x_m: {self.wheelhouse.x_m:g} is outside the hull. Measure it from midships."


class LegWeight(Record):
    """Ballast, fuel or stores aboard on one leg."""

    name: Name = "weight"
    weight_t: Tonnes
    x_m: SignedMetres = 0
    y_m: SignedMetres = 0
    height_m: Metres
    free_surface_tm: Annotated[float, Field(strict=True, ge=0, le=MAX_TONNES)] = optional(0)
