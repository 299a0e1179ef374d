"""Pairing a changed voyage's boxes with those of the plan that it keeps, and telling what has moved."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from riverstow.cargo import Box, Container
from riverstow.errors import InputError
from riverstow.plan import Changes, Moved, Plan
from riverstow.voyage import Kept, Voyage

_NOT_OF_THE_BOX = {"id", "origin", "loaded_at", "value", "must_load", "pin"}


class Match(NamedTuple):
    """Booked boxes and kept boxes that nothing tells apart. Their numbers may differ."""

    rows: list[int]
    """The cargo row of each booked box."""
    kept: list[Container]


def keeping(voyage: Voyage, plan: Plan) -> Voyage:
    """The voyage, to be planned with the fewest boxes in other slots than in `plan`."""
    if plan.level is None or plan.rules == "paper":
        raise InputError("--keep: that plan gives no slots to keep. Give a plan with a loadable stowage.")
    own, old = voyage.vessel, plan.voyage.vessel
    if (own.bays, own.rows) != (old.bays, old.rows):
        raise InputError(
            f"--keep: that plan is for a ship of {old.bays} bays and {old.rows} rows, "
            f"and this one has {own.bays} and {own.rows}."
        )
    calls = plan.voyage.port_index
    start = calls.get(voyage.ports[0], 0)
    to_come = tuple(box for box in plan.containers if calls.get(box.destination, start + 1) > start)
    return voyage.model_copy(update={"keep": Kept(level=plan.level, containers=to_come)})


def matches(voyage: Voyage) -> list[Match]:
    """By number, or else by facts. A box that is on board and has no number is known by its slot."""
    cargo = voyage.cargo
    rows = [index for index, row in enumerate(cargo) for _ in range(row.count)]
    kept = list(voyage.keep.containers) if voyage.keep else []
    by_number = any(row.id for row in cargo) and any(box.id for box in kept)

    def number(box: Box) -> str | None:
        return "".join(box.id.upper().split()) if box.id and by_number else None

    def facts(box: Box) -> Hashable:
        own = (getattr(box, name) for name in Box.model_fields if name not in _NOT_OF_THE_BOX)
        return number(box), box.loaded_at or box.origin, *own

    keys: list[Callable[[Box, str | None], Hashable]] = [
        lambda box, _: number(box) and (number(box), box.loaded_at or box.origin),
        lambda box, _: number(box),
        lambda box, slot: slot and (slot, box.destination, box.kg),
        lambda box, _: facts(box),
    ]
    found: list[Match] = []
    for key in keys:
        groups: dict[Hashable, Match] = defaultdict(lambda: Match([], []))
        for row in rows:
            groups[key(cargo[row], cargo[row].slot)].rows.append(row)
        for box in kept:
            groups[key(box, box.slot)].kept.append(box)
        paired = {name for name, group in groups.items() if name and group.rows and group.kept}
        found += [group for name, group in groups.items() if name in paired]
        rows = [row for name, group in groups.items() if name not in paired for row in group.rows]
        kept = [box for name, group in groups.items() if name not in paired for box in group.kept]
    return [*found, Match(rows, []), Match([], kept)]


def changes_in(voyage: Voyage, stowed: Sequence[tuple[int, Container]]) -> Changes:
    """For a stowage, given as each box's cargo row and the box in its slot."""
    by_row = defaultdict(list)
    for row, box in stowed:
        by_row[row].append(box)
    moved, added, removed, put_ashore = [], [], [], 0
    for match in matches(voyage):
        vacated, elsewhere = list(match.kept), []
        for box in (box for row in dict.fromkeys(match.rows) for box in by_row[row]):
            if same := next((old for old in vacated if old.slot == box.slot), None):
                vacated.remove(same)
            else:
                elsewhere.append(box)
        moved += [
            Moved.model_construct(**box.__dict__, was=old.slot)
            for box, old in zip(elsewhere, vacated, strict=False)
        ]
        added += elsewhere[len(vacated) :]
        removed += (gone := vacated[len(elsewhere) :])
        put_ashore += max(0, len(gone) - max(0, len(match.kept) - len(match.rows)))
    return Changes(moved=tuple(moved), added=tuple(added), removed=tuple(removed), put_ashore=put_ashore)
