"""Makes up for lost messages and lost workers. Every worker sweeps its own queue, and two at once do no harm."""

import threading
import time
from collections.abc import Callable
from datetime import timedelta

import structlog
from sqlalchemy import exists, select, update

from app.core.backend import Backend
from app.core.errors import WorkerLostError
from app.core.tables import DatabaseClock, now
from app.core.work import QueueName, Work, end_work
from app.datasets import service as datasets
from app.monitors import runs
from app.web.idempotency import delete_expired_idempotency_records
from workers.runtime.heartbeat import HeartbeatThread

MAX_ATTEMPTS = 3
SWEEP_SECONDS = 0.5
CLEAN_UP_SECONDS = 60
UNCLAIMED_AFTER = timedelta(seconds=2)
ABANDONED_FILE_SECONDS = 3600
WORKER_LOST = WorkerLostError(
    f"A worker stopped answering in each of {MAX_ATTEMPTS} attempts, most often for want of memory. "
    "See the workers' logs, then try less data or a larger machine."
)

log = structlog.get_logger()


class Sweeper:
    def __init__(
        self,
        backend: Backend,
        queue: QueueName,
        model: type[Work],
        heartbeat: HeartbeatThread,
        is_idle: Callable[[], bool],
    ) -> None:
        self._backend, self._database = backend, backend.database
        self._queue, self._model, self._heartbeat, self._is_idle = queue, model, heartbeat, is_idle
        self._suspected: list[str] = []

    def start(self) -> None:
        threading.Thread(target=self._sweep, name="sweeper", daemon=True).start()

    def _sweep(self) -> None:
        intervals: dict[Callable[[], None], float] = {
            self._heartbeat.forget_silent_workers: 0,
            self._recover_expired: 0,
            self._notify_of_unclaimed: 0,
        }
        if self._queue == "monitors":
            intervals[self._start_due_monitors] = 0
        else:
            intervals[self._clean_up] = CLEAN_UP_SECONDS
        due_at = dict.fromkeys(intervals, 0.0)
        while True:
            for task, interval in intervals.items():
                try:
                    if time.monotonic() >= due_at[task]:
                        task()
                        due_at[task] = time.monotonic() + interval
                except Exception as error:
                    log.warning("sweep_failed", task=task.__name__, error=str(error))
            time.sleep(SWEEP_SECONDS)

    def _recover_expired(self) -> None:
        """Waits one sweep after it could write, since a database that stalled kept live workers from renewing too."""
        model = self._model
        expired = (model.queue == self._queue) & (model.status == "running") & (model.lease_expires < DatabaseClock())
        suspected, self._suspected = self._suspected, []
        with self._database.read() as session:
            if not session.scalar(select(exists().where(expired))):
                return
        with self._database.write() as session:
            # A worker that is committing its results holds its row, and must not hold up the sweep.
            free = select(model.id).where(expired, model.id.in_(suspected)).with_for_update(skip_locked=True)
            lapsed = expired & model.id.in_(session.scalars(free).all())
            exhausted = lapsed & (model.attempts >= MAX_ATTEMPTS)
            end_work(session, self._backend.storage, model, exhausted, "failed", error=WORKER_LOST)
            session.execute(update(model).where(lapsed).values(model.requeuing()))
            self._suspected = list(session.scalars(select(model.id).where(expired)))
        if suspected:
            log.warning("leases_expired", work=suspected)

    def _notify_of_unclaimed(self) -> None:
        """Only an idle worker sends them again, so messages do not pile up behind a long job."""
        if not self._is_idle():
            return
        model = self._model
        waiting = select(model.id).where(model.queue == self._queue, model.may_start())
        with self._database.read() as session:
            overdue = waiting.where(model.created_at < now() - UNCLAIMED_AFTER)
            work_ids = session.scalars(overdue.order_by(model.number).limit(10)).all()
        for work_id in work_ids:
            self._backend.queue.notify(self._queue, work_id)

    def _start_due_monitors(self) -> None:
        with self._database.read() as session:
            monitor_ids = runs.due(session, self._backend.settings.monitor_settle_seconds)
        for monitor_id in monitor_ids:
            with self._database.write() as session:
                runs.start_if_behind(session, self._backend, monitor_id)

    def _clean_up(self) -> None:
        """Removes what killed processes left behind, and what has outlived its use."""
        idle_seconds = self._backend.storage.incoming_idle_seconds()
        with self._database.write() as session:
            unread = datasets.unread_part_ids(session)
            datasets.forget_old_dry_runs(session)
            delete_expired_idempotency_records(session)
        for part_id in idle_seconds.keys() - unread:
            if idle_seconds[part_id] > ABANDONED_FILE_SECONDS:
                self._backend.storage.remove_incoming(part_id)
        self._backend.queue.forget_delivered()
