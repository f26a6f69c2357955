"""What the reader of one role's values knows of its column, and how it settles a question over the whole of it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

import polars as pl

from app.core.errors import Remedy, UnreadableFileError
from workers.ingest.messages import Notes, quote
from workers.ingest.request import ReadRequest

Answer = TypeVar("Answer")


class Complaint(NamedTuple):
    """What is wrong with a cell, in words that follow `Column.cite`."""

    text: str
    remedies: Sequence[Remedy] = ()
    code: str = "invalid_value"


@dataclass(frozen=True)
class Column:
    role: str
    description: str
    """Such as `column "Amount"`."""
    reference: str
    """As `file_columns` names it, or the first of its columns."""
    quotable: bool
    request: ReadRequest
    notes: Notes
    scan: Callable[[], Iterator[pl.Series]]
    """Starts another pass over all the column's cells."""

    def cite(self, cell: object, line: int) -> str:
        """The subject of a sentence about one cell."""
        value = f" ({quote(cell)})" if self.quotable and cell is not None else ""
        return f"The {self.role} on {self.notes.unit} {line}, in {self.description}{value},"

    def error(self, cell: object, line: int, complaint: Complaint) -> UnreadableFileError:
        return UnreadableFileError(
            f"{self.cite(cell, line)} {complaint.text}",
            code=complaint.code,
            parameter=self.role,
            line=line,
            column=self.reference,
            remedies=complaint.remedies,
        )

    def ambiguity(self, cell: object, line: int, text: str, *remedies: Remedy) -> UnreadableFileError:
        return self.error(cell, line, Complaint(text, remedies, "ambiguous_value"))

    def look_ahead(self, evidence: Callable[[pl.Series], Answer | None]) -> Answer | None:
        """The first answer that any of the column's cells gives."""
        return next((answer for cells in self.scan() if (answer := evidence(cells)) is not None), None)


class ValueReader(Protocol):
    def read(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        """The cells in their stored type, null where missing or unreadable."""

    def complaint(self, cell: str) -> Complaint:
        """For a cell that `read` left null. A remedy is offered only if it would read that cell."""


def by_majority(votes: pl.Series, if_true: Answer, if_false: Answer) -> Answer | None:
    """So that one mistyped cell does not settle its column. The first vote breaks a tie."""
    if votes.is_empty():
        return None
    lead = 2 * int(votes.sum()) - len(votes)
    return if_true if (lead > 0 if lead else votes[0]) else if_false


def fill_gaps(values: pl.Series, cells: pl.Series, read: Callable[[pl.Series], pl.Series]) -> pl.Series:
    """Give the cells that a quick reading left null to a thorough one, each distinct cell once."""
    if values.null_count() == cells.null_count():
        return values
    gaps = (values.is_null() & cells.is_not_null()).arg_true()
    unread = cells.gather(gaps)
    distinct = unread.unique()
    return values.scatter(gaps, unread.replace_strict(distinct, read(distinct), return_dtype=values.dtype))
