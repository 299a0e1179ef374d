"""The boxes of a BAPLIE (bay plan), COPRAR (load order) or MOVINS (stowage instruction) message."""

from collections.abc import Iterator
from typing import Any

from riverstow.errors import InputError
from riverstow.loadlists.box_numbers import box_number
from riverstow.loadlists.edi import box_facts
from riverstow.loadlists.edi.edifact import messages
from riverstow.loadlists.edi.groups import Group, Layout, layout_of, units_of
from riverstow.loadlists.load_list import Listed, LoadList
from riverstow.loadlists.overhangs import ASIDE, Overhang
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.sizes import Size, size_of
from riverstow.loadlists.weights import HEAVIEST_EMPTY_KG, USUAL_KG
from riverstow.spelling import fold, quoted
from riverstow.tables.numbers import slot_code, whole_number

_LOAD_PORT, _DISCHARGE_PORT = ("9", "6"), ("11", "12")
_DISCHARGE_ORDERS = ("43", "118")
_EMPTY = "4"


def read_edi(text: str, settings: ListSettings, remarks: Remarks) -> LoadList:
    found = [layout_of(message) for message in messages(text)]
    if len(found) > 1 and any(one.kind == "BAPLIE" for one in found):
        raise InputError(f"the file holds {len(found)} messages, but a BAPLIE is a whole ship. Keep one.")
    kind, header = found[0].kind, found[0].header
    return LoadList(
        tuple(box for layout in found for box in _Message(layout, settings, remarks).boxes()),
        account=(f"format: {kind} {header.first('UNH').at(1, 4)}".strip(),),
        kind=kind,
        sailed_from=header.place("5") if kind == "BAPLIE" else None,
        bound_for=header.place("61") if kind == "BAPLIE" else None,
    )


def _place_of(group: Group) -> str:
    number, segment = box_number(group.first("EQD").at(1)), f"segment {group[0].number}"
    name = number or group.place("147")
    return f"{'box' if number else 'slot'} {name} ({segment})" if name else segment


def _count(group: Group) -> int:
    """An EQN that follows an EQA counts the attached equipment."""
    text = group.before("EQA").first("EQN").at(0) or "1"
    if (count := whole_number(text)) is None or count < 1:
        raise InputError(f"{quoted(text)} in EQN is not a count of boxes. Write a whole number above 0.")
    return count


class _Message:
    def __init__(self, layout: Layout, settings: ListSettings, remarks: Remarks) -> None:
        self.kind, self.header, self.groups, self.other_moves = layout
        self.settings, self.remarks = settings, remarks
        self.size_codes = {fold(code): meaning for code, meaning in settings.size_codes.items()}
        self.gives_temperatures = any(group.all("TMP") for group in self.groups)

    def boxes(self) -> Iterator[Listed]:
        self._check_header()
        count = 0
        for group in self.groups:
            if group.all("EQD") or group.all("MEA") or group.place(*_DISCHARGE_PORT):
                listed = self._box(group, _place_of(group))
                count += listed[0].row.count if listed else 1
                yield from listed
            else:
                self.remarks.warn(_place_of(group), "a slot is named with nothing in it, and is passed over.")
        for group in self.other_moves:
            self.remarks.warn(_place_of(group), "a move that is not under HAN+LOA is left out.")
        for one in self.groups[-1].all("CNT") if self.groups else ():
            if one.at(0) == "16" and one.at(0, 1).lstrip("0") not in (str(len(self.groups)), str(count)):
                self.remarks.warn(
                    "", f"CNT counts {quoted(one.at(0, 1))} boxes, but the message lists {count}."
                )

    def _check_header(self) -> None:
        for one in self.header:
            if one.tag == "EQD":
                self.remarks.refuse(f"segment {one.number}", "this box has no slot. Put a LOC+147 before it.")
            elif one.tag == "BGM" and one.at(2) in ("1", "3"):
                self.remarks.refuse(f"segment {one.number}", "this message cancels boxes; it books none.")
            elif one.tag == "BGM" and one.at(0) in _DISCHARGE_ORDERS and self.kind == "COPRAR":
                self.remarks.warn("", "this is a discharge order (BGM), but its boxes are read as cargo.")

    def _box(self, group: Group, place: str) -> list[Listed]:
        units = units_of(group)
        if self._shares_a_slot(group, units):
            second = group.all("EQD")[1]
            self.remarks.refuse(
                f"segment {second.number}",
                f"box {quoted(second.at(1))} has no slot of its own. Put a LOC+147 before it.",
            )
            return []
        slot, number = slot_code(group.place("147") or ""), box_number(group.first("EQD").at(1))
        if slot is None and self.kind == "BAPLIE":
            self.remarks.warn(place, "the slot is not BBBRRTT, and is left out.")
        fields: dict[str, Any] = {
            "id": number,
            "slot": slot,
            "empty": all(unit.first("EQD").at(5) == _EMPTY for unit in units),
            "top_only": box_facts.is_top_only(group),
        }
        complete = True
        for step in (self._ports, self._weight, self._size):
            try:
                fields |= step(units, place, fields)
            except InputError as error:
                self.remarks.refuse(place, *error.problems)
                complete = False
        attached = [one for one in group.all("EQA") if one.code(0) == "CN"]
        if more := len(units) - 1 + sum(not number or box_number(one.at(1)) != number for one in attached):
            self.remarks.warn(place, f"it is a bundle of {more + 1} units, which count as one box.")
        return self.remarks.listed(place, fields | box_facts.dangerous_goods(group)) if complete else []

    @staticmethod
    def _shares_a_slot(group: Group, units: list[Group]) -> bool:
        """Flats, half-height boxes and breakbulk can make a bundle, but two whole boxes cannot."""
        codes = [unit.first("EQD").code(2) for unit in units if unit.first("EQD").code(0) != "BB"]
        whole = [code for code in codes if code[1:2] not in ("8", "9") and code[2:3] not in ("P", "W", "6")]
        return len(group.all("EQD")) > len(units) or len(whole) > 1

    def _ports(self, units: list[Group], place: str, _: dict[str, Any]) -> dict[str, Any]:
        stated = self.header if self.kind == "COPRAR" else Group()
        origin = units[0].place(*_LOAD_PORT) or stated.place(*_LOAD_PORT) or self.settings.load_port
        destination = units[0].place(*_DISCHARGE_PORT) or stated.place("11")
        if origin is None and (origin := self.header.place("5")) and self.kind != "MOVINS":
            self.remarks.warn(
                place, f"no load port (LOC+9) is given; taken as {origin}, which the ship left."
            )
        problems = [] if origin else ["the load port (LOC+9) is missing. Add it, or give --load-port."]
        problems += [] if destination else ["the discharge port (LOC+11) is missing. Add it."]
        if any(unit.place(*_DISCHARGE_PORT) not in (None, destination) for unit in units):
            problems.append("the units in this slot have different discharge ports. Give each its own slot.")
        if problems:
            raise InputError(*problems)
        return {"from": origin, "to": destination}

    def _weight(self, units: list[Group], place: str, fields: dict[str, Any]) -> dict[str, Any]:
        kg, count = sum(map(box_facts.gross_kg, units)), _count(units[0])
        heaviest = HEAVIEST_EMPTY_KG if fields["empty"] else USUAL_KG.stop
        is_total = kg > heaviest and kg // count in USUAL_KG
        if count > 1 and (self.settings.weight_per or ("row" if is_total else "box")) == "row":
            kg = round(kg / count)
            self.remarks.warn(place, "the weight is shared evenly among the boxes of EQN. See --weight-per.")
        if kg not in USUAL_KG:
            self.remarks.warn(place, "the weight is not that of a usual container. Check it.")
        return {"weight_t": kg / 1000, "count": count}

    def _size(self, units: list[Group], place: str, fields: dict[str, Any]) -> dict[str, Any]:
        whole, equipment, slot = (
            Group(one for unit in units for one in unit),
            units[0].first("EQD"),
            fields["slot"],
        )
        breakbulk = any(one.code(0) == "BB" for one in whole.all("EQD"))
        code = equipment.at(2) or equipment.at(2, 3)
        if not code and (slot or breakbulk):
            size = Size(20 if slot and int(slot[:3]) % 2 else 40)
            what = "it is breakbulk, so out of gauge" if breakbulk else "no size code is given"
            self.remarks.warn(place, f"{what}; its length is taken from its bay.")
        else:
            size = size_of([code], self.size_codes)
        overhang = box_facts.overhang(whole) | (ASIDE if breakbulk else Overhang(size.out_of_gauge))
        return {
            **size.cargo_fields(running=self._needs_plug(whole, place, size, empty=fields["empty"])),
            **overhang.cargo_fields(),
            "temperature_c": box_facts.temperature_c(whole),
        }

    def _needs_plug(self, group: Group, place: str, size: Size, *, empty: bool) -> bool:
        """A running reefer has a temperature. If the sender gives none at all, the type must tell."""
        if box_facts.is_said_to_run(group):
            return True
        if not size.reefer_type or size.switched_off or empty or box_facts.is_said_to_be_off(group):
            return False
        if self.gives_temperatures:
            self.remarks.warn(place, "a full reefer without a temperature (TMP) is taken as switched off.")
        return not self.gives_temperatures
