"""A voyage: a ship, its ports in order, and the cargo booked between them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, StrictInt, model_validator

from riverstow.arrival import arrival_problems, burials
from riverstow.cargo import Box, Cargo, Container
from riverstow.errors import InputError, suggestion
from riverstow.fields import Metres, Name, Record, SignedMetres, SignedTonnes, Tonnes, optional
from riverstow.hull import RHINE_BLIND_M, LegWeight
from riverstow.limits import MAX_BOXES, MAX_PORTS, MAX_WARNING_LENGTH, MAX_WARNINGS
from riverstow.vessel import Vessel
from riverstow.water_levels import Bridge, Limit, Shoal, gauge_key

Locode = Annotated[str, Field(strict=True, pattern=r"^[A-Z]{2}[A-Z0-9]{3}$")]
Remark = Annotated[str, Field(strict=True, max_length=MAX_WARNING_LENGTH)]

_NEED_A_DRAUGHT = "max_draught_m", "max_air_draught_m", "shoals", "bridges"


class LegLimits(Record):
    """The limits and weights of the leg that leaves a port. Stack height is from the hold floor."""

    origin: Name = Field(alias="from")
    max_cargo_t: Tonnes | None = optional()
    max_stack_height_m: Metres | None = optional()
    max_draught_m: Metres | None = optional()
    max_air_draught_m: Metres | None = optional()
    weights: Annotated[tuple[LegWeight, ...], Field(max_length=1000)] = optional(())
    min_trim_difference_t: SignedTonnes | None = optional()
    max_trim_difference_t: SignedTonnes | None = optional()
    tanks: dict[Name, Literal["full", "empty"]] = optional({})
    """The tanks that are not the planner's to choose on this leg."""
    max_blind_m: Metres | None = optional()
    shoals: Annotated[tuple[Shoal, ...], Field(max_length=1000)] = optional(())
    bridges: Annotated[tuple[Bridge, ...], Field(max_length=1000)] = optional(())


class Kept(Record):
    """The stowage of an earlier plan, from which as few boxes as possible are to move."""

    level: Annotated[StrictInt, Field(ge=1)]
    containers: Annotated[tuple[Container, ...], Field(max_length=MAX_BOXES)]


class Voyage(Record):
    """Leg `i` leaves `ports[i]`. A box is aboard on the legs from its origin up to its destination."""

    name: Name = "voyage"
    vessel: Vessel
    ports: Annotated[tuple[Name, ...], Field(min_length=2, max_length=MAX_PORTS)]
    locodes: dict[Name, Locode] = optional({})
    """UN/LOCODEs by port name."""
    legs: tuple[LegLimits, ...] = optional(())
    cargo: Annotated[tuple[Cargo, ...], Field(max_length=MAX_BOXES)]
    keep: Kept | None = optional()
    warnings: Annotated[tuple[Remark, ...], Field(max_length=MAX_WARNINGS)] = optional(())
    """What was doubtful in the lists that the cargo was read from. The plan repeats it."""
    gauges: Annotated[dict[Name, SignedMetres], Field(max_length=10_000)] = optional({})
    """Water levels in metres, by the gauge's name."""

    @cached_property
    def port_index(self) -> dict[str, int]:
        return {port: index for index, port in enumerate(self.ports)}

    @property
    def leg_count(self) -> int:
        return len(self.ports) - 1

    @property
    def box_count(self) -> int:
        return sum(row.count for row in self.cargo)

    def legs_of(self, box: Box) -> range:
        """The legs on which a box is aboard."""
        ports = self.port_index
        return range(ports[box.origin], ports[box.destination])

    def limits_on(self, leg: int) -> LegLimits | None:
        return next((limits for limits in self.legs if limits.origin == self.ports[leg]), None)

    def trim_limits_t(self, leg: int) -> tuple[float | None, float | None]:
        """The least and the most aft minus fore weight: the leg's own, or else the vessel's."""
        own, vessel = self.limits_on(leg), self.vessel
        low, high = (own.min_trim_difference_t, own.max_trim_difference_t) if own else (None, None)
        return (
            vessel.min_trim_difference_t if low is None else low,
            vessel.max_trim_difference_t if high is None else high,
        )

    def max_draught(self, leg: int) -> Limit | None:
        """The tightest of the leg's own figure and its shoals, at the gauges' readings."""
        own = self.limits_on(leg)
        return self._tightest(own.max_draught_m, own.shoals) if own else None

    def max_air_draught(self, leg: int) -> Limit | None:
        """The tightest of the leg's own figure and its bridges, at the gauges' readings."""
        own = self.limits_on(leg)
        return self._tightest(own.max_air_draught_m, own.bridges) if own else None

    def _tightest(self, metres: float | None, places: Sequence[Shoal | Bridge]) -> Limit | None:
        limits = [one.limit(self._readings[gauge_key(one.gauge)] if one.gauge else 0) for one in places]
        limits += [] if metres is None else [Limit(metres)]
        return min(limits, key=lambda limit: limit.metres, default=None)

    @cached_property
    def _readings(self) -> dict[str, float]:
        return {gauge_key(name): metres for name, metres in self.gauges.items()}

    def max_blind_m(self, leg: int) -> float | None:
        """The leg's own limit, or else the hull's, or else the Rhine's. None without a wheelhouse."""
        hull, own = self.vessel.hull, self.limits_on(leg)
        if hull is None or hull.wheelhouse is None:
            return None
        given = own.max_blind_m if own else None, hull.max_blind_m
        return next((metres for metres in given if metres is not None), RHINE_BLIND_M)

    def fixed_tanks(self, leg: int) -> dict[str, bool]:
        """By name, whether each tank that the leg fixes is full."""
        own = self.limits_on(leg)
        return {name: state == "full" for name, state in own.tanks.items()} if own else {}

    @cached_property
    def burials(self) -> dict[int, str]:
        """By cargo row: the boxes on board that must be restowed at least once, and what each buries."""
        return burials(self.vessel, self.ports, self.cargo)

    @cached_property
    def unplaceable(self) -> dict[int, str]:
        """By cargo row: why no slot of this ship can ever take its boxes."""
        causes = {index: self._why_unplaceable(row) for index, row in enumerate(self.cargo) if row.count}
        return {index: cause for index, cause in causes.items() if cause}

    def refusals(self) -> list[str]:
        """The errors of a voyage that is to be planned with nothing left ashore."""
        return [
            f"cargo[{index}].{cause} To plan without it, give --leave-ashore."
            for index, cause in self.unplaceable.items()
        ]

    def _why_unplaceable(self, box: Box) -> str | None:
        if box.length_ft not in (20, 40, 45):
            return f"length_ft: {box.length_ft} ft cannot be placed ({box.label}). Only 20, 40 and 45 ft can."
        if box.out_of_gauge and box.over_height_m is None:
            return (
                f"out_of_gauge: {box.label} is out of gauge and cannot be placed. "
                "If it is only over height, give over_height_m."
            )
        if box.length_ft == 45 and not any(stack.forty_five_from_tier for stack in self.vessel.stacks):
            return (
                f"length_ft: 45 ft cannot be placed ({box.label}). "
                "No stack of the vessel has a forty_five_from_tier."
            )
        return None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        problems = [*self._route_problems(), *self._gauge_problems(), *self._cargo_problems()]
        problems = problems or [
            *self._repeated_boxes(),
            *arrival_problems(self.vessel, self.ports, self.cargo),
        ]
        if problems:
            raise InputError(*problems)
        return self

    def _unknown_port(self, place: str, port: str) -> str:
        return f'{place}: "{port}" is not a port of this voyage.{suggestion(port, self.ports)}'

    def _route_problems(self) -> Iterator[str]:
        for index, port in enumerate(self.ports):
            if port in self.ports[:index]:
                yield f'ports[{index}]: "{port}" is listed twice. Give a second call its own name.'
        for port in self.locodes:
            if port not in self.ports:
                yield self._unknown_port("locodes", port)
        seen = set()
        for index, limits in enumerate(self.legs):
            place = f"legs[{index}].from"
            if limits.origin not in self.ports:
                yield self._unknown_port(place, limits.origin)
            elif limits.origin == self.ports[-1]:
                yield f'{place}: "{limits.origin}" is the last port, so no leg leaves it.'
            elif limits.origin in seen:
                yield f'{place}: "{limits.origin}" is listed twice. Merge the entries.'
            seen.add(limits.origin)
            yield from (f"legs[{index}].{problem}" for problem in self._leg_problems(limits))

    def _leg_problems(self, limits: LegLimits) -> Iterator[str]:
        book, hull = self.vessel.stability, self.vessel.hull
        for key in () if hull or (book and book.draughts) else _NEED_A_DRAUGHT:
            if getattr(limits, key) not in (None, ()):
                yield (
                    f"{key}: this needs vessel.hull or vessel.stability.draughts. "
                    "Without them, give max_cargo_t or max_stack_height_m."
                )
        if limits.max_blind_m is not None and not (hull and hull.wheelhouse):
            yield "max_blind_m: this needs vessel.hull.wheelhouse, for the place and the height of the eye."
        tanks = [tank.name for tank in self.vessel.tanks]
        for name in limits.tanks:
            if name not in tanks:
                yield f'tanks: "{name}" is not one of vessel.tanks.{suggestion(name, tanks)}'
        if limits.weights and self.vessel.stability is None:
            yield "weights: these need vessel.stability, since they bear on the displacement and KG."
        if limits.origin in self.ports:
            low, high = self.trim_limits_t(self.ports.index(limits.origin))
            if low is not None and high is not None and low > high:
                yield f"min_trim_difference_t: {low:g} is above max_trim_difference_t, {high:g}, on this leg."

    def _gauge_problems(self) -> Iterator[str]:
        for name, metres in self.gauges.items():
            if metres != self._readings[gauge_key(name)]:
                yield f'gauges: "{name}" has two readings. Keep one.'
        for index, limits in enumerate(self.legs):
            for key in ("shoals", "bridges"):
                for number, place in enumerate(getattr(limits, key)):
                    if place.gauge and gauge_key(place.gauge) not in self._readings:
                        yield (
                            f'legs[{index}].{key}[{number}].gauge: "{place.gauge}" has no reading. Give one '
                            f"in gauges, or with --gauges FILE.{suggestion(place.gauge, self.gauges)}"
                        )

    def _cargo_problems(self) -> Iterator[str]:
        if self.box_count > MAX_BOXES:
            yield f"cargo: {self.box_count} boxes are more than the limit of {MAX_BOXES}."
        ports = self.port_index
        for index, row in enumerate(self.cargo):
            place = f"cargo[{index}]"
            if row.origin not in ports:
                yield self._unknown_port(f"{place}.from", row.origin)
            if row.destination not in ports:
                yield self._unknown_port(f"{place}.to", row.destination)
            elif ports[row.destination] <= ports.get(row.origin, -1):
                yield (
                    f'{place}.to: "{row.destination}" does not come after "{row.origin}". '
                    "Cargo must travel in the order of the ports."
                )
            if row.slot and index in self.unplaceable:
                yield f"{place}.{self.unplaceable[index]}"

    def _repeated_boxes(self) -> Iterator[str]:
        """A box may make two trips in one voyage, but not at the same time."""
        trips = defaultdict(list)
        for index, row in enumerate(self.cargo):
            if row.id is not None:
                legs = self.legs_of(row)
                trips["".join(row.id.upper().split())].append((legs.start, legs.stop, index))
        for listed in trips.values():
            for (_, leaves, first), (boards, _, second) in pairwise(sorted(listed)):
                if boards < leaves:
                    yield (
                        f'cargo[{second}].id: "{self.cargo[second].id}" is also cargo[{first}], and both '
                        f"are aboard leaving {self.ports[boards]}. Remove or correct one."
                    )
