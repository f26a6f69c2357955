"""BreachRadar on a dataset of transactions: a location is a place and a calendar bucket."""

from datetime import date
from typing import NamedTuple

import numpy as np
import polars as pl

from app.datasets.table import INSTANT
from app.fraud.params import BreachRadarParams
from app.jobs.params import Bucket
from workers.algorithms.breachradar import Edges, Locations, Prior, breachradar, cards_at_risk
from workers.algorithms.compromise import NO_DATE, CodedPurchases, Codes, Mask, distinct_pairs
from workers.algorithms.progress import Progress, share
from workers.analyses.contract import Outcome, Snapshot
from workers.analyses.fraud.inquiry import Findings, Inquiry
from workers.analyses.fraud.purchases import DAY, HOUR
from workers.analyses.timeline import DURATIONS, bucket_start

ALL_DROPPED = "No location has {} or more fraud cards. Lower `min_fraud_cards`, or use a longer `bucket`."


class Graph(NamedTuple):
    """The locations with enough fraud cards, and the cards that used them."""

    locations: pl.DataFrame
    fraud_edges: Edges
    clean_edges: Edges


def run(dataset: Snapshot, params: BreachRadarParams, progress: Progress) -> Outcome:
    params = params.resolve(dataset.facts)
    inquiry = Inquiry.begin(dataset, params, share(progress, 0, 0.6), _resolution(params.bucket))
    purchases, places = inquiry.purchases.coded, inquiry.purchases.places
    with inquiry.stopwatch.phase("locations"):
        locations, fraud_edges, clean_edges = _build_graph(purchases, places, params, share(progress, 0.6, 0.8))
    with inquiry.stopwatch.phase("score"):
        group = locations["owner"].to_numpy() if params.blame == "merchant" else np.arange(locations.height)
        counts = Locations(locations["cards"].to_numpy(), group.astype(np.int32))
        radar = breachradar(fraud_edges, counts, Prior(params.alpha, params.beta), share(progress, 0.8, 0.95))
    progress(0.95, "listing cards at risk")
    findings = Findings(
        locations.with_columns(score=radar.scores),
        radar.blames,
        cards_at_risk(clean_edges, radar.scores),
        diagnostics={
            "iterations": radar.iterations,
            "converged": radar.converged,
            "stopped": "converged" if radar.converged else "max_iterations",
        },
        warnings=[] if locations.height else [ALL_DROPPED.format(params.min_fraud_cards)],
    )
    return inquiry.conclude(findings)


def _resolution(bucket: Bucket | None) -> int:
    return HOUR if bucket == "hour" else DAY


def _build_graph(
    purchases: CodedPurchases, places: pl.DataFrame, params: BreachRadarParams, progress: Progress
) -> Graph:
    progress(0, "choosing locations")
    sites, site_of_place = _sites(places, params)
    periods, period_of_tick = _periods(purchases, params.bucket)
    visits = pl.DataFrame(
        {"card": purchases.card, "site": site_of_place[purchases.place], "period": period_of_tick[purchases.tick]}
    )
    suspect = visits.filter(_may_be_blamed(purchases, params)).unique()
    kept = (
        suspect.group_by("site", "period")
        .agg(fraud_cards=pl.len().cast(pl.Int64))
        .filter(pl.col("fraud_cards") >= params.min_fraud_cards)
        .sort("site", "period")
        .with_columns(location=pl.int_range(pl.len(), dtype=pl.Int32))
    )
    progress(0.3, "counting cards")
    edges = _edges(visits, kept)
    progress(0.9, "counting cards")
    clean = ~purchases.has_fraud[edges.card]
    locations = kept.select(
        *sites[kept["site"]],
        *periods[kept["period"]],
        "fraud_cards",
        cards=np.bincount(edges.location, minlength=kept.height),
    )
    return Graph(locations, _edges(suspect, kept), Edges(edges.card[clean], edges.location[clean]))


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
    starts = pl.select(bucket_start(pl.lit(ticks * _resolution(bucket)).cast(INSTANT), bucket)).to_series()
    last_moment = pl.col("start").dt.offset_by(DURATIONS[bucket]) - pl.duration(microseconds=1)
    periods = starts.unique(maintain_order=True).to_frame("start").with_columns(end=last_moment)
    return periods.select(pl.all().dt.date().clip(date.min, date.max)), starts.rle_id().to_numpy().astype(np.int32)


def _may_be_blamed(purchases: CodedPurchases, params: BreachRadarParams) -> Mask:
    """The purchases of fraud cards, within `lookback_days` of the fraud. An undated fraud is at the data's end."""
    blamable = purchases.has_fraud[purchases.card]
    if params.lookback_days is not None and blamable.any():
        reach = params.lookback_days * DAY // _resolution(params.bucket)
        fraud_tick = np.where(purchases.fraud_tick == NO_DATE, purchases.ticks[-1], purchases.fraud_tick)
        rows = np.flatnonzero(blamable)
        blamable[rows] = fraud_tick[purchases.card[rows]] - purchases.ticks[purchases.tick[rows]] <= reach
    return blamable
