"""How a worker's main process knows that a slot still runs."""

import mmap


class Pulse:
    """One byte, shared across a fork. The slot sets it, and the main process clears it."""

    def __init__(self) -> None:
        self._shared = mmap.mmap(-1, 1)
        self._missed = 0

    def beat(self) -> None:
        self._shared[0] = 1

    def missed(self) -> int:
        """How many calls in a row have found no beat."""
        self._missed = 0 if self._shared[0] else self._missed + 1
        self._shared[0] = 0
        return self._missed
