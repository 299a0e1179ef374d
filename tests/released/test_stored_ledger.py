import sqlite3
from contextlib import closing
from pathlib import Path

from riverstow import verify


def test_a_stored_ledger_of_format_1_opens_whole_and_carries_on(stage):
    """The dump stands for what operators have stored: never regenerate it."""
    (stage.folder / "data").mkdir()
    with closing(sqlite3.connect(stage.folder / "data" / "ledger.sqlite")) as ledger:
        ledger.executescript(Path(__file__).with_name("ledger-format-1.sql").read_text())
    stage.start_redis()
    stage.start_coordinator()
    stage.start_worker()
    unfinished, finished = stage.client.batches()
    stage.client.wait(unfinished.id, timeout=120)

    assert [one.status for one in stage.client.voyages(finished.id)] == ["optimal", "infeasible"]
    for batch in (finished, unfinished):
        plan = stage.client.plan(batch.id, 0)
        assert (plan.objective, verify(plan)) == (0.1, [])
