import math
import os
import signal
import time

import psutil
import pytest

from riverstow_worker.solver import cbc


def test_a_run_that_overruns_is_ended_and_proves_nothing(tmp_path):
    def hang(deadline):
        (tmp_path / "pid").write_text(str(os.getpid()))
        time.sleep(600)

    def has_not_started():
        return not (tmp_path / "pid").exists() or not (tmp_path / "pid").read_text()

    assert cbc.isolated(hang, 600, has_not_started) == cbc.Answer()
    assert not psutil.pid_exists(int((tmp_path / "pid").read_text()))
    assert cbc.isolated(hang, 0.05) == cbc.Answer()


def test_a_crash_is_reported_and_proves_nothing():
    answer = cbc.isolated(lambda deadline: os.kill(os.getpid(), signal.SIGKILL), 60)
    assert answer == cbc.Answer(-math.inf, None, crashed=True)


def test_an_error_in_the_child_is_raised_in_the_parent():
    with pytest.raises(ZeroDivisionError):
        cbc.isolated(lambda deadline: 1 / 0, 60)
