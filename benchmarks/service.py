"""The running service, for benchmarks that time whole jobs with the storing of their results."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from app.cli.client import Client, connect
from app.cli.processes import embedded_monitor_worker
from app.cli.terminal import notes
from app.core.settings import Settings
from benchmarks.memory import peak_gigabytes


@contextmanager
def running_service(*, monitors: bool = False) -> Iterator[Client]:
    """On SQLite, unless COMETARY_DATABASE_URL names another database."""
    notes.quiet = True
    with TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder), url=None)
        with connect(settings) as client, embedded_monitor_worker(settings) if monitors else nullcontext():
            yield client


def job_seconds(client: Client, algorithm: str, dataset_id: str, repeats: int, **params: Any) -> float:
    """From claim to final status, for the fastest of several jobs. The first one also loads the kernels."""
    jobs = [client.run_job(algorithm, dataset_id, params) for _ in range(repeats)]
    spans = (datetime.fromisoformat(job["finished_at"]) - datetime.fromisoformat(job["started_at"]) for job in jobs)
    return min(spans).total_seconds()


def worker_peak_gigabytes(queue: str) -> float:
    """Since the service started."""
    worker = next(child for child in psutil.Process().children() if child.cmdline()[-2:] == ["workers", queue])
    return peak_gigabytes(worker.pid)
