"""What a planner settles about a load list, to be remembered for the next of its layout."""

from pydantic import Field

from riverstow.fields import Name, Record
from riverstow.loadlists import ListSettings


class Corrections(Record):
    """How a list is to be read."""

    settings: ListSettings = ListSettings()
    ports: dict[Name, Name] = Field(default_factory=dict, description="By the list's name, the port's own.")
    locodes: dict[Name, Name] = Field(default_factory=dict, description="To be offered for the route.")
