"""The segment groups of a message: what belongs to the ship, to a box, and to another leg of its journey."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from riverstow.errors import InputError
from riverstow.loadlists.edi.edifact import Segment
from riverstow.spelling import quoted

Kind = Literal["BAPLIE", "COPRAR", "MOVINS"]

LOAD_PORT, DISCHARGE_PORT = ("9", "6"), ("11", "12")

_MOST_UNITS = 99
_KINDS: tuple[Kind, ...] = ("BAPLIE", "COPRAR", "MOVINS")
_MAIN_CARRIAGE = "20"
_LOADING = "LOA"


class Group(list[Segment]):
    """Its segments do not change once it has been asked for any."""

    @cached_property
    def _by_tag(self) -> dict[str, list[Segment]]:
        found: dict[str, list[Segment]] = {}
        for segment in self:
            found.setdefault(segment.tag, []).append(segment)
        return found

    def all(self, tag: str) -> Sequence[Segment]:
        return self._by_tag.get(tag, ())

    def first(self, tag: str) -> Segment:
        """An empty segment if there is none."""
        return found[0] if (found := self.all(tag)) else Segment(0, "", tag=tag)

    def place(self, *qualifiers: str, fact: str | None = None) -> str | None:
        """With a `fact`, the segment is marked as used for it."""
        for one in (one for wanted in qualifiers for one in self.all("LOC") if one.at(0) == wanted):
            if name := one.code(1) or one.at(1, 3):
                if fact:
                    one.use(fact)
                return name
        return None

    def pass_over(self, reason: str) -> None:
        for segment in self:
            segment.pass_over(reason)

    def before(self, tag: str) -> "Group":
        return Group(self[: self.index(found[0])]) if (found := self.all(tag)) else self

    def cut_at(self, starts: Callable[[Segment], bool]) -> list["Group"]:
        """What comes before the first start, which may be nothing, and then each group."""
        groups = [Group()]
        for segment in self:
            if starts(segment):
                groups.append(Group())
            groups[-1].append(segment)
        return groups


class Layout(NamedTuple):
    kind: Kind
    header: Group
    loads: list[Group]
    """A slot with all that is in it, or one entry of a load order."""
    other_moves: list[Group]
    """The slots that a MOVINS names for discharging, shifting or restowing."""


def layout_of(message: list[Segment]) -> Layout:
    kind, whole = _kind(message), Group(message)
    header, *groups = whole.cut_at((lambda one: one.tag == "EQD") if kind == "COPRAR" else _is_slot)
    other_moves = []
    if kind == "MOVINS":
        header, *parts = whole.cut_at(lambda one: one.tag == "HAN")
        if any(map(_is_slot, header)):
            raise InputError("a slot comes before any HAN, so it is not known what to do there. Add HAN+LOA.")
        for part in parts:
            part[0].use("the kind of move")
        groups = [slot for part in parts if part[0].code(0) == _LOADING for slot in _slots(part)]
        other_moves = [slot for part in parts if part[0].code(0) != _LOADING for slot in _slots(part)]
    ship = next((one for one in header.all("TDT") if one.at(0) == _MAIN_CARRIAGE), None)
    header = _on_this_leg(header, ship) if ship else header
    return Layout(kind, header, [_on_this_leg(group, ship) for group in groups], other_moves)


def loads_of(groups: list[Group]) -> list[list[Group]]:
    """The units that count as one box: those of a slot, or the flats that each repeat one slot."""
    loads: dict[Hashable, list[Group]] = defaultdict(list)
    for index, group in enumerate(groups):
        units, slot = _units_of(group), group.place("147")
        may_share = slot and all(is_flat(unit) and len(unit.all("EQD")) == 1 for unit in units)
        loads[(slot, group.place(*DISCHARGE_PORT)) if may_share else index] += units
    return list(loads.values())


def is_flat(unit: Group) -> bool:
    """A flat, a platform or a half-height box, of which one slot can take several."""
    code = unit.first("EQD").code(2)
    return (code[1:2] in ("8", "9") and code[2:] != "99") or code[2:3] in ("P", "W", "6")


def leading_slot(group: Group) -> str | None:
    """For a further cell that a piece of breakbulk or odd-sized cargo reaches into, the piece's own."""
    if any(one.at(2, 1).strip("0.,") for one in group.all("MEA")):
        return None
    named = (one.at(0, 1) or one.at(1) for one in group.all("RFF") if one.code(0) == "ET")
    return next((slot for slot in named if slot and slot != group.place("147")), None)


def _units_of(slot: Group) -> list[Group]:
    """BAPLIE 3 leads each unit of a slot by its EQD. The earlier versions end a slot's one unit with it."""
    if len(slot.all("EQD")) < 2 or slot.before("EQD").all("MEA"):
        return [slot]
    lead, *units = slot.cut_at(lambda one: one.tag == "EQD")
    if len(units) > _MOST_UNITS:
        raise InputError(f"segment {slot[0].number}: {len(units):,} boxes cannot share one slot.")
    return [Group([*lead, *unit]) for unit in units]


def _slots(part: Group) -> Iterator[Group]:
    lead, *slots = part.cut_at(_is_slot)
    if stray := lead.all("EQD"):
        raise InputError(f"segment {stray[0].number}: this box has no slot. Put a LOC+147 before it.")
    yield from slots


def _on_this_leg(group: Group, ship: Segment | None) -> Group:
    """Without the places that follow the TDT of another means of transport, or of another voyage."""
    if not group.all("TDT"):
        return group
    own, *legs = group.cut_at(lambda one: one.tag == "TDT")
    for leg in legs:
        is_ours = ship is not None and (leg[0].at(0), leg[0].at(1)) == (ship.at(0), ship.at(1))
        own += (one for one in leg if is_ours or one.tag != "LOC" or _is_slot(one))
    return own


def _kind(message: list[Segment]) -> Kind:
    named = message[0].code(1) if message[0].tag == "UNH" else ""
    if not named and any(map(_is_slot, message)):
        return "BAPLIE"
    if kind := next((kind for kind in _KINDS if kind == named), None):
        return kind
    raise InputError(
        f"this is an EDIFACT {quoted(named or 'unnamed')} message. Give a BAPLIE, COPRAR or MOVINS."
    )


def _is_slot(segment: Segment) -> bool:
    return segment.tag == "LOC" and segment.at(0) == "147"
