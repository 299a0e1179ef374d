"""The bodies of the API's requests. They hold whole voyages: the service never opens a path."""

from datetime import datetime
from typing import Annotated, Any, NamedTuple, Self

from pydantic import (
    AwareDatetime,
    Field,
    StrictBool,
    StrictInt,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from riverstow import InputError, Options, Plan, Voyage
from riverstow.fields import Name, Record
from riverstow.files.json_file import parse_json
from riverstow.validation import validated
from riverstow_coordinator.admission import admit, keeping_verified
from riverstow_coordinator.core.entries import entry_of
from riverstow_coordinator.ledger.voyages import Entry

MAX_PRIORITY = 1000
Label = Annotated[str, Field(strict=True, min_length=1, max_length=255)]


def _with_a_plan_to_keep(data: Any, as_voyage: ValidatorFunctionWrapHandler) -> Any:
    if not (isinstance(data, dict) and isinstance(plan := data.get("keep"), dict) and "voyage" in plan):
        return as_voyage(data)
    voyage = as_voyage(data | {"keep": None})
    try:
        return keeping_verified(voyage, validated(Plan, plan))
    except InputError as error:
        raise error.within("keep") from None


class Delivery(Record):
    voyages: tuple[Annotated[Voyage, WrapValidator(_with_a_plan_to_keep)], ...] = Field(
        description="A voyage's `keep` may also be a whole plan file."
    )
    labels: tuple[Label, ...] | None = Field(
        None, description="A stem for each plan file. By default, the names."
    )
    complete: StrictBool = Field(True, description="False if more voyages will follow in further requests.")

    @model_validator(mode="after")
    def _one_label_each(self) -> Self:
        if self.labels is not None and len(self.labels) != len(self.voyages):
            raise InputError(
                f"labels: there are {len(self.labels)} for {len(self.voyages)} voyages. Give one each."
            )
        return self


class NewBatch(Delivery):
    """A batch, and its first voyages."""

    name: Name | None = None
    options: Options = Options()
    priority: Annotated[
        StrictInt, Field(ge=-MAX_PRIORITY, le=MAX_PRIORITY, description="Higher goes first.")
    ] = 0
    deadline: AwareDatetime | None = None


class MoreVoyages(Delivery):
    """Further voyages for a batch that is still receiving."""

    start: Annotated[
        StrictInt, Field(ge=0, le=10**9, description="The position of the first of these voyages.")
    ]


class Consignment(NamedTuple):
    """A request whose voyages are checked and packed."""

    entries: list[Entry]
    complete: bool


class Heading(NamedTuple):
    """What a new batch says of itself."""

    name: str | None
    options: Options
    priority: int
    deadline: datetime | None


def new_batch(new: NewBatch | bytes) -> tuple[Heading, Consignment]:
    """From the model or its JSON. Raises InputError. The pool runs this, and `more_voyages`."""
    if isinstance(new, bytes):
        new = validated(NewBatch, parse_json(new))
    return Heading(new.name, new.options, new.priority, new.deadline), _consignment(new, new.options)


def more_voyages(more: MoreVoyages | bytes, options: Options) -> tuple[int, Consignment]:
    """Also gives the position of the first."""
    if isinstance(more, bytes):
        more = validated(MoreVoyages, parse_json(more))
    return more.start, _consignment(more, options)


def _consignment(delivery: Delivery, options: Options) -> Consignment:
    problems: list[str] = []
    for index, voyage in enumerate(delivery.voyages):
        try:
            admit(voyage, options)
        except InputError as error:
            problems += error.within(f"voyages[{index}]").problems
    if problems:
        raise InputError(*problems)
    labels = delivery.labels or [voyage.name for voyage in delivery.voyages]
    named = zip(labels, delivery.voyages, strict=True)
    return Consignment([entry_of(label, voyage, options) for label, voyage in named], delivery.complete)
