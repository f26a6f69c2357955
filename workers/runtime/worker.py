"""A worker process: a Celery worker that does one queue's work, one piece at a time."""

import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

import polars as pl
import psutil
import structlog
from celery import signals
from structlog.contextvars import bound_contextvars

from app.core.backend import Backend
from app.core.database import DATABASE_UNAVAILABLE, is_disk_full
from app.core.errors import CometaryError, OutOfMemoryError, StorageError
from app.core.known_errors import known_error
from app.core.queue import TASK_NAME
from app.core.work import QueueName, Work
from app.datasets.models import Part
from app.jobs.models import Job
from workers.runtime.heartbeat import HeartbeatThread
from workers.runtime.lease import Lease, LeaseLostError
from workers.runtime.memory import raise_oom_score
from workers.runtime.read_part import read_part
from workers.runtime.run_job import run_job
from workers.runtime.sweeper import MAX_ATTEMPTS, Sweeper
from workers.runtime.watchdog import Watchdog

WORK: dict[QueueName, tuple[type[Work], Callable[[Backend, Lease], None]]] = {
    "uploads": (Part, read_part),
    "monitors": (Job, run_job),
    "jobs": (Job, run_job),
}

log = structlog.get_logger()


class Worker:
    def __init__(self, backend: Backend, queue: QueueName, name: str) -> None:
        self._backend, self._queue, self._name = backend, queue, name
        self._model, self._perform = WORK[queue]
        self._lease: Lease | None = None
        self._exit_code = 0
        self._claiming = threading.Lock()
        self._stopping = threading.Event()
        self._watchdog = Watchdog(backend.settings, queue, end_process=self._stopping.set)
        self._heartbeat = HeartbeatThread(backend, name, queue, self._watchdog.memory_bytes)
        self._sweeper = Sweeper(backend, queue, self._model, self._heartbeat, is_idle=lambda: self._lease is None)

    def run(self) -> None:
        def work_on(work_id: str) -> None:  # Celery takes neither a method nor a lambda as a task.
            self._work_on(work_id)

        raise_oom_score()
        celery = self._backend.queue.celery
        celery.task(name=TASK_NAME)(work_on)
        signals.setup_logging.connect(lambda **_: None, weak=False)  # Keeps Celery from replacing our handlers.
        signals.worker_shutting_down.connect(lambda **_: self._stopping.set(), weak=False)
        signals.worker_ready.connect(lambda **_: self._heartbeat.start(), weak=False)
        signals.worker_ready.connect(lambda **_: self._sweeper.start(), weak=False)
        threading.Thread(target=self._stop_when_orphaned, daemon=True).start()
        threading.Thread(target=self._exit_when_stopping).start()
        try:
            # The solo pool never forks, which Numba's threads would not survive.
            queues = [self._backend.queue.broker_name(self._queue)]
            alone = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True}
            celery.Worker(
                hostname=self._name, pool_cls="solo", concurrency=1, queues=queues, quiet=True, **alone
            ).start()
        except Exception:
            log.exception("worker_crashed", queue=self._queue)
            self._exit_code = 1
        finally:
            self._stopping.set()

    def _work_on(self, work_id: str) -> None:
        try:
            with self._claiming:
                self._lease = Lease.claim(self._backend, self._model, work_id)
            if (lease := self._lease) is not None:
                with bound_contextvars(work=work_id), lease.renewed(), self._watchdog.watching(lease):
                    self._attempt(lease)
        except DATABASE_UNAVAILABLE as error:
            log.warning("database_unreachable", work=work_id, error=str(error))  # The sweeper will send it again.
        finally:
            self._lease = None

    def _attempt(self, lease: Lease) -> None:
        started = time.perf_counter()
        log.info("work_started", queue=self._queue)
        try:
            self._perform(self._backend, lease)
            outcome = "succeeded"
        except LeaseLostError:
            outcome = "abandoned"
        except (Exception, pl.exceptions.PanicException) as error:
            outcome = self._give_up(lease, error)
        log.info("work_ended", queue=self._queue, outcome=outcome, seconds=round(time.perf_counter() - started, 3))

    def _give_up(self, lease: Lease, error: BaseException) -> str:
        """Abandoned work is tried again when its lease has run out."""
        if self._stopping.is_set():
            threading.Event().wait()  # The signal may have ended a child too. The work is being handed back.
        if isinstance(error, DATABASE_UNAVAILABLE) and not is_disk_full(error):
            log.warning("database_unreachable", error=str(error))
            return "abandoned"
        known = known_error(error) or _of_crash(error)
        if isinstance(known, StorageError) and lease.attempt < MAX_ATTEMPTS:
            log.warning("storage_unreachable", error=str(known))
            return "abandoned"
        lease.fail(known)
        return "failed"

    def _stop_when_orphaned(self) -> None:
        """The parent holds the other end of standard input, which closes however the parent ends."""
        while os.read(sys.stdin.fileno(), 1):
            pass
        self._stopping.set()

    def _exit_when_stopping(self) -> None:
        """Hands the work back and exits at once, where Celery would wait for a job that may take hours."""
        self._stopping.wait()
        try:
            with self._claiming, suppress(*DATABASE_UNAVAILABLE):
                if (lease := self._lease) is not None:
                    lease.requeue()
                self._heartbeat.stop()
                _exit_with_descendants(self._exit_code)
        finally:
            _exit_with_descendants(1)


def _exit_with_descendants(code: int) -> None:
    for descendant in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            descendant.kill()
    os._exit(code)


def _of_crash(error: BaseException) -> CometaryError:
    log.error("work_crashed", exc_info=error)
    if isinstance(error, MemoryError):
        return OutOfMemoryError("The work needs more memory than the worker has. Use less data or a larger machine.")
    return CometaryError(f"The worker met an unexpected {type(error).__name__}. Its log has the cause, under this id.")
