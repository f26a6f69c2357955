import pytest

from app import RELEASE
from tests.api import problem
from tests.service.samples import TRIANGLE


def test_a_job_shows_the_values_in_force_and_where_its_results_are(api, cards):
    response = api.post("/v1/jobs?wait=60", json={"algorithm": "breachradar", "dataset": cards["id"]})
    job = api.ended(response)

    assert response.headers["Location"] == f"/v1/jobs/{job['id']}"
    assert (job["status"], job["attempts"], job["release"], job["error"]) == ("succeeded", 1, RELEASE, None)
    in_force = {"seed": 0, "alpha": 0.2, "beta": 15, "min_fraud_cards": 5, "bucket": "week", "level": "terminal"}
    assert in_force.items() <= job["params"].items()
    assert job["progress"]["fraction"] == 1
    assert job["created_at"] <= job["started_at"] <= job["finished_at"]
    assert job["links"] == {name: f"/v1/jobs/{job['id']}/{name}" for name in ("poc-scores", "cards", "blames")}


def test_an_ended_job_cannot_be_cancelled_but_can_be_deleted(api, graph):
    address = f"/v1/jobs/{api.run('com2', graph)['id']}"

    assert "succeeded" in problem(api.post(f"{address}/cancel"), 409)
    assert api.delete(address).status_code == 204
    problem(api.get(address), 404)
    problem(api.get(f"{address}/members"), 404)


def test_jobs_are_listed_newest_first_and_filtered(api):
    dataset = api.upload("graph", TRIANGLE)
    ids = [api.run("com2", dataset, seed=seed)["id"] for seed in range(3)]

    assert [job["id"] for job in api.items("/v1/jobs", page_size=2, dataset=dataset["id"])] == ids[::-1]
    assert api.read("/v1/jobs", dataset=dataset["id"], status="succeeded", algorithm="com2")["total"] == 3
    assert api.items("/v1/jobs", dataset=dataset["id"], status="failed") == []
    assert api.items("/v1/jobs", dataset=dataset["id"], algorithm="breachscan") == []


@pytest.mark.parametrize(
    ("algorithm", "params", "named"),
    [
        ("louvain", {}, "com2"),
        ("breachradar", {}, "transactions"),
        ("com2", {"max_comunities": 5}, "`params.max_comunities`"),
        ("com2", {"max_communities": 0}, "max_communities"),
        ("com2", {"node_sets": "both"}, "node_sets"),
        ("com2", {"modes": ["time"]}, "time"),
        ("com2", {"until": "2025-01-06"}, "until"),
        ("com2", {"seed": "\ud800"}, "seed"),
    ],
)
def test_a_job_that_cannot_work_is_refused_by_name(api, graph, algorithm, params, named):
    assert named in problem(api.submit(algorithm, graph, **params), 422)


def test_an_id_given_back_matches_however_it_is_spelt_unless_it_is_no_text(api):
    shop = "Cafe\u0301"
    rows = "".join(f"c{n},{shop},2025-01-06,0\nc{n},x,2025-01-20,1\n" for n in range(9))
    dataset = api.upload("transactions", f"card,merchant,time,is_fraud\n{rows}")
    blamed, excluded = (api.run("breachradar", dataset, exclude_merchants=names) for names in ([], [shop]))

    assert [row["merchant"] for row in api.items(blamed["links"]["poc-scores"], merchant=shop)] == ["Caf\u00e9"]
    assert api.items(excluded["links"]["poc-scores"]) == []
    assert "exclude_merchants" in problem(api.submit("breachradar", dataset, exclude_merchants=["\ud800"]), 422)


def test_a_body_that_is_not_json_is_explained(api):
    assert "not valid JSON" in problem(
        api.post("/v1/jobs", content="{", headers={"Content-Type": "application/json"}), 422
    )
    assert "dataset" in problem(api.submit("com2", {"id": "nothing"}), 404)


def test_a_batch_runs_all_its_jobs(api, graph, cards):
    jobs = [{"algorithm": "com2", "dataset": graph["id"]}, {"algorithm": "breachradar", "dataset": cards["id"]}]
    batch = api.ended(api.post("/v1/batches", json={"jobs": jobs}))

    assert (batch["status"], batch["counts"]) == ("succeeded", {"succeeded": 2})
    assert [job["algorithm"] for job in batch["jobs"]] == ["com2", "breachradar"]


def test_one_bad_job_refuses_the_whole_batch(api):
    dataset = api.upload("graph", TRIANGLE)
    jobs = [{"algorithm": algorithm, "dataset": dataset["id"]} for algorithm in ("com2", "breachradar")]

    assert "jobs[1]" in problem(api.post("/v1/batches", json={"jobs": jobs}), 422)
    assert api.items("/v1/jobs", dataset=dataset["id"]) == []
