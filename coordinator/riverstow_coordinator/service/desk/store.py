"""What planners keep in the ledger: ships, drafts, the corrections to list layouts, and files."""

import gzip
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from secrets import token_hex
from sqlite3 import Connection, Row
from time import time
from typing import Annotated, Any

from pydantic import Field, StrictInt

from riverstow import Vessel
from riverstow.fields import Name, Record
from riverstow.limits import MAX_NAME_LENGTH
from riverstow_coordinator.core.engine import Engine
from riverstow_coordinator.ledger.desk import DocumentTable, FileTable, Kind
from riverstow_coordinator.service.batch_service import NotFoundError
from riverstow_coordinator.service.desk.corrections import Corrections
from riverstow_coordinator.statuses import Answer

_FILE_ID = re.compile(r"\b[0-9a-f]{64}\b")
_LOOSE_FILE_SECONDS = 7 * 86_400
"""A file is stored before the draft that names it is saved, and a tab may be offline in between."""
_COPY = " (copy)"


class Entry(Answer):
    id: str
    name: str
    revision: int
    saved_at: datetime


class EntryPage(Answer):
    items: list[Entry]
    total: int


class Draft(Entry):
    document: dict[str, Any]


class DraftSave(Record):
    """A planner's work on one voyage."""

    name: Name
    revision: Annotated[StrictInt, Field(ge=0, description="The one that was read, or 0 for a new draft.")]
    writer: Name | None = Field(None, description="Names the sender, who may then repeat an unanswered save.")
    batch: Name | None = Field(None, description="A batch that the draft waits for. Retention spares it.")
    document: dict[str, Any] = Field(description="Any JSON. Each file whose id it holds is kept with it.")


class Store:
    def __init__(self, engine: Engine, ledger: Connection) -> None:
        self._engine, self._ledger = engine, ledger
        self._documents, self._files = DocumentTable(ledger), FileTable(ledger)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with self._engine.reading(), self._ledger:
            yield

    def entries(self, kind: Kind, offset: int, limit: int) -> EntryPage:
        with self._engine.reading():
            rows, total = self._documents.page(kind, offset, limit)
        return EntryPage(items=list(map(_entry, rows)), total=total)

    def body(self, kind: Kind, id: str) -> str:
        return str(self._row(kind, id)["body"])

    def _row(self, kind: Kind, id: str) -> Row:
        with self._engine.reading():
            row = self._documents.get(kind, id)
        if row is None:
            raise _missing(kind, id)
        return row

    def delete(self, kind: Kind, id: str) -> None:
        with self._writing():
            if not self._documents.delete(kind, id):
                raise _missing(kind, id)
            if kind == "draft":
                self._files.hold(id, set())

    def save_ship(self, vessel: Vessel) -> Entry:
        """Replaces the ship of the same name."""
        id = FileTable.id_of(vessel.name.encode())[:12]
        with self._writing():
            return _entry(self._documents.save("ship", id, vessel.name, vessel.model_dump_json()))

    def layout(self, id: str) -> Corrections:
        """Nothing to correct, for a layout that has not been seen."""
        with self._engine.reading():
            row = self._documents.get("layout", id)
        return Corrections.model_validate_json(row["body"]) if row else Corrections()

    def save_layout(self, id: str, corrections: Corrections) -> None:
        with self._writing():
            self._documents.save("layout", id, id, corrections.model_dump_json(exclude_defaults=True))

    def draft(self, id: str) -> Draft:
        row = self._row("draft", id)
        return Draft(**dict(_entry(row)), document=json.loads(row["body"]))

    def save_draft(self, id: str, save: DraftSave) -> Entry:
        """If another writer has saved since `save.revision`, this becomes a new draft, with another id."""
        name, body = save.name, json.dumps(save.document, sort_keys=True, separators=(",", ":"))
        files = set(_FILE_ID.findall(body))
        with self._writing():
            if held := self._documents.get("draft", id):
                if (held["name"], held["body"], held["batch"]) == (name, body, save.batch):
                    return _entry(held)
                if held["revision"] != save.revision and not (save.writer and held["writer"] == save.writer):
                    id, name = token_hex(6), name[: MAX_NAME_LENGTH - len(_COPY)] + _COPY
            self._files.hold(id, files)
            return _entry(self._documents.save("draft", id, name, body, save.writer, save.batch))

    def add_file(self, content: bytes) -> str:
        id, gzipped = FileTable.id_of(content), gzip.compress(content, compresslevel=1, mtime=0)
        with self._writing():
            self._files.delete_loose(time() - _LOOSE_FILE_SECONDS)
            self._files.add(id, gzipped)
        return id

    def file(self, id: str) -> bytes:
        with self._engine.reading():
            gzipped = self._files.gzipped(id)
        if gzipped is None:
            raise _missing("file", id)
        return gzip.decompress(gzipped)


def _entry(row: Row) -> Entry:
    saved_at = datetime.fromtimestamp(row["saved_at"], UTC)
    return Entry(id=row["id"], name=row["name"], revision=row["revision"], saved_at=saved_at)


def _missing(kind: str, id: str) -> NotFoundError:
    return NotFoundError(f'there is no {kind} "{id[:80]}". It may have been deleted.')
