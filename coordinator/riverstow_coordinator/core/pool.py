"""Where the heavy work runs: on the spot, or in a pool of the coordinator's own processes."""

import logging
import os
import signal
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from multiprocessing import get_context, parent_process
from threading import Lock, RLock, Thread
from time import monotonic
from typing import Any, ParamSpec, TypeVar

from riverstow_coordinator.gc_tuning import collect_seldom

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

_MAX_LOSSES = 3
_LONGEST_LOOK_SECONDS = 1.0

log = logging.getLogger(__name__)


class Pool:
    """Runs each call at once, in the caller's thread. That suits a laptop, whose cores the solvers need."""

    def submit(
        self, function: Callable[Arguments, Answer], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Answer]:
        call = _Call(partial(function, *args, **kwargs))
        call.run_here()
        return call.answer

    def look_after(self) -> None:
        """The engine calls this in each turn."""


@dataclass(eq=False)
class _Call:
    function: Callable[[], Any]
    answer: Future[Any] = field(default_factory=Future)
    losses: int = 0

    def run_here(self) -> None:
        try:
            self.answer.set_result(self.function())
        except Exception as error:
            self.answer.set_exception(error)


class ProcessPool(Pool):
    """Starts processes as they are needed, and answers every call whatever becomes of them.

    If one dies, or none answers for `patience` seconds, all are replaced and their calls made again. A call
    that is lost three times runs in the coordinator itself. Any thread may submit.
    """

    def __init__(self, size: int, patience: float) -> None:
        self._size, self._patience = size, patience
        self._lock = RLock()
        self._executor: _KillableExecutor | None = None
        self._sent: set[_Call] = set()
        self._is_broken = self._is_closed = False
        self._quiet_for, self._looked_at = 0.0, monotonic()

    def submit(
        self, function: Callable[Arguments, Answer], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Answer]:
        self._send(call := _Call(partial(function, *args, **kwargs)))
        return call.answer

    def _send(self, call: _Call) -> None:
        with self._lock:
            if call.losses < _MAX_LOSSES and not self._is_closed:
                self._sent.add(call)
                try:
                    self._executor = self._executor or _KillableExecutor(self._size)
                    self._executor.submit(call.function).add_done_callback(partial(self._pass_on, call))
                except (BrokenExecutor, OSError):
                    self._is_broken = True
                return
        call.run_here()

    def _pass_on(self, call: _Call, done: Future[Any]) -> None:
        if isinstance(error := done.exception(), BrokenExecutor):
            self._is_broken = True
            return
        try:
            self._sent.remove(call)
        except KeyError:
            return  # It has been given up, and made again.
        self._quiet_for = 0.0
        if error:
            call.answer.set_exception(error)
        else:
            call.answer.set_result(done.result())

    def look_after(self) -> None:
        """Only time spent looking counts, so a coordinator that was itself paused blames no process."""
        before, self._looked_at = self._looked_at, monotonic()
        waited = min(self._looked_at - before, _LONGEST_LOOK_SECONDS)
        self._quiet_for = self._quiet_for + waited if self._sent else 0.0
        if self._is_broken or self._quiet_for > self._patience:
            reason = "one has died or cannot start" if self._is_broken else "they do not answer"
            log.warning("the verifiers are replaced", extra={"reason": reason})
            self._start_afresh()

    def close(self) -> None:
        """Calls in hand fail. Their reports are still on Redis, and a client repeats its request."""
        self._is_closed = True
        for call in self._kill():
            call.answer.cancel()

    def _start_afresh(self) -> None:
        for call in self._kill():
            call.losses += 1
            self._send(call)

    def _kill(self) -> list[_Call]:
        """Returns the calls that are left without an answer."""
        with self._lock:
            if self._executor:
                self._executor.kill()
            lost, self._sent = list(self._sent), set()
            self._executor, self._is_broken, self._quiet_for = None, False, 0.0
        return lost


class _KillableExecutor(ProcessPoolExecutor):
    """Python has no public way to kill an executor's processes before 3.14."""

    _call_queue: Any
    _result_queue: Any

    def __init__(self, size: int) -> None:
        super().__init__(size, get_context("spawn"), initializer=_settle_in)
        close, lock = self._call_queue._reader.close, Lock()

        # The executor's threads close this pipe too, and a second close may hit a file that took its number.
        def close_once() -> None:
            with lock:
                close()

        self._call_queue._reader.close = close_once

    def kill(self) -> None:
        for process in list(self._processes.values()):
            process.kill()
        # One that dies in mid-message would leave the executor waiting at a pipe for ever.
        self._call_queue._reader.close()
        self._result_queue._writer.close()
        self.shutdown()


def _settle_in() -> None:
    """A process of the pool leaves Ctrl-C to the coordinator, and ends when that does, however it ends."""

    def end_with_the_coordinator() -> None:
        if coordinator := parent_process():
            coordinator.join()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=end_with_the_coordinator, daemon=True).start()
    collect_seldom()
