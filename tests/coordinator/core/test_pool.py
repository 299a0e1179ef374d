import os
import time
from contextlib import closing
from multiprocessing.connection import Connection

import pytest

from riverstow import InputError
from riverstow_coordinator.core.pool import ProcessPool
from riverstow_coordinator.service.submissions import new_batch
from tests.coordinator.stage import until


@pytest.fixture
def pool():
    with closing(ProcessPool(1, patience=60)) as pool:
        yield pool


def answer(pool, future):
    until(lambda: pool.look_after() or future.done())
    return future.result()


def test_a_call_runs_in_another_process_and_its_error_comes_back_whole(pool):
    assert answer(pool, pool.submit(os.getpid)) != os.getpid()
    with pytest.raises(InputError) as caught:
        answer(pool, pool.submit(new_batch, b'{"voyages": 1, "priority": "high"}'))
    assert len(caught.value.problems) == 2


@pytest.mark.long
def test_a_call_that_kills_every_process_is_answered_here_and_so_are_those_behind_it(pool, caplog):
    fatal = pool.submit(
        eval, f"'here' if (os := __import__('os')).getpid() == {os.getpid()} else os._exit(1)"
    )
    large = [pool.submit(len, bytes(10**6)) for _ in range(3)]
    assert [answer(pool, one) for one in (fatal, *large)] == ["here", 10**6, 10**6, 10**6]
    assert caplog.messages == ["the verifiers are replaced"] * 3
    assert answer(pool, pool.submit(os.getpid)) != os.getpid()


def test_no_pipe_is_closed_twice_since_its_number_may_be_another_files_by_then(pool, monkeypatch):
    closed = []

    def close_slowly(pipe):
        closed.append(pipe.fileno())
        time.sleep(0.1)
        os.close(pipe.fileno())

    answer(pool, pool.submit(os.getpid))
    monkeypatch.setattr(Connection, "_close", close_slowly)
    pool.close()
    assert closed and len(closed) == len(set(closed))
