"""Shoals and bridges, whose limits follow the readings of water level gauges."""

from typing import NamedTuple, Self
from unicodedata import normalize

from pydantic import model_validator

from riverstow.errors import InputError
from riverstow.fields import Metres, Name, Record, SignedMetres, optional


class Limit(NamedTuple):
    """A greatest draught or air draught. It is below 0 if nothing can pass."""

    metres: float
    name: str | None = None
    """The shoal or bridge that sets it. None for the leg's own figure."""

    def __str__(self) -> str:
        return f"{self.metres:g} m ({self.name})" if self.name else f"{self.metres:g} m"


def gauge_key(name: str) -> str:
    """Equal for "Kaub" and "KAUB"."""
    return " ".join(normalize("NFKC", name).casefold().split())


class Shoal(Record):
    """The draught may be the gauge's reading plus `plus_m`."""

    gauge: Name
    plus_m: SignedMetres
    name: Name | None = optional()

    def limit(self, reading_m: float) -> Limit:
        rule = f"{self.gauge} {'-' if self.plus_m < 0 else '+'} {abs(self.plus_m):.2f} m"
        return Limit(round(reading_m + self.plus_m, 3), f"{self.name}, {rule}" if self.name else rule)


class Bridge(Record):
    """Its clearance at one reading of a gauge. Without a gauge, as on a canal, the clearance is fixed."""

    name: Name
    gauge: Name | None = optional()
    clearance_m: Metres
    at_reading_m: SignedMetres | None = optional()

    @model_validator(mode="after")
    def _has_gauge_and_reading(self) -> Self:
        if self.gauge is not None and self.at_reading_m is None:
            raise InputError(f"at_reading_m: give the reading of {self.gauge} at which the clearance holds.")
        if self.gauge is None and self.at_reading_m is not None:
            raise InputError("gauge: at_reading_m needs it. For a fixed clearance, leave both out.")
        return self

    def limit(self, reading_m: float) -> Limit:
        return Limit(round(self.clearance_m - reading_m + (self.at_reading_m or 0), 3), self.name)
