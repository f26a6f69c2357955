import secrets
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.api import problem
from tests.service.samples import TRIANGLE


@pytest.fixture
def key():
    return {"Idempotency-Key": secrets.token_hex()}


def test_a_repeated_upload_gets_the_first_answer(api, key):
    first, second = (api.post("/v1/datasets?kind=graph&wait=60", content=TRIANGLE, headers=key) for _ in range(2))

    assert (second.status_code, second.json()) == (202, first.json())
    assert second.headers["Location"] == first.headers["Location"]
    assert second.headers["Idempotent-Replayed"] == "true"


def test_requests_that_race_make_one_job(api, key):
    request = {"algorithm": "com2", "dataset": api.upload("graph", TRIANGLE)["id"]}
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: api.post("/v1/jobs", json=request, headers=key), range(6)))

    assert {(answer.status_code, answer.json()["id"]) for answer in answers} == {
        (202, job["id"]) for job in api.items("/v1/jobs", dataset=request["dataset"])
    }
    assert len({answer.json()["id"] for answer in answers}) == 1


def test_a_key_cannot_stand_for_another_request(api, key):
    api.ended(api.post("/v1/datasets?kind=graph", content=TRIANGLE, headers=key))
    other = api.post("/v1/datasets?kind=graph", content=TRIANGLE + "c,d\n", headers=key)
    assert "Idempotency-Key" in problem(other, 422)


def test_a_refused_request_does_not_use_up_its_key(api, graph, key):
    problem(api.post("/v1/jobs", json={"algorithm": "breachradar", "dataset": graph["id"]}, headers=key), 422)
    accepted = api.post("/v1/jobs", json={"algorithm": "com2", "dataset": graph["id"]}, headers=key)
    assert api.ended(accepted)["status"] == "succeeded"
