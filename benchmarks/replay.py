"""A fraud desk that scans a simulated feed as it grows: what it would have listed, and what that was worth."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from math import inf
from typing import NamedTuple

import polars as pl

from benchmarks.feed_files import Tables
from benchmarks.feed_scans import Lists
from benchmarks.score_issuer import score_replay
from benchmarks.score_names import grade

CARD_LISTS = ("cards", "tested-cards")


class Calibration(NamedTuple):
    risk: float
    frauds: int
    """Those that struck the listed cards, already stolen, after the day of the run."""
    unreported: int
    """Those that had struck by that day, and were not yet reported."""

    @property
    def ratio(self) -> float:
        return self.risk / self.frauds if self.frauds else inf

    @property
    def ratio_with_unreported(self) -> float:
        return self._replace(frauds=self.frauds + self.unreported).ratio


@dataclass(frozen=True)
class Replay:
    feed: Tables
    listings: pl.DataFrame
    """day, list, card, risk, action: every row of every run's card lists."""
    false_alarms: dict[date, int]

    def reissued(self, *lists: str) -> pl.DataFrame:
        """Each card, with the day on which one of the lists (by default, either) first said to reissue it."""
        listed = self.listings.filter(pl.col("list").is_in(lists or CARD_LISTS), action="reissue")
        return listed.group_by("card").agg(pl.min("day"))

    def saving(self, *lists: str) -> dict[str, float]:
        return score_replay(self.reissued(*lists), self.feed)

    def calibration(self, name: str) -> Calibration:
        """Of every row of every run's list. `cards` foretells frauds from breaches, and `tested-cards` any fraud."""
        return self._calibration(name, self.listings.filter(list=name))

    def calibration_of_reissues(self, name: str) -> Calibration:
        """Of each card on the day on which the list first said to reissue it."""
        return self._calibration(name, self.listings.filter(list=name).join(self.reissued(name), on=["card", "day"]))

    def _calibration(self, name: str, listed: pl.DataFrame) -> Calibration:
        """A card that is stolen only after a run is no part of that run's risk."""
        frauds = self.feed["frauds"].drop_nulls("breach") if name == "cards" else self.feed["frauds"]
        listed = listed.join(frauds.select("card", "stolen", struck="day"), on="card", how="left")
        follows = pl.when(pl.col("stolen") <= pl.col("day")).then(pl.col("struck") > pl.col("day"))
        return Calibration(*listed.select(pl.sum("risk"), later=follows.sum(), earlier=(~follows).sum()).row(0))

    def most_false_alarms(self, from_run: int = 1) -> int:
        return max(list(self.false_alarms.values())[from_run - 1 :])


def replay(feed: Tables, scan: Callable[[date], Lists], days: Iterable[date] | None = None) -> Replay:
    """Scans at the end of each day in turn, by default of every Sunday."""
    listings, false_alarms = [], {}
    for day in sundays(feed) if days is None else days:
        lists = scan(day)
        listings += _card_rows(lists, day)
        false_alarms[day] = grade(lists["poc-scores"], feed)["false_alarms"]
    return Replay(feed, pl.concat(listings, how="vertical_relaxed"), false_alarms)


def days_of(feed: Tables) -> list[date]:
    first, last = feed["transactions"].select(first=pl.min("time"), last=pl.max("time")).cast(pl.Date).row(0)
    return pl.date_range(first, last, eager=True).to_list()


def sundays(feed: Tables) -> list[date]:
    return [day for day in days_of(feed) if day.isoweekday() == 7]


def _card_rows(lists: Lists, day: date) -> list[pl.DataFrame]:
    columns = pl.col("card", "action").cast(pl.String), pl.col("risk").cast(pl.Float64)
    return [lists[name].select(*columns, day=day, list=pl.lit(name)) for name in CARD_LISTS]
