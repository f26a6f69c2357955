"""A frozen PostgreSQL keeps its connections open, so no keepalive notices it, and its queries would wait for ever."""

import os
import socket
import threading
import time
from contextlib import suppress
from typing import Any
from weakref import WeakSet

import psycopg
import structlog
from psycopg.pq import TransactionStatus
from sqlalchemy import Engine, event

CHECK_SECONDS = 2

log = structlog.get_logger()


class FrozenServerDetector:
    """A query may rightly take long, as behind a lock. So it is given up only if a new connection gets no answer."""

    def __init__(self, engines: list[Engine]) -> None:
        self._engine = engines[0]
        self._connections: WeakSet[psycopg.Connection[Any]] = WeakSet()
        self._lock = threading.Lock()
        for engine in engines:
            event.listen(engine, "connect", self._add)

    def start(self) -> None:
        threading.Thread(target=self._watch, name="frozen server", daemon=True).start()

    def _add(self, connection: psycopg.Connection[Any], record: object) -> None:
        with self._lock:
            self._connections.add(connection)

    def _open_connections(self) -> set[psycopg.Connection[Any]]:
        with self._lock:
            return {connection for connection in self._connections if not connection.closed}

    def _watch(self) -> None:
        waiting: set[psycopg.Connection[Any]] = set()
        while True:
            time.sleep(CHECK_SECONDS)
            earlier = waiting
            waiting = {each for each in self._open_connections() if _awaits_an_answer(each)}
            if waiting & earlier and self._is_silent():
                log.warning("database_frozen")
                for connection in self._open_connections():
                    _hang_up(connection)

    def _is_silent(self) -> bool:
        """A refusal, as for too many connections, is an answer."""
        arguments, options = self._engine.dialect.create_connect_args(self._engine.url)
        try:
            psycopg.connect(*arguments, **options).close()
        except psycopg.Error as error:
            return isinstance(error, psycopg.errors.ConnectionTimeout)
        return False


def _awaits_an_answer(connection: psycopg.Connection[Any]) -> bool:
    return connection.pgconn.transaction_status == TransactionStatus.ACTIVE


def _hang_up(connection: psycopg.Connection[Any]) -> None:
    """Wakes the thread that waits on it with an error. Closing it would pull it from under that thread."""
    with suppress(psycopg.Error, OSError), socket.socket(fileno=os.dup(connection.fileno())) as line:
        line.shutdown(socket.SHUT_RDWR)
