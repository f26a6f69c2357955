"""A simulated feed and its truth as Parquet files."""

from pathlib import Path

import polars as pl

Tables = dict[str, pl.DataFrame]
"""The feed's `transactions` and `reports`, and the truth's `breaches`, `exposures`, `frauds` and `places`."""


def write_tables(tables: Tables, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.write_parquet(folder / f"{name}.parquet")
    print(", ".join(f"{len(table):,} {name}" for name, table in tables.items()))


def read_truth(folder: Path) -> Tables:
    return {name: pl.read_parquet(folder / f"{name}.parquet") for name in ("breaches", "exposures", "frauds", "places")}
