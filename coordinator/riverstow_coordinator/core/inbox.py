"""The reports that have been read, and wait for the verifier or behind one that does."""

from collections import deque
from concurrent.futures import Future
from dataclasses import dataclass

from riverstow.wire.messages import Report
from riverstow_coordinator.core.inspection import Inspection
from riverstow_coordinator.core.job import Job


@dataclass(eq=False)
class Letter:
    id: bytes
    """Its entry in the stream, where it stays until its effect is committed."""
    report: Report
    inspection: Future[Inspection] | None = None


class Inbox:
    """Each voyage's reports are acted on in the order in which they came. No voyage waits for another."""

    def __init__(self) -> None:
        self.by_job: dict[Job, deque[Letter]] = {}
        self._held: dict[bytes, None] = {}
        self._dealt_with: list[bytes] = []

    @property
    def newest(self) -> bytes | None:
        """Reading goes on from here, since all before it are held or dealt with."""
        return next(reversed(self._held), None)

    @property
    def inspections(self) -> list[Future[Inspection]]:
        return [letters[0].inspection for letters in self.by_job.values() if letters[0].inspection]

    def hold(self, job: Job, letter: Letter) -> None:
        self.by_job.setdefault(job, deque()).append(letter)
        self._held[letter.id] = None

    def take_first(self, job: Job) -> Letter:
        letter = self.by_job[job].popleft()
        if not self.by_job[job]:
            del self.by_job[job]
        del self._held[letter.id]
        self.discard(letter.id)
        return letter

    def discard(self, letter_id: bytes) -> None:
        self._dealt_with.append(letter_id)

    def take_dealt_with(self) -> list[bytes]:
        dealt_with, self._dealt_with = self._dealt_with, []
        return dealt_with
