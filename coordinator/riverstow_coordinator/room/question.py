"""Asks how many more boxes fit a plan, as an ordinary voyage that may leave only those boxes ashore."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field

from riverstow import Cargo, Container, InputError, Kept, Options, Plan, Violation, Voyage, departures, verify
from riverstow.analysis.free_capacity import free_capacity
from riverstow.model.cargo import in_slot, part_of
from riverstow.model.fields import Flag, Name, Record, Thousandths
from riverstow.model.granularity import shared_level
from riverstow.model.limits import MAX_BOX_TONNES, MAX_BOXES
from riverstow.model.slots import Slot
from riverstow.problems.errors import suggestion
from riverstow.problems.key_labels import labelled
from riverstow.problems.notice import Notice
from riverstow.readers.stowages.pairing import PairedStowage
from riverstow.readers.stowages.plan_of import plan_of
from riverstow_coordinator.room.on_top import fillable, slots_on_top

_FIRST_EFFORT, _SECOND_EFFORT = 0.5, 4
"""Someone is waiting for the answer, so only one that falls short of its bound gets the longer search."""
_BROKEN_OFF = ("failed", "cancelled")


class Offer(Record):
    """An offer describes the boxes that could still be sold."""

    model_config = ConfigDict(validate_by_name=True)

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    length_ft: Literal[20, 40, 45]
    weight_t: Annotated[float, Field(strict=True, ge=0.001, le=MAX_BOX_TONNES), Thousandths]
    high_cube: Flag = False
    in_place: Flag = False
    """No box of the plan may get another slot."""


@dataclass(frozen=True)
class Room:
    """The verified `plan` carries `boxes` more of the offered boxes. No plan carries more than `bound`."""

    boxes: int
    bound: int
    plan: Plan
    notes: tuple[str, ...] = ()


class RoomQuestion:
    """A question holds the `voyage` and `options` to plan, and reads the answer from the resulting plan."""

    def __init__(self, plan: Plan, offer: Offer) -> None:
        """Raises InputError if the plan is not valid, or the offered boxes cannot make their trip."""
        if plan.rules == "paper":
            raise InputError(Notice("room_in_paper_plan", ("rules",)))
        _refuse_if_broken(plan)
        _check_trip(plan.voyage, offer)
        self._plan, self._in_place = plan, offer.in_place
        self._box = Cargo.model_validate(offer.model_dump(exclude={"in_place"}))
        self._rows = _rows_of(plan.containers, plan.voyage.cargo)
        self._bound = _counting_bound(plan, self._box)
        if offer.in_place:
            self._bound = min(self._bound, len(slots_on_top(plan, self._box)))
        self.offered = min(self._bound, max(0, MAX_BOXES - plan.voyage.box_count))

    @property
    def needs_planning(self) -> bool:
        """Says whether the solver could better what counting and topping up give. It cannot pin a restow."""
        if self._in_place and any(box.restows for box in self._plan.containers):
            return False
        return self.offered > (len(self._on_top) if self._in_place else 0)

    @cached_property
    def options(self) -> Options:
        """Returns the plan's own rules, such as those on restows and weights, with leave to refuse boxes."""
        own = self._plan.options or Options()
        return Options(
            leave_ashore=True,
            effort=_FIRST_EFFORT,
            sharing="never" if own.sharing == "never" and not self._plan.shares_stacks else "auto",
            segregation=self._plan.segregation,
            restows=0 if self._in_place else own.restows,
            weight_error=own.weight_error,
        )

    @cached_property
    def voyage(self) -> Voyage:
        """Returns the voyage of the plan's boxes, which must all travel, and of those that are offered."""
        plan = self._plan
        carried = self._pinned_rows() if self._in_place else [row for row in self._carried if row.count]
        level = plan.level if self.options.sharing == "never" else shared_level(plan.voyage.vessel.rows)
        keep = Kept(level=level or 1, containers=tuple(map(_without_restows, plan.containers)))
        cargo = (*carried, part_of(self._box, self.offered))
        return plan.voyage.model_copy(update={"cargo": cargo, "keep": keep})

    @cached_property
    def _carried(self) -> list[Cargo]:
        """Returns each row of the plan's voyage with only the boxes that the plan carries."""
        counts = Counter(self._rows)
        return [
            row.model_copy(update={"count": counts[index], "must_load": True})
            for index, row in enumerate(self._plan.voyage.cargo)
        ]

    def _pinned_rows(self) -> list[Cargo]:
        """Returns a row for each box, with a pin unless it is on board or has sailed."""
        voyage, rows = self._plan.voyage, []
        for index, box in zip(self._rows, self._plan.containers, strict=True):
            row = self._carried[index]
            is_fixed = row.slot or voyage.port_index[box.origin] < voyage.legs_sailed
            rows.append(row.model_copy(update={"count": 1, "pin": row.pin if is_fixed else box.slot}))
        return rows

    @cached_property
    def _on_top(self) -> list[Container]:
        """Returns offered boxes that fit on the plan as it stands. Pins can hide them from the solver."""

        def boxes(slots: list[Slot]) -> list[Container]:
            return [in_slot(self._box, int(str(slot))) for slot in slots[: self.offered]]

        def judge(slots: list[Slot]) -> list[Violation]:
            trial = self._carrying(self._plan, boxes(slots), is_trial=True)
            if self.options.sharing == "never" and trial.shares_stacks:
                return [Violation("one_destination", Notice("room_would_share_stacks"))]
            return verify(trial)

        return boxes(fillable(slots_on_top(self._plan, self._box), judge, len(self._plan.containers)))

    def answer(self, planned: Plan | None = None) -> Room:
        """Returns the room that `planned` shows, or that can be told without the solver if that is more."""
        bound, added, stowage = self._bound, list[Container](), self._plan
        if planned:
            self._check(planned)
            added = [box for box in planned.containers if not box.must_load]
            bound = self._proven_bound(planned.ashore.bound) if planned.ashore else bound
            stowage = planned
        if (self._in_place or (planned and not added)) and len(added) < min(bound, len(self._on_top)):
            added, stowage = self._on_top, self._plan
        plan = self._carrying(stowage, added) if added else self._plan
        _refuse_if_broken(plan)
        if planned and planned.status in _BROKEN_OFF:
            note = Notice("room_not_searched", status=labelled(planned.status))
            return Room(len(added), bound, plan, (note,))
        return Room(len(added), bound, plan)

    def next_options(self, planned: Plan | None, room: Room) -> Options | None:
        """Returns the options with which to plan `voyage` next, if more may fit than `planned` has shown."""
        if planned is None:
            return self.options if self.needs_planning else None
        was_brief = planned.options is not None and planned.options.effort == _FIRST_EFFORT
        # With every box pinned the bound is loose, and falling short of it says little.
        falls_short = room.boxes < min(room.bound, self.offered) and not self._in_place
        if was_brief and falls_short and planned.status not in _BROKEN_OFF:
            return self.options.model_copy(update={"effort": _SECOND_EFFORT})
        return None

    def _check(self, planned: Plan) -> None:
        is_of_voyage = self.needs_planning and planned.voyage.model_dump() == self.voyage.model_dump()
        if not is_of_voyage or _rules(planned.options) != _rules(self.options):
            raise InputError(Notice("room_for_other_question", ("planned",)))
        if planned.has_stowage:
            _refuse_if_broken(planned)

    def _proven_bound(self, least_ashore: float) -> int:
        """The solver's bound counts only if it was offered every box that might fit."""
        if self.offered < self._bound:
            return self._bound
        return self.offered - math.ceil(round(1000 * least_ashore) / self._box.worth)

    def _carrying(self, planned: Plan, added: Sequence[Container], *, is_trial: bool = False) -> Plan:
        """Returns the new stowage with the boxes as they were booked, and with its changes from the plan."""
        before, cargo = self._plan, self._plan.voyage.cargo
        boxes, rows = list(before.containers), self._rows
        if planned is not before and not self._in_place:
            boxes = [box for box in planned.containers if box.must_load]
            rows = _rows_of(boxes, self._carried)
        stowed: list[tuple[int | None, Container]] = [
            (row, in_slot(cargo[row], int(box.slot), box.restows))
            for row, box in zip(rows, boxes, strict=True)
        ]
        stowed += [(len(cargo), box) for box in added]
        keep = Kept(level=before.level or 1, containers=tuple(map(_without_restows, before.containers)))
        voyage = before.voyage.model_copy(
            update={"cargo": (*cargo, part_of(self._box, len(added))), "keep": None if is_trial else keep}
        )
        plan = plan_of(
            voyage,
            PairedStowage(stowed, list(before.left_ashore), [], keeps_a_plan=False),
            before.segregation,
            by_stack=is_trial and self.options.sharing != "never",
            full_tanks=[[tank.name for tank in planned.full_tanks(leg)] for leg in range(voyage.leg_count)],
        )
        options = (plan.options or Options()).model_copy(update={"weight_error": self.options.weight_error})
        return plan.model_copy(update={"options": options})


def _refuse_if_broken(plan: Plan) -> None:
    if violations := verify(plan):
        raise InputError(Notice("room_in_invalid_plan", violation=str(violations[0])))


def _check_trip(voyage: Voyage, offer: Offer) -> None:
    calls = voyage.port_index
    for option, port in (("--from", offer.origin), ("--to", offer.destination)):
        if port not in calls:
            fix = suggestion(port, voyage.ports)
            raise InputError(Notice("not_a_port_of_voyage", option, port=port, suggestion=fix))
    if calls[offer.destination] <= calls[offer.origin]:
        raise InputError(
            Notice("cargo_travels_backwards", "--to", destination=offer.destination, origin=offer.origin)
        )


def _counting_bound(plan: Plan, box: Cargo) -> int:
    """Returns the most boxes for which every leg of their trip has the TEU and, unballasted, the tonnes."""
    has_left = plan.voyage.port_index[box.origin] < plan.voyage.legs_sailed
    if has_left or plan.voyage.model_copy(update={"cargo": (box,)}).unplaceable:
        return 0
    legs = departures(plan)
    free, most = free_capacity(plan, legs), []
    for leg in plan.voyage.legs_of(box):
        most.append(free[leg].teu // box.teu)
        if (kg := free[leg].kg) is not None:
            most.append((kg + sum(tank.kg for tank in legs[leg].tanks)) // box.kg)
    return min(most)


def _rows_of(boxes: Sequence[Container], cargo: Sequence[Cargo]) -> list[int]:
    """Returns the cargo row of each box of a valid stowage."""
    unmatched: dict[tuple[Any, str | None], list[int]] = defaultdict(list)
    for index, row in enumerate(cargo):
        unmatched[row.facts(), row.slot] += [index] * row.count
    return [(unmatched[box.facts(), box.slot] or unmatched[box.facts(), None]).pop() for box in boxes]


def _without_restows(box: Container) -> Container:
    return box.model_copy(update={"restows": ()}) if box.restows else box


def _rules(options: Options | None) -> dict[str, Any]:
    """Returns the options that decide which plans there are, and so what a bound means."""
    rules = {"rules", "level", "sharing", "segregation", "restows", "weight_error"}
    return options.model_dump(include=rules) if options else {}
