"""BreachRadar's locations, each a site and a calendar bucket, and the cards that used them.

Every step works on any set of whole cards, and the counts of several such sets add up.
"""

from datetime import date
from typing import NamedTuple

import numpy as np
import polars as pl

from app.catalog.breachradar import BreachRadarParams
from app.catalog.shared.params import Bucket
from app.datasets.table import INSTANT
from workers.algorithms.breachradar import Edges
from workers.algorithms.compromise import NO_DATE, CardsAtRisk, CodedPurchases, Codes, Indices, Mask, distinct_pairs
from workers.analyses.fraud.purchases import DAY, HOUR, Purchases
from workers.analyses.timeline import DURATIONS, bucket_start


class Grid(NamedTuple):
    """All sites and periods, of which a location is a pair."""

    sites: pl.DataFrame
    site_of_place: Codes
    periods: pl.DataFrame
    period_of_tick: Codes


class Visits(NamedTuple):
    """Both have card, site and period."""

    every: pl.DataFrame
    suspect: pl.DataFrame
    """Those that may be blamed, each once."""


class Graph(NamedTuple):
    """The cards that used the chosen locations."""

    cards: Indices
    """How many used each."""
    fraud_edges: Edges
    clean_edges: Edges


class WorstLocations(NamedTuple):
    """For every card, the location that gives it its risk, or -1 if it is not at risk."""

    site: Codes
    period: Codes


def resolution_of(bucket: Bucket | None) -> int:
    return HOUR if bucket == "hour" else DAY


def grid_of(purchases: Purchases, params: BreachRadarParams) -> Grid:
    return Grid(*_sites(purchases.places, params), *_periods(purchases.coded, params.bucket))


def visits_of(purchases: CodedPurchases, grid: Grid, params: BreachRadarParams) -> Visits:
    site, period = grid.site_of_place[purchases.place], grid.period_of_tick[purchases.tick]
    every = pl.DataFrame({"card": purchases.card, "site": site, "period": period})
    return Visits(every, every.filter(_may_be_blamed(purchases, params)).unique())


def count_fraud_cards(visits: Visits) -> pl.DataFrame:
    return visits.suspect.group_by("site", "period").agg(fraud_cards=pl.len().cast(pl.Int64))


def choose_locations(fraud_cards: pl.DataFrame, params: BreachRadarParams) -> pl.DataFrame:
    """Those with enough fraud cards, numbered in order."""
    enough = fraud_cards.filter(pl.col("fraud_cards") >= params.min_fraud_cards)
    return enough.sort("site", "period").with_columns(location=pl.int_range(pl.len(), dtype=pl.Int32))


def graph_of(visits: Visits, chosen: pl.DataFrame, has_fraud: Mask) -> Graph:
    edges = _edges(visits.every, chosen)
    clean = ~has_fraud[edges.card]
    cards = np.bincount(edges.location, minlength=chosen.height)
    return Graph(cards, _edges(visits.suspect, chosen), Edges(edges.card[clean], edges.location[clean]))


def name_locations(chosen: pl.DataFrame, grid: Grid, cards: Indices) -> pl.DataFrame:
    return with_levels(chosen.with_columns(*grid.sites[chosen["site"]], *grid.periods[chosen["period"]], cards=cards))


def with_levels(locations: pl.DataFrame) -> pl.DataFrame:
    """BreachRadar knows no chains, processors or delays."""
    return locations.with_columns(
        level=pl.when(pl.col("terminal").is_null()).then(pl.lit("merchant")).otherwise(pl.lit("terminal")),
        chain=pl.lit(None, pl.String),
        processor=pl.lit(None, pl.String),
        median_delay_days=pl.lit(None, pl.Float64),
    )


def worst_locations(cards: CardsAtRisk, locations: pl.DataFrame, card_count: int) -> WorstLocations:
    site, period = np.full((2, card_count), -1, np.int32)
    site[cards.card], period[cards.card] = (locations[name].to_numpy()[cards.poc] for name in ("site", "period"))
    return WorstLocations(site, period)


def first_visits(purchases: CodedPurchases, grid: Grid, worst: WorstLocations) -> Codes:
    """The tick of each card's first purchase in its worst location, for the cards at risk in order."""
    rows = np.flatnonzero(grid.site_of_place[purchases.place] == worst.site[purchases.card])
    rows = rows[grid.period_of_tick[purchases.tick[rows]] == worst.period[purchases.card[rows]]]
    first = np.full(len(worst.site), len(purchases.ticks), np.int32)
    np.minimum.at(first, purchases.card[rows], purchases.tick[rows])
    return first[first < len(purchases.ticks)]


def days_of(ticks: Indices, bucket: Bucket | None) -> pl.Series:
    """Dates, or steps where there is no bucket."""
    if bucket is None:
        return pl.Series(ticks)
    return pl.Series(ticks * resolution_of(bucket) // DAY).cast(pl.Date).clip(date.min, date.max)


def _edges(visits: pl.DataFrame, locations: pl.DataFrame) -> Edges:
    joined = visits.lazy().join(locations.lazy(), on=["site", "period"]).select("card", "location")
    card, location = joined.collect(engine="streaming")
    return Edges(*distinct_pairs(card.to_numpy(), location.to_numpy()))


def _sites(places: pl.DataFrame, params: BreachRadarParams) -> tuple[pl.DataFrame, Codes]:
    """The terminals or the merchants, as `level` asks, and which of them each place belongs to."""
    if params.level == "terminal":
        return places, np.arange(places.height, dtype=np.int32)
    merchants = places.unique("owner", keep="first", maintain_order=True)
    stand_in = pl.when(pl.col("merchant").is_null()).then("terminal")
    return merchants.with_columns(terminal=stand_in), places["owner"].to_numpy()


def _periods(purchases: CodedPurchases, bucket: Bucket | None) -> tuple[pl.DataFrame, Codes]:
    """The `start` and `end` of each bucket in use, and which of them each tick falls in."""
    ticks = pl.Series("start", purchases.ticks)
    if bucket is None:
        return ticks.to_frame().with_columns(end="start"), np.arange(len(ticks), dtype=np.int32)
    starts = pl.select(bucket_start(pl.lit(ticks * resolution_of(bucket)).cast(INSTANT), bucket)).to_series()
    last_moment = pl.col("start").dt.offset_by(DURATIONS[bucket]) - pl.duration(microseconds=1)
    periods = starts.unique(maintain_order=True).to_frame("start").with_columns(end=last_moment)
    return periods.select(pl.all().dt.date().clip(date.min, date.max)), starts.rle_id().to_numpy().astype(np.int32)


def _may_be_blamed(purchases: CodedPurchases, params: BreachRadarParams) -> Mask:
    """The purchases of fraud cards, within `lookback_days` of the fraud. An undated fraud is at the data's end."""
    blamable = purchases.has_fraud[purchases.card]
    if params.lookback_days is not None and blamable.any():
        reach = params.lookback_days * DAY // resolution_of(params.bucket)
        fraud_tick = np.where(purchases.fraud_tick == NO_DATE, purchases.ticks[-1], purchases.fraud_tick)
        rows = np.flatnonzero(blamable)
        blamable[rows] = fraud_tick[purchases.card[rows]] - purchases.ticks[purchases.tick[rows]] <= reach
    return blamable
