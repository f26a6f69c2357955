"""An API process that is killed in mid-request."""

import os
import socket
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import httpx
import pytest
import redis
from sqlalchemy import func, select

from app.jobs.models import Job
from tests.deployment import API_KEY, eventually
from tests.end_to_end.faults.fault_injection import outcomes


def test_an_upload_cut_off_by_a_kill_leaves_no_dataset_and_is_tidied_away(disturbed):
    before, url = disturbed.api.read("/v1/datasets")["total"], disturbed.api.base_url
    head = f"POST /v1/datasets?kind=graph HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {API_KEY}\r\n"
    with socket.create_connection((url.host, url.port)) as connection:
        connection.sendall(f"{head}Content-Length: 99000000\r\n\r\n".encode() + b"a,b\n" * 3_000_000)
        (half,) = eventually(lambda: [path for path in disturbed.incoming() if path.stat().st_size])
        disturbed.server.kill()
        disturbed.server.wait()
    os.utime(half, (0, 0))  # Only what has lain idle for long is taken for abandoned.
    disturbed.restart()

    assert disturbed.api.read("/v1/datasets")["total"] == before
    disturbed.tidied()


@contextmanager
def broker_hanging(service):
    if service.setup == "production":
        with redis.Redis.from_url(service.settings["broker_url"]) as broker:
            broker.client_pause(60_000, all=False)
            yield
            broker.client_unpause()
            broker.flushall()
    else:
        with closing(sqlite3.connect(service.settings["data_dir"] / "broker.db", timeout=60)) as broker:
            broker.execute("BEGIN IMMEDIATE")
            yield


def test_a_job_committed_but_never_published_runs_once(disturbed, blocks, blocks_found):
    def submit():
        job = {"algorithm": "com2", "dataset": blocks["id"]}
        return disturbed.api.post("/v1/jobs", json=job, headers={"Idempotency-Key": "cut off"})

    before = disturbed.api.read("/v1/jobs")["total"]
    database, count = disturbed.backend().database, select(func.count(Job.id))
    assert database.first_row(count) == (before,)  # Connects now: the API waits only seconds for its broker.
    with broker_hanging(disturbed), ThreadPoolExecutor(1) as pool:
        answer = pool.submit(submit)
        eventually(lambda: database.first_row(count) != (before,))
        disturbed.server.kill()
        with pytest.raises(httpx.TransportError):
            answer.result()
    api = disturbed.restart().api
    job = api.ended(submit())

    assert api.read("/v1/jobs")["total"] == before + 1
    assert api.results(job) == blocks_found
    assert eventually(lambda: outcomes(disturbed, job)) == ["succeeded"]
