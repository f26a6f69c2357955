"""A dataset's rows as they were understood, served straight from its Parquet files."""

from collections.abc import Generator
from dataclasses import dataclass

import polars as pl
import pyarrow.parquet as pq
from sqlalchemy.orm import Session

from app.core.paging import read_token
from app.core.storage import Storage, files_at, scan_parquet
from app.datasets import service
from app.datasets.table import stored_schema
from app.results.downloads import BATCH_ROWS, ListSchema
from app.results.listings import Slice


@dataclass(frozen=True)
class DatasetRows:
    source: str
    list_schema: ListSchema
    files: list[str]
    total: int
    name: str = "rows"

    def slice(self, after: int, size: int) -> Slice:
        rows = scan_parquet(self.files, self.list_schema.schema).slice(after, size).collect()
        return Slice(rows, self.total, after + size if after + size < self.total else None)

    def batches(self) -> Generator[pl.DataFrame]:
        for location in self.files:
            with files_at(location).open(location) as source, pq.ParquetFile(source, pre_buffer=False) as file:
                for batch in file.iter_batches(BATCH_ROWS):
                    yield pl.DataFrame(batch).match_to_schema(self.list_schema.schema, missing_columns="insert")


def rows_of(session: Session, storage: Storage, dataset_id: str, page_token: str) -> DatasetRows:
    """The current version, or the one in which paging began."""
    dataset = service.get_ready(session, dataset_id)
    sources = {f"{dataset.id}@{version}": version for version in range(1, dataset.version + 1)}
    version = sources.get(read_token(page_token).source if page_token else "", dataset.version)
    parts = [part for part in service.taken_parts(session, dataset.id, version) if part.kind == dataset.kind]
    facts = dataset.facts(version)
    return DatasetRows(
        source=f"{dataset.id}@{version}",
        list_schema=ListSchema(stored_schema(dataset.kind, facts.roles, facts.time_kind)),
        files=[storage.table(part.id) for part in parts],
        total=sum(part.rows or 0 for part in parts),
    )
