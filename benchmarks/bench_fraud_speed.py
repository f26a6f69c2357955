"""Whole fraud jobs through the running service, beside polars counting each terminal-week's distinct cards."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import polars as pl

from benchmarks.harness import Figure, best_seconds, shared_path
from benchmarks.service import job_seconds, running_service, worker_peak_gigabytes

CARDS = 90_000
GROWTH = 10
ALGORITHMS = ("breachradar", "breachscan")


class Timings(NamedTuple):
    rows: int
    polars: float
    jobs: dict[str, float]
    peak_gigabytes: float


def measure() -> Iterator[Figure]:
    small = timings(CARDS, repeats=5)
    yield from describe(small)
    yield Figure("breachradar over polars", small.jobs["breachradar"] / small.polars, at_most=3)
    yield Figure("breachscan over breachradar", small.jobs["breachscan"] / small.jobs["breachradar"], at_most=4)

    large = timings(GROWTH * CARDS, repeats=2)
    yield from describe(large)
    for name in ALGORITHMS:
        yield Figure(f"{name}: time for {GROWTH} times the rows", large.jobs[name] / small.jobs[name], at_most=13)


def describe(measured: Timings) -> Iterator[Figure]:
    for name, seconds in {"polars": measured.polars, **measured.jobs}.items():
        yield Figure(f"{name}, {measured.rows:,} rows (s)", seconds)
    yield Figure("peak memory of the worker (GB)", measured.peak_gigabytes, at_most=6)


def timings(cards: int, repeats: int) -> Timings:
    with TemporaryDirectory() as folder, running_service() as client:
        simulate = [sys.executable, str(shared_path("tools/simulate_cards.py")), folder, "--parquet"]
        subprocess.run([*simulate, "--cards", str(cards)], check=True, stdout=subprocess.DEVNULL)
        file = Path(folder, "transactions.parquet")
        dataset = client.upload("/v1/datasets", file, [("kind", "transactions")])
        polars = best_seconds(lambda: count_cards(file), repeats)
        jobs = {name: job_seconds(client, name, dataset["id"], repeats) for name in ALGORITHMS}
        return Timings(dataset["stats"]["rows"], polars, jobs, worker_peak_gigabytes("jobs"))


def count_cards(file: Path) -> pl.DataFrame:
    visits = pl.scan_parquet(file).select("card", "terminal", week=pl.col("time").dt.truncate("1w"))
    return visits.unique().group_by("terminal", "week").len().collect()
