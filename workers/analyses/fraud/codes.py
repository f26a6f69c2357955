"""Whole numbers in place of ids, so that no column of strings is ever held whole."""

import numpy as np
import polars as pl

from workers.algorithms.compromise import Codes, Indices

MISSING = 2**31 - 1


class Codebook:
    """Hands out codes in the order in which ids happen to arrive."""

    def __init__(self) -> None:
        self._categories = pl.Categories.random()
        # Polars forgets the categories as soon as no column of their type is left.
        self._keepsake = pl.Series(dtype=pl.Categorical(self._categories))

    def encode(self, ids: pl.Expr) -> pl.Expr:
        return ids.cast(self._keepsake.dtype).to_physical().fill_null(MISSING)

    def decode(self, codes: pl.Series) -> pl.Series:
        return self._categories.to_series().gather(codes.replace(MISSING, None))

    def in_order(self) -> tuple[pl.Series, Codes]:
        """The ids sorted, and for each code the position of its id among them."""
        ids = self._categories.to_series()
        order = ids.arg_sort(nulls_last=True)
        position = np.empty(len(ids), np.int32)
        position[order.to_numpy()] = np.arange(len(ids))
        return ids.gather(order).drop_nulls(), position


def number_keys(keys: pl.Series, distinct: pl.Series) -> tuple[Indices, Codes]:
    """The distinct keys as an array, and the position of each key among them."""
    numbered = distinct.to_frame("key").lazy().with_columns(code=pl.int_range(pl.len(), dtype=pl.Int32))
    found = keys.to_frame("key").lazy().join(numbered, on="key", how="left", maintain_order="left")
    return distinct.to_numpy(), found.select("code").collect(engine="streaming").to_series().to_numpy(writable=True)
