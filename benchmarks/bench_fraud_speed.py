"""Whole fraud jobs through the running service, beside polars counting each terminal-week's distinct cards."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import polars as pl

from benchmarks.harness import Figure, best_seconds
from benchmarks.service import job_seconds, running_service, worker_peak_gigabytes

CARDS = 90_000
GROWTH = 10
ALGORITHMS = ("breachradar", "breachscan")


class Timings(NamedTuple):
    rows: int
    jobs: dict[str, float]
    peak_gigabytes: float


def measure() -> Iterator[Figure]:
    with simulated(CARDS) as file:
        small, polars = timings(file, repeats=5), best_seconds(lambda: count_cards(file))
    yield from describe(small)
    yield Figure("polars (s)", polars)
    yield Figure("breachradar over polars", small.jobs["breachradar"] / polars, at_most=3)
    yield Figure("breachscan over breachradar", small.jobs["breachscan"] / small.jobs["breachradar"], at_most=8)

    with simulated(GROWTH * CARDS) as file:
        large = timings(file, repeats=3)
    yield from describe(large)
    for name in ALGORITHMS:
        yield Figure(f"{name}: time for {GROWTH} times the rows", large.jobs[name] / small.jobs[name], at_most=13)


def describe(measured: Timings) -> Iterator[Figure]:
    for name, seconds in measured.jobs.items():
        yield Figure(f"{name}, {measured.rows:,} rows (s)", seconds)
    yield Figure("peak memory of the worker (GB)", measured.peak_gigabytes, at_most=6)


@contextmanager
def simulated(cards: int, seed: int = 0) -> Iterator[Path]:
    with TemporaryDirectory() as folder:
        # In a process of its own, so that its memory is free again before the service starts.
        simulate = [sys.executable, "-m", "benchmarks.simulate_cards", folder, "--parquet"]
        subprocess.run([*simulate, "--cards", str(cards), "--seed", str(seed)], check=True, stdout=subprocess.DEVNULL)
        yield Path(folder, "transactions.parquet")


def timings(file: Path, repeats: int) -> Timings:
    with running_service() as client:
        dataset = client.upload("/v1/datasets", file, [("kind", "transactions")])
        jobs = {name: job_seconds(client, name, dataset["id"], repeats) for name in ALGORITHMS}
        return Timings(dataset["stats"]["rows"], jobs, worker_peak_gigabytes("jobs"))


def count_cards(file: Path) -> pl.DataFrame:
    visits = pl.scan_parquet(file).select("card", "terminal", week=pl.col("time").dt.truncate("1w"))
    return visits.unique().group_by("terminal", "week").len().collect()
