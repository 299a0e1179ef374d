"""A stowage that a planner has edited, as a plan for the verifier to judge."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import Field, StrictInt, model_validator

from riverstow import Cargo, Container, InputError, LeftAshore, Options, Plan, Voyage
from riverstow.cargo import Box, part_of
from riverstow.checking import pairing
from riverstow.checking.plan_of import plan_of
from riverstow.fields import Record
from riverstow.limits import MAX_BOXES
from riverstow.plan import LegBallast

_LEFT = "The planner left it on the quay."


class FullTanks(Record):
    """A plan's `ballast`. Only `legs` is read."""

    legs: tuple[LegBallast, ...] = ()
    tonnes: float | None = None
    bound: float | None = None


class Stowage(Record):
    """A voyage's boxes in their slots."""

    voyage: Voyage
    containers: Annotated[tuple[Container, ...], Field(max_length=MAX_BOXES)]
    options: Options = Field(
        Options(), description="`segregation` applies. With `leave_ashore`, a box that is lacking is left."
    )
    ballast: FullTanks | None = Field(None, description="By default, the least that will do.")
    pinned: tuple[StrictInt, ...] | None = Field(
        None, description="Positions in `containers`. Just these are pinned, whatever the voyage says."
    )
    quay: Annotated[tuple[Box, ...], Field(max_length=MAX_BOXES)] = Field(
        (), description="Booked boxes that were taken off on purpose. They lose their pins."
    )

    @model_validator(mode="after")
    def _is_of_this_voyage(self) -> Self:
        if problems := list(self._problems()):
            raise InputError(*problems)
        return self

    def _problems(self) -> Iterator[str]:
        calls = self.voyage.port_index
        for index, box in enumerate(self.containers):
            if calls.get(box.origin, len(calls)) >= calls.get(box.destination, 0):
                yield f"containers[{index}]: {box.label} does not travel along this voyage's route."
        for index, position in enumerate(self.pinned or ()):
            if not 0 <= position < len(self.containers):
                yield f"pinned[{index}]: {position} is no position in containers, which count from 0."
        tanks = {tank.name for tank in self.voyage.vessel.tanks}
        for index, leg in enumerate(self.ballast.legs if self.ballast else ()):
            if leg.origin not in self.voyage.ports[:-1]:
                yield f'ballast.legs[{index}].from: no leg of this voyage leaves "{leg.origin}".'
            for name in sorted(set(leg.full) - tanks):
                yield f'ballast.legs[{index}].full: "{name}" is not one of vessel.tanks.'

    def plan(self, *, by_stack: bool = False) -> Plan:
        """It claims no proof, and may break rules."""
        voyage, containers = self._repinned()
        stock = _Stock(voyage.cargo)
        stowed = [(stock.take(box), box) for box in containers]
        ashore = [
            LeftAshore.model_construct(**row.__dict__, cause=_LEFT)
            for row in (stock.left() if self.options.leave_ashore else ())
        ]
        stowage = pairing.Stowage(stowed, ashore, [], keeps_a_plan=False)
        segregation = self.options.segregation
        return plan_of(voyage, stowage, segregation, by_stack=by_stack, full_tanks=self._full_tanks())

    def _full_tanks(self) -> list[tuple[str, ...]] | None:
        if self.ballast is None:
            return None
        full = {leg.origin: leg.full for leg in self.ballast.legs}
        return [full.get(port, ()) for port in self.voyage.ports[:-1]]

    def _repinned(self) -> tuple[Voyage, list[Container]]:
        """A pin is a fact of the booking too, so a box whose pin changes gets a cargo row of its own."""
        stock, containers, pinned = _Stock(self.voyage.cargo), list(self.containers), set(self.pinned or ())
        rows = [
            self.voyage.cargo[row].model_copy(update={"pin": None})
            for box in self.quay
            if box.pin and (row := stock.take(box)) is not None
        ]
        for index, box in enumerate(self.containers if self.pinned is not None else ()):
            pin = box.slot if index in pinned else None
            if pin != box.pin and (row := stock.take(box)) is not None:
                rows.append(self.voyage.cargo[row].model_copy(update={"count": 1, "pin": pin}))
                containers[index] = box.model_copy(update={"pin": pin})
        voyage = self.voyage.model_copy(update={"cargo": (*stock.left(), *rows)}) if rows else self.voyage
        return voyage, containers


class _Stock:
    """The booked boxes that are not yet accounted for."""

    def __init__(self, cargo: tuple[Cargo, ...]) -> None:
        self._cargo, self._counts = cargo, [row.count for row in cargo]
        self._rows: dict[tuple[Any, str | None], list[int]] = defaultdict(list)
        for index, row in enumerate(cargo):
            self._rows[row.facts(), row.slot].append(index)

    def take(self, box: Box) -> int | None:
        """The cargo row of one box like this, or None if no more are booked."""
        facts = box.facts()
        for slot in (box.slot, None) if isinstance(box, Container) else (None,):
            rows = self._rows.get((facts, slot), [])
            while rows and not self._counts[rows[-1]]:
                rows.pop()
            if rows:
                self._counts[rows[-1]] -= 1
                return rows[-1]
        return None

    def left(self) -> list[Cargo]:
        rows = zip(self._cargo, self._counts, strict=True)
        return [row if count == row.count else part_of(row, count) for row, count in rows if count]
