"""Stores results of BreachScan that a test has written itself, so that it need not steer the model to them."""

from unittest.mock import patch

import polars as pl

from app.catalog import breachscan
from app.jobs import service as jobs
from app.jobs.models import Job
from app.monitors import service as monitors
from workers.analyses.contract import Outcome
from workers.runtime import run_job
from workers.runtime.lease import Lease

NO_PLACE = dict.fromkeys(["merchant", "terminal", "chain", "processor", "median_delay_days"])


def poc(level, start, end, **values):
    return (
        NO_PLACE | {"level": level, "start": start, "end": end, "score": 0.999, "cards": 90, "fraud_cards": 9} | values
    )


def store_run(service, name, pocs=(), memberships=None, summary=None, **lists):
    """Makes them the monitor's next run, and returns that job. `lists` has the rows of each other list."""
    backend = service.backend()
    with backend.database.write() as session:
        monitor = monitors.get(session, name)
        job = jobs.new_job(monitor.algorithm, monitor.dataset, monitor.params)
        job.queue, job.monitor_id = "unserved", monitor.id
        session.add(job)
        job_id = job.id
    lists["poc_scores"] = [row | {"rank": rank} for rank, row in enumerate(pocs, 1)]
    frames = {
        result.name: pl.DataFrame(lists.get(result.name.replace("-", "_")), [each.name for each in result.columns])
        for result in breachscan.ALGORITHM.results
    }
    if memberships is not None:
        memberships = pl.DataFrame(memberships, dict.fromkeys(["merchant", "chain", "processor"], str), orient="row")
    earlier = service.api.read(f"/v1/jobs/{service.api.read(f'/v1/monitors/{name}')['job']}")
    outcome = Outcome(earlier["summary"] | (summary or {}), frames, memberships)
    with patch.object(run_job, "analysis_of", return_value=lambda *_: outcome):
        run_job.run_job(backend, Lease.claim(backend, Job, job_id))
    backend.database.engine.dispose()
    return service.api.read(f"/v1/jobs/{job_id}")
