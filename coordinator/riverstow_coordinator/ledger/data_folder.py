"""The folder that holds the ledger. One program at a time may write there."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from riverstow import InputError

FILE_NAME = "ledger.sqlite"
_PARTS = ("", "-wal", "-shm", "-journal")
"""SQLite keeps the latest commits, and its own notes, in files beside the ledger."""


def ledger_files(folder: Path) -> list[Path]:
    """Whether or not they exist now."""
    return [folder / f"{FILE_NAME}{part}" for part in _PARTS]


@contextmanager
def claim_data(folder: Path) -> Iterator[None]:
    """The system frees the lock however the process ends."""
    lock = FileLock(folder / "coordinator.lock")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire(blocking=False)
        give_to_owner_of(folder, Path(lock.lock_file))
    except Timeout:
        raise InputError(f"{folder}: another coordinator is using this data folder. Stop it first.") from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be used as --data: {error.strerror}.") from None
    try:
        yield
    finally:
        lock.release()


def give_to_owner_of(folder: Path, path: Path) -> None:
    """What root makes in the coordinator's folder, the coordinator must be able to write."""
    if os.geteuid() == 0 and (owner := folder.stat()).st_uid != 0:
        with suppress(PermissionError):
            os.chown(path, owner.st_uid, owner.st_gid, follow_symlinks=False)
