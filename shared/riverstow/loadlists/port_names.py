"""Matching the ports that a file names to the calls of a voyage."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache

from riverstow.errors import InputError
from riverstow.spelling import clean, plain, quoted


@lru_cache(maxsize=4096)
def port_key(name: str) -> str:
    """Equal for one port in any letter case, with any spaces, and with a full stop after it."""
    return re.sub(r"\s", "", plain(clean(name))).rstrip(".。")


class Route:
    """A voyage's ports in order. `locodes` may also name ports that lie before it."""

    def __init__(self, ports: Sequence[str], locodes: Mapping[str, str]) -> None:
        self.ports = [port.strip() for port in ports]
        self._by_name: dict[str, list[int]] = defaultdict(list)
        self._by_code: dict[str, list[int]] = defaultdict(list)
        for call, port in enumerate(self.ports):
            self._by_name[port_key(port)].append(call)
        self._names = {port_key(code): port for port, code in locodes.items()}
        self._codes = {port_key(name): code for port, code in locodes.items() for name in (port, code)}
        for port, code in locodes.items():
            exact = [self.ports.index(port)] if port in self.ports else []
            self._by_code[port_key(code)] += exact or self._by_name.get(port_key(port), [])

    def calls(self, port: str | None) -> list[int]:
        """Where a name or UN/LOCODE stands in the route. Two calls at one port share a UN/LOCODE."""
        if port is None:
            return []
        if port in self.ports:
            return [self.ports.index(port)]
        key = port_key(port)
        return self._by_name.get(key) or sorted(self._by_code.get(key, ()))

    def name(self, port: str) -> str:
        """The voyage's own spelling of a port, if it has just one."""
        calls = self.calls(port)
        return self.ports[calls[0]] if len(calls) == 1 else self._names.get(port_key(port), port)

    def locode(self, port: str) -> str | None:
        return self._codes.get(port_key(port))

    def is_earlier(self, port: str) -> bool:
        """Whether a port has a UN/LOCODE here without being on the route, as in a shortened voyage."""
        return port_key(port) in self._codes and not self.calls(port)

    def trip(self, origin: str, destination: str) -> tuple[str, str]:
        """Both ports as the voyage spells them. Where a port is called at twice, the direct trip is meant."""
        starts, ends = self.calls(origin), self.calls(destination)
        trips = [(start, end) for start in starts for end in ends if start < end]
        direct = [
            (start, end) for start, end in trips if not any(start < call < end for call in starts + ends)
        ]
        if len(direct) > 1:
            raise InputError(
                f"the ship sails from {quoted(origin)} to {quoted(destination)} more than once. "
                "Name the calls as the voyage does."
            )
        if direct:
            return self.ports[direct[0][0]], self.ports[direct[0][1]]
        return self.name(origin), self.name(destination)
