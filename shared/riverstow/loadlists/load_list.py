"""What was read from a load list."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from riverstow.cargo import Cargo
from riverstow.errors import InputError


class InputWarning(UserWarning):
    """Something that a planner should know of a file that was read."""


class Listed(NamedTuple):
    """A cargo row, and where its file has it: "row 12", "cargo[3]" or "box TEMU5329036"."""

    row: Cargo
    place: str
    file: str = ""
    has_own_bays: bool = False
    """Its slot is as a list gives it, by the ship's own bay numbers."""

    @property
    def where(self) -> str:
        return f"{self.place} of {self.file}"

    def changed(self, **fields: object) -> "Listed":
        return self._replace(row=self.row.model_copy(update=fields))


@dataclass(frozen=True)
class LoadList:
    """Every box of a file. `cargo`, `warnings` and `account` are public."""

    listed: tuple[Listed, ...]
    account: tuple[str, ...]
    """In short, how the file was understood: its format, encoding and columns."""
    warnings: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()
    """What is wrong with the rows that `listed` lacks. A caller is given no list that has any."""
    file: str = ""
    kind: Literal["table", "BAPLIE", "COPRAR", "MOVINS", "JSON"] = "table"
    fixes_slots: bool = False
    """The file says `slot` in the sense of a voyage file, rather than giving some other position."""
    sailed_from: str | None = None
    bound_for: str | None = None

    def complete(self) -> "LoadList":
        if self.problems:
            raise InputError(*self.problems)
        return self

    @property
    def cargo(self) -> tuple[Cargo, ...]:
        return tuple(one.row for one in self.listed)
