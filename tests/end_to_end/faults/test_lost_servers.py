"""A broker that loses or repeats messages, and servers that go away and come back."""

import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from tests.api import problem
from tests.deployment import eventually
from tests.end_to_end.faults.fault_injection import (
    finished,
    is_stalled,
    outcomes,
    stalling_writes,
    store_job,
    worker_running,
)
from tests.service.samples import ENDLESS, TRIANGLE, tangle

only_in_production = pytest.mark.parametrize("setup", ["production"], indirect=True)


def test_a_lost_message_and_a_doubled_one_do_no_harm(disturbed, blocks):
    address = store_job(disturbed, "com2", blocks)
    job = finished(disturbed, address)
    disturbed.backend().queue.notify("jobs", job["id"])
    disturbed.api.run("com2", blocks)

    assert (job["status"], job["attempts"]) == ("succeeded", 1)
    assert disturbed.api.read(address) == job
    assert outcomes(disturbed, job) == ["succeeded"]


def test_jobs_that_wait_while_the_broker_is_emptied_each_run_once(disturbed, tangled, blocks, blocks_found, request):
    api = disturbed.api
    ahead = api.submit("com2", tangled, **ENDLESS).headers["Location"]
    worker_running(disturbed, ahead)
    waiting = [api.submit("com2", blocks) for _ in range(3)]
    if disturbed.setup == "production":
        request.getfixturevalue("redis").client.flushall()
    else:
        with closing(sqlite3.connect(disturbed.settings["data_dir"] / "broker.db")) as broker, broker:
            broker.execute("DELETE FROM kombu_message")
    api.post(f"{ahead}/cancel")

    for job in map(api.ended, waiting):
        assert (job["status"], job["attempts"]) == ("succeeded", 1)
        assert api.results(job) == blocks_found


@only_in_production
def test_work_accepted_while_redis_is_down_starts_when_it_is_back(disturbed, blocks, blocks_found, redis):
    api = disturbed.api
    redis.crash()
    try:
        assert "broker" in problem(api.get("/readyz"), 503)
        accepted = api.submit("com2", blocks), api.post("/v1/datasets?kind=graph", content=TRIANGLE)
    finally:
        redis.start()
    job, dataset = map(api.ended, accepted)

    assert (job["status"], job["attempts"], dataset["status"]) == ("succeeded", 1, "ready")
    assert api.results(job) == blocks_found


@only_in_production
@pytest.mark.usefixtures("idle_worker")
def test_requests_get_503_while_postgresql_is_down_and_all_recovers(disturbed, blocks, blocks_found, postgres):
    api, processes = disturbed.api, disturbed.workers()
    with stalling_writes(disturbed):
        response = api.submit("com2", blocks)
        eventually(lambda: is_stalled(disturbed))
        postgres.crash()
        try:
            refusals = [
                api.get("/readyz"),
                api.get("/v1/jobs"),
                api.get("/v1/monitors/any/poc-scores"),
                api.submit("com2", blocks),
                api.post("/v1/datasets?kind=graph", content=TRIANGLE),
            ]
            assert api.get("/healthz").status_code == 200
        finally:
            postgres.start()
        job = api.ended(response)

    for refusal in refusals:
        assert "database" in problem(refusal, 503)
        assert int(refusal.headers["Retry-After"]) > 0
    assert (job["status"], job["attempts"]) == ("succeeded", 2)
    assert api.results(job) == blocks_found
    assert api.get("/v1/monitors/any/poc-scores").status_code == 404
    api.upload("graph", TRIANGLE)
    assert disturbed.workers() == processes
    disturbed.tidied()


@only_in_production
@pytest.mark.usefixtures("idle_worker")
def test_work_that_was_accepted_gets_its_202_although_postgresql_goes_down_in_the_wait(disturbed, tangled, postgres):
    api, request = disturbed.api, {"algorithm": "com2", "dataset": tangled["id"], "params": ENDLESS}
    with ThreadPoolExecutor(1) as pool:
        held = pool.submit(api.post, "/v1/jobs?wait=60", json=request)
        (job,) = eventually(lambda: api.items("/v1/jobs", status="running"))
        postgres.crash()
        try:
            response = held.result()
        finally:
            postgres.start()
    api.post(f"/v1/jobs/{job['id']}/cancel").raise_for_status()

    assert (response.status_code, response.headers["Location"]) == (202, f"/v1/jobs/{job['id']}")


@only_in_production
def test_an_upload_is_kept_while_the_outcome_of_its_commit_is_unknown(disturbed):
    disturbed.tidied()
    disturbed.sql(
        "CREATE FUNCTION cut() RETURNS trigger LANGUAGE plpgsql AS"
        " $$ BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(60); RETURN NULL; END $$;"
        "CREATE CONSTRAINT TRIGGER cut AFTER INSERT ON parts INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION cut()"
    )
    try:
        problem(disturbed.api.post("/v1/datasets?kind=graph", content=TRIANGLE), 503)
    finally:
        disturbed.sql("DROP FUNCTION cut CASCADE")

    (kept,) = disturbed.incoming()
    assert kept.read_text() == TRIANGLE
    kept.unlink()


@only_in_production
def test_a_batch_waits_for_a_frozen_redis_only_once(disturbed, blocks, redis):
    api, earlier = disturbed.api, len(disturbed.logged("broker_unreachable"))
    with redis.frozen():
        batch = api.post("/v1/batches", json={"jobs": [{"algorithm": "com2", "dataset": blocks["id"]}] * 8})
    ids = {job["id"] for job in batch.json()["jobs"]}
    rings = [entry for entry in disturbed.logged("broker_unreachable")[earlier:] if entry.get("work") in ids]

    assert 1 <= len(rings) < 8
    assert {finished(disturbed, f"/v1/jobs/{job}")["status"] for job in ids} == {"succeeded"}


@only_in_production
@pytest.mark.usefixtures("idle_worker")
def test_requests_get_503_while_postgresql_is_frozen(disturbed, blocks, postgres):
    with postgres.frozen():
        refusal = disturbed.api.get("/readyz")

    assert "database" in problem(refusal, 503)
    assert disturbed.logged("database_frozen")
    disturbed.api.run("com2", blocks)


@only_in_production
@pytest.mark.usefixtures("idle_worker")
def test_the_run_command_follows_its_job_through_an_outage(disturbed, postgres, tmp_path):
    def refusals():
        return sum(entry["status"] == 503 for entry in disturbed.logged("request"))

    tangle().write_csv(edges := tmp_path / "edges.csv")
    endless = [f"--param={name}={json.dumps(value)}" for name, value in ENDLESS.items()]
    command = disturbed.spawn("run", "com2", edges, *endless, url=disturbed.url)
    disturbed.processes.remove(command)
    (job,) = eventually(lambda: disturbed.api.items("/v1/jobs", status="running"))
    earlier = refusals()
    postgres.crash()
    try:
        eventually(lambda: refusals() > earlier + 1 or command.poll() is not None)
    finally:
        postgres.start()
    disturbed.api.post(f"/v1/jobs/{job['id']}/cancel").raise_for_status()

    assert command.wait(60) == 1
    assert "Error: The job was cancelled." in disturbed.log.read_text()
