"""The boxes of a BAPLIE (bay plan) or COPRAR (load order) message."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, Literal

from riverstow.errors import InputError
from riverstow.loadlists.box_numbers import box_number
from riverstow.loadlists.edi.edifact import Segment, messages
from riverstow.loadlists.load_list import Listed, LoadList
from riverstow.loadlists.numbers import slot_code
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.sizes import Size, size_of
from riverstow.loadlists.weights import KG_IN, USUAL_KG, whole_kg
from riverstow.spelling import fold, quoted

Kind = Literal["BAPLIE", "COPRAR"]
Group = list[Segment]

_LOAD_PORT, _DISCHARGE_PORT = ("9", "6"), ("11", "12")
_GROSS_WEIGHTS = ("VGM", "AET", "EGW", "G", "WT", "AAE")
_UNITS = {"": "kg", "KGM": "kg", "KG": "kg", "TNE": "t", "LBR": "lb"}
_OVERHANGS = ("5", "6", "7", "8", "9", "13")
_SWITCHED_OFF = re.compile(r"^NOR$|\bNON.?OPERAT|\bDRY REEFER\b|\bREEFER (SWITCHED )?OFF\b")


def read_edi(text: str, settings: ListSettings, remarks: Remarks) -> LoadList:
    found = messages(text)
    kinds = [_kind(message) for message in found]
    if len(found) > 1 and "BAPLIE" in kinds:
        raise InputError(f"the file holds {len(found)} messages, but a BAPLIE is a whole ship. Keep one.")
    listed: list[Listed] = []
    for message in found:
        header, *groups = _groups(message, kinds[0])
        listed += _Message(kinds[0], header, groups, settings, remarks).boxes()
    version = next((one.at(1, 4) for one in header if one.tag == "UNH"), "")
    is_bay_plan = kinds[0] == "BAPLIE"
    return LoadList(
        tuple(listed),
        account=(f"format: {kinds[0]} {version}".strip(),),
        kind=kinds[0],
        sailed_from=_place(header, "5") if is_bay_plan else None,
        bound_for=_place(header, "61") if is_bay_plan else None,
    )


def _kind(message: Group) -> Kind:
    named = message[0].code(1) if message[0].tag == "UNH" else ""
    if named == "BAPLIE" or (not named and any(map(_is_slot, message))):
        return "BAPLIE"
    if named == "COPRAR":
        return "COPRAR"
    raise InputError(f"this is an EDIFACT {quoted(named or 'unnamed')} message. Give a BAPLIE or a COPRAR.")


def _is_slot(segment: Segment) -> bool:
    return segment.tag == "LOC" and segment.at(0) == "147"


def _groups(message: Group, kind: Kind) -> list[Group]:
    """The header, then the segments of each box."""
    groups: list[Group] = [[]]
    for segment in message:
        if _is_slot(segment) if kind == "BAPLIE" else segment.tag == "EQD":
            groups.append([])
        groups[-1].append(segment)
    return groups


def _all(group: Group, *tags: str) -> list[Segment]:
    return [segment for segment in group if segment.tag in tags]


def _place(group: Group, *qualifiers: str) -> str | None:
    places = (one for wanted in qualifiers for one in _all(group, "LOC") if one.at(0) == wanted)
    return next(filter(None, (one.code(1) or one.at(1, 3) for one in places)), None)


class _Message:
    def __init__(
        self, kind: Kind, header: Group, groups: list[Group], settings: ListSettings, remarks: Remarks
    ) -> None:
        self.kind, self.header, self.groups = kind, header, groups
        self.settings, self.remarks = settings, remarks
        self.size_codes = {fold(code): meaning for code, meaning in settings.size_codes.items()}
        self.gives_temperatures = any(_all(group, "TMP") for group in groups)

    def boxes(self) -> Iterator[Listed]:
        self._check_header()
        for group in self.groups:
            equipment = _all(group, "EQD")
            number = box_number(equipment[0].at(1)) if equipment else None
            place = f"segment {group[0].number}"
            if name := number or _place(group, "147"):
                place = f"{'box' if number else 'slot'} {name} ({place})"
            if len(equipment) > 1:
                self.remarks.refuse(
                    f"segment {equipment[1].number}",
                    f"box {quoted(equipment[1].at(1))} has no slot of its own. Put a LOC+147 before it.",
                )
            elif equipment or _all(group, "MEA") or _place(group, *_DISCHARGE_PORT):
                yield from self._box(group, place, number)
            else:
                self.remarks.warn(place, "a slot is named with nothing in it, and is passed over.")

    def _check_header(self) -> None:
        for one in self.header:
            if one.tag == "EQD":
                self.remarks.refuse(f"segment {one.number}", "this box has no slot. Put a LOC+147 before it.")
            elif one.tag == "BGM" and one.at(2) in ("1", "3"):
                self.remarks.refuse(f"segment {one.number}", "this message cancels boxes; it books none.")
        for one in _all(self.groups[-1] if self.groups else [], "CNT"):
            if one.at(0) == "16" and one.at(0, 1).lstrip("0") != str(len(self.groups)):
                said = quoted(one.at(0, 1))
                self.remarks.warn("", f"CNT counts {said} boxes, but the message lists {len(self.groups)}.")

    def _box(self, group: Group, place: str, number: str | None) -> list[Listed]:
        equipment = next(iter(_all(group, "EQD")), Segment(0, "EQD", []))
        slot = slot_code(_place(group, "147") or "")
        if slot is None and self.kind == "BAPLIE":
            self.remarks.warn(place, "the slot is not BBBRRTT, and is left out.")
        fields: dict[str, Any] = {"id": number, "slot": slot, "empty": equipment.at(5) == "4"}
        complete = True
        for read in (self._ports, self._weight, self._size):
            try:
                fields |= read(group, place, equipment, slot)
            except InputError as error:
                self.remarks.refuse(place, *error.problems)
                complete = False
        if goods := _all(group, "DGS"):
            fields["dangerous"] = True
            for field, element in (("imdg_class", 1), ("un_number", 2)):
                values = dict.fromkeys(filter(None, (one.at(element) for one in goods)))
                fields[field] = ", ".join(values)[:200] or None
        if bundled := [one.at(1) for one in _all(group, "EQA") if one.code(0) == "CN"]:
            self.remarks.warn(
                place, f"{len(bundled)} more units are bundled with it (EQA); all count as one."
            )
        return self.remarks.listed(place, fields) if complete else []

    def _ports(self, group: Group, place: str, *_: object) -> dict[str, Any]:
        is_order = self.kind == "COPRAR"
        origin = _place(group, *_LOAD_PORT) or (_place(self.header, *_LOAD_PORT) if is_order else None)
        destination = _place(group, *_DISCHARGE_PORT) or (_place(self.header, "11") if is_order else None)
        origin = origin or self.settings.load_port
        if origin is None and (origin := _place(self.header, "5")):
            self.remarks.warn(
                place, f"no load port (LOC+9) is given; taken as {origin}, which the ship left."
            )
        problems = [] if origin else ["the load port (LOC+9) is missing. Add it, or give --load-port."]
        problems += [] if destination else ["the discharge port (LOC+11) is missing. Add it."]
        if problems:
            raise InputError(*problems)
        return {"from": origin, "to": destination}

    def _weight(self, group: Group, place: str, *_: object) -> dict[str, Any]:
        measures = [
            one
            for wanted in _GROSS_WEIGHTS
            for one in _all(group, "MEA")
            if (one.code(1) or one.code(0)) == wanted and one.at(2, 1).strip("0.,")
        ]
        if not measures:
            raise InputError("the gross weight (MEA) is missing or zero. Add it.")
        unit, value = measures[0].code(2), measures[0].at(2, 1)
        if unit not in _UNITS or not re.fullmatch(r"[0-9]{1,12}([.,][0-9]{1,12})?", value):
            raise InputError(f"{quoted(f'{unit}:{value}')} is not a weight. Write it as KGM:24000.")
        kg = whole_kg(Decimal(value.replace(",", ".")) * KG_IN[_UNITS[unit]])
        if kg not in USUAL_KG:
            self.remarks.warn(place, "the weight is not that of a usual container. Check it.")
        return {"weight_t": kg / 1000}

    def _size(self, group: Group, place: str, equipment: Segment, slot: str | None) -> dict[str, Any]:
        breakbulk = equipment.code(0) == "BB"
        if not equipment.at(2) and (slot or breakbulk):
            size = Size(20 if slot and int(slot[:3]) % 2 else 40)
            what = "it is breakbulk, so out of gauge" if breakbulk else "no size code is given"
            self.remarks.warn(place, f"{what}; its length is taken from its bay.")
        else:
            size = size_of([equipment.at(2)], self.size_codes)
        overhangs = any(
            one.at(0) in _OVERHANGS and any(one.at(1, side).strip("0.,") for side in (1, 2, 3))
            for one in _all(group, "DIM")
        )
        return {
            "length_ft": size.length_ft,
            "high_cube": size.high_cube,
            "iso_code": size.iso_code,
            "out_of_gauge": size.out_of_gauge or overhangs or breakbulk,
            "reefer": self._needs_plug(group, place, size, empty=equipment.at(5) == "4"),
        }

    def _needs_plug(self, group: Group, place: str, size: Size, *, empty: bool) -> bool:
        """A running reefer has a temperature. If the sender gives none at all, the type must tell."""
        notes = [one.code(3) for one in _all(group, "FTX")] + [one.code(0) for one in _all(group, "HAN")]
        if _all(group, "TMP"):
            return True
        if not size.reefer_type or size.switched_off or empty or any(map(_SWITCHED_OFF.search, notes)):
            return False
        if self.gives_temperatures:
            self.remarks.warn(place, "a full reefer without a temperature (TMP) is taken as switched off.")
        return not self.gives_temperatures
