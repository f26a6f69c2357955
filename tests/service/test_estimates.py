import pytest
from sqlalchemy import delete, insert

from app.catalog.registry import ALGORITHMS
from app.core.database import Database
from app.core.settings import Settings
from app.core.tables import DatabaseClock
from app.core.work import Heartbeat
from app.jobs.caps import InvalidCapsError, caps_in_force
from tests.api import problem
from tests.in_process import InProcessService
from tests.planted_breaches import day
from tests.service.samples import GROUPS, PURCHASES, TRIANGLE, tangle

GIGABYTE = 10**9
CAPS = {"rank": 5, "tensorcast.rank": 20, "max_communities": 50, "lookback_days": 30, "context_weight": 2.5}


def request(algorithm, dataset, **params):
    return {"algorithm": algorithm, "dataset": dataset["id"], "params": params}


def estimate(api, algorithm, dataset, **params):
    response = api.post("/v1/estimates", json=request(algorithm, dataset, **params))
    assert response.status_code == 200, response.text
    return response.json()


def memory(api, algorithm, dataset, **params):
    return estimate(api, algorithm, dataset, **params)["memory_bytes"]


def job_count(api):
    return api.read("/v1/jobs")["total"]


@pytest.fixture(scope="module")
def groups(api):
    return api.upload("graph", GROUPS.rows())


@pytest.fixture(scope="module")
def large_graph(api):
    return api.upload("graph", tangle(100_000).with_row_index("time"), time_format="step")


@pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)
def test_every_algorithm_has_an_estimate_and_nothing_is_run(api, groups, cards, algorithm):
    dataset, jobs_before = {"graph": groups, "transactions": cards}[algorithm.dataset_kind], job_count(api)
    answer = estimate(api, algorithm.name, dataset)

    assert 0.2 * GIGABYTE < answer["memory_bytes"] < 0.6 * GIGABYTE < answer["limit_bytes"]
    assert answer["fits"] is True
    assert answer["params"].keys() == algorithm.params.model_fields.keys()
    assert job_count(api) == jobs_before


def test_the_estimate_follows_the_data_and_the_parameters(api, groups, large_graph):
    assert memory(api, "com2", groups) < memory(api, "com2", large_graph)
    assert memory(api, "com2", large_graph, modes=[]) < memory(api, "com2", large_graph)
    assert memory(api, "com2", large_graph, since=90_000) < memory(api, "com2", large_graph)
    assert memory(api, "faststep", large_graph) < memory(api, "faststep", large_graph, rank=200)
    assert memory(api, "tensorcast", large_graph) < memory(api, "tensorcast", large_graph, k=10**6)
    assert memory(api, "tensorcast", groups) < memory(api, "tensorcast", groups, context=large_graph["id"])


def test_a_period_of_dates_counts_and_may_be_empty(api, cards):
    nothing, some, everything = (memory(api, "breachscan", cards, until=str(day(last))) for last in (-9, 40, 9999))

    assert nothing < some < everything == memory(api, "breachscan", cards)


def test_a_request_is_checked_as_a_job_is(api, graph, cards):
    for status, faulty in (
        (422, request("pagerank", graph)),
        (422, request("com2", graph, rnak=3)),
        (422, request("com2", cards)),
        (422, request("tensorcast", graph)),
        (422, request("hycom", graph, memberships=graph["id"])),
        (404, request("hycom", graph, memberships="missing")),
        (404, request("com2", {"id": "missing"})),
    ):
        as_estimate, as_job = (problem(api.post(path, json=faulty), status) for path in ("/v1/estimates", "/v1/jobs"))
        assert as_estimate == as_job


@pytest.fixture(scope="module")
def limited(tmp_path_factory):
    """Its workers renew no heartbeat, so a test can say which are alive and what they allow."""
    settings = {"max_params": CAPS, "max_job_memory_bytes": GIGABYTE}
    with InProcessService("embedded", tmp_path_factory.mktemp("limited"), **settings) as service:
        api = service.start().api
        service.graph = api.upload("graph", tangle(100_000).with_row_index("time"), time_format="step")
        service.groups = api.upload("graph", TRIANGLE, bipartite=True)
        service.cards = api.upload("transactions", PURCHASES)
        yield service


def set_workers(service, *workers):
    """Each is its queue, its limit, and the seconds that it has left."""
    database = Database(Settings(data_dir=service.settings["data_dir"]).database)
    with database.write() as session:
        session.execute(delete(Heartbeat))
        for number, (queue, limit, seconds) in enumerate(workers):
            beat = {"queue": queue, "job_memory_bytes": limit, "expires": DatabaseClock() + seconds}
            session.execute(insert(Heartbeat).values(worker=f"worker-{number}", **beat))
    database.engine.dispose()


def test_the_limit_is_that_of_the_largest_live_worker_or_else_the_setting(limited):
    irrelevant = ("jobs", 64 * GIGABYTE, -1), ("monitors", 32 * GIGABYTE, 600), ("jobs", None, 600)
    set_workers(limited, *irrelevant, ("jobs", 2 * GIGABYTE, 600), ("jobs", 8 * GIGABYTE, 600))
    assert estimate(limited.api, "com2", limited.graph)["limit_bytes"] == 8 * GIGABYTE

    set_workers(limited, *irrelevant)
    assert estimate(limited.api, "com2", limited.graph)["limit_bytes"] == GIGABYTE


def test_a_job_or_batch_that_cannot_fit_is_refused(limited):
    set_workers(limited)
    api, jobs_before = limited.api, job_count(limited.api)
    small, large = request("com2", limited.graph), request("tensorcast", limited.graph, k=10**6)
    answer = api.post("/v1/estimates", json=large).json()
    refusal = api.post("/v1/jobs", json=large)

    assert answer["fits"] is False
    assert refusal.json()["title"] == "Job too large"
    for part in (f"{answer['memory_bytes']:,}", f"{GIGABYTE:,}", "`k`", "COMETARY_MAX_JOB_MEMORY_BYTES"):
        assert part in problem(refusal, 422)
    assert problem(api.post("/v1/batches", json={"jobs": [small, large]}), 422).startswith("`jobs[1]`: tensorcast")
    assert job_count(api) == jobs_before


def test_a_monitor_must_fit_a_worker_of_its_own_queue(limited):
    api, monitor = limited.api, {"name": "fitting", "dataset": limited.cards["id"]}
    too_small = ("monitors", 1000, 600), ("jobs", GIGABYTE, 600)
    set_workers(limited, *too_small)
    assert "1,000 bytes" in problem(api.post("/v1/monitors", json=monitor), 422)

    set_workers(limited, ("monitors", memory(api, "breachscan", limited.cards), 600))
    assert api.post("/v1/monitors", json=monitor).status_code == 202

    set_workers(limited, *too_small)
    assert "1,000 bytes" in problem(api.patch("/v1/monitors/fitting", json={"algorithm": "breachradar"}), 422)
    assert api.read("/v1/monitors/fitting")["algorithm"] == "breachscan"


@pytest.mark.parametrize(
    ("algorithm", "name", "value"),
    [("parafac", "rank", 6), ("tensorcast", "rank", 21), ("com2", "max_communities", None)],
)
def test_a_value_over_its_cap_is_refused(limited, algorithm, name, value):
    job = request(algorithm, limited.graph, **{name: value})
    for path, body in (("/v1/jobs", job), ("/v1/estimates", job), ("/v1/batches", {"jobs": [job]})):
        detail = problem(limited.api.post(path, json=body), 422)
        assert f"`params.{name}`" in detail
        assert "COMETARY_MAX_PARAMS" in detail


def test_a_default_over_its_cap_is_lowered(limited):
    def in_force(algorithm, **params):
        return estimate(limited.api, algorithm, limited.graph, **params)["params"]

    set_workers(limited)
    assert limited.api.run("parafac", limited.groups)["params"]["rank"] == 5
    assert in_force("teracom")["max_communities"] == 10
    assert in_force("hycom", memberships=limited.groups["id"])["max_communities"] == 50
    assert in_force("tensorcast", rank=20, context_weight=None).items() >= {"rank": 20, "context_weight": None}.items()


def test_monitors_keep_to_the_caps(limited):
    set_workers(limited)
    api, monitor = limited.api, {"name": "capped", "dataset": limited.cards["id"]}
    unbounded = {"params": {"lookback_days": None}}

    assert "COMETARY_MAX_PARAMS" in problem(api.post("/v1/monitors", json=monitor | unbounded), 422)
    assert api.post("/v1/monitors", json=monitor).json()["params"]["lookback_days"] == 30
    assert "COMETARY_MAX_PARAMS" in problem(api.patch("/v1/monitors/capped", json=unbounded), 422)
    assert api.patch("/v1/monitors/capped", json={}).json()["params"]["lookback_days"] == 30


def test_the_list_of_algorithms_shows_the_caps(api, limited):
    listed = {item["name"]: item for item in limited.api.items("/v1/algorithms")}
    schema = listed["com2"]["params"]["properties"]["max_communities"]

    assert listed["tensorcast"]["max_params"] == {"rank": 20, "context_weight": 2.5}
    assert schema.items() >= {"type": "integer", "minimum": 1, "maximum": 50, "default": 50}.items()
    assert not any(item["max_params"] for item in api.items("/v1/algorithms"))


@pytest.mark.parametrize(
    "caps",
    [{"rnak": 5}, {"com2.rank": 5}, {"com3.seed": 5}, {"since": 5}, {"collapse": 1}, {"rank": 0}, {"k": float("nan")}],
)
def test_a_cap_that_cannot_apply_is_an_error(caps):
    with pytest.raises(InvalidCapsError, match=f"COMETARY_MAX_PARAMS .* `{next(iter(caps))}`"):
        caps_in_force(Settings(max_params=caps))


def test_a_cap_is_a_value_that_the_parameter_can_take():
    caps = caps_in_force(Settings(max_params={"lookback_days": 10**9, "max_window_days": 7.9}))

    assert caps["breachscan"].highest == {"lookback_days": 36_500, "max_window_days": 7}
