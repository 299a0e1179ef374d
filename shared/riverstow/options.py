"""How a voyage is to be planned."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from riverstow.displacement import outside_hydrostatics
from riverstow.errors import InputError
from riverstow.fields import Record, counted, optional
from riverstow.granularity import shared_level, storage_units
from riverstow.hazards import Segregation as Segregation
from riverstow.limits import MAX_RESTOWS
from riverstow.paper_rules import beyond_paper_rules
from riverstow.slots import Slot
from riverstow.voyage import Voyage

Rules = Literal["loadable", "paper"]
Objective = Literal["units", "capacity"]
Method = Literal["auto", "mip"]
Sharing = Literal["auto", "never", "always"]

PLAIN_STOWAGE = {"sharing": "never", "segregation": "off"}
"""What these options are under the paper rules, and in a stored plan or batch that does not name them."""


class Options(Record):
    """The options of `riverstow plan` and `riverstow submit`."""

    rules: Rules = "loadable"
    objective: Objective = "units"
    method: Method = "auto"
    time_limit: Annotated[float, Field(gt=0, le=86_400)] = 30.0
    """Wall seconds for each level."""
    gap: Annotated[float, Field(ge=0, lt=1)] = 0.0
    """Stop once (objective - bound) / objective is no more than this."""
    level: Annotated[int, Field(ge=1)] | None = None
    all_levels: bool = False
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    sharing: Sharing = "auto"
    leave_ashore: bool = False
    segregation: Segregation = "imdg"
    restows: Annotated[int, Field(ge=0, le=MAX_RESTOWS)] = optional(0)
    """The most boxes that may be lifted to the quay and loaded again."""

    @model_validator(mode="before")
    @classmethod
    def _paper_defaults(cls, data: Any) -> Any:
        return PLAIN_STOWAGE | data if isinstance(data, dict) and data.get("rules") == "paper" else data

    @classmethod
    def stored(cls, text: str) -> Self:
        """From the JSON that a ledger holds."""
        return cls.model_validate(PLAIN_STOWAGE | json.loads(text))

    def level_groups(self, voyage: Voyage) -> list[list[int]]:
        """The levels to solve, in groups. A plan of an earlier group wins, unless it leaves more ashore."""
        shared = shared_level(voyage.vessel.rows)
        finest = shared - (self.sharing == "never" or self.rules == "paper")
        if self.level:
            return [[self.level]]
        if self.restows and voyage.burials:
            return [[shared]]
        if voyage.keep:
            return [[level] for level in range(min(voyage.keep.level, finest), finest + 1)]
        if finest == shared and self.sharing == "auto":
            return [list(range(1, shared)), [shared]]
        return [list(range(1, finest + 1))]

    def levels(self, voyage: Voyage) -> list[int]:
        """The granularity levels that are solved first, coarsest first."""
        return self.level_groups(voyage)[0]

    def finest_level(self, voyage: Voyage) -> int:
        return self.level_groups(voyage)[-1][-1]

    def is_within_finest(self, voyage: Voyage, level: int) -> bool:
        """Whether the finest level can carry whatever this coarser one can.

        Shared stacks always can. Single stacks cannot if a unit arrives with several destinations: it then
        takes boxes for its next discharge even in a stack that, alone, would be held for a later one.
        """
        finest = self.finest_level(voyage)
        if level >= finest or finest == shared_level(voyage.vessel.rows):
            return level < finest
        bound_for = defaultdict(set)
        for row in voyage.cargo:
            if row.slot:
                bound_for[Slot.parse(row.slot).stack].add(row.destination)
        units = storage_units(voyage.vessel, level) if bound_for else []
        return all(
            len(set().union(*(bound_for[one.bay, one.row] for one in unit.stacks))) <= 1 for unit in units
        )

    def may_leave_cargo(self, voyage: Voyage, level: int) -> bool:
        """A level within the finest does not: that one could carry as much."""
        return self.leave_ashore and not self.is_within_finest(voyage, level)

    def check(self, voyage: Voyage) -> None:
        """Raises InputError if the voyage cannot be planned this way."""
        checks = self._level_problems, self._cargo_problems, self._restow_problems, self._paper
        if problems := [problem for check in checks for problem in check(voyage)]:
            raise InputError(*problems)

    def _level_problems(self, voyage: Voyage) -> Iterator[str]:
        rows = voyage.vessel.rows
        shared = shared_level(rows)
        finest = shared - (self.rules == "paper")
        if self.level and self.level > finest:
            yield f"--level: {self.level} is past {finest}, the finest for {rows} rows."
        elif self.level == shared and self.sharing == "never":
            yield f"--level: {shared} is the level of shared stacks, which --sharing never rules out."

    def _cargo_problems(self, voyage: Voyage) -> Iterator[str]:
        if not self.leave_ashore:
            yield from voyage.refusals()
        yield from outside_hydrostatics(voyage, may_leave_cargo=self.leave_ashore)

    def _restow_problems(self, voyage: Voyage) -> Iterator[str]:
        shared, burials = shared_level(voyage.vessel.rows), voyage.burials
        if self.restows and self.sharing == "never" and self.rules != "paper":
            yield "--restows: they need the level of shared stacks, which --sharing never rules out."
        if self.restows and burials and self.level and self.level < shared:
            yield f"--level: the cargo on board needs restows, and only level {shared} has them."
        for index, burial in burials.items():
            if voyage.cargo[index].pin:
                yield f"cargo[{index}].pin: {burial}, but a pinned box is never restowed. Remove the pin."
        if burials and not self.restows:
            index, burial = next(iter(burials.items()))
            yield (
                f"cargo[{index}].slot: {burial}. The cargo on board needs at least "
                f"{counted(len(burials), 'restow')}. Allow them with --restows {len(burials)} or more."
            )

    def _paper(self, voyage: Voyage) -> Iterator[str]:
        if self.rules != "paper":
            return
        ignored = list(beyond_paper_rules(voyage))
        if self.sharing == "always":
            ignored.append(("--sharing", "shared stacks"))
        if self.leave_ashore:
            ignored.append(("--leave-ashore", "equation 5, that every box is loaded"))
        if self.restows:
            ignored.append(("--restows", "restows"))
        has_dangerous = any(row.is_dangerous for row in voyage.cargo)
        if self.segregation == "adn" or (self.segregation == "imdg" and has_dangerous):
            ignored.append(("--segregation", "the distances between dangerous goods"))
        for place, what in ignored:
            yield f"{place}: the paper rules would have to ignore {what}. Use --rules loadable."
