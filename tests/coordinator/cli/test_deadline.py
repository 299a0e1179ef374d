import time
from datetime import datetime

import pytest

from riverstow import InputError
from riverstow_coordinator.cli.deadline import parse_deadline

EVENING_BEFORE_SUMMER_TIME = datetime.fromisoformat("2030-03-30T22:00+01:00")


@pytest.fixture(autouse=True)
def on_the_rhine():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("06:00", "2030-03-31T06:00+02:00"),
        ("6:00", "2030-03-31T06:00+02:00"),
        ("22:00:30", "2030-03-30T22:00:30+01:00"),
        ("06:00+08:00", "2030-03-31T06:00+08:00"),
        ("2030-04-02 07:15", "2030-04-02T07:15+02:00"),
        ("1h30m", "2030-03-30T23:30+01:00"),
        ("+45s", "2030-03-30T22:00:45+01:00"),
    ],
)
def test_a_deadline_is_the_next_such_moment(text, moment):
    assert parse_deadline(text, EVENING_BEFORE_SUMMER_TIME) == datetime.fromisoformat(moment)


@pytest.mark.parametrize(
    "text", ["", "6", "25:00", "dawn", "0s", "2030-04-02", "2020-01-01T06:00", "9" * 30 + "h"]
)
def test_an_unclear_or_past_deadline_is_refused(text):
    with pytest.raises(InputError, match="--deadline"):
        parse_deadline(text, EVENING_BEFORE_SUMMER_TIME)
