"""The bodies of the API's requests. They hold whole voyages: the service never opens a path."""

from typing import Annotated, Any, Self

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
from riverstow.validation import validated
from riverstow_coordinator.admission import keeping_verified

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
