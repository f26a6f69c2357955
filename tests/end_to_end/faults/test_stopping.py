"""Cancelling, deleting and shutting down while work runs."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.catalog.registry import ALGORITHMS
from tests.api import problem
from tests.deployment import eventually
from tests.end_to_end.faults.fault_injection import outcomes, worker_running
from tests.planted_breaches import plant
from tests.processes import has_ended
from tests.service.samples import ENDLESS, GROUPS, TRIANGLE, tangle


@pytest.fixture(scope="module")
def uploaded(disturbed):
    tables = {"graph": GROUPS.rows(), "transactions": plant().transactions}
    return {kind: disturbed.api.upload(kind, rows) for kind, rows in tables.items()}


@pytest.fixture(scope="module")
def slow(disturbed):
    """Large enough for every algorithm to be caught at work."""
    edges = tangle(300_000).with_row_index("row")
    purchases = plant().transactions
    tables = {
        "graph": edges.select("source", "target", label=edges["row"] % 3, time=edges["row"] % 11),
        "transactions": purchases.sample(600_000, with_replacement=True, seed=0),
    }
    return {kind: disturbed.api.upload(kind, rows) for kind, rows in tables.items()}


@pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)
def test_a_cancelled_job_is_abandoned_by_its_worker(disturbed, slow, algorithm):
    api = disturbed.api

    def cancel_while_running():
        address = api.submit(algorithm.name, slow[algorithm.dataset_kind]).headers["Location"]
        eventually(lambda: api.read(address)["started_at"])
        response = api.post(f"{address}/cancel")
        return response.is_success and response.json()

    job = eventually(cancel_while_running)

    assert set(eventually(lambda: outcomes(disturbed, job))) == {"abandoned"}
    assert "cancelled" in problem(api.get(f"/v1/jobs/{job['id']}/{algorithm.results[0].name}"), 409)


def test_a_cancelled_job_that_never_reports_progress_costs_its_worker_process(disturbed, blocks):
    api = disturbed.api
    dataset = api.upload("graph", TRIANGLE)
    (part,) = api.items(f"/v1/datasets/{dataset['id']}/parts")
    table = disturbed.settings["data_dir"] / "storage" / "tables" / f"{part['id']}.parquet"
    table.unlink()
    os.mkfifo(table)  # Opening it waits for ever, as on a hung network disk.
    address = api.submit("com2", dataset).headers["Location"]
    stuck = worker_running(disturbed, address)
    api.post(f"{address}/cancel")

    eventually(lambda: has_ended(stuck))
    assert api.run("com2", blocks)["attempts"] == 1
    assert api.delete(f"/v1/datasets/{dataset['id']}").status_code == 204


def test_deleting_a_dataset_under_a_running_job_leaves_nothing(disturbed, blocks):
    api, storage = disturbed.api, disturbed.settings["data_dir"] / "storage"
    before = set(storage.glob("[tr]*/*"))
    dataset = api.upload("graph", tangle())
    response = api.submit("com2", dataset, **ENDLESS)
    worker_running(disturbed, response.headers["Location"])

    assert api.delete(f"/v1/datasets/{dataset['id']}").status_code == 204
    eventually(lambda: outcomes(disturbed, response.json()))
    problem(api.get(response.headers["Location"]), 404)
    assert set(storage.glob("[tr]*/*")) == before
    disturbed.tidied()
    api.run("com2", blocks)


def test_sigterm_keeps_every_result_and_hands_back_the_job_that_was_running(disturbed, uploaded, tangled):
    api = disturbed.api
    finished = [api.run(name, uploaded[algorithm.dataset_kind]) for name, algorithm in ALGORITHMS.items()]
    addresses = [
        *(f"/v1/datasets/{dataset['id']}{route}" for dataset in uploaded.values() for route in ("", "/rows")),
        *(f"/v1/jobs/{job['id']}" for job in finished),
        *(f"{link}?format=ndjson" for job in finished for link in job["links"].values()),
    ]
    before = [api.get(address).raise_for_status() for address in addresses]
    interrupted = api.submit("com2", tangled, **ENDLESS).headers["Location"]
    worker_running(disturbed, interrupted)

    with ThreadPoolExecutor(1) as pool:
        held = pool.submit(api.read, interrupted, wait=60)
        api.read(interrupted, wait=1)
        assert set(disturbed.stop()) == {0}
    assert held.result()["finished_at"] is None
    assert disturbed.sql("SELECT status, attempts FROM jobs WHERE finished_at IS NULL") == [("queued", 0)]
    api = disturbed.start().api

    for address, earlier in zip(addresses, before, strict=True):
        now = api.get(address)
        assert (now.content, now.headers.get("ETag")) == (earlier.content, earlier.headers.get("ETag"))
    worker_running(disturbed, interrupted)
    api.post(f"{interrupted}/cancel")


def test_no_worker_outlives_the_command_that_started_it(disturbed, tangled):
    address = disturbed.api.submit("com2", tangled, **ENDLESS).headers["Location"]
    worker_running(disturbed, address)
    workers = disturbed.workers()
    for process in disturbed.processes:
        process.kill()

    assert len(workers) == 3
    eventually(lambda: all(map(has_ended, workers)))
    disturbed.restart().api.post(f"{address}/cancel")
