"""A clean CSV of transactions from the start of its upload until it is ready, beside polars' own conversion.

The large file, its upload and its Parquet need about 13 GB in the temporary folder.
"""

import tempfile
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.harness import Figure, best_seconds
from benchmarks.memory import in_fresh_process, peak_gigabytes
from benchmarks.service import running_service, worker_peak_gigabytes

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


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder, running_service() as client:
        small, large, target = (Path(folder, name) for name in ("small.csv", "large.csv", "rows.parquet"))
        upload = partial(client.upload, "/v1/datasets", query=[("kind", "transactions")])
        in_fresh_process(write_transactions, small)
        seconds = best_seconds(lambda: upload(small), repeats=3)
        yield Figure("peak memory of the worker (GB)", worker_peak_gigabytes("uploads"))

        write_repeated(small, large)
        yield Figure(f"a file of {large.stat().st_size / 1e9:.1f} GB (s)", best_seconds(lambda: upload(large), 1))
        yield Figure("then, peak memory of the worker (GB)", worker_peak_gigabytes("uploads"))
        yield Figure("with the API's and the client's", worker_peak_gigabytes("uploads") + peak_gigabytes(), at_most=2)

        large.unlink()
        polars_seconds = best_seconds(lambda: convert_with_polars(small, target), repeats=3)
        yield Figure(f"polars reads, parses and writes {ROWS:,} rows (s)", polars_seconds)
        yield Figure("the service receives, encrypts, reads, stores and counts them (s)", seconds)
        yield Figure("the service's time over polars'", seconds / polars_seconds, at_most=3)
