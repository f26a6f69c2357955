"""Finds a reported fraud's own rows among the purchases, where nobody marked them.

A report is often dated by its posting day, a day or two after the payment. That payment would pass for the victim's
last honest purchase, and its merchant for the place of a breach.
"""

import polars as pl

from workers.algorithms.compromise import Indices
from workers.analyses.fraud.purchases import DAY

NEAR_DAYS = 10
"""A payment at a fraud's merchant, at most this long before it, is the thief's."""
POSTING_DAYS = 5
CENT = 0.005


def find_fraud_rows(near: pl.DataFrame, events: pl.DataFrame, day: int) -> tuple[Indices, pl.DataFrame]:
    """The rows of `near` that are thieves', and the `code` and true `time` of each fraud that was dated late."""
    reported = events.select("code", "spent_at", "is_known_merchant", "from_report", reported="time", loss="amount")
    pairs = near.join(reported, on="code")
    same_place = pl.col("merchant").eq_missing(pl.col("spent_at"))
    same_amount = ((pl.col("amount") - pl.col("loss").abs()).abs() < CENT).fill_null(same_place)
    # A report may name no merchant, or spell it quite differently. The amount alone decides then.
    same_payment = same_amount & (same_place | ~pl.col("is_known_merchant"))
    is_fraud = same_payment & pl.col("from_report") & (pl.col("reported") - pl.col("time") <= POSTING_DAYS * day)
    first = pairs.filter(is_fraud).group_by("code").agg(pl.col("time").min())
    later = near.join(first, on="code", suffix="_of_fraud").filter(pl.col("time") >= pl.col("time_of_fraud"))
    return pl.concat([pairs.filter(same_place)["row"], later["row"]]).to_numpy(), first


def has_clock_times(times: pl.Series) -> bool:
    """Not if they are dates, in any zone, nor if each day's rows share one stamp."""
    usual = (times % DAY).value_counts()["count"].top_k(2).sum()
    is_varied = 2 * times.n_unique() > len(times) or times.n_unique() >= 3 * (times // DAY).n_unique()
    return bool(usual < 0.8 * len(times)) and is_varied
