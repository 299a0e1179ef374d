"""Reading planners' files in a process of its own, so that no file can slow the coordinator or crash it."""

import os
import pickle
import resource
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from threading import Lock, Timer
from typing import Any, ParamSpec, TypeVar

from riverstow import InputError

MOST_SECONDS = 30
MOST_BYTES = 2 * 2**30
_NICENESS = 10

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class ReaderProcess:
    """It starts when it is first needed, reads one file at a time, and ends when its input closes."""

    def __init__(self, most_seconds: float = MOST_SECONDS) -> None:
        self._most_seconds, self._lock = most_seconds, Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def call(
        self, read: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Result:
        """Returns or raises what the function does. Raises InputError if it overruns or dies."""
        with self._lock:
            process = self._running()
            assert process.stdin and process.stdout
            watchdog = Timer(self._most_seconds, process.kill)
            watchdog.daemon = True
            watchdog.start()
            try:
                process.stdin.write(pickle.dumps((read, args, kwargs)))
                process.stdin.flush()
                outcome: Result | InputError = pickle.load(process.stdout)
            except (OSError, EOFError, pickle.UnpicklingError):
                self.close()
                raise InputError(
                    f"the file is damaged, or could not be read within {self._most_seconds:g} s and "
                    f"{MOST_BYTES // 2**30} GiB of memory. Save only its table, as CSV or XLSX."
                ) from None
            finally:
                watchdog.cancel()
        if isinstance(outcome, InputError):
            raise outcome
        return outcome

    def close(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            with suppress(OSError, ValueError):
                process.communicate()

    def _running(self) -> subprocess.Popen[bytes]:
        if self._process is None or self._process.poll() is not None:
            self.close()
            command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
            self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True)
        return self._process


def _serve() -> None:
    os.nice(_NICENESS)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    with suppress(EOFError, BrokenPipeError, MemoryError):
        while True:
            read, args, kwargs = pickle.load(sys.stdin.buffer)
            outcome: Any
            try:
                outcome = read(*args, **kwargs)
            except InputError as error:
                outcome = error
            answers.write(pickle.dumps(outcome))
            answers.flush()


if __name__ == "__main__":
    _serve()
