"""The geometry of the slots along the ship, bow to the left: by tier from above, or by row from port."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from riverstow.export.loading_order import Lift
from riverstow.report.cross_sections import Section
from riverstow.slots import Slot

_HALF, _GAP, _LEFT, _TOP = 52, 6, 24, 16
"""A 20 ft slot's length, the gap between two bays, and the margins for the numbers."""


class Place(NamedTuple):
    """A box, or with no `lift` a free 20 ft slot."""

    slot: Slot
    lift: Lift | None
    x: float
    y: float
    width: float
    height: float


class Sheet(NamedTuple):
    number: int
    """The tier or the row that it shows."""
    places: list[Place]
    bays: dict[int, float]
    """The middle of each 40 ft bay, or of its lone half."""
    labels: dict[int, float]
    """The middle of each row or tier."""
    width: float
    height: float


def tier_plans(sections: Sequence[Section]) -> list[Sheet]:
    """The highest tier first, with starboard at the top."""
    rows, pitch = [column.row for column in reversed(sections[0].columns)], Section.tier
    tops = {row: _TOP + index * pitch for index, row in enumerate(rows)}
    by_tier = defaultdict(list)
    for place in _places(sections):
        by_tier[place.slot.tier].append(place._replace(y=tops[place.slot.row], height=pitch))
    labels = {row: top + pitch / 2 for row, top in tops.items()}
    height = _TOP + len(rows) * pitch
    return [_sheet(sections, tier, by_tier[tier], labels, height) for tier in sorted(by_tier, reverse=True)]


def row_profiles(sections: Sequence[Section]) -> list[Sheet]:
    """From port to starboard, with every box at its true height."""
    floor = _TOP + sections[0].hold_height
    by_row = defaultdict(list)
    for place in _places(sections):
        by_row[place.slot.row].append(place._replace(y=floor + place.y))
    sheets = []
    for row in (column.row for column in sections[0].columns if column.row in by_row):
        labels = {place.slot.tier: place.y + place.height / 2 for place in reversed(by_row[row])}
        sheets.append(_sheet(sections, row, by_row[row], labels, floor))
    return sheets


def _left(bay_index: int) -> int:
    return _LEFT + bay_index * (2 * _HALF + _GAP)


def _places(sections: Sequence[Section]) -> Iterator[Place]:
    """`y` is measured from the floor, as in a cross-section."""
    for index, section in enumerate(sections):
        for aft, half in enumerate(section.halves):
            x = _left(index) + aft * _HALF
            for cell in half.boxes:
                slot = cell.lift.stowed.slot
                yield Place(slot, cell.lift, x, cell.y, _HALF * len(slot.halves), cell.height)
            yield from (Place(slot, None, x, y, _HALF, Section.tier) for _, y, slot in half.free)


def _sheet(
    sections: Sequence[Section], number: int, places: list[Place], labels: dict[int, float], height: float
) -> Sheet:
    bays = {}
    for index, section in enumerate(sections):
        lone = [half.bay for half in section.halves if half.exists]
        bay = lone[0] if len(lone) == 1 else section.bay
        bays[bay] = _left(index) + _HALF * (1 + (bay - section.bay) / 2)
    return Sheet(number, places, bays, labels, _left(len(sections)), height + 2)
