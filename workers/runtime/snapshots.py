"""Opens one version of a dataset."""

from collections.abc import Sequence

import polars as pl

from app.core.storage import Storage
from app.datasets.models import Part
from app.datasets.roles import DatasetFacts, TableKind
from app.datasets.table import stored_schema
from workers.analyses.contract import Snapshot


def snapshot_of(facts: DatasetFacts, parts: Sequence[Part], storage: Storage) -> Snapshot:
    def scan(kind: TableKind) -> pl.LazyFrame:
        if paths := [storage.table(part.id) for part in parts if part.kind == kind]:
            return pl.scan_parquet(paths, glob=False)
        return pl.LazyFrame(schema=stored_schema(kind, facts.roles, facts.time_kind))

    return Snapshot(facts, scan(facts.kind), scan("fraud_reports"))
