"""What the BAPLIE and MOVINS messages of a plan share: the particulars, the heading and the envelope."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from hashlib import blake2b
from typing import NamedTuple

from riverstow.cargo import Container
from riverstow.errors import InputError, suggestion
from riverstow.export.box_segments import box_notes, place
from riverstow.export.edifact import LEVEL_A, Segment, as_level_a, interchange
from riverstow.export.locodes import port_codes
from riverstow.plan import Plan
from riverstow.vessel import Vessel
from riverstow.voyage import Voyage

_MOST_BOXES, _CALL_SIGN_LENGTH = 9999, 9
_NOT_GIVEN = "UNKNOWN"
_LENGTHS = {"sender": 35, "recipient": 35, "carrier": 17, "voyage_number": 17, "vessel_name": 35}


@dataclass(frozen=True)
class Particulars:
    """What a message says that a plan does not know. Each field is the command's option of that name."""

    prepared: datetime
    locodes: Mapping[str, str] = field(default_factory=dict)
    departs: Mapping[str, datetime] = field(default_factory=dict)
    sender: str | None = None
    recipient: str | None = None
    carrier: str | None = None
    voyage_number: str | None = None
    vessel_name: str | None = None

    @property
    def carrier_code(self) -> tuple[str, str, str]:
        """Three letters are taken for an owner's code with the BIC; anything else is mutually defined."""
        name = as_level_a(self.carrier or _NOT_GIVEN)
        return name, "172", "20" if len(name) == 3 and name.isalpha() else "ZZZ"


class Messages(NamedTuple):
    """The messages in route order, what their sender should know of them, and the leg of each."""

    messages: list[bytes]
    notes: list[str]
    legs: list[int]


class MessageWriter:
    """Raises InputError for bad particulars, or if a UN/LOCODE is missing."""

    def __init__(self, plan: Plan, given: Particulars, kind: Sequence[str]) -> None:
        self.voyage, self.given, self.kind = plan.voyage, given, kind
        if problems := list(_problems(self.voyage, given)):
            raise InputError(*problems)
        self.codes = port_codes(self.voyage, given.locodes)
        self.notes = list(_notes(self.voyage, given, self.codes, kind[0]))
        self._messages: dict[int, bytes] = {}

    def write(self, leg: int, stowage: Sequence[Segment]) -> None:
        given, port = self.given, self.voyage.ports[leg]
        body = [*_heading(self.voyage, leg, given, self.codes), *stowage]
        # Receivers drop an interchange whose reference they have seen, so unlike ones must not share it.
        reference = blake2b(repr((given, body)).encode(), digest_size=7).hexdigest().upper()
        body.insert(0, ("BGM", "", reference, "9"))
        parties = as_level_a(given.sender or "RIVERSTOW"), as_level_a(given.recipient or self.codes[port])
        self._messages[leg], syntax = interchange(self.kind, body, parties, reference, given.prepared)
        if syntax != LEVEL_A:
            self.notes.append(
                f"Names or box numbers need the character set {syntax.identifier}, and some terminals take "
                "only UNOA (A to Z). --vessel-name and --voyage-number give other names."
            )
        if sum(segment[0] == "EQD" for segment in stowage) > _MOST_BOXES:
            self.notes.append(f"{port} has more boxes than the {_MOST_BOXES} that {self.kind[0]} allows.")

    def finished(self, boxes: Sequence[Container]) -> Messages:
        notes = dict.fromkeys([*self.notes, *box_notes(boxes)])
        return Messages([*self._messages.values()], [*notes], [*self._messages])


def _problems(voyage: Voyage, given: Particulars) -> Iterator[str]:
    for port in given.departs:
        if port not in voyage.ports[:-1]:
            yield f'--departs: no leg of this voyage leaves "{port}".{suggestion(port, voyage.ports[:-1])}'
    for name, length in _LENGTHS.items():
        text = getattr(given, name)
        if text and (len(as_level_a(text)) > length or not text.isprintable()):
            yield f"--{name.replace('_', '-')}: {text!r} should be at most {length} printable characters."


def _heading(voyage: Voyage, leg: int, given: Particulars, codes: Mapping[str, str]) -> list[Segment]:
    port, next_port = voyage.ports[leg : leg + 2]
    number = as_level_a(given.voyage_number or voyage.name)[: _LENGTHS["voyage_number"]].rstrip()
    name = as_level_a(given.vessel_name or voyage.vessel.name)[: _LENGTHS["vessel_name"]].rstrip()
    time = given.departs.get(port)
    departs = (f"{time:%y%m%d%H%M}", "201") if time else (f"{given.prepared:%y%m%d}", "101")
    return [
        ("DTM", ("137", f"{given.prepared:%y%m%d%H%M}", "201")),
        ("TDT", "20", number, "", "", given.carrier_code, "", "", _ship(voyage.vessel, name)),
        place("5", codes[port]),
        place("61", codes[next_port]),
        ("DTM", ("133", *departs)),
    ]


def _ship(vessel: Vessel, name: str) -> tuple[str, ...]:
    """By call sign, or else by IMO number, or else by ENI number, which has no code list."""
    if vessel.call_sign:
        return as_level_a(vessel.call_sign)[:_CALL_SIGN_LENGTH], "103", "ZZZ", name
    if vessel.imo_number:
        return vessel.imo_number, "146", "11", name
    return vessel.eni_number or _NOT_GIVEN, "ZZZ", "ZZZ", name


def _notes(voyage: Voyage, given: Particulars, codes: Mapping[str, str], kind: str) -> Iterator[str]:
    if taken := [port for port in voyage.ports if codes[port] == port and port not in voyage.locodes]:
        yield f"These port names are taken as UN/LOCODEs: {', '.join(taken)}."
    if any(port not in given.departs for port in voyage.ports[:-1]):
        yield f"{kind} needs a departure time; where none is given with --departs, today's date stands in."
    if not given.carrier:
        yield f"{kind} needs a carrier; without --carrier, UNKNOWN stands in."
    if _ship(voyage.vessel, "")[0] == _NOT_GIVEN:
        yield "The ship goes by its name alone. Terminals may want its call_sign, imo_number or eni_number."
