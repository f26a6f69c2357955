"""Warnings about a file that reads well by itself, but is odd beside the transactions that it joins."""

import polars as pl

from app.datasets.roles import SUPPLEMENTARY_ROLES
from app.datasets.schemas import TransactionStats

ROWS_COMPARED = 100_000
TOO_FEW_TO_TELL = 20


def of_reports(new: pl.LazyFrame, rows: pl.LazyFrame, stored: TransactionStats) -> list[str]:
    """Reports that name cards another way would quietly find nothing, and a file of purchases would mark them all."""
    reported = new.select("card").unique().collect(engine="streaming")
    matched = len(rows.select("card").join(reported.lazy(), on="card", how="semi").unique().collect(engine="streaming"))
    if 2 * matched < len(reported):
        return [
            f"{len(reported) - matched:,} of the {len(reported):,} reported cards match no transaction. "
            "Check that both files write cards the same way."
        ]
    if matched > max(stored.cards / 2, TOO_FEW_TO_TELL):
        return [
            f"The file reports fraud on {matched:,} of the dataset's {stored.cards:,} cards. "
            "Check that it lists frauds and not purchases, and that the dataset has the cards without fraud too."
        ]
    return []


def of_rows(new: pl.LazyFrame, rows: pl.LazyFrame, stored: TransactionStats) -> list[str]:
    """Exports whose periods overlap repeat purchases. Stored files outside the period are not read."""
    time, in_every_part = pl.col("time"), new.drop(SUPPLEMENTARY_ROLES["transactions"], strict=False)
    in_stored_period = in_every_part.filter(time.is_between(stored.first_time, stored.last_time))
    overlap = in_stored_period.head(ROWS_COMPARED).collect(engine="streaming")
    # Where rows are too coarse to differ from each other, equal ones mean nothing.
    if len(overlap) <= TOO_FEW_TO_TELL or overlap.n_unique() < 0.8 * len(overlap):
        return []
    then = rows.filter(time.is_between(overlap["time"].min(), overlap["time"].max()))
    same = then.join(overlap.lazy(), on=overlap.columns, how="semi", nulls_equal=True).unique()
    repeated = overlap.join(same.collect(engine="streaming"), on=overlap.columns, how="semi", nulls_equal=True)
    if 2 * len(repeated) < len(overlap):  # Some purchases are alike by chance.
        return []
    at_least = "At least " if len(overlap) == ROWS_COMPARED else ""
    return [
        f"{at_least}{len(repeated):,} rows equal rows that the dataset has, as when exports overlap. "
        "They count again in `stats` and in the loss per fraud."
    ]
