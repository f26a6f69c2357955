"""The lease, the sweeper and restarts, on processes that each test starts itself."""

from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from app.datasets import service as datasets
from app.jobs import service as jobs
from app.jobs.registry import ALGORITHMS
from tests.deployment import Deployment, eventually
from tests.planted_breaches import plant
from tests.service.samples import BLOCKS, ENDLESS, GROUPS, TRIANGLE, tangle


@pytest.fixture(scope="module")
def disturbed(setup, tmp_path_factory):
    with Deployment(setup, tmp_path_factory.mktemp("disturbed"), lease_seconds=3) as deployment:
        yield deployment.start()


def worker_running(service, address, attempt):
    def is_running():
        job = service.api.read(address)
        return (job["status"], job["attempts"]) == ("running", attempt)

    eventually(is_running)
    return service.workers("jobs")[0]


def restart_worker(service):
    """A fresh worker must load the kernels first, which leaves time to catch even a small job running."""
    old = service.workers("jobs")[0]
    old.kill()
    eventually(lambda: service.workers("jobs") not in ([], [old]))


def test_a_job_whose_worker_is_killed_is_finished_by_another(disturbed):
    api = disturbed.api
    dataset = api.upload("graph", BLOCKS.rows())
    undisturbed = api.results(api.run("com2", dataset))
    restart_worker(disturbed)

    response = api.submit("com2", dataset)
    worker_running(disturbed, response.headers["Location"], attempt=1).kill()
    job = api.ended(response)

    assert (job["status"], job["attempts"]) == ("succeeded", 2)
    assert api.results(job) == undisturbed


def test_a_job_that_loses_three_workers_fails_and_the_service_goes_on(disturbed):
    api = disturbed.api
    response = api.submit("com2", api.upload("graph", tangle()), **ENDLESS)
    for attempt in (1, 2, 3):
        worker_running(disturbed, response.headers["Location"], attempt).kill()
    job = api.ended(response)

    assert (job["status"], job["attempts"], job["error"]["title"]) == ("failed", 3, "Worker lost")
    api.run("com2", api.upload("graph", TRIANGLE))


def test_a_lost_message_and_a_doubled_one_do_no_harm(disturbed):
    api, backend = disturbed.api, disturbed.backend()
    dataset_id = api.upload("graph", BLOCKS.rows())["id"]
    with backend.database.write() as session:
        dataset = datasets.get(session, dataset_id)
        unrung = jobs.new_job("com2", dataset, jobs.params_in_force("com2", dataset, ALGORITHMS["com2"].params()))
        session.add(unrung)
    job = eventually(lambda: (job := api.read(f"/v1/jobs/{unrung.id}", wait=60))["finished_at"] and job)

    backend.queue.ring("jobs", unrung.id)
    api.run("com2", {"id": dataset_id})
    backend.database.engine.dispose()

    assert (job["status"], job["attempts"]) == ("succeeded", 1)
    assert api.read(f"/v1/jobs/{unrung.id}") == job


def test_a_restart_keeps_every_result_and_takes_up_the_job_that_was_running(disturbed):
    api = disturbed.api
    uploaded = {
        "graph": api.upload("graph", GROUPS.rows()),
        "transactions": api.upload("transactions", plant().transactions),
    }
    finished = [api.run(name, uploaded[algorithm.dataset_kind]) for name, algorithm in ALGORITHMS.items()]
    addresses = [
        *(f"/v1/datasets/{dataset['id']}{route}" for dataset in uploaded.values() for route in ("", "/rows")),
        *(f"/v1/jobs/{job['id']}" for job in finished),
        *(f"{link}?format=ndjson" for job in finished for link in job["links"].values()),
    ]
    before = [api.get(address).raise_for_status() for address in addresses]
    interrupted = api.submit("com2", api.upload("graph", tangle()), **ENDLESS).headers["Location"]
    worker_running(disturbed, interrupted, attempt=1)

    with ThreadPoolExecutor(1) as pool:
        held = pool.submit(api.read, interrupted, wait=60)
        api.read(interrupted, wait=1)
        assert set(disturbed.stop()) == {0}
    assert held.result()["finished_at"] is None
    api = disturbed.start().api

    for address, earlier in zip(addresses, before, strict=True):
        now = api.get(address)
        assert (now.content, now.headers.get("ETag")) == (earlier.content, earlier.headers.get("ETag"))
    worker_running(disturbed, interrupted, attempt=1)  # A clean stop costs the job no attempt.
    api.post(f"{interrupted}/cancel")


def test_no_worker_outlives_the_command_that_started_it(disturbed):
    workers = disturbed.workers()
    for process in disturbed.processes:
        process.kill()

    def has_ended(worker):
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert len(workers) == 3
    eventually(lambda: all(map(has_ended, workers)))
    disturbed.restart()
