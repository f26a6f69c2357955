"""`engine=spark` through the running service, on two executors that are processes of their own."""

import json

import psutil
import pytest
from polars.testing import assert_frame_equal

from tests.api import problem
from tests.deployment import Deployment, eventually
from tests.planted_breaches import plant
from tests.planted_graphs import uniform_noise
from tests.processes import has_ended, running
from tests.spark_environment import spark_environment

EXECUTOR, DRIVER = "CoarseGrainedExecutorBackend", "SparkSubmit"
EDGES = uniform_noise(1900, (40, 40, 5)).rows()


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spark")
    settings = {"spark.cometary.partitionRows": 1000, "spark.scheduler.minRegisteredResourcesRatio": 1}
    with (
        pytest.MonkeyPatch.context() as patch,
        Deployment("embedded", folder, spark_master="local-cluster[2,1,1024]") as deployment,
    ):
        for name, value in spark_environment(folder, settings | {"spark.cores.max": 2}).items():
            patch.setenv(name, value)
        yield deployment.start()


@pytest.fixture(scope="module")
def edges(spark):
    dataset = spark.api.upload("graph", EDGES.head(1500))
    spark.api.append(dataset, "parts", EDGES.tail(400))
    return dataset


def processes(deployment, word):
    return running(psutil.Process(deployment.processes[0].pid), word)


def wait_for_phase(api, response, phase):
    def has_come():
        job = api.read(response.headers["Location"])
        assert job["status"] in ("queued", "running"), job
        return job["progress"]["phase"].startswith(phase)

    eventually(has_come, seconds=300)


def assert_log_is_json(deployment):
    assert all(json.loads(line)["level"] != "error" for line in deployment.log_lines())


def test_teracom_gives_the_local_result_although_an_executor_is_killed(spark, edges):
    api, params = spark.api, {"max_communities": 2, "iterations": 4}
    local = api.run("teracom", edges, **params)
    temporary = set((spark.folder / "tmp").iterdir())

    submitted = api.submit("teracom", edges, engine="spark", **params)
    wait_for_phase(api, submitted, "community")
    victim, _ = processes(spark, EXECUTOR)
    (driver,) = processes(spark, DRIVER)
    listening = {each.laddr.ip for each in driver.net_connections() if each.status == psutil.CONN_LISTEN}
    victim.kill()
    assert api.read(submitted.headers["Location"])["progress"]["phase"].startswith("community")
    job = api.ended(submitted)

    assert (job["status"], job["attempts"]) == ("succeeded", 1), job["error"]
    assert job["summary"] | {"seconds": None} == local["summary"] | {"seconds": None}
    assert api.results(job) == api.results(local)
    second = [api.read(f"/v1/jobs/{each['id']}/communities/2/edges", page_size=7) for each in (job, local)]
    assert second[0]["items"] == second[1]["items"] != []
    assert api.read(job["links"]["edges"])["total"] == job["summary"]["covered_edges"]
    assert {address.removeprefix("::ffff:") for address in listening} == {"127.0.0.1"}
    assert not processes(spark, "java")
    assert set((spark.folder / "tmp").iterdir()) <= temporary
    assert_log_is_json(spark)


def test_a_breachradar_monitor_gives_the_local_result(spark):
    """Ten partitions, so they are merged in a tree, and fraud edges that fill two."""
    api, planted = spark.api, plant(cards=450, background=0.3)
    dataset = api.upload("transactions", planted.purchases)
    api.append(dataset, "fraud-reports", planted.fraud_reports)
    params = {"min_fraud_cards": 1, "alpha": 1000, "blame": "merchant"}
    local = api.run("breachradar", dataset, **params)
    assert 8000 < dataset["stats"]["rows"] <= 10_000
    assert api.read(local["links"]["blames"])["total"] > 1000

    monitor = {"name": "m", "dataset": dataset["id"], "algorithm": "breachradar"}
    assert api.post("/v1/monitors", json=monitor | {"params": params | {"engine": "spark"}}).is_success
    eventually(lambda: (state := api.read("/v1/monitors/m"))["dataset_version"] or state["error"], seconds=300)
    assert api.read("/v1/monitors/m")["error"] is None
    (job,) = (each for each in api.items("/v1/jobs", dataset=dataset["id"]) if each["params"]["engine"] == "spark")

    assert job["summary"] | {"seconds": None} == local["summary"] | {"seconds": None}
    for name, link in local["links"].items():
        assert_frame_equal(api.frame(job["links"][name]), api.frame(link), rel_tol=1e-9, abs_tol=0)
    assert api.read("/v1/monitors/m/poc-scores")["total"] == local["summary"]["pocs"]


def test_no_jvm_outlives_a_killed_worker(spark, edges):
    submitted = spark.api.submit("teracom", edges, engine="spark")
    wait_for_phase(spark.api, submitted, "waiting for Spark's executors")
    (worker,) = spark.workers("jobs")
    jvms = running(worker, "java")
    worker.kill()
    spark.api.post(submitted.headers["Location"] + "/cancel")

    assert jvms
    eventually(lambda: all(map(has_ended, jvms)))


def test_without_pyspark_the_request_is_refused_with_the_install_command(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("import sys\nsys.modules['pyspark'] = None\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with Deployment("embedded", tmp_path) as deployment:
        api = deployment.start().api
        graph, cards = api.upload("graph", EDGES), api.upload("transactions", plant(cards=50).transactions)
        monitor = {"name": "m", "dataset": cards["id"], "algorithm": "breachradar", "params": {"engine": "spark"}}
        refusals = [
            api.submit("teracom", graph, engine="spark"),
            api.submit("breachradar", cards, engine="spark"),
            api.post("/v1/monitors", json=monitor),
        ]

        assert all("pip install '.[spark]'" in problem(refusal, 422) for refusal in refusals)
        assert api.run("breachradar", cards)["params"]["engine"] == "local"
