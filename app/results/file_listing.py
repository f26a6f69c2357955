"""Reading a job's result lists from storage."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import Self

import polars as pl

from app.results.downloads import BATCH_ROWS, ListSchema
from app.results.listings import Slice


@dataclass(frozen=True)
class FileListing:
    """One list of one job, perhaps filtered."""

    name: str
    source: str
    list_schema: ListSchema
    rows: pl.LazyFrame
    total: int | None

    def equal_to(self, **values: object) -> Self:
        """A value of None filters nothing."""
        filters = [pl.col(name) == value for name, value in values.items() if value is not None]
        return replace(self, rows=self.rows.filter(filters), total=None) if filters else self

    def without(self, column: str) -> Self:
        kept = {name: dtype for name, dtype in self.list_schema.schema.items() if name != column}
        return replace(self, list_schema=ListSchema(pl.Schema(kept)))

    def slice(self, after: int, size: int) -> Slice:
        rows = self.rows.filter(pl.col("position") > after).head(size + 1).collect(engine="streaming")
        if rows.height > size:
            return Slice(self._served(rows.head(size)), self.total, rows["position"][size - 1])
        return Slice(self._served(rows), self.total if after else rows.height, None)

    def batches(self) -> Generator[pl.DataFrame]:
        after: int | None = 0
        while after is not None:
            rows, _, after = self.slice(after, BATCH_ROWS)
            yield rows

    def _served(self, rows: pl.DataFrame) -> pl.DataFrame:
        return rows.select(self.list_schema.schema.names()).cast(self.list_schema.schema)
