"""When a monitor runs, and which runs it keeps."""

from datetime import timedelta

from sqlalchemy import ColumnElement, Select, exists, func, select
from sqlalchemy.orm import Session

from app.core.backend import Backend
from app.core.database import Transaction
from app.core.errors import CometaryError
from app.core.queue import Queue
from app.core.storage import Storage
from app.core.tables import now
from app.core.work import UNFINISHED, end_work
from app.datasets import service as datasets
from app.datasets.models import Dataset, Part
from app.jobs import admission
from app.jobs import service as jobs
from app.jobs.models import Job
from app.monitors.models import Monitor

GOOD_RUNS_KEPT = 5
LONGEST_SETTLING = timedelta(seconds=60)


def _newest_first(monitor: Monitor, *conditions: ColumnElement[bool]) -> Select[Job]:
    return select(Job).where(Job.monitor_id == monitor.id, *conditions).order_by(Job.number.desc())


def latest(session: Session, monitor: Monitor, *conditions: ColumnElement[bool]) -> Job | None:
    return session.scalar(_newest_first(monitor, *conditions).limit(1))


def last_good(session: Session, monitor: Monitor) -> Job | None:
    return latest(session, monitor, Job.status == "succeeded")


def start(session: Transaction, queue: Queue, monitor: Monitor) -> Job:
    job = jobs.new_job(monitor.algorithm, monitor.dataset, monitor.params)
    job.queue, job.monitor_id = "monitors", monitor.id
    queue.add(session, job)
    return job


def due(session: Session, settle_seconds: float) -> list[str]:
    """The ids of the monitors whose dataset has grown and come to rest."""
    behind = session.scalars(select(Monitor).join(Dataset).where(_is_behind())).all()
    return [monitor.id for monitor in behind if _has_settled(session, monitor, timedelta(seconds=settle_seconds))]


def start_if_behind(session: Transaction, backend: Backend, monitor_id: str) -> None:
    """If the new rows rule the monitor's parameters out, the run fails at once with the reason."""
    lock(session, monitor_id)
    monitor = session.scalar(select(Monitor).join(Dataset).where(Monitor.id == monitor_id, _is_behind()))
    if monitor is None:
        return
    run = start(session, backend.queue, monitor)
    try:
        stored = jobs.params_of(run)
        run.params = admission.resolve_params(run.algorithm, monitor.dataset, stored).model_dump(mode="json")
    except CometaryError as error:
        end_work(session, backend.storage, Job, Job.id == run.id, "failed", error=error)


def lock(session: Transaction, monitor_id: str) -> Monitor | None:
    """To avoid deadlocks, a transaction locks a monitor before any of its runs."""
    return session.scalar(select(Monitor).filter_by(id=monitor_id).with_for_update(key_share=True))


def _is_behind() -> ColumnElement[bool]:
    covering = Job.status.in_(UNFINISHED) | (Job.dataset_version >= Dataset.version)
    return ~exists().where(Job.monitor_id == Monitor.id, covering)


def _has_settled(session: Session, monitor: Monitor, quiet: timedelta) -> bool:
    """A burst of parts makes one run, but a stream that never pauses does not put it off for ever."""
    covered = select(func.max(Job.dataset_version)).filter_by(monitor_id=monitor.id).scalar_subquery()
    arrivals = select(func.min(Part.finished_at), func.max(Part.finished_at))
    first, last = session.execute(arrivals.where(Part.dataset_id == monitor.dataset_id, Part.version > covered)).one()
    if first is None or last is None or now() - first >= max(LONGEST_SETTLING, quiet):
        return True
    return now() - last >= quiet and not datasets.unread_part_ids(session, monitor.dataset_id)


def prune(session: Transaction, storage: Storage, monitor: Monitor) -> None:
    """Delete every run before the oldest good one that is kept."""
    good = _newest_first(monitor, Job.status == "succeeded")
    if oldest_kept := session.scalar(good.offset(GOOD_RUNS_KEPT - 1).limit(1)):
        jobs.delete_where(session, storage, (Job.monitor_id == monitor.id) & (Job.number < oldest_kept.number))
