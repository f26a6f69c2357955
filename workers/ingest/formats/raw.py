"""What every format hands to the rest of the reader: batches of raw columns with their line numbers."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import polars as pl

LINE = "line"
SURPLUS = "surplus"
NOT_TEXT = "\0"
"""Stands in a cell for bytes that are not text. No role accepts a value that holds it."""
HOLDS_LIST, REPEATED_KEY, ERROR_VALUE, UNSAVED_FORMULA, NOT_AN_EDGE = (
    f"{NOT_TEXT}{name}" for name in ("list", "repeated key", "error", "formula", "not an edge")
)
FAULTS = {
    HOLDS_LIST: "is a list, not a single value. Write a row for each of its items.",
    REPEATED_KEY: "is given twice, with different values. Remove one.",
    ERROR_VALUE: "is a spreadsheet's error, such as #N/A. Correct it or leave the cell empty.",
    UNSAVED_FORMULA: "is a formula without a saved result. Open the workbook in a spreadsheet and save it.",
    NOT_AN_EDGE: (
        "cannot be found, as the line is not two ids and their attributes, the way networkx writes them. "
        "If an id has a space, write the graph as GraphML."
    ),
}
"""What stands in a cell that has no single value, and what to say if a role needs that cell."""
BOTH_WAYS = "The file has both directed and undirected edges. Read each undirected one as two rows, one each way."


def number_flag(index: int) -> str:
    return f"{index} is a number"


@dataclass(frozen=True)
class RawBatch:
    cells: pl.DataFrame
    """At least one row: `LINE`, and a column of text or typed values under `str(index)` for each index asked for.

    Where rows can be uneven, `SURPLUS` may say how many cells each has beyond the table's width, or short of it.
    Beside a column of text, `number_flag(index)` may mark the cells that the file holds as numbers.
    """
    fraction: float
    """How much of the file has been read."""


class RawTable(Protocol):
    unit: str = "line"
    """What messages call the thing that `LINE` counts."""
    header: list[str] | None
    width: int
    delimiter: str | None = None
    may_be_interrupted: bool = False
    """Whether rules and the header again may stand among the rows."""
    directed: bool | None = None
    bipartite: bool | None = None
    """Like `directed`, what the format's own convention says, if anything."""
    has_unix_times: bool = False
    """Whether the format says that times are Unix times, however small."""
    sheet: int | None = None
    """Which of a workbook's sheets this is, counted from 0."""
    remarks: list[str]
    """Guesses that the client should hear of. Complete once the batches have been read."""

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        """Read these columns, counted from 0, from the top. Several passes may be under way at once."""
