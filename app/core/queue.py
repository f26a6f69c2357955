"""The doorbell that tells workers of new work."""

import sqlite3
from contextlib import closing

import structlog
from celery import Celery
from filelock import FileLock
from kombu.transport import sqlalchemy as sqlalchemy_transport

from app.core.database import Transaction
from app.core.settings import Settings
from app.core.work import QUEUES, QueueName, Work

TASK_NAME = "cometary.work"
BROKER_TIMEOUT_SECONDS = 2

# Not a transport option, since this transport hands those to SQLAlchemy. Its default is a whole second.
sqlalchemy_transport.Transport.polling_interval = 0.1

log = structlog.get_logger()


class Queue:
    def __init__(self, settings: Settings) -> None:
        self._prefix = settings.queue_prefix
        self._file = settings.data_dir / "broker.db" if settings.is_embedded else None
        timeouts = {"socket_connect_timeout": BROKER_TIMEOUT_SECONDS, "socket_timeout": BROKER_TIMEOUT_SECONDS}
        self.celery = Celery("cometary", broker=settings.broker_url or f"sqla+sqlite:///{self._file}")
        self.celery.conf.update(
            broker_transport_options={"max_retries": 0} | ({} if settings.is_embedded else timeouts),
            broker_connection_max_retries=None,
            broker_connection_retry_on_startup=True,
            task_ignore_result=True,
            task_publish_retry=False,
            worker_enable_remote_control=False,
            worker_prefetch_multiplier=1,
        )
        if self._file is not None:
            self._create_embedded_broker()

    def broker_name(self, queue: QueueName) -> str:
        return f"{self._prefix}.{queue}"

    def ring(self, queue: QueueName, work_id: str) -> None:
        """Never raises: the work is already stored, and the sweeper rings again."""
        try:
            self.celery.send_task(TASK_NAME, (work_id,), queue=self.broker_name(queue))
        except Exception as error:
            log.warning("broker_unreachable", work=work_id, error=type(error).__name__)

    def add(self, session: Transaction, work: Work) -> None:
        """Store new work, and ring once it is committed."""
        session.add(work)
        session.flush()
        session.after_commit(lambda: self.ring(work.queue, work.id))

    def is_reachable(self) -> bool:
        try:
            with self.celery.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
        except Exception:
            return False
        return True

    def forget_delivered(self) -> None:
        """The embedded transport only hides the messages that it has delivered."""
        if self._file is not None:
            with closing(sqlite3.connect(self._file)) as connection, connection:
                connection.execute("DELETE FROM kombu_message WHERE NOT visible")

    def _create_embedded_broker(self) -> None:
        # The transport makes its tables on first use, without guarding against other processes.
        with FileLock(f"{self._file}.lock"), self.celery.connection_for_write() as connection:
            with closing(sqlite3.connect(str(self._file))) as database:
                database.execute("PRAGMA journal_mode=WAL")
            for queue in QUEUES:
                connection.default_channel.queue_declare(self.broker_name(queue))
