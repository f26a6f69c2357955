"""Tells workers of new work, by sending its id through the broker."""

import time

import structlog
from celery import Celery

from app.core.database import Transaction
from app.core.embedded_broker import EmbeddedBroker
from app.core.settings import Settings
from app.core.work import QUEUES, QueueName, Work

TASK_NAME = "cometary.work"
BROKER_TIMEOUT_SECONDS = 2

log = structlog.get_logger()


class Queue:
    def __init__(self, settings: Settings) -> None:
        self._prefix, self._backoff_until = settings.queue_prefix, 0.0
        self._embedded = EmbeddedBroker(settings.data_dir) if settings.is_embedded else None
        timeouts = {"socket_connect_timeout": BROKER_TIMEOUT_SECONDS, "socket_timeout": BROKER_TIMEOUT_SECONDS}
        self.celery = Celery("cometary", broker=self._embedded.url if self._embedded else settings.broker_url)
        self.celery.conf.update(
            broker_transport_options={"max_retries": 0} | ({} if settings.is_embedded else timeouts),
            broker_connection_max_retries=None,
            broker_connection_retry_on_startup=True,
            task_ignore_result=True,
            task_publish_retry=False,
            worker_enable_remote_control=False,
            worker_prefetch_multiplier=1,
        )
        if self._embedded:
            self._embedded.create(self.celery, map(self.broker_name, QUEUES))

    def broker_name(self, queue: QueueName) -> str:
        return f"{self._prefix}.{queue}"

    def notify(self, queue: QueueName, work_id: str) -> None:
        """Never raises: the work is already stored, and the sweeper notifies them again."""
        if time.monotonic() < self._backoff_until:
            return
        try:
            self.celery.send_task(TASK_NAME, (work_id,), queue=self.broker_name(queue))
        except Exception as error:
            # Otherwise each job of a batch would wait for a silent broker in turn.
            self._backoff_until = time.monotonic() + BROKER_TIMEOUT_SECONDS
            log.warning("broker_unreachable", work=work_id, error=repr(error))

    def add(self, session: Transaction, work: Work) -> None:
        """Store new work, and notify the workers once it is committed."""
        session.add(work)
        session.flush()
        session.after_commit(lambda: self.notify(work.queue, work.id))

    def is_reachable(self) -> bool:
        try:
            with self.celery.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
        except Exception as error:
            log.warning("broker_unreachable", error=repr(error))
            return False
        return True

    def forget_delivered(self) -> None:
        if self._embedded:
            self._embedded.forget_delivered()
