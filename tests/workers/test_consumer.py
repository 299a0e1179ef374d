import kombu.utils.functional
import pytest
from kombu import Connection

from riverstow_worker.consumer import consumer_class


def test_the_pause_between_tries_never_grows_past_a_second(tmp_path, monkeypatch):
    class EnoughError(BaseException):
        pass

    pauses = []

    def tick():
        pauses.append(0)
        if len(pauses) == 50:
            raise EnoughError

    def sleep(seconds):
        pauses[-1] += seconds

    monkeypatch.setattr(kombu.utils.functional, "sleep", sleep)
    with pytest.raises(EnoughError):
        consumer_class(tick).ensure_connected(None, Connection(f"redis+socket://{tmp_path}/absent"))
    assert max(pauses) == 1
