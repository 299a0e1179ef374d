"""The ledger's ships, drafts and list layouts, and the files that drafts rest on."""

from hashlib import sha256
from sqlite3 import Connection, Row
from time import time
from typing import Literal

Kind = Literal["ship", "draft", "layout"]


class DocumentTable:
    """JSON texts by kind and id. Each save raises a document's revision by one."""

    def __init__(self, ledger: Connection) -> None:
        self._sql = ledger.execute

    def get(self, kind: Kind, id: str) -> Row | None:
        row: Row | None = self._sql(
            "SELECT * FROM documents WHERE kind = ? AND id = ?", (kind, id)
        ).fetchone()
        return row

    def page(self, kind: Kind, offset: int, limit: int) -> tuple[list[Row], int]:
        """Without their bodies, the latest saved first, and how many there are in all."""
        rows = self._sql(
            "SELECT id, name, revision, saved_at FROM documents WHERE kind = ? "
            "ORDER BY saved_at DESC LIMIT ? OFFSET ?",
            (kind, limit, offset),
        ).fetchall()
        return rows, self._sql("SELECT count(*) FROM documents WHERE kind = ?", (kind,)).fetchone()[0]

    def save(
        self, kind: Kind, id: str, name: str, body: str, writer: str | None = None, batch: str | None = None
    ) -> Row:
        self._sql(
            "INSERT INTO documents (kind, id, name, revision, saved_at, writer, batch, body) "
            "VALUES (?1, ?2, ?3, 1, ?4, ?5, ?6, ?7) ON CONFLICT (kind, id) DO UPDATE "
            "SET name = ?3, revision = revision + 1, saved_at = ?4, writer = ?5, batch = ?6, body = ?7",
            (kind, id, name, time(), writer, batch, body),
        )
        row = self.get(kind, id)
        assert row is not None
        return row

    def delete(self, kind: Kind, id: str) -> bool:
        return bool(self._sql("DELETE FROM documents WHERE kind = ? AND id = ?", (kind, id)).rowcount)


class FileTable:
    """Bytes by their SHA-256. A draft holds on to a file by naming its id anywhere in its body."""

    def __init__(self, ledger: Connection) -> None:
        self._sql = ledger.execute

    @staticmethod
    def id_of(content: bytes) -> str:
        return sha256(content).hexdigest()

    def add(self, id: str, gzipped: bytes) -> None:
        self._sql(
            "INSERT INTO files VALUES (?1, ?2, ?3) ON CONFLICT (id) DO UPDATE SET stored_at = ?2",
            (id, time(), gzipped),
        )

    def gzipped(self, id: str) -> bytes | None:
        row = self._sql("SELECT gzipped FROM files WHERE id = ?", (id,)).fetchone()
        return None if row is None else bytes(row[0])

    def hold(self, draft: str, ids: set[str]) -> None:
        self._sql("DELETE FROM draft_files WHERE draft = ?", (draft,))
        for id in ids:
            self._sql("INSERT INTO draft_files SELECT ?, id FROM files WHERE id = ?", (draft, id))

    def delete_loose(self, stored_before: float) -> None:
        self._sql(
            "DELETE FROM files WHERE stored_at < ? AND id NOT IN (SELECT file FROM draft_files)",
            (stored_before,),
        )
