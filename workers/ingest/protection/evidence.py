"""Tells card numbers from the one ordinary id in ten that passes the Luhn check, by the ids around them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import polars as pl
from scipy.special import bdtrc

from app.core.card_numbers import SHORTEST, find_candidates

CHANCE = 0.1
BEYOND_CHANCE = 4
"""So many distinct numbers that all pass are no accident."""
UNLIKELY = 1.1 * CHANCE**BEYOND_CHANCE
STORED_SAMPLE = 100_000


def judge_forms(candidates: pl.DataFrame, counts: pl.Expr) -> pl.DataFrame:
    """For each `form`, whether `most_pass`, and whether more pass than chance explains.

    `counts` says which candidates may be card numbers at all. Ids of one form come from one source, so they share a
    verdict: card numbers all pass, and other ids mostly fail.
    """
    passes = pl.col("passes") & counts
    forms = candidates.group_by("form").agg(
        ids=pl.col("text").n_unique(),
        tries=counts.sum(),
        passing_ids=pl.col("text").filter(passes).n_unique(),
        numbers=pl.col("number").filter(passes).n_unique(),
    )
    passing = forms["passing_ids"].to_numpy().astype(np.int64)
    tries = forms.select(pl.max_horizontal("ids", "tries")).to_series().to_numpy().astype(np.int64)
    is_unlikely = pl.Series(bdtrc(passing - 1, tries, CHANCE) < UNLIKELY)
    return forms.select(
        "form",
        most_pass=2 * pl.col("passing_ids") > pl.col("ids"),
        exceeds_chance=(pl.col("numbers") >= BEYOND_CHANCE) & is_unlikely,
    )


def may_be_card(role: str) -> pl.Expr:
    """A shop's own cards have any first digits. Elsewhere that would take in merchant ids with a check digit."""
    return pl.col("is_issued") | (role == "card")


class StoredIds:
    """The ids that a dataset already has in one role. They are read only if a new id raises the question."""

    def __init__(self, tables: Sequence[pl.LazyFrame], role: str) -> None:
        columns = [table.select(role) for table in tables if role in table.collect_schema()]
        ids = pl.concat(columns) if columns else pl.LazyFrame(schema={role: pl.String})
        self._role = role
        self._ids = ids.select(id=role).filter(pl.col("id").str.len_bytes() >= SHORTEST)

    def has(self, ids: pl.Series) -> pl.Series:
        if ids.is_empty() or not len(self._fingerprints):
            return pl.repeat(False, len(ids), eager=True)
        wanted = ids.hash().to_numpy()
        return pl.Series(self._fingerprints.take(np.searchsorted(self._fingerprints, wanted), mode="clip") == wanted)

    @cached_property
    def forms(self) -> dict[str, bool]:
        """The forms that have long numbers, and whether these are card numbers, which earlier releases let by."""
        sample = self._ids.head(STORED_SAMPLE).collect(engine="streaming").to_series()
        forms = judge_forms(find_candidates(sample), may_be_card(self._role))
        return dict(forms.select("form", pl.col("most_pass") | pl.col("exceeds_chance")).iter_rows())

    @cached_property
    def _fingerprints(self) -> np.ndarray:
        """Eight bytes for each id, where the ids themselves might not fit in memory."""
        distinct = self._ids.select(pl.col("id").hash()).unique().collect(engine="streaming")
        return distinct.to_series().sort().to_numpy()


def among(values: pl.Series, wanted: pl.Series) -> pl.Series:
    if values.is_empty() or wanted.is_empty():
        return pl.repeat(False, len(values), eager=True)
    return values.is_in(wanted.implode()).fill_null(False)
