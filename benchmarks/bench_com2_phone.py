"""Com2 on a tensor like the paper's phone calls: 4 million people, 14 days and 50 million edges.

`python -m benchmarks.bench_com2_phone 0.1` runs it at a tenth of that size.
"""

import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from app.catalog.com2 import Com2Params
from app.datasets.roles import DatasetFacts
from benchmarks.harness import Figure, best_seconds
from benchmarks.memory import in_fresh_process, peak_gigabytes
from tests.planted_graphs import Block, Planted, best_match, blocks_in, disjoint_blocks
from workers.algorithms.rank1 import sweep
from workers.algorithms.tensor import index_tensor, sorted_distinct
from workers.analyses import com2
from workers.analyses.contract import Outcome, Snapshot, resolve_and_run

PEOPLE, DAYS, EDGES = 4_000_000, 14, 50_000_000
COMMUNITIES = 900
STARS, CORES = 500, 300
CALLS_PER_CONTACT = 2
ROWS_PER_FILE = 5_000_000


@dataclass(frozen=True)
class Job:
    outcome: Outcome
    seconds: float
    longest_silence: float
    peak_gigabytes: float


def measure(scale: float = 1) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        planted, sweep_seconds = in_fresh_process(prepare, Path(folder), scale)
        job = in_fresh_process(run_job, Path(folder))

    summary, found = job.outcome.summary, blocks_in(job.outcome.results["members"])
    yield Figure("distinct edges", summary["edges"])
    yield Figure("communities", summary["communities"], at_least=COMMUNITIES)
    recovered = sum(best_match(block, [each for each in found if each[0] & block[0]]) >= 0.8 for block in planted)
    yield Figure(f"of {len(planted)} planted stars and cores, found (Jaccard 0.8)", recovered)
    yield Figure("seconds per sweep", sweep_seconds)
    for phase, seconds in summary["seconds"].items():
        yield Figure(f"seconds to {phase}", seconds)
    yield Figure("the whole job, in the time of so many sweeps", job.seconds / sweep_seconds, at_most=2000)
    yield Figure("sweeps made", summary["sweeps"])
    yield Figure("peak memory in GB", job.peak_gigabytes, at_most=6)
    yield Figure("longest time between reports of progress, in seconds", job.longest_silence)


def prepare(folder: Path, scale: float) -> tuple[list[Block], float]:
    """Write the calls as a dataset stores them, and return the planted blocks and the seconds of one sweep."""
    calls = phone_calls(int(PEOPLE * scale), int(EDGES * scale))
    for first in range(0, len(calls.edges), ROWS_PER_FILE):
        part = Planted(calls.edges[first : first + ROWS_PER_FILE], calls.shape, []).rows()
        part.select("source", "target", time=pl.col("label").cast(pl.Int64)).write_parquet(folder / f"{first}.parquet")
    tensor = index_tensor(sorted_distinct(calls.edges.astype(np.uint32), calls.shape), calls.shape)
    scores = np.ones(sum(calls.shape), np.float32)
    return calls.blocks, best_seconds(lambda: sweep(tensor, scores))


def phone_calls(people: int, edges: int) -> Planted:
    """Stars and cores among people who ring their contacts on a few days each, some of them very many contacts."""
    random = np.random.default_rng(0)
    shape = (people, people, DAYS)
    leaves = np.minimum(20 * (1 + random.pareto(1.2, STARS)), 5000).astype(int)
    sizes: list[tuple[Any, ...]] = [(1, count, random.integers(3, DAYS)) for count in leaves[: STARS // 2]]
    sizes += [(count, 1, random.integers(3, DAYS)) for count in leaves[STARS // 2 :]]
    sizes += [(*random.integers(4, 9, 2), random.integers(10, DAYS + 1)) for _ in range(CORES)]
    planted = disjoint_blocks(sizes, shape, 0.7)

    def skewed(count: int) -> NDArray[np.int64]:
        return random.permutation(people)[(people * random.random(count) ** 1.5).astype(np.int64)]

    contacts = edges // CALLS_PER_CONTACT
    # The chance of a call on each day differs by contact, and averages `CALLS_PER_CONTACT` over all days.
    pairs = np.stack([skewed(contacts), skewed(contacts)], axis=1)
    chance = random.beta(CALLS_PER_CONTACT, DAYS - CALLS_PER_CONTACT, contacts)
    by_day = [np.insert(pairs[random.random(contacts) < chance], 2, day, axis=1) for day in range(DAYS)]
    return Planted(np.concatenate([planted.edges, *by_day]), shape, planted.blocks)


def run_job(folder: Path) -> Job:
    facts = DatasetFacts("graph", frozenset({"source", "target", "time"}), "step")
    rows, params = pl.scan_parquet(folder), Com2Params(max_communities=COMMUNITIES)
    reports = [time.perf_counter()]
    snapshot = Snapshot(facts, rows, pl.LazyFrame())
    outcome = resolve_and_run(com2.run, snapshot, params, lambda *_: reports.append(time.perf_counter()))
    reports.append(time.perf_counter())
    return Job(outcome, reports[-1] - reports[0], float(np.diff(reports).max()), peak_gigabytes())


if __name__ == "__main__":
    for figure in measure(*map(float, sys.argv[1:2])):
        print(f"{figure.name:<72} {figure.value:>14,.3f}")
