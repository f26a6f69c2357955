"""How soon a worker is free again after its job is cancelled in mid-run, for every algorithm."""

import time
from collections.abc import Iterator

from app.catalog.registry import ALGORITHMS
from app.cli.client import Client
from benchmarks.harness import Figure
from benchmarks.job_peaks import upload
from benchmarks.service import running_service
from benchmarks.shapes import CardShape, GraphShape

SHAPES: tuple[GraphShape | CardShape, ...] = (
    GraphShape(5_000_000, nodes=300_000, labels=5, days=14),
    CardShape(8_000_000, cards=300_000, terminals=20_000),
)
CANCELLED_AT_FRACTION, CANCELLED_AFTER_SECONDS = 0.3, 6


def measure() -> Iterator[Figure]:
    with running_service() as client:
        for shape in SHAPES:
            sample, dataset = upload(client, shape.sample()), upload(client, shape)
            for name in (name for name, algorithm in ALGORITHMS.items() if algorithm.dataset_kind == shape.kind):
                client.run_job(name, sample, {})  # Fills the cache of kernels.
                seconds = seconds_until_free(client, name, dataset, sample)
                yield Figure(f"{name}: from the cancel until the next job starts (s)", seconds, at_most=10)


def seconds_until_free(client: Client, algorithm: str, dataset: str, sample: str) -> float:
    long_job, next_job = (
        f"/v1/jobs/{client.send('POST', '/v1/jobs', {'algorithm': algorithm, 'dataset': each})['id']}"
        for each in (dataset, sample)
    )
    deadline = time.monotonic() + CANCELLED_AFTER_SECONDS
    while client.get(long_job)["progress"]["fraction"] < CANCELLED_AT_FRACTION and time.monotonic() < deadline:
        time.sleep(0.05)
    cancelled = time.monotonic()
    client.send("POST", f"{long_job}/cancel", {})
    while client.get(next_job)["started_at"] is None:
        time.sleep(0.05)
    seconds = time.monotonic() - cancelled
    while client.get(next_job, wait=60)["finished_at"] is None:
        pass
    return seconds
