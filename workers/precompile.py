"""Runs every algorithm once on simulated data, which fills Numba's cache: `python -m workers.precompile`."""

import numpy as np
import polars as pl

from app.catalog.registry import ALGORITHMS
from app.cli import demo_data
from app.datasets.roles import DatasetFacts, DatasetKind
from app.datasets.table import stored_schema
from workers.algorithms.progress import unreported
from workers.analyses.contract import Snapshot, analysis_of


def _snapshot(kind: DatasetKind, rows: pl.DataFrame) -> Snapshot:
    stored = rows.lazy().cast(stored_schema(kind, rows.columns, "instant"))
    no_reports = pl.LazyFrame(schema=stored_schema("fraud_reports", (), "instant"))
    return Snapshot(DatasetFacts(kind, frozenset(rows.columns), "instant"), stored, no_reports)


def main() -> None:
    rng = np.random.default_rng(0)
    samples = {"transactions": demo_data.transactions(rng), "graph": demo_data.messages(rng)}
    for name, algorithm in ALGORITHMS.items():
        dataset = _snapshot(algorithm.dataset_kind, samples[algorithm.dataset_kind])
        analysis_of(name)(dataset, algorithm.params().resolve(dataset.facts), unreported)
        print(f"Compiled {name}.", flush=True)


if __name__ == "__main__":
    main()
