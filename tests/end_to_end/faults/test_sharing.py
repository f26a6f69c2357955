"""Several processes on one database, and several kinds of work at once."""

from concurrent.futures import ThreadPoolExecutor

from tests.api import Api
from tests.deployment import API_KEY, eventually
from tests.end_to_end.faults.fault_injection import outcomes, worker_running
from tests.planted_breaches import plant
from tests.service.samples import BLOCKS, ENDLESS


def test_a_long_job_holds_up_no_upload_and_no_monitor(disturbed, tangled):
    api = disturbed.api
    long_job = api.submit("com2", tangled, **ENDLESS).headers["Location"]
    worker_running(disturbed, long_job)

    dataset = api.upload("transactions", plant().transactions)
    watching = {"name": "beside", "dataset": dataset["id"], "algorithm": "breachradar"}
    monitor = api.ended(api.post("/v1/monitors", json=watching))

    assert (monitor["dataset_version"], api.read(long_job)["status"]) == (1, "running")
    api.post(f"{long_job}/cancel")


def test_two_apis_and_two_workers_start_together_on_an_empty_database_and_share_it(own_service):
    service = own_service
    for _ in range(2):
        service.spawn("serve", "--port", "0")
        if service.setup == "production":
            service.spawn("worker")
    eventually(lambda: len(service.logged("serving")) == 2)
    first, second = apis = [Api(entry["url"], API_KEY) for entry in service.logged("serving")]
    eventually(lambda: set(first.get("/readyz").json().get("workers", {}).values()) == {2})
    dataset = first.upload("graph", BLOCKS.rows().head(100))

    def append(number):
        return apis[number % 2].append(dataset, "parts", BLOCKS.rows().slice(100 * (1 + number // 2), 100))["id"]

    def submit(number):
        job = {"algorithm": "teracom", "dataset": dataset["id"]}
        return apis[number % 2].post("/v1/jobs", json=job, headers={"Idempotency-Key": str(number // 2)})

    # Each request goes to both APIs at once.
    with ThreadPoolExecutor(8) as pool:
        parts = set(pool.map(append, range(12)))
        jobs = [second.ended(response) for response in list(pool.map(submit, range(24)))]

    grown = second.read(f"/v1/datasets/{dataset['id']}")
    assert (len(parts), grown["version"], grown["stats"]["rows"]) == (6, 7, 700)
    assert len({job["id"] for job in jobs}) == first.read("/v1/jobs")["total"] == 12
    for job in jobs:
        assert eventually(lambda job=job: outcomes(service, job)) == ["succeeded"]
        assert first.results(job) == second.results(jobs[0])
    assert service.stop() == [0] * (4 if service.setup == "production" else 2)
