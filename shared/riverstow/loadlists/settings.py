"""The settings that settle what a load list leaves in doubt."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from riverstow.fields import Name, Record


def _lower(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


class ListSettings(Record):
    """How to read a load list. Whatever is left out is worked out from the file."""

    columns: dict[str, str] = Field(default_factory=dict)
    """The header, or "#5" for the fifth column, by field. Empty means none; "A|B" means both."""
    size_codes: dict[str, str] = Field(default_factory=dict)
    """What a size code of the file stands for, such as {"45GP": "45G1"}."""
    weight_unit: Annotated[Literal["kg", "t", "lb"] | None, BeforeValidator(_lower)] = None
    weight_per: Annotated[Literal["box", "row"] | None, BeforeValidator(_lower)] = None
    decimal_mark: Literal[".", ","] | None = None
    encoding: Name | None = None
    sheets: Annotated[tuple[Name, ...], BeforeValidator(_listed)] = ()
    load_port: Name | None = None
    """The load port of the boxes for which the file gives none."""
    box_weights: dict[str, Annotated[float, Field(ge=1, le=60)]] = Field(default_factory=dict)
    """The tonnes of one box by size, such as {"20": 14, "40HC empty": 4}, for a forecast without weights."""


class ListFile(ListSettings):
    """A voyage file's `cargo` or `on_board`: a path, with the settings to read it."""

    file: Annotated[str, Field(strict=True, min_length=1)]

    def over(self, defaults: ListSettings) -> ListSettings:
        """`defaults`, but for the settings given here."""
        return defaults.model_copy(update=self.model_dump(exclude_unset=True, exclude={"file"}))
