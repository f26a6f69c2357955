"""What every format hands to the rest of the reader: batches of raw columns with their line numbers."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import polars as pl

from app.core.errors import UnreadableFileError
from workers.ingest.request import ReadLimits

LINE = "line"
SURPLUS = "surplus"
NOT_TEXT = "\0"
"""Stands in a cell for bytes that are not text. No role accepts a value that holds it."""


@dataclass(frozen=True)
class RawBatch:
    cells: pl.DataFrame
    """At least one row: `LINE`, and a column of text or typed values under `str(place)` for each place asked for.

    Where rows can be uneven, `SURPLUS` may say how many cells each has beyond the table's width, or short of it.
    """
    fraction: float
    """How much of the file has been read."""


class RawTable(Protocol):
    unit: str
    """What messages call the thing that `LINE` counts."""
    header: list[str] | None
    width: int
    delimiter: str | None
    remarks: list[str]
    """Guesses that the client should hear of. Complete once the batches have been read."""

    def batches(self, places: list[int]) -> Iterator[RawBatch]:
        """Read these columns, counted from 0, from the top. Several passes may be under way at once."""


def check_width(width: int, limits: ReadLimits, where: str) -> None:
    if width > limits.columns:
        raise UnreadableFileError(
            f"{where} has {width:,} columns, and the limit is {limits.columns:,}. Upload only the columns needed."
        )
