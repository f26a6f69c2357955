"""Runs a job's algorithm, and stores its results and its final status in one transaction."""

import importlib

from app import RELEASE
from app.core.backend import Backend
from app.core.errors import CometaryError
from app.datasets import service as datasets
from app.jobs import service as jobs
from app.jobs.registry import ALGORITHMS
from app.monitors import runs
from app.monitors import service as monitors
from workers.algorithms.progress import share
from workers.analyses.contract import Outcome
from workers.runtime.bulk import write_results
from workers.runtime.lease import Lease
from workers.runtime.snapshots import snapshot_of

COMPUTING_SHARE = 0.95


def run_job(backend: Backend, lease: Lease) -> None:
    with backend.database.read() as session:
        job = jobs.get(session, lease.work_id)
        parts = datasets.taken_parts(session, job.dataset_id, job.dataset_version)
        snapshot = snapshot_of(job.dataset.facts(job.dataset_version), parts, backend.storage)
    if (algorithm := ALGORITHMS.get(job.algorithm)) is None:
        raise CometaryError(f"The worker's release, {RELEASE}, has no {job.algorithm}. Upgrade it and submit again.")
    params = algorithm.params.model_validate(job.params).resolve(snapshot.facts)
    analysis = importlib.import_module(f"workers.analyses.{algorithm.name}")
    outcome: Outcome = analysis.run(snapshot, params, share(lease.report, 0, COMPUTING_SHARE))

    lease.report(COMPUTING_SHARE, "storing results")
    with backend.database.write() as session:
        monitor = runs.lock(session, job.monitor_id) if job.monitor_id else None
        for result in algorithm.results:
            write_results(session, result, job.number, outcome.results[result.name])
        totals = {result.name: outcome.results[result.name].height for result in algorithm.results}
        lease.succeed(session, summary=outcome.summary, totals=totals, release=RELEASE)
        if monitor is not None:
            monitors.record_run(session, monitor, jobs.get(session, job.id))
