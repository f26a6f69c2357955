"""Tells the rows that sum up other rows."""

import re

import polars as pl

from app.datasets.roles import ID_ROLES
from workers.ingest.formats.text.header_guess import NUMBER_OR_DATE

TOTALS = r"(?i)^(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt|(?:row|record) count):?(?: \(\d+ \w+\))?$"
FILLER = re.compile(r"(?i)all|totals?|[-\u2013\u2014]+")
"""What a row of totals has in its other cells, beside numbers."""


def ends_in_total(cells: pl.DataFrame) -> bool:
    """Whether the last row says `Total` and names nothing else."""
    if cells.is_empty():
        return False
    last = cells.tail(1).select(role for role in cells.columns if role in ID_ROLES)
    # In a row that has a time, TOTAL could be a merchant or a node, but no card.
    is_dated = "time" in cells and not cells["time"].tail(1).has_nulls()
    if is_dated and not ("card" in last and last["card"].str.contains(TOTALS).any()):
        return False
    words = [cell for cell in last.row(0) if cell is not None and not NUMBER_OR_DATE.fullmatch(cell)]
    if not words or not re.match(TOTALS, words[0]):
        return False
    return len(words) == 1 or ("total" in words[0].lower() and all(map(FILLER.fullmatch, words[1:])))


def is_undated_total() -> pl.Expr:
    """For a row whose time is text that cannot be read."""
    says_total = pl.any_horizontal(pl.col(pl.String).str.contains(TOTALS).fill_null(False))
    return says_total & ~pl.col("time").str.contains(r"\d")
