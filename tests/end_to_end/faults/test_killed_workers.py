"""Workers that are killed or frozen."""

import polars as pl
import pytest

from tests.api import as_bytes
from tests.deployment import eventually, paused
from tests.end_to_end.faults.fault_injection import (
    is_stalled,
    outcomes,
    second_worker,
    stalling_writes,
    worker_running,
)
from tests.processes import has_ended, running
from tests.service.samples import ENDLESS, tangle


def test_an_upload_whose_worker_is_killed_while_reading_is_read_once(disturbed):
    api, rows = disturbed.api, tangle(3_000_000)
    response = api.post("/v1/datasets?kind=graph", content=as_bytes(rows))
    eventually(lambda: any(path.suffix == ".parquet" for path in disturbed.incoming()))
    disturbed.workers("uploads")[0].kill()
    dataset = api.ended(response)

    assert (dataset["status"], dataset["version"], dataset["stats"]["rows"]) == ("ready", 1, rows.height)
    assert disturbed.sql(f"SELECT attempts FROM parts WHERE dataset_id = '{dataset['id']}'") == [(2,)]
    assert api.frame(f"/v1/datasets/{dataset['id']}/rows").cast(int).equals(rows)
    disturbed.tidied()


@pytest.mark.usefixtures("fresh_worker")
def test_a_job_whose_worker_is_killed_while_computing_is_finished_by_another(disturbed, blocks, blocks_found):
    response = disturbed.api.submit("com2", blocks)
    worker_running(disturbed, response.headers["Location"]).kill()
    job = disturbed.api.ended(response)

    assert (job["status"], job["attempts"]) == ("succeeded", 2)
    assert disturbed.api.results(job) == blocks_found


def test_a_job_whose_worker_is_killed_while_writing_stores_its_results_once(disturbed, blocks, blocks_found):
    with stalling_writes(disturbed):
        response = disturbed.api.submit("com2", blocks)
        eventually(lambda: is_stalled(disturbed))
        assert disturbed.api.get(f"{response.headers['Location']}/communities").status_code == 409
        disturbed.workers("jobs")[0].kill()
        job = disturbed.api.ended(response)

    assert (job["status"], job["attempts"]) == ("succeeded", 2)
    assert disturbed.api.results(job) == blocks_found
    disturbed.tidied()


@pytest.mark.parametrize("setup", ["embedded"], indirect=True)
def test_a_killed_worker_leaves_no_child_behind(disturbed):
    """A layer this large is partitioned in a child process."""
    dataset = disturbed.api.upload("graph", tangle(1_500_000).with_columns(label=pl.lit("all")))
    address = disturbed.api.submit("abacus", dataset, min_layers=1).headers["Location"]
    worker = worker_running(disturbed, address)
    (child,) = eventually(lambda: running(worker, "--multiprocessing-fork"))
    child.suspend()  # Or it would end by itself, with its work.
    worker.kill()
    disturbed.api.post(f"{address}/cancel")

    eventually(lambda: has_ended(child))


def test_a_job_that_loses_three_workers_fails_and_the_service_goes_on(disturbed, tangled, blocks):
    response = disturbed.api.submit("com2", tangled, **ENDLESS)
    for attempt in (1, 2, 3):
        worker_running(disturbed, response.headers["Location"], attempt).kill()
    job = disturbed.api.ended(response)

    assert (job["status"], job["attempts"], job["error"]["title"]) == ("failed", 3, "Worker lost")
    disturbed.api.run("com2", blocks)


@pytest.mark.usefixtures("fresh_worker")
def test_a_worker_frozen_past_its_lease_writes_nothing_when_it_resumes(disturbed, blocks, blocks_found):
    api = disturbed.api
    response = api.submit("com2", blocks)
    with paused(worker_running(disturbed, response.headers["Location"])), second_worker(disturbed):
        job = api.ended(response)
    eventually(lambda: len(outcomes(disturbed, job)) > 1)

    assert (job["status"], job["attempts"]) == ("succeeded", 2)
    assert set(outcomes(disturbed, job)) == {"succeeded", "abandoned"}
    assert api.read(response.headers["Location"]) == job
    assert api.results(job) == blocks_found


@pytest.mark.parametrize("setup", ["production"], indirect=True)
def test_a_worker_frozen_inside_its_transaction_loses_its_locks(disturbed, blocks, blocks_found):
    with stalling_writes(disturbed):
        response = disturbed.api.submit("com2", blocks)
        eventually(lambda: is_stalled(disturbed))
        with paused(disturbed.workers("jobs")[0]), second_worker(disturbed):
            job = disturbed.api.ended(response)

    assert (job["status"], job["attempts"]) == ("succeeded", 2)
    assert disturbed.api.results(job) == blocks_found
