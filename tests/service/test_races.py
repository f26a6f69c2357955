"""Requests that meet in the database. Only PostgreSQL lets two writers overlap."""

import secrets
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from sqlalchemy import text

from app.catalog.shared.graphs import MEMBERS
from app.core.caller import Caller
from app.datasets import service as datasets
from app.jobs import service as jobs
from app.jobs.results import open_table_list
from app.monitors import service as monitors
from tests.api import problem
from tests.deployment import eventually

pytestmark = pytest.mark.parametrize("setup", ["production"], indirect=True)

WAITING = text("SELECT count(*) FROM pg_locks WHERE NOT granted AND pg_blocking_pids(pid) <> '{}'")

CALLER = Caller("key_other", "write", digest="")


@contextmanager
def transaction_that_holds_up(backend, *requests):
    """Commits once all the requests wait for it. Yields its session, and a list that then holds their answers."""
    answers = []
    with ThreadPoolExecutor(len(requests)) as pool:
        with backend.database.write() as session:
            yield session, answers
            sent = list(map(pool.submit, requests))
            eventually(lambda: session.scalar(WAITING) >= len(sent) or all(each.done() for each in sent))
        answers += [each.result() for each in sent]


def test_two_requests_for_a_monitor_under_one_key_get_one_answer(api, backend, cards):
    name = secrets.token_hex(4)

    def create():
        return api.post("/v1/monitors", json={"name": name, "dataset": cards["id"]}, headers={"Idempotency-Key": name})

    with transaction_that_holds_up(backend, create, create) as (session, answers):
        datasets.get(session, cards["id"], lock=True)
    api.delete(f"/v1/monitors/{name}")

    assert [answer.status_code for answer in answers] == [202, 202]
    assert answers[0].json() == answers[1].json()


def test_a_case_whose_monitor_is_being_deleted_is_not_found(api, backend, cards):
    name = api.ended(api.post("/v1/monitors", json={"name": secrets.token_hex(4), "dataset": cards["id"]}))["name"]
    address = f"/v1/monitors/{name}/cases/{api.items(f'/v1/monitors/{name}/cases')[0]['id']}"

    with transaction_that_holds_up(backend, lambda: api.patch(address, json={"note": "Late."})) as (session, answers):
        monitors.delete(session, backend.storage, CALLER, name)
        session.flush()

    problem(answers[0], 404)


def test_a_batch_goes_when_its_last_two_jobs_are_deleted_together(api, backend, graph):
    response = api.post("/v1/batches", json={"jobs": [{"algorithm": "com2", "dataset": graph["id"]}] * 2})
    one, other = (job["id"] for job in api.ended(response)["jobs"])

    with transaction_that_holds_up(backend, lambda: api.delete(f"/v1/jobs/{other}")) as (session, _):
        jobs.delete_one(session, backend.storage, CALLER, one)

    problem(api.get(response.headers["Location"]), 404)


def test_a_download_holds_no_connection_while_its_client_reads(backend, com2):
    batches = open_table_list(backend.database, com2["id"], MEMBERS).batches()

    assert len(next(batches)) > 0
    assert backend.database.engine.pool.checkedout() == 0
