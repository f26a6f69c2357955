"""Looking at a column before it is read, to tell what it is for."""

from collections.abc import Iterator

import polars as pl

from app.core.errors import UnreadableFileError
from workers.ingest.cells import as_text
from workers.ingest.formats.raw import RawTable

FIRST_VALUES = 1_000


def all_values(table: RawTable, index: int) -> Iterator[pl.Series]:
    """Those that are not missing, a batch at a time."""
    return (as_text(batch.cells[str(index)]).drop_nulls() for batch in table.batches([index]))


def all_fit(table: RawTable, index: int, pattern: str) -> bool:
    """For a column that is taken unasked, and so must not fail the file however late."""
    return all_first_fit(table, index, pattern) and all(
        values.str.contains(pattern).all() for values in all_values(table, index)
    )


def all_first_fit(table: RawTable, index: int, pattern: str) -> bool:
    return _share_that_fits(table, index, pattern) == 1


def most_first_fit(table: RawTable, index: int, pattern: str) -> bool:
    return _share_that_fits(table, index, pattern) > 0.5


def can_begin(table: RawTable, index: int) -> bool:
    try:
        first_values(table, index)
    except UnreadableFileError:
        return False
    return True


def _share_that_fits(table: RawTable, index: int, pattern: str) -> float:
    try:
        values = first_values(table, index).drop_nulls()
    except UnreadableFileError:  # Such as a nested column. If it is needed after all, reading it fails again.
        return 0
    return int(values.str.contains(pattern).sum()) / max(len(values), 1)


def first_values(table: RawTable, index: int) -> pl.Series:
    values = pl.Series(dtype=pl.String)
    for batch in table.batches([index]):
        values.append(as_text(batch.cells[str(index)].head(FIRST_VALUES - len(values))))
        if len(values) == FIRST_VALUES:
            break
    return values
