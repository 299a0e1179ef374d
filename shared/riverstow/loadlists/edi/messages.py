"""The boxes of a BAPLIE (bay plan), COPRAR (load order) or MOVINS (stowage instruction) message."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from riverstow.errors import InputError
from riverstow.loadlists.account import NOT_UNDERSTOOD, Account
from riverstow.loadlists.box_numbers import box_number
from riverstow.loadlists.edi import box_facts
from riverstow.loadlists.edi.audit import audit
from riverstow.loadlists.edi.edifact import messages, segments_of
from riverstow.loadlists.edi.groups import (
    DISCHARGE_PORT,
    LOAD_PORT,
    Group,
    Layout,
    is_flat,
    layout_of,
    leading_slot,
    loads_of,
)
from riverstow.loadlists.edi.series import standing
from riverstow.loadlists.load_list import Listed, LoadList
from riverstow.loadlists.overhangs import ASIDE, Overhang
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.sizes import NO_SIZE, Size, size_of
from riverstow.loadlists.temperatures import is_temperature
from riverstow.loadlists.weights import HEAVIEST_EMPTY_KG, SAME_KG, USUAL_KG
from riverstow.spelling import fold, quoted
from riverstow.tables.numbers import slot_code, whole_number

_DISCHARGE_ORDERS = ("43", "118")
_EMPTY = "4"

_Fields = dict[str, Any]


def read_edi(text: str, settings: ListSettings, account: Account) -> LoadList:
    account.format, segments = "EDIFACT", list(segments_of(text))
    account.segments += segments
    found = standing([layout_of(message) for message in messages(segments)], account)
    kind, header = found[-1].kind, found[-1].header
    account.format = f"{kind} {header.first('UNH').at(1, 4)}".strip()
    listed = tuple(box for layout in found for box in _Message(layout, settings, account).boxes())
    of_boxes = {one for layout in found for group in layout.loads for one in group}
    latest = Group(one for layout in reversed(found) for one in layout.header if kind == "BAPLIE")
    left, bound = latest.place("5", fact="the port that is left"), latest.place("61", fact="the next port")
    audit((one for one in segments if one not in of_boxes), [one.row for one in listed[:1000]], None, account)
    return LoadList(listed, (), kind=kind, sailed_from=left, bound_for=bound)


def _place_of(group: Group) -> str:
    number, segment = box_number(group.first("EQD").at(1)), f"segment {group[0].number}"
    name = number or group.place("147")
    return f"{'box' if number else 'slot'} {name} ({segment})" if name else segment


def _count(group: Group) -> int:
    """An EQN that follows an EQA counts the attached equipment."""
    for one in group.all("EQN") if group.all("EQA") else ():
        one.pass_over("it counts attached equipment")
    text = group.before("EQA").first("EQN").use("count of boxes").at(0) or "1"
    if (count := whole_number(text)) is None or count < 1:
        raise InputError(f"{quoted(text)} in EQN is not a count of boxes. Write a whole number above 0.")
    return count


class _Message:
    def __init__(self, layout: Layout, settings: ListSettings, account: Account) -> None:
        self.kind, self.header, self.groups, self.other_moves = layout
        self.settings, self.account = settings, account
        self.size_codes = {fold(code): meaning for code, meaning in settings.size_codes.items()}
        self.gives_temperatures = any(group.all("TMP") or group.all("RNG") for group in self.groups)
        self.reaching = {slot for group in self.groups if (slot := leading_slot(group))}
        """The slots whose cargo reaches into others."""

    def boxes(self) -> Iterator[Listed]:
        self._check_header()
        totals = [
            one for group in self.groups[-1:] for one in group.all("CNT") if one.entry == NOT_UNDERSTOOD
        ]
        count = 0
        for units in loads_of([group for group in self.groups if self._holds_cargo(group)]):
            whole = Group(dict.fromkeys(chain(*units))) if len(units) > 1 else units[0]
            listed = self._box(whole, units, place := _place_of(whole))
            count += listed[0].row.count if listed else 1
            if listed:
                audit(whole, [listed[0].row], place, self.account)
            yield from listed
        for group in self.other_moves:
            group.pass_over("it is not under HAN+LOA")
            self.account.warn(_place_of(group), "a move that is not under HAN+LOA is left out.")
        for slot in sorted(self.reaching - {group.place("147") for group in self.groups}):
            self.account.refuse(
                "", f"RFF+ET names the slot {quoted(slot)}, which holds nothing. Add its cargo."
            )
        for one in totals:
            if one.at(0) == "16" and one.at(0, 1).lstrip("0") not in (str(len(self.groups)), str(count)):
                self.account.warn(
                    "", f"CNT counts {quoted(one.at(0, 1))} boxes, but the message lists {count}."
                )

    def _holds_cargo(self, group: Group) -> bool:
        if leading_slot(group):
            for one in (*group.all("LOC"), *group.all("MEA"), *group.all("RFF"), *group.all("EQD")):
                one.use("a further cell of cargo that is out of gauge")
        elif group.all("EQD") or group.all("MEA") or group.place(*DISCHARGE_PORT):
            return True
        else:
            self.account.warn(_place_of(group), "a slot is named with nothing in it, and is passed over.")
        audit(group, [], None, self.account)
        return False

    def _check_header(self) -> None:
        for one in self.header:
            if one.tag == "EQD":
                self.account.refuse(f"segment {one.number}", "this box has no slot. Put a LOC+147 before it.")
            elif one.tag == "BGM" and one.at(0) in _DISCHARGE_ORDERS and self.kind == "COPRAR":
                self.account.warn("", "this is a discharge order (BGM), but its boxes are read as cargo.")

    def _box(self, whole: Group, units: list[Group], place: str) -> list[Listed]:
        equipment = [one.use("number, size and load of the box") for one in whole.all("EQD")]
        # Flats, half-height boxes and breakbulk can make a bundle, but two whole boxes cannot.
        if (
            len(equipment) > len(units)
            or sum(not (is_flat(one) or box_facts.is_breakbulk(one)) for one in units) > 1
        ):
            second = equipment[min(1, len(equipment) - 1)]
            self.account.refuse(
                f"segment {second.number}",
                f"box {quoted(second.at(1))} has no slot of its own. Put a LOC+147 before it.",
            )
            return []
        slot, number = slot_code(whole.place("147", fact="slot") or ""), box_number(whole.first("EQD").at(1))
        if slot is None and self.kind == "BAPLIE":
            self.account.warn(place, "the slot is not BBBRRTT, and is left out.")
        fields: _Fields = {
            "id": number,
            "slot": slot,
            "empty": all(unit.first("EQD").at(5) == _EMPTY for unit in units),
            "top_only": box_facts.is_top_only(whole),
        }
        complete = True
        for step in (self._ports, self._weight, self._size, self._goods):
            try:
                fields |= step(whole, units, place, fields)
            except InputError as error:
                self.account.refuse(place, *error.problems)
                complete = False
        attached = [one.use("a unit of the bundle") for one in whole.all("EQA") if one.code(0) == "CN"]
        if more := len(units) - 1 + sum(not number or box_number(one.at(1)) != number for one in attached):
            self.account.warn(place, f"it is a bundle of {more + 1} units, which count as one box.")
        return self.account.listed(place, fields) if complete else []

    def _ports(self, whole: Group, units: list[Group], place: str, fields: _Fields) -> _Fields:
        stated = self.header if self.kind == "COPRAR" else Group()
        loads, lands = "load port", "discharge port"
        origin = units[0].place(*LOAD_PORT, fact=loads) or stated.place(*LOAD_PORT, fact=loads)
        origin = origin or self.settings.load_port
        destination = units[0].place(*DISCHARGE_PORT, fact=lands) or stated.place("11", fact=lands)
        if origin is None and (origin := self.header.place("5")) and self.kind != "MOVINS":
            self.account.warn(
                place, f"no load port (LOC+9) is given; taken as {origin}, which the ship left."
            )
        problems = [] if origin else ["the load port (LOC+9) is missing. Add it, or give --load-port."]
        problems += [] if destination else ["the discharge port (LOC+11) is missing. Add it."]
        if any(unit.place(*DISCHARGE_PORT) not in (None, destination) for unit in units):
            problems.append("the units in this slot have different discharge ports. Give each its own slot.")
        if problems:
            raise InputError(*problems)
        return {"from": origin, "to": destination}

    def _weight(self, whole: Group, units: list[Group], place: str, fields: _Fields) -> _Fields:
        kg, count = sum(map(box_facts.gross_kg, units)), _count(units[0])
        if sum(map(box_facts.heaviest_part_kg, units)) - kg > SAME_KG:
            self.account.warn(place, "the gross weight is below the tare or the net weight. Check it.")
        heaviest = HEAVIEST_EMPTY_KG if fields["empty"] else USUAL_KG.stop
        is_total = kg > heaviest and kg // count in USUAL_KG
        if count > 1 and (self.settings.weight_per or ("row" if is_total else "box")) == "row":
            kg = round(kg / count)
            self.account.warn(place, "the weight is shared evenly among the boxes of EQN. See --weight-per.")
        if kg not in USUAL_KG:
            self.account.warn(place, "the weight is not that of a usual container. Check it.")
        return {"weight_t": kg / 1000, "count": count}

    def _size(self, whole: Group, units: list[Group], place: str, fields: _Fields) -> _Fields:
        size, overhang = box_facts.dimensions(whole, self._coded_size(whole, place, fields["slot"]))
        is_unmeasured = whole.place("147") in self.reaching and overhang == Overhang()
        overhang |= ASIDE if box_facts.is_breakbulk(whole) or is_unmeasured else Overhang(size.out_of_gauge)
        if (setting := whole.first("TMP").at(1)) and not is_temperature(setting):
            self.account.warn(place, f"{quoted(setting)} in TMP is not a temperature; the box gets a plug.")
        return {
            **size.cargo_fields(running=self._needs_plug(whole, place, size, empty=fields["empty"])),
            **overhang.cargo_fields(),
            "temperature_c": box_facts.temperature_c(whole),
        }

    def _coded_size(self, whole: Group, place: str, slot: str | None) -> Size:
        """SMDG writes 9 for what is not known: 9999 says nothing, and 4999 only the length."""
        equipment, is_breakbulk = whole.first("EQD"), box_facts.is_breakbulk(whole)
        code = equipment.at(2) or equipment.at(2, 3) or NO_SIZE
        if code in self.size_codes or code not in (NO_SIZE, "2999", "4999"):
            return size_of([code], self.size_codes)
        if code == NO_SIZE and not (slot or is_breakbulk):
            raise InputError(
                "no size is given, nor a slot to tell it by. Give EQD a code such as 22G1 or 45G1."
            )
        is_short = code == "2999" or (code == NO_SIZE and slot is not None and int(slot[:3]) % 2 == 1)
        if is_breakbulk:
            self.account.warn(place, "it is breakbulk, so out of gauge; its length is taken from its bay.")
            return Size(20 if is_short else 40)
        lacks = (
            "no size is given; its length is taken from its bay" if code == NO_SIZE else "no height is given"
        )
        self.account.warn(
            place, f"{lacks}, and at 40 ft it counts as a high cube. See --size-code {code}=CODE."
        )
        return Size(20) if is_short else Size(40, high_cube=True)

    def _goods(self, whole: Group, units: list[Group], place: str, fields: _Fields) -> _Fields:
        if goods := box_facts.dangerous_goods(whole):
            return goods
        if goods := box_facts.goods_in_prose(whole):
            self.account.warn(place, "it has no DGS, but is taken as dangerous for the UN number in its FTX.")
        return goods

    def _needs_plug(self, group: Group, place: str, size: Size, *, empty: bool) -> bool:
        """A running reefer has a temperature. If the sender gives none at all, the type must tell."""
        if box_facts.is_said_to_run(group):
            return True
        if box_facts.is_said_to_be_off(group) or not size.reefer_type or size.switched_off or empty:
            return False
        if self.gives_temperatures:
            self.account.warn(place, "a full reefer without a temperature (TMP) is taken as switched off.")
        return not self.gives_temperatures
