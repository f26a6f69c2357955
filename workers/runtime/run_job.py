"""Runs a job's algorithm, and stores its results and its final status in one transaction."""

from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from sqlalchemy.orm import Session

from app import RELEASE
from app.catalog.registry import ALGORITHMS
from app.catalog.shared.algorithm import Algorithm
from app.catalog.shared.params import Engine, check_engine
from app.core.backend import Backend
from app.core.storage import Storage
from app.datasets import service as datasets
from app.datasets.models import Dataset
from app.jobs import service as jobs
from app.jobs.admission import related_dataset
from app.jobs.models import Job
from app.monitors import runs
from app.monitors import service as monitors
from app.results.lists import ResultFile, ResultTable
from app.results.writing import write_file, write_table
from workers.algorithms.progress import share
from workers.analyses.contract import Outcome, Snapshot, analysis_of, batches_of, whole
from workers.runtime.lease import Lease
from workers.runtime.snapshots import snapshot_of

COMPUTING_SHARE = 0.95


def run_job(backend: Backend, lease: Lease) -> None:
    with backend.database.read() as session:
        job = jobs.get(session, lease.work_id)
        params = jobs.params_of(job)
        snapshot = _open(session, backend.storage, job.dataset, job.dataset_version)
        related = {
            name: _open(session, backend.storage, related_dataset(session, params, name), version)
            for name, version in job.related_versions.items()
        }
    engine: Engine = getattr(params, "engine", "local")
    check_engine(engine)  # The API may have PySpark where this worker has not.
    analyse = analysis_of(job.algorithm, engine)
    snapshot = replace(snapshot, related=related, spark_master=backend.settings.spark_master)
    outcome = analyse(snapshot, params, share(lease.report, 0, COMPUTING_SHARE))

    _store(backend, lease, job, ALGORITHMS[job.algorithm], outcome)


def _open(session: Session, storage: Storage, dataset: Dataset, version: int) -> Snapshot:
    return snapshot_of(dataset.facts(version), datasets.taken_parts(session, dataset.id, version), storage)


def _store(backend: Backend, lease: Lease, job: Job, algorithm: Algorithm, outcome: Outcome) -> None:
    checkpoint = partial(lease.report, COMPUTING_SHARE, "storing results")
    checkpoint()
    storage = backend.storage
    tables = {
        result: whole(outcome.lists[result.name]) for result in algorithm.results if isinstance(result, ResultTable)
    }
    totals = {result.name: rows.height for result, rows in tables.items()}
    with ExitStack() as drafts:
        publications = []
        for file in (result for result in algorithm.results if isinstance(result, ResultFile)):
            draft = drafts.enter_context(storage.draft(job.id, lease.token, file.name))
            totals[file.name] = write_file(draft, file, batches_of(outcome.lists[file.name]), checkpoint)
            publications.append(drafts.enter_context(storage.files.staged(draft, storage.result(job.id, file.name))))
        with backend.database.write() as session:
            monitor = runs.lock(session, job.monitor_id) if job.monitor_id else None
            for table, rows in tables.items():
                write_table(session, table, job.number, rows)
            lease.succeed(session, summary=outcome.summary, totals=totals, release=RELEASE)
            for publish in publications:
                publish()
            if monitor is not None:
                monitors.record_run(session, storage, monitor, jobs.get(session, job.id), outcome.memberships)
