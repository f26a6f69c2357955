"""Connections and transactions, alike on SQLite and PostgreSQL."""

import errno
import json
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import structlog
from sqlalchemy import URL, Connection, Engine, Row, Select, create_engine, event
from sqlalchemy.exc import DBAPIError, InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlalchemy.orm import Session

from app.core.errors import CometaryError

DATABASE_UNAVAILABLE = (OperationalError, InterfaceError, PoolTimeoutError)
NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
SQLITE_LOCK_WAIT_SECONDS = 60
# Without the keepalives, a server that vanishes in mid-query is waited for for two hours.
POSTGRESQL_DEFAULTS = {
    "connect_timeout": "5",
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "3",
}
ENGINE_OPTIONS: dict[str, Any] = {
    "pool_size": 10,
    "max_overflow": 30,
    "hide_parameters": True,
    "json_serializer": partial(json.dumps, allow_nan=False),
}

log = structlog.get_logger()


def is_disk_full(error: BaseException) -> bool:
    """For storage, and for either database, where it would otherwise pass for one that is unavailable."""
    cause = getattr(error, "orig", error)
    if any(getattr(cause, "errno", None) == code or f"(os error {code})" in str(cause) for code in NO_ROOM):
        return True  # polars keeps only the words of the error.
    return (
        getattr(cause, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL or getattr(cause, "sqlstate", None) == "53100"
    )


class Transaction(Session):
    """A session that writes, and that puts off what cannot be rolled back until it has committed."""

    def after_commit(self, action: Callable[[], object]) -> None:
        self.info.setdefault("after_commit", []).append(action)


class Database:
    engine: Engine
    _reader: Engine
    _autocommit: Engine

    def __init__(self, url: URL, process_name: str = "cometary") -> None:
        if url.get_backend_name() == "sqlite":
            self._reader = _sqlite_engine(url)
            self._autocommit = self._reader.execution_options(begin=None)
            # Upgrading a read lock fails at once under contention, whereas an immediate lock waits its turn.
            self.engine = self._reader.execution_options(begin="BEGIN IMMEDIATE")
        else:
            defaults = POSTGRESQL_DEFAULTS | {"application_name": process_name}
            url = url.update_query_dict({name: value for name, value in defaults.items() if name not in url.query})
            self.engine = create_engine(url, pool_pre_ping=True, **ENGINE_OPTIONS)
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
            self._autocommit = create_engine(url, isolation_level="AUTOCOMMIT", **ENGINE_OPTIONS)

    def give_up_when_frozen(self) -> None:
        """For a process whose clients wait. A worker loses nothing by waiting for the server to thaw."""
        if self.engine.dialect.name == "postgresql":
            from app.core.frozen_server import FrozenServerDetector  # Spares SQLite the import of psycopg.

            FrozenServerDetector([self.engine, self._autocommit]).start()

    def first_row(self, statement: Select[*tuple[Any, ...]], **parameters: object) -> Row[*tuple[Any, ...]] | None:
        """In one round trip, with no transaction and no ping beforehand."""
        try:
            with self._autocommit.connect() as connection:
                return connection.execute(statement, parameters).first()
        except DBAPIError as error:
            if not error.connection_invalidated:
                raise
        with self.read() as session:  # The connection dated from before a restart.
            return session.execute(statement, parameters).first()

    @contextmanager
    def read(self) -> Iterator[Session]:
        """A session in which every query sees the same moment."""
        with Session(self._reader) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """A transaction that commits when the block ends, and rolls back if it raises."""
        with Transaction(self.engine, expire_on_commit=False) as session, session.begin():
            yield session
        for action in session.info.get("after_commit", ()):
            try:
                action()
            except (OSError, CometaryError) as error:  # The change stands, so the other actions must still run.
                log.error("after_commit_failed", error=str(error))


def _sqlite_engine(url: URL) -> Engine:
    Path(url.database or "").parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    # Left to itself, the driver starts no transaction for reads or for schema changes.
    connect_args = {"timeout": SQLITE_LOCK_WAIT_SECONDS, "isolation_level": None}
    engine = create_engine(url, connect_args=connect_args, **ENGINE_OPTIONS)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, record: object) -> None:
        _enter_wal_mode(connection)
        connection.executescript("PRAGMA foreign_keys=ON; PRAGMA cache_size=-32768")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        if statement := connection.get_execution_options().get("begin", "BEGIN"):
            connection.exec_driver_sql(statement)

    return engine


def _enter_wal_mode(connection: sqlite3.Connection) -> None:
    """Of two processes that switch a new file together, SQLite refuses one at once, whatever its timeout."""
    deadline = time.monotonic() + SQLITE_LOCK_WAIT_SECONDS
    while True:
        try:
            connection.executescript("PRAGMA journal_mode=WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
        time.sleep(0.01)
