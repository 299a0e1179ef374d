"""Getting a small voyage through every method in a tenth of a second."""

import ctypes
import os
import time
from contextlib import contextmanager
from unittest.mock import patch

from riverstow_worker.solver import cbc
from riverstow_worker.solver.methods import method
from riverstow_worker.solver.parameters import Timing


def _in_this_process(solve, seconds, *_):
    """CBC writes to the standard output, which its own process would have silenced."""
    own, quiet = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(quiet, 1)
    try:
        return solve(time.monotonic() + seconds)
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(own, 1)
        os.close(own)
        os.close(quiet)


@contextmanager
def hurried(*, forks=True):
    """CBC runs from the first round, however short its turn, and no reason is looked for."""
    turn = method._turn
    with (
        patch("riverstow_worker.solver.why_no_plan", lambda *_: None),
        patch.object(cbc, "isolated", cbc.isolated if forks else _in_this_process),
        patch.object(Timing, "stubborn", 0),
        patch.object(
            method, "_turn", lambda level, one, budget: turn(level, one, budget._replace(shortest=0))
        ),
    ):
        yield
