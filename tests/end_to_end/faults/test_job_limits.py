"""Jobs that run out of memory or time, on a worker that has those limits."""

import polars as pl

from tests.deployment import paused
from tests.end_to_end.faults.fault_injection import finished, second_worker, store_job
from tests.service.samples import ENDLESS


def test_a_job_that_runs_out_of_memory_fails_once_and_the_next_one_runs(disturbed, blocks, blocks_found, idle_worker):
    many_nodes = disturbed.api.upload("graph", pl.select(source=pl.int_range(10**6), target=pl.int_range(1, 10**6 + 1)))
    with paused(idle_worker), second_worker(disturbed, max_job_memory_bytes=700_000_000):
        job = finished(disturbed, store_job(disturbed, "faststep", many_nodes, rank=200, max_iterations=10))
        following = disturbed.api.run("com2", blocks)

    assert (job["status"], job["attempts"], job["error"]["title"]) == ("failed", 1, "Out of memory")
    assert "0.70 GB" in job["error"]["detail"]
    assert disturbed.api.results(following) == blocks_found


def test_a_job_that_runs_out_of_time_fails_once_and_the_next_one_runs(
    disturbed, tangled, blocks, blocks_found, idle_worker
):
    api = disturbed.api
    with paused(idle_worker), second_worker(disturbed, max_job_seconds=10):
        job = api.ended(api.submit("com2", tangled, **ENDLESS))
        following = api.run("com2", blocks)

    assert (job["status"], job["attempts"], job["error"]["title"]) == ("failed", 1, "Out of time")
    assert "COMETARY_MAX_JOB_SECONDS" in job["error"]["detail"]
    assert api.results(following) == blocks_found
