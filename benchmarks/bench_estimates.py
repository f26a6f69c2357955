"""Each algorithm's memory estimate over its measured peak, on shapes that the formulas were not calibrated on."""

from collections.abc import Iterator
from dataclasses import replace

from app.catalog.registry import ALGORITHMS
from app.cli.client import Client, Json
from benchmarks.harness import Figure
from benchmarks.job_peaks import estimated_bytes, run_in_fresh_worker, upload
from benchmarks.service import running_service
from benchmarks.shapes import CardShape, GraphShape, MembershipShape

SHAPES: dict[str, GraphShape | CardShape] = {
    "sparse graph": GraphShape(3_000_000, nodes=700_000, days=12, group_size=40, skew=1.5, id_length=16),
    "dense graph": GraphShape(6_000_000, nodes=8000, labels=5, days=14, group_size=500, noise=0.1, directed=False),
    "many cards": CardShape(6_000_000, cards=1_500_000, terminals=100_000, id_length=32),
    "busy cards": CardShape(8_000_000, cards=60_000, terminals=5000, days=360, background=0.05),
}
LAYERED = GraphShape(5_000_000, nodes=600_000, labels=4, days=10, group_size=60)
# The peaks come early, so the searches are cut short.
SHORT_RUNS: dict[str, Json] = {
    "com2": {"max_communities": 5},
    "teracom": {"iterations": 4},
    "hycom": {"max_communities": 5},
    "faststep": {"max_iterations": 10, "cells_per_edge": 1},
    "abacus": {"max_closed_sets": 200_000},
    "parafac": {"max_iterations": 2},
    "tensorcast": {"max_iterations": 2},
}


def measure() -> Iterator[Figure]:
    with running_service() as client:
        for shape_name, shape in SHAPES.items():
            sample, dataset = upload(client, shape.sample()), upload(client, shape)
            for name in (name for name, algorithm in ALGORITHMS.items() if algorithm.dataset_kind == shape.kind):
                client.run_job(name, sample, SHORT_RUNS.get(name, {}))  # Fills the cache of kernels.
                yield compared(client, name, dataset, shape_name)
                if "engine" in ALGORITHMS[name].params.model_fields:
                    yield compared(client, name, dataset, f"{shape_name}, on Spark", engine="spark")
        yield from with_further_datasets(client)


def with_further_datasets(client: Client) -> Iterator[Figure]:
    dataset, groups = upload(client, LAYERED), upload(client, MembershipShape(LAYERED, LAYERED.labels))
    for name in ("hycom", "abacus"):
        yield compared(client, name, dataset, "with memberships", memberships=groups)
    context = upload(client, replace(LAYERED, rows=3_000_000, labels=0, noise=0.1))
    yield compared(client, "tensorcast", dataset, "with a context", context=context)


def compared(client: Client, algorithm: str, dataset_id: str, case: str, **asked: str) -> Figure:
    params = SHORT_RUNS.get(algorithm, {}) | asked
    estimate = estimated_bytes(client, algorithm, dataset_id, params)
    _, peak = run_in_fresh_worker(client, algorithm, dataset_id, params)
    label = f"{algorithm}, {case}: estimate over the peak of {peak / 1e9:.2f} GB"
    return Figure(label, estimate / peak, at_least=0.5, at_most=2)
