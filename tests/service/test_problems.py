"""What a program can tell from an error without reading its English."""

import re

import pytest

from tests.service.samples import TRIANGLE

FOR_PROGRAMS = re.compile(r"curl|/v1/|=COLUMN")


def job(dataset, algorithm="com2", **params):
    return {"algorithm": algorithm, "dataset": dataset["id"], "params": params}


def named(response):
    problem = response.json()
    assert problem["detail"].startswith(problem["message"])
    assert not FOR_PROGRAMS.search(problem["message"])
    return problem["code"], problem["parameter"]


@pytest.mark.parametrize(
    ("params", "code", "parameter"),
    [
        ({"max_comunities": 1}, "unknown_parameter", "params.max_comunities"),
        ({"min_edges": 0}, "invalid_parameter", "params.min_edges"),
        ({"since": "2025-01-06"}, "invalid_parameter", "params.since"),
        ({"algorithm": "hycom", "memberships": "nothing"}, "not_found", "params.memberships"),
        ({"algorithm": "breachscan"}, "unsuitable_dataset", "dataset"),
        ({"algorithm": "nothing"}, "invalid_parameter", "algorithm"),
    ],
)
def test_a_refused_job_names_its_parameter_alone_and_in_a_batch(api, graph, params, code, parameter):
    request = job(graph, **params)
    assert named(api.post("/v1/jobs", json=request)) == (code, parameter)
    assert named(api.post("/v1/batches", json={"jobs": [job(graph), request]})) == (code, f"jobs[1].{parameter}")


def test_a_query_parameter_and_a_monitors_are_named(api, cards):
    assert named(api.get("/v1/jobs?staus=failed")) == ("unknown_parameter", "staus")
    assert named(api.post("/v1/datasets", content=TRIANGLE)) == ("missing_parameter", "kind")
    monitor = {"name": "refused", "dataset": cards["id"], "params": {"lookback_days": 0}}
    assert named(api.post("/v1/monitors", json=monitor)) == ("invalid_parameter", "params.lookback_days")


def test_advice_for_programs_is_in_the_detail_alone(api):
    empty = api.post("/v1/datasets?kind=graph", content=b"")
    timeless = api.submit("tensorcast", api.upload("graph", TRIANGLE))
    assert (named(empty), named(timeless)) == (("empty_file", None), ("unsuitable_dataset", "dataset"))
    assert "curl" in empty.json()["detail"]
    assert "`time=COLUMN`" in timeless.json()["detail"]


def test_the_types_of_the_frameworks_errors_are_the_services_own(api):
    answers = (api.get("/v1/nothing"), api.put("/v1/jobs"), api.post("/v1/jobs", content=b" " * 2**23))
    assert [(answer.json()["type"], answer.json()["code"]) for answer in answers] == [
        ("/problems/not-found", "unknown_route"),
        ("/problems/method-not-allowed", "unknown_route"),
        ("/problems/request-entity-too-large", "body_too_large"),
    ]


def test_a_failed_job_keeps_its_code_and_says_that_it_has_no_results(api):
    failed = api.ended(api.submit("tensorcast", api.upload("graph", "source,target,time\na,b,1\n")))
    assert (failed["error"]["code"], failed["error"]["status"]) == ("invalid_request", 422)
    assert named(api.get(f"/v1/jobs/{failed['id']}/forecasts")) == ("no_results", None)
