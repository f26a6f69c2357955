"""The lag from a fraud to its report, and so how much of each day's fraud is known by now."""

from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.days import UNDATED, DatedPurchases
from workers.algorithms.breachscan.feed import Reports
from workers.algorithms.compromise import NO_DATE, Floats, Indices

LONGEST_LAG = 365
FEWEST_REPORTS = 5
BATCH_SHARE = 0.1
USUAL_GAPS = 5
"""Reports have stopped, and not paused, when none came for this many of their usual gaps."""


class ReportLag(NamedTuple):
    cdf: Floats
    """The share of frauds that are reported within 0, 1, 2, ... days."""
    last_day: int
    """The day up to which reports are in, on the compact axis."""

    def quantile(self, share: float) -> int:
        return int(np.searchsorted(self.cdf, share))

    def completeness(self, days: Indices) -> Floats:
        """The share of these days' frauds that have been reported."""
        return np.append(0, self.cdf).take(self.last_day - days + 1, mode="clip")


def learn_report_lag(purchases: DatedPurchases, reports: Reports, horizon: int) -> ReportLag | None:
    known = (purchases.fraud_day != UNDATED) & (reports.latest_day != NO_DATE)
    happened, today = (
        purchases.axis.decode(purchases.fraud_day[known]),
        int(purchases.axis.decode(np.array([horizon]))[0]),
    )
    earliest, latest = reports.earliest_day[known], reports.latest_day[known]
    believed = latest <= today + LONGEST_LAG
    happened, earliest, latest = happened[believed], earliest[believed], latest[believed]
    arrivals, which, counts = np.unique(latest, return_inverse=True, return_counts=True)
    if len(latest) < FEWEST_REPORTS or len(arrivals) < 2:
        return None
    # The date of a batch says only that its reports were made since the batch before.
    is_batch = counts >= max(2 * FEWEST_REPORTS, BATCH_SHARE * len(latest))
    since = np.append(happened.min(), arrivals[:-1] + 1)
    earliest = np.where(is_batch[which], np.minimum(earliest, since[which]), earliest)
    last_day = int(arrivals[-1])
    # Where reports are few, some days without any are chance. Otherwise theirs are not in yet.
    if np.median(counts) < FEWEST_REPORTS and today <= last_day + USUAL_GAPS * np.median(np.diff(arrivals)):
        last_day = max(last_day, today)
    lags = (np.clip(days - happened, 0, LONGEST_LAG) for days in (earliest, latest, last_day))
    return ReportLag(fit_lags(*lags), horizon + last_day - today)


def fit_lags(shortest: Indices, longest: Indices, visible: Indices) -> Floats:
    """The distribution of lags that each lie in an interval, and would not have been seen yet if above `visible`.

    Recent frauds show only their short lags, so plain shares are too low. This is the product-limit estimator in
    reverse time: among the lags up to d that could have been as long as d, the share that are d.
    """
    (shortest, longest, visible), count = np.unique([shortest, longest, visible], axis=1, return_counts=True)
    size, is_placed = LONGEST_LAG + 2, shortest > 0
    # Of a lag that may be as short as none, all that counts is that it was no longer than `longest`.
    entered = np.bincount(longest + 1, count * ~is_placed, size)[:-1] - np.bincount(visible + 1, count, size)[:-1]
    cdf = np.linspace(0, 1, size)
    for _ in range(30):
        density = np.diff(cdf) + 1e-9
        below = np.append(0, density.cumsum())
        weight = count * is_placed / (below[longest + 1] - below[shortest])
        seen = density * (np.bincount(shortest, weight, size) - np.bincount(longest + 1, weight, size)).cumsum()[:-1]
        shorter = (1 - seen / np.maximum((entered + seen).cumsum(), FEWEST_REPORTS)).clip(0, 1)
        cdf = np.concatenate([[0], shorter[:0:-1].cumprod()[::-1], [1]])
    return cdf[1:]
