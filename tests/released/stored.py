"""The ledger that release 4f85207 left, with a finished batch and an unfinished one."""

import sqlite3
from contextlib import closing
from pathlib import Path

FINISHED, UNFINISHED = "7d9dbf4fdb50", "f93510c2470c"


def format_1_ledger(folder):
    """The dump stands for what operators have stored: never regenerate it."""
    folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / "ledger.sqlite")) as ledger:
        ledger.executescript(Path(__file__).with_name("ledger-format-1.sql").read_text())
    return folder / "ledger.sqlite"
