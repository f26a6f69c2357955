"""BreachScan on a dataset of transactions."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
import polars as pl

from app.catalog.breachscan import MISUSED_MERCHANTS, TESTED_CARDS, BreachScanParams
from app.datasets.roles import DatasetFacts
from workers.algorithms.breachscan.fit import Limits
from workers.algorithms.breachscan.scan import Breaches, Scan, breachscan
from workers.algorithms.compromise import Blames, CardsAtRisk, Indices
from workers.algorithms.progress import Progress, share
from workers.analyses.contract import Outcome, Snapshot
from workers.analyses.fraud.inquiry import Findings, Inquiry
from workers.analyses.fraud.locations import with_levels

NOTHING_STANDS_OUT = "No place stands out from the background of fraud."
NO_TIMING = (
    "The dates of fraud are missing or all alike, so the delay from a purchase to its fraud was not used. "
    "The date of each card's first fraud would make the scores sharper."
)


def run(dataset: Snapshot, params: BreachScanParams, progress: Progress) -> Outcome:
    inquiry = Inquiry.begin(dataset, params, share(progress, 0, 0.2))
    places, limits = inquiry.purchases.places, Limits(params.max_window_days, params.lookback_days)
    with inquiry.stopwatch.phase("scan"):
        scan = breachscan(inquiry.purchases.coded, places["owner"].to_numpy(), limits, share(progress, 0.2, 0.98))
    progress(0.98, "listing cards at risk")
    if scan is None:
        return _with_misuse(inquiry.conclude(_no_findings(places, dataset.facts)))
    diagnostics = {
        "expected_breaches": round(float(scan.breaches.score.sum()), 2),
        "iterations": scan.rounds,
        "converged": scan.converged,
        "stopped": "converged" if scan.converged else "max_iterations",
        "background": _describe_background(scan, dataset.facts),
        "delay": _describe_delay(scan),
    }
    pocs = _name_breaches(scan.breaches, places, dataset.facts)
    exposed_on = pl.repeat(None, len(scan.cards.card), dtype=pocs["start"].dtype, eager=True)
    return _with_misuse(
        inquiry.conclude(Findings(pocs, scan.blames, scan.cards, exposed_on, diagnostics, _warnings(scan)))
    )


def _with_misuse(outcome: Outcome) -> Outcome:
    lists = {
        result.name: pl.DataFrame(schema=[column.name for column in result.columns])
        for result in (MISUSED_MERCHANTS, TESTED_CARDS)
    }
    counts = {"misused_merchants": 0, "tested_cards": 0, "tested_cards_to_reissue": 0}
    return replace(outcome, summary=outcome.summary | counts, lists={**outcome.lists, **lists})


def _name_breaches(breaches: Breaches, places: pl.DataFrame, facts: DatasetFacts) -> pl.DataFrame:
    return (
        places[breaches.place]
        .with_columns(
            terminal=pl.when(~pl.Series(breaches.whole_merchant)).then("terminal"),
            start=_as_times(breaches.first_day, facts),
            end=_as_times(breaches.last_day, facts),
            score=breaches.score,
            cards=breaches.cards,
            fraud_cards=breaches.fraud_cards,
        )
        .pipe(with_levels)
    )


def _as_times(days: Indices, facts: DatasetFacts) -> pl.Series:
    return pl.Series(days) if facts.time_kind == "step" else pl.Series(days).cast(pl.Date).clip(date.min, date.max)


def _describe_background(scan: Scan, facts: DatasetFacts) -> dict[str, Any]:
    first_day, last_day, daily_rate = scan.background
    periods = pl.DataFrame(
        {"start": _as_times(first_day, facts), "end": _as_times(last_day, facts), "daily_rate": daily_rate}
    )
    return {
        "share_of_fraud": round(scan.background_share, 4),
        "periods": periods.with_columns(
            pl.col(pl.Date).cast(pl.String), pl.col("daily_rate").round_sig_figs(3)
        ).to_dicts(),
    }


def _describe_delay(scan: Scan) -> dict[str, int] | None:
    if not scan.delay.timed:
        return None
    shares = {"p10_days": 0.1, "median_days": 0.5, "p90_days": 0.9}
    days = {name: scan.delay.quantile(part, scan.typical_rate) for name, part in shares.items()}
    return days | {"learned": scan.delay.learned}


def _warnings(scan: Scan) -> list[str]:
    warnings = [] if len(scan.breaches.score) else [NOTHING_STANDS_OUT]
    if not scan.delay.timed:
        warnings.append(NO_TIMING)
    if scan.strays:
        warnings.append(
            f"Dates far past the rest of the data were not believed ({scan.strays:,} of them). "
            "Such purchases were left out, and such frauds taken as undated."
        )
    return warnings


def _no_findings(places: pl.DataFrame, facts: DatasetFacts) -> Findings:
    codes, counts, numbers = np.empty(0, np.int32), np.empty(0, np.int64), np.empty(0)
    nothing = Breaches(counts, np.empty(0, np.bool_), counts, counts, numbers, counts, counts)
    diagnostics = {
        "expected_breaches": 0.0,
        "iterations": 0,
        "converged": True,
        "stopped": "no_fraud",
        "background": None,
        "delay": None,
    }
    return Findings(
        _name_breaches(nothing, places, facts),
        Blames(codes, codes, numbers),
        CardsAtRisk(codes, numbers, codes, numbers),
        _as_times(counts, facts),
        diagnostics,
        warnings=["No fraud came a day or more after a purchase of the same card."],
    )
