"""BreachScan on a dataset of transactions."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
import polars as pl

from app.catalog.breachscan import MISUSED_MERCHANTS, TESTED_CARDS, BreachScanParams
from app.datasets.roles import DatasetFacts
from workers.algorithms.breachscan.scan import Breaches, Scan, ScanOptions, breachscan
from workers.algorithms.breachscan.sites import LEVELS
from workers.algorithms.compromise import Indices
from workers.algorithms.progress import Progress, share
from workers.analyses.contract import Outcome, Snapshot, Stopwatch
from workers.analyses.fraud.analysis import Findings, FraudAnalysis
from workers.analyses.fraud.feed import read_feed
from workers.analyses.fraud.frauds import by_card, fraud_events, known_events
from workers.analyses.fraud.misuse_lists import list_misused_merchants, list_tested_cards
from workers.analyses.fraud.reissue import loss_per_fraud

NOTHING_STANDS_OUT = "No place stands out from the background of fraud."
NO_VICTIM = "No fraud came a day or more after a purchase of the same card."
NO_TIMING = (
    "The dates of fraud are missing or all alike, so the delay from a purchase to its fraud was not used. "
    "The date of each card's first fraud would make the scores sharper."
)


def run(dataset: Snapshot, params: BreachScanParams, progress: Progress) -> Outcome:
    stopwatch = Stopwatch()
    with stopwatch.phase("read"):
        progress(0, "reading frauds")
        events = fraud_events(dataset)
        known = known_events(events, params)
        frauds = by_card(known)
        named = read_feed(dataset, params, known, frauds, share(progress, 0, 0.2))
    with stopwatch.phase("scan"):
        options = ScanOptions(params.max_window_days, params.lookback_days)
        scan = breachscan(named.feed, options, share(progress, 0.2, 0.98))
        progress(0.98, "listing tested cards")
        misused = list_misused_merchants(scan, named)
        tested = list_tested_cards(scan, named, dataset, params, loss_per_fraud(frauds, params))
    facts, places = dataset.facts, named.purchases.places
    diagnostics = _describe_fit(scan, facts) | {
        "misused_merchants": misused.height,
        "tested_cards": tested.height,
        "tested_cards_to_reissue": tested.filter(action="reissue").height,
    }
    findings = Findings(
        _name_breaches(scan.breaches, places, facts),
        scan.blames,
        scan.cards,
        _as_times(scan.exposed_on, facts),
        diagnostics,
        _warnings(scan),
        more_lists={MISUSED_MERCHANTS.name: misused, TESTED_CARDS.name: tested},
    )
    outcome = FraudAnalysis(dataset, params, events, frauds, named.purchases, stopwatch).conclude(findings)
    return replace(outcome, memberships=places.select("merchant", "chain", "processor").unique(maintain_order=True))


def _name_breaches(breaches: Breaches, places: pl.DataFrame, facts: DatasetFacts) -> pl.DataFrame:
    place = np.zeros(len(breaches.level), np.int64)
    for number, level in enumerate(LEVELS):
        codes, first = np.unique(places[f"{level}_code"].to_numpy(), return_index=True)
        place[breaches.level == number] = first[codes.searchsorted(breaches.name[breaches.level == number])]
    level_is = pl.col("level").is_in
    return (
        places[place]
        .with_columns(level=pl.Series(LEVELS).gather(breaches.level))
        .with_columns(
            merchant=pl.when(level_is(["terminal", "merchant"])).then("merchant"),
            **{level: pl.when(level_is([level])).then(level) for level in ("terminal", "chain", "processor")},
            start=_as_times(breaches.first_day, facts),
            end=_as_times(breaches.last_day, facts),
            score=breaches.score,
            cards=breaches.cards,
            fraud_cards=breaches.fraud_cards,
            median_delay_days=pl.Series(breaches.median_delay, nan_to_null=True),
        )
    )


def _as_times(days: Indices, facts: DatasetFacts) -> pl.Series:
    return pl.Series(days) if facts.time_kind == "step" else pl.Series(days).cast(pl.Date).clip(date.min, date.max)


def _describe_fit(scan: Scan, facts: DatasetFacts) -> dict[str, Any]:
    (rounds, converged), lag = scan.convergence, scan.report_lag
    return {
        "expected_breaches": round(float(scan.breaches.score.sum()), 2),
        "iterations": rounds,
        "converged": converged,
        "stopped": "no_fraud" if not scan.victims else "converged" if converged else "max_iterations",
        "background": _describe_background(scan, facts) if scan.victims else None,
        "delay": _describe_delay(scan),
        "report_lag": lag and {"median_days": lag.quantile(0.5), "p90_days": lag.quantile(0.9)},
    }


def _describe_background(scan: Scan, facts: DatasetFacts) -> dict[str, Any]:
    first_day, last_day, daily_rate = scan.background
    periods = pl.DataFrame(
        {"start": _as_times(first_day, facts), "end": _as_times(last_day, facts), "daily_rate": daily_rate}
    )
    return {
        "share_of_fraud": round(1 - float(scan.blames.blame.sum()) / scan.victims, 4),
        "periods": periods.with_columns(
            pl.col(pl.Date).cast(pl.String), pl.col("daily_rate").round_sig_figs(3)
        ).to_dicts(),
    }


def _describe_delay(scan: Scan) -> dict[str, int] | None:
    if scan.delay is None:
        return None
    shares = {"p10_days": 0.1, "median_days": 0.5, "p90_days": 0.9}
    days = {name: int(np.searchsorted(scan.delay.cdf, part)) for name, part in shares.items()}
    return days | {"learned": scan.delay.learned}


def _warnings(scan: Scan) -> list[str]:
    if not scan.victims:
        return [NO_VICTIM]
    warnings = [] if len(scan.breaches.score) else [NOTHING_STANDS_OUT]
    if scan.delay is None:
        warnings.append(NO_TIMING)
    if scan.strays:
        warnings.append(
            f"Dates far past the rest of the data were not believed ({scan.strays:,} of them). "
            "Such purchases were left out, and such frauds taken as undated."
        )
    return warnings
