"""Reading a clean CSV of transactions, beside polars' own read, parse and Parquet write.

The large file and its Parquet need about 8 GB in the temporary folder.
"""

import multiprocessing
import resource
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from pathlib import Path

import numpy as np
import polars as pl

from app.datasets.options import FileOptions
from benchmarks.harness import Figure, best_seconds
from workers.ingest.parquet_writer import write_parquet
from workers.ingest.reader import ReadRequest

ROWS = 5_000_000
ROWS_AT_ONCE = 500_000
LARGE_BYTES = 5 * 10**9
TIME_FORMAT = "%Y-%m-%d %H:%M:%S"


def write_transactions(path: Path) -> None:
    random = np.random.default_rng(0)
    with path.open("wb") as file:
        for start in range(0, ROWS, ROWS_AT_ONCE):
            terminals = pl.Series(random.integers(0, 20_000, ROWS_AT_ONCE))
            seconds = pl.Series(np.arange(start, start + ROWS_AT_ONCE) * 3)
            pl.select(
                card="C" + pl.Series(random.integers(0, 100_000, ROWS_AT_ONCE)).cast(pl.String).str.zfill(7),
                terminal="T" + terminals.cast(pl.String).str.zfill(7),
                merchant="M" + (terminals // 3).cast(pl.String).str.zfill(7),
                time=pl.lit(datetime(2025, 1, 6)) + pl.duration(seconds=pl.lit(seconds)),
                amount=pl.Series(random.lognormal(3, 1, ROWS_AT_ONCE).round(2)),
                is_fraud=pl.Series(random.random(ROWS_AT_ONCE) < 0.001).cast(pl.Int8),
            ).write_csv(file, include_header=start == 0, datetime_format=TIME_FORMAT)


def write_repeated(source: Path, path: Path) -> None:
    with source.open("rb") as rows, path.open("wb") as file:
        header = rows.readline()
        file.write(header)
        while file.tell() < LARGE_BYTES:
            rows.seek(len(header))
            file.writelines(iter(lambda: rows.read(1 << 24), b""))


def convert_with_polars(source: Path, target: Path) -> None:
    pl.read_csv(source).with_columns(
        pl.col("time").str.to_datetime(TIME_FORMAT, time_zone="UTC"), pl.col("is_fraud").cast(pl.Boolean)
    ).write_parquet(target)


def ingest(source: Path, target: Path) -> None:
    request = ReadRequest("transactions", {}, FileOptions())
    with source.open("rb") as file:
        write_parquet(file, request, target, lambda fraction, phase: None, lambda batch: batch)


def peak_megabytes(source: Path, target: Path) -> float:
    ingest(source, target)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def memory_in_new_process(source: Path, target: Path) -> float:
    # A spawned process would inherit this one's peak; the child of a fork server starts afresh.
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(peak_megabytes, source, target).result()


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        small, large, target = (Path(folder, name) for name in ("small.csv", "large.csv", "rows.parquet"))
        write_transactions(small)
        polars_seconds = best_seconds(lambda: convert_with_polars(small, target), repeats=3)
        seconds = best_seconds(lambda: ingest(small, target), repeats=3)
        yield Figure(f"polars reads, parses and writes {ROWS:,} rows (s)", polars_seconds)
        yield Figure("the reader does the same (s)", seconds)
        yield Figure("the reader's time over polars'", seconds / polars_seconds, at_most=3)

        write_repeated(small, large)
        memory = {path: memory_in_new_process(path, target) for path in (small, large)}
        for path, megabytes in memory.items():
            yield Figure(
                f"peak memory for a file of {path.stat().st_size / 1e6:,.0f} MB (MB)", megabytes, at_most=2_000
            )
        yield Figure("growth of memory from the small file to the large", memory[large] / memory[small], at_most=1.25)
