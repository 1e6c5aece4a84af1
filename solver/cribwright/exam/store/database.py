"""Connections to `sitting.db`: durable writes, sharing between threads and processes, and its version.

SQLite from 3.7.0 to 3.51.2 can lose a commit if one connection begins a checkpoint just as another writes
(the "WAL-reset bug" of its page on write-ahead logging). So no connection here checkpoints by itself.
`Database._checkpoint` does it while holding the write lock, when nobody in any process can be writing. The
checkpoint that SQLite makes as the last connection closes is safe, since there is then no other.
"""

import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from cribwright.errors import CribwrightError, InputError
from cribwright.exam.store import schema

WAIT_FOR_LOCK_SECONDS = 60
_LONGEST_LOG = 4_000_000  # bytes, about where SQLite itself would checkpoint
_SETTINGS = (
    "synchronous = FULL",
    "fullfsync = ON",
    "foreign_keys = ON",
    "wal_autocheckpoint = 0",
    f"journal_size_limit = {_LONGEST_LOG // 2}",
)


def stored_time(moment: datetime | None = None) -> str:
    """A time, by default the present, as the store writes it. One with no zone is taken as UTC."""
    moment = moment or datetime.now(UTC)
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).astimezone(UTC).isoformat()


def _connect(address: str, patience: float) -> sqlite3.Connection:
    connection = sqlite3.connect(
        address, uri=True, timeout=patience, isolation_level=None, check_same_thread=False
    )
    try:
        for setting in _SETTINGS:
            connection.execute(f"PRAGMA {setting}")
    except BaseException:
        connection.close()
        raise
    return connection


class _Link:
    """One thread's connection. Closing it in the middle of a statement would crash the interpreter."""

    def __init__(self, address: str) -> None:
        self.in_use = threading.RLock()
        self.connection: sqlite3.Connection | None = _connect(address, WAIT_FOR_LOCK_SECONDS)

    def close(self) -> None:
        with self.in_use:
            connection, self.connection = self.connection, None
            if connection:
                connection.close()


class Database:
    """Each thread reads on a connection of its own, and writers take turns."""

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self._address = f"{path.resolve().as_uri()}?mode={'rwc' if create else 'rw'}"
        self._links: dict[int, _Link] = {}
        self._linking = threading.Lock()
        self._closed = self._has_written = False
        self._checkpointed = 0  # the length of the log then, until it has started again
        # SQLite waits for its own lock by sleeping, which would make a busy server's saves slow.
        self._turn = threading.RLock()
        try:
            self._bring_up_to_date(create)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Waits for statements and transactions that other threads have begun. Later ones are refused."""
        with self._linking:
            self._closed = True
        for link in self._links.values():
            link.close()
        if self._has_written:
            self._checkpoint()  # leaves everything in the main file, even while a server keeps the log open

    def rows(self, sql: str, *values: object) -> list[Any]:
        with self._connection() as connection:
            return connection.execute(sql, values).fetchall()

    def value(self, sql: str, *values: object) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(sql, *values)
        return rows[0][0] if rows else None

    def write(self, sql: str, *values: object) -> int:
        """Run one statement, and give the id of the row that it inserted."""
        with self.transaction(), self._connection() as connection:
            return connection.execute(sql, values).lastrowid or 0

    def write_many(self, sql: str, rows: Sequence[Sequence[object]]) -> None:
        with self.transaction(), self._connection() as connection:
            connection.executemany(sql, rows)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All of the writes inside, or none. An inner transaction is part of the outer one."""
        with self._turn, self._connection() as connection:
            if connection.in_transaction:
                yield
                return
            connection.execute("BEGIN IMMEDIATE")
            try:
                yield
                connection.commit()
            except BaseException:
                connection.rollback()
                raise
            self._has_written = True
            with suppress(OSError):
                self._shorten_log()

    def copy_to(self, path: Path) -> None:
        """Write the store as it is at one moment, while others go on writing."""
        with self._connection() as connection, closing(sqlite3.connect(path)) as copy:
            connection.backup(copy)

    def _shorten_log(self) -> None:
        """A reader can keep the log from starting again. It must then grow before the next checkpoint."""
        length = Path(f"{self.path}-wal").stat().st_size
        if length < self._checkpointed:
            self._checkpointed = 0
        if length > max(_LONGEST_LOG, self._checkpointed + _LONGEST_LOG // 8):
            self._checkpoint()
            self._checkpointed = length

    def _checkpoint(self) -> None:
        """Move the log into the main file. If another writer is busy, that is left for a later time."""
        with (
            suppress(sqlite3.Error),
            closing(_connect(self._address, 1)) as holder,
            closing(_connect(self._address, 1)) as mover,
        ):
            holder.execute("BEGIN IMMEDIATE")
            mover.execute("PRAGMA wal_checkpoint(PASSIVE)")

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        """This thread's, which stays open while it is held."""
        with self._explained():
            link = self._link()
            with link.in_use:
                # A busy thread could otherwise take the lock again and again ahead of `close`.
                if not link.connection or (self._closed and not link.connection.in_transaction):
                    raise self._is_closed()
                yield link.connection

    def _link(self) -> _Link:
        thread = threading.get_ident()
        if thread not in self._links:
            with self._linking:
                if self._closed:
                    raise self._is_closed()
                self._links[thread] = _Link(self._address)
        return self._links[thread]

    def _is_closed(self) -> CribwrightError:
        return CribwrightError(f"{self.path}: has been closed. Open the sitting again.")

    def _bring_up_to_date(self, create: bool) -> None:
        if create and not self.value("SELECT count(*) FROM sqlite_master"):
            self.rows("PRAGMA journal_mode = WAL")
        elif self.value("PRAGMA application_id") != schema.APPLICATION_ID:
            raise InputError(
                f"{self.path}: is empty, or was not made by Cribwright. Restore the sitting from a copy."
            )
        latest = len(schema.MIGRATIONS)
        version = self.value("PRAGMA user_version")
        if version > latest:
            raise InputError(
                f"{self.path}: is in sitting format {version}, and this Cribwright reads up to format "
                f"{latest}. Upgrade Cribwright to open it."
            )
        if version < latest:
            with self.transaction():
                # Another process may have got there first.
                for step in schema.MIGRATIONS[self.value("PRAGMA user_version") :]:
                    for statement in step:
                        self.write(statement)
                self.write(f"PRAGMA user_version = {latest}")

    def check_whole(self) -> None:
        """Look through the file for damage, which otherwise shows only when a bad page is read."""
        if self.value("PRAGMA quick_check(1)") != "ok":
            raise self.damaged("its pages do not agree")

    def damaged(self, cause: object) -> InputError:
        return InputError(f"{self.path}: is damaged ({cause}). Restore the sitting's folder from a copy.")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                raise self.damaged(error) from error
            if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
                remedy = "Close the other program that is changing it, and try again."
            elif isinstance(error, sqlite3.OperationalError):
                remedy = "Check that its folder is on a local disk with room, and that you may write there."
            else:
                raise
            raise InputError(f"{self.path}: cannot be used ({error}). {remedy}") from error
