"""One voyage with its calls in other orders."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import permutations

from riverstow.errors import InputError, suggestion
from riverstow.validation import validated
from riverstow.voyage import Voyage

MOST_CALLS = 6
"""These have 720 orders."""


def call_orders(voyage: Voyage, calls: Sequence[str]) -> list[Voyage]:
    """The voyage for each order in which `calls` can take one another's places. Its own order is first.

    An order is left out if it discharges a box before loading it, or moves the port at which cargo is on
    board. A leg's limits stay with the port that it leaves, and lapse if that becomes the last.
    """
    if problems := list(_problems(voyage, calls)):
        raise InputError(*problems)
    places = sorted(voyage.port_index[call] for call in calls)
    found = []
    for order in permutations(voyage.ports[place] for place in places):
        moved = dict(zip(places, order, strict=True))
        ports = [moved.get(place, port) for place, port in enumerate(voyage.ports)]
        legs = [leg for leg in voyage.legs if leg.origin != ports[-1]]
        fields = {name: getattr(voyage, name) for name in Voyage.model_fields}
        with suppress(InputError):
            found.append(validated(Voyage, fields | {"ports": ports, "legs": legs}))
    return found


def _problems(voyage: Voyage, calls: Sequence[str]) -> Iterator[str]:
    for index, call in enumerate(calls):
        if call not in voyage.ports:
            yield f'--calls: "{call}" is not a port of this voyage.{suggestion(call, voyage.ports)}'
        elif call in calls[:index]:
            yield f'--calls: "{call}" is listed twice. Name each call once.'
    if not 2 <= len(calls) <= MOST_CALLS:
        yield f"--calls: name 2 to {MOST_CALLS} calls that may change places, with commas between them."
