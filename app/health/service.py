"""The state of the database, the broker and the workers."""

from collections.abc import Iterator

from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.core.backend import Backend
from app.core.database import Database
from app.core.errors import UnavailableError
from app.core.tables import DatabaseClock
from app.core.work import QUEUES, Heartbeat
from app.datasets.models import Part
from app.jobs.models import Job


def live_workers(session: Session, host: str | None = None) -> dict[str, int]:
    beating = select(Heartbeat.queue).where(Heartbeat.expires > DatabaseClock())
    if host is not None:
        beating = beating.where(Heartbeat.worker.endswith(f"@{host}", autoescape=True))
    alive = session.scalars(beating).all()
    return {queue: alive.count(queue) for queue in QUEUES}


def check_ready(backend: Backend) -> dict[str, int]:
    """Returns the live workers of each queue."""
    with backend.database.read() as session:
        workers = live_workers(session)
    if not backend.queue.is_reachable():
        raise UnavailableError(
            "The broker cannot be reached. Work is accepted, and starts once it is back.", code="broker_unavailable"
        )
    if not any(workers.values()):
        raise UnavailableError(
            "No worker is alive. Start `cometary worker`, or wait while it starts.", code="no_worker"
        )
    return workers


class WorkCollector(Collector):
    """Reads the database at each scrape, so any API process reports on all workers."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def collect(self) -> Iterator[GaugeMetricFamily]:
        workers = GaugeMetricFamily("cometary_workers", "Live worker processes.", labels=["queue"])
        work = GaugeMetricFamily("cometary_work", "Stored jobs and uploads.", labels=["queue", "status"])
        with self._database.read() as session:
            for queue, count in live_workers(session).items():
                workers.add_metric([queue], count)
            for model in (Part, Job):
                counts = select(model.queue, model.status, func.count()).group_by(model.queue, model.status)
                for queue, status, count in session.execute(counts):
                    work.add_metric([queue, status], count)
        yield from (workers, work)
