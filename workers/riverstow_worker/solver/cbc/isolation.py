"""Running CBC in a child process, since it can overrun its time limit, abort, or grow without end."""

import os
import pickle
import select
import signal
import threading
import time
from collections.abc import Callable
from typing import Any, NoReturn

from riverstow_worker.solver.cbc.model import Answer, Found

_POLL_SECONDS = 0.02


def isolated(
    solve: Callable[[float], Answer[Found]], seconds: float, is_wanted: Callable[[], bool] = lambda: True
) -> Answer[Found]:
    """Calls `solve(deadline)` in a child, which is killed after `seconds` or once it is no longer wanted.

    The deadline it is given, on the monotonic clock, leaves CBC some time to stop by itself.
    """
    began = time.monotonic()
    answers, answer_end = os.pipe()
    lifeline_end, lifeline = os.pipe()
    child = os.fork()
    if child == 0:
        os.close(lifeline)
        _serve(solve, began + seconds - min(0.15 * seconds, 1.0), answer_end, lifeline_end)
    os.close(answer_end)
    os.close(lifeline_end)
    try:
        with os.fdopen(answers, "rb") as pipe:
            while (left := began + seconds - time.monotonic()) > 0 and is_wanted():
                if select.select([pipe], [], [], min(left, _POLL_SECONDS))[0]:
                    return _received(pipe)
        return Answer()
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        os.close(lifeline)


def _received(pipe: Any) -> Answer[Any]:
    try:
        answer: Answer[Any] | Exception = pickle.load(pipe)
    except (EOFError, pickle.UnpicklingError):
        return Answer(crashed=True)
    if isinstance(answer, Exception):
        raise answer
    return answer


def _serve(solve: Callable[[float], Answer[Any]], deadline: float, answers: int, lifeline: int) -> NoReturn:
    def end_with_parent() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    try:
        threading.Thread(target=end_with_parent, daemon=True).start()
        quiet = os.open(os.devnull, os.O_WRONLY)
        os.dup2(quiet, 1)
        os.dup2(quiet, 2)
        with os.fdopen(answers, "wb") as pipe:
            try:
                pickle.dump(solve(deadline), pipe)
            except Exception as error:
                pickle.dump(error, pipe)
    finally:
        os._exit(0)
