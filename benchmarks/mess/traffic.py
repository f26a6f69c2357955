"""Honest card use, before anything is planted on it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import polars as pl

from benchmarks.draws import Ints

NEVER = 100_000.0


@dataclass(frozen=True)
class Traffic:
    """Cards and stores are numbered by their rows. Times are days since `first_day`, with the clock as a fraction."""

    first_day: date
    days: int
    cards: pl.DataFrame
    """name, district, opens, closes."""
    stores: pl.DataFrame
    """name, chain, processor, trade (shop, fares, atm or web), district, opens, closes."""
    purchases: pl.DataFrame
    """card, store, till, at, amount, declined, and perhaps the `spelling` of the store's name."""

    @cached_property
    def customers(self) -> Ints:
        """The number of distinct cards at each store."""
        return np.bincount(self.purchases.select("card", "store").unique()["store"], minlength=len(self.stores))

    def lasting_stores(self, *trades: str) -> Ints:
        """Those that are open throughout, the one with the most customers first."""
        is_lasting = (pl.col("opens") <= 0) & (pl.col("closes") >= self.days) & pl.col("trade").is_in(trades)
        stores = np.flatnonzero(self.stores.select(is_lasting).to_series())
        return stores[np.argsort(-self.customers[stores], kind="stable")]
