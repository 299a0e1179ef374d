"""Opening the ledger."""

import sqlite3
from pathlib import Path

from riverstow import InputError
from riverstow_coordinator.ledger.schema import UPGRADES, VERSION


def open_ledger(path: Path, *, durable: bool) -> sqlite3.Connection:
    """Creates it, or upgrades an older format in one transaction. The caller serialises all use.

    With `durable`, each commit is on the disk before it returns.
    """
    try:
        ledger = sqlite3.connect(path, check_same_thread=False, timeout=30)
        version = readable_format(ledger, str(path))
        ledger.row_factory = sqlite3.Row
        ledger.execute(f"PRAGMA synchronous = {'FULL' if durable else 'OFF'}")
        ledger.execute("PRAGMA journal_mode = WAL")
        if script := UPGRADES.get(version):
            ledger.executescript(
                f"PRAGMA foreign_keys = OFF; BEGIN; {script} PRAGMA user_version = {VERSION}; COMMIT;"
            )
            ledger.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        ledger.execute("PRAGMA foreign_keys = ON")
    except sqlite3.Error as error:
        raise InputError(f"{path}: cannot be opened as a ledger: {error}.") from None
    return ledger


def readable_format(ledger: sqlite3.Connection, name: str) -> int:
    """0 for an empty file. Closes a ledger that is too new, and raises InputError."""
    version: int = ledger.execute("PRAGMA user_version").fetchone()[0]
    if version > VERSION:
        ledger.close()
        raise InputError(
            f"{name}: ledger format {version} is newer than this Riverstow reads ({VERSION}). Upgrade it."
        )
    return version
