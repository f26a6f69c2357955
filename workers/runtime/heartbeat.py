"""A worker's heartbeat, by which the API and the other workers know that it is alive."""

import threading
from datetime import timedelta

import structlog
from sqlalchemy import delete, insert, select, text
from sqlalchemy.exc import SQLAlchemyError

from app.core.backend import Backend
from app.core.tables import DatabaseClock
from app.core.work import Heartbeat, QueueName

RETRY_SECONDS = 0.5

# The cast shortens a name as the server did.
END_OLD_TRANSACTIONS = text(
    "SELECT CASE WHEN xact_start < clock_timestamp() - :age THEN pg_terminate_backend(pid) ELSE false END"
    " FROM pg_stat_activity WHERE datname = current_database() AND usename = user"
    " AND application_name = CAST(:worker AS name) AND xact_start IS NOT NULL"
)

log = structlog.get_logger()


class HeartbeatThread:
    def __init__(self, backend: Backend, worker: str, queue: QueueName, memory_bytes: int) -> None:
        self._database, self._lease_seconds, self._worker = backend.database, backend.settings.lease_seconds, worker
        self._row = insert(Heartbeat).values(
            worker=worker, queue=queue, job_memory_bytes=memory_bytes, expires=DatabaseClock() + self._lease_seconds
        )
        self._stopped = threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._keep_beating, name="heartbeat", daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()
        self._beat()

    def _keep_beating(self) -> None:
        while not self._stopped.is_set():
            try:
                self._beat()
                self._stopped.wait(self._lease_seconds / 3)
            except SQLAlchemyError as error:
                log.warning("heartbeat_failed", error=str(error))
                self._stopped.wait(RETRY_SECONDS)

    def _beat(self) -> None:
        with self._database.write() as session:
            session.execute(delete(Heartbeat).filter_by(worker=self._worker))
            if not self._stopped.is_set():
                session.execute(self._row)

    def forget_silent_workers(self) -> None:
        """One that froze or lost its network inside a transaction would hold its job's locks, so that is ended."""
        is_silent = (Heartbeat.expires < DatabaseClock()) & (Heartbeat.worker != self._worker)
        with self._database.read() as session:
            silent = session.scalars(select(Heartbeat.worker).where(is_silent)).all()
        for worker in silent:
            with self._database.write() as session:
                if self._database.engine.dialect.name == "postgresql":
                    age = timedelta(seconds=self._lease_seconds / 2)
                    if not all(session.scalars(END_OLD_TRANSACTIONS, {"worker": worker, "age": age})):
                        continue  # A young one may be a sign of life. The next sweep will tell.
                session.execute(delete(Heartbeat).where(is_silent, Heartbeat.worker == worker))
            log.warning("worker_silent", worker=worker)
