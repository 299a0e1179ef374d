"""Containers, as booked (a cargo row) and as stowed (a container in its slot)."""

from collections.abc import Collection
from operator import itemgetter
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictInt, model_validator

from riverstow.errors import InputError
from riverstow.fields import Flag, Metres, Name, Record, Thousandths, optional, tonnes_text
from riverstow.limits import MAX_BOX_TONNES, MAX_BOX_VALUE, MAX_BOXES, MAX_PORTS

STANDARD_HEIGHT_MM = 2591
HIGH_CUBE_HEIGHT_MM = 2896
CLASS_NOT_GIVEN = "unknown"

SlotCode = Annotated[str, Field(strict=True, pattern=r"^[0-9]{7}$")]
Celsius = Annotated[float, Field(strict=True, ge=-273, le=999), Thousandths]


class DangerousItem(Record):
    """One of the dangerous goods in a box."""

    imdg_class: Name | None = optional()
    un_number: Name | None = optional()
    subsidiary_risks: Annotated[tuple[Name, ...], Field(max_length=9)] = optional(())
    packing_group: Literal["I", "II", "III"] | None = optional()
    flash_point_c: Celsius | None = optional()


class Box(Record):
    """What is known of a container, wherever it stands."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    length_ft: Annotated[StrictInt, Field(ge=1, le=99)]
    weight_t: Annotated[float, Field(strict=True, ge=0.001, le=MAX_BOX_TONNES), Thousandths]
    id: Name | None = optional()
    high_cube: Flag = optional(False)
    reefer: Flag = optional(False)
    """The box needs a plug. A reefer that travels switched off is not marked."""
    empty: Flag = optional(False)
    out_of_gauge: Flag = optional(False)
    dangerous: Flag = optional(False)
    imdg_class: Name | None = optional()
    un_number: Name | None = optional()
    iso_code: Name | None = optional()
    loaded_at: Name | None = optional()
    """For a box already on board: the port, before this voyage, where it was loaded."""
    top_only: Flag = optional(False)
    over_height_m: Annotated[Metres, Field(gt=0)] | None = optional()
    """How far the cargo stands above the box. Given only when nothing overhangs the sides or the ends."""
    value: Annotated[float, Field(strict=True, ge=0.001, le=MAX_BOX_VALUE), Thousandths] | None = optional()
    """What leaving the box ashore costs. By default its TEU."""
    must_load: Flag = optional(False)
    pin: SlotCode | None = optional()
    """The slot that the box must get."""
    temperature_c: Celsius | None = optional()
    """The set temperature of a running reefer."""
    dangerous_items: Annotated[tuple[DangerousItem, ...], Field(max_length=999)] = optional(())
    """Given where `imdg_class` and `un_number` do not tell all. `imdg_class` still lists every class."""

    @property
    def kg(self) -> int:
        return round(self.weight_t * 1000)

    @property
    def teu(self) -> int:
        return 1 if self.length_ft <= 20 else 2

    @property
    def height_mm(self) -> int:
        return HIGH_CUBE_HEIGHT_MM if self.high_cube else STANDARD_HEIGHT_MM

    @property
    def over_height_mm(self) -> int:
        return round((self.over_height_m or 0) * 1000)

    @property
    def bears_nothing(self) -> bool:
        return self.top_only or self.over_height_m is not None

    @property
    def worth(self) -> int:
        """The cost of leaving it ashore, in thousandths, so that sums are exact."""
        return round((self.value or self.teu) * 1000)

    @property
    def is_dangerous(self) -> bool:
        return self.dangerous or self.imdg_class is not None or self.un_number is not None

    @property
    def label(self) -> str:
        """The box as a message names it."""
        return self.id or (
            f"{self.length_ft} ft box of {tonnes_text(self.kg)} from {self.origin} to {self.destination}"
        )

    def facts(self) -> tuple[Any, ...]:
        """Equal for two boxes that nothing tells apart."""
        facts: tuple[Any, ...] = _FACTS(self.__dict__)
        return facts


_FACTS = itemgetter(*Box.model_fields)


class Cargo(Box):
    """A row of a load list: `count` like boxes. With a `slot`, one box that is already on board."""

    count: Annotated[StrictInt, Field(ge=0, le=MAX_BOXES)] = 1
    slot: SlotCode | None = optional()

    @model_validator(mode="after")
    def _names_one_box(self) -> Self:
        if self.count != 1 and (self.id is not None or self.slot is not None):
            raise InputError(
                f"count: {self.count} boxes cannot share an id or a slot. Give each its own row."
            )
        if self.count != 1 and self.pin is not None:
            raise InputError(f"count: {self.count} boxes cannot share a pin. Give each its own row.")
        return self

    @model_validator(mode="after")
    def _lists_every_class(self) -> Self:
        """Segregation reads `imdg_class` alone, so an item must hold no class that it lacks."""
        if not self.dangerous_items:
            return self
        listed = [part.strip() for part in (self.imdg_class or CLASS_NOT_GIVEN).split(",")]
        for index, item in enumerate(self.dangerous_items):
            for one in (item.imdg_class or CLASS_NOT_GIVEN, *item.subsidiary_risks):
                if one not in listed or not self.is_dangerous:
                    raise InputError(
                        f'dangerous_items[{index}]: class "{one}" is not in imdg_class. '
                        'List every class there, as in "3, 8".'
                    )
        return self


def part_of(row: "Cargo | Container", count: int) -> Cargo:
    """So many boxes like these, wherever they are."""
    values = {**row.__dict__, "count": count, "slot": None}
    values.pop("restows", None)
    return Cargo._of_valid(values)


class Restow(Record):
    """A box is lifted to the quay at a call before its own, and loaded again there in `slot`."""

    at: Name
    slot: SlotCode


class Container(Box):
    """One box of a plan. It is loaded or arrives in `slot`, and stays there unless it is restowed."""

    slot: SlotCode
    restows: Annotated[tuple[Restow, ...], Field(max_length=MAX_PORTS)] = optional(())
    """In route order."""

    def is_restowed_at(self, port: str) -> bool:
        return any(one.at == port for one in self.restows)

    def slot_after(self, ports: Collection[str]) -> str:
        """Where it stands once the ship has called at these ports."""
        return [self.slot, *(one.slot for one in self.restows if one.at in ports)][-1]

    def stays(self) -> list["Container"]:
        """The box once for each slot in which it sails, `from` and `to` being the ends of that stay.

        A box that is restowed at the first port does not sail in the slot in which it arrives.
        """
        if not self.restows:
            return [self]
        starts = [(self.origin, self.slot), *((one.at, one.slot) for one in self.restows)]
        ends = [*(one.at for one in self.restows), self.destination]
        return [
            Container._of_valid(
                {name: self.__dict__[name] for name in Box.model_fields}
                | {"origin": start, "destination": end, "slot": slot, "restows": ()}
            )
            for (start, slot), end in zip(starts, ends, strict=True)
            if start != end
        ]


def in_slot(row: Cargo, slot: int, restows: tuple[Restow, ...] = ()) -> Container:
    """One of a row's boxes in a slot, given as a number of at most seven digits."""
    values = {**row.__dict__, "slot": f"{slot:07}", "restows": restows}
    del values["count"]
    return Container._of_valid(values)


class LeftAshore(Cargo):
    """Boxes of a cargo row that a plan does not carry."""

    cause: Annotated[str, Field(strict=True, max_length=2000)]
