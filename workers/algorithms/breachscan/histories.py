"""When each card shopped, and what is known about the day of its fraud.

A fraud's date is not always the day it happened: it may be missing, or be the day on which a whole list was sent.
So each fraud gets an interval, which is one day long when the date can be trusted.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.days import UNDATED, DatedPurchases
from workers.algorithms.compromise import Codes, Indices, Mask, lists_by_major, pack

BEFORE_ALL = -1

BATCH_SIZE, BATCH_EXCESS, BATCH_SURROUNDINGS = 5, 4, 14
"""A day is a batch if it has 5 frauds, and 4 times the daily mean of the 14 days to either side."""
SILENT_GAPS = 4
"""A card has gone silent when it has not been used for this many of its usual gaps between purchases."""


class Watch(NamedTuple):
    """A card is watched up to `until`. Its fraud lies after `clean_until`; without fraud, the two are equal."""

    clean_until: Codes
    until: Codes


@dataclass(frozen=True)
class Histories:
    bounds: Indices
    """Card c shopped on `days[bounds[c]:bounds[c + 1]]`, in order."""
    days: Codes
    watch: Watch
    is_victim: Mask
    """Fraud cards with a purchase before the day of their fraud."""
    horizon: int
    """The last day on which a fraud could have been seen."""
    timed: bool
    """Whether the dates of fraud say anything about delays."""


def trace_histories(purchases: DatedPurchases, has_fraud: Mask) -> Histories:
    """At least one fraud card must have a purchase."""
    keys, fraud_day = pack(purchases.card, purchases.day), purchases.fraud_day
    keys.sort()
    bounds, days = lists_by_major(keys, len(has_fraud))
    is_victim = has_fraud & (np.diff(bounds) > 0)

    dated = is_victim & (fraud_day != UNDATED)
    horizon = max(int(days.max()) + bool((is_victim & ~dated).any()), int(fraud_day[dated].max(initial=0)))
    until = np.where(dated, fraud_day, horizon).astype(np.int32)
    clean_until = np.where(is_victim, BEFORE_ALL, horizon).astype(np.int32)
    clean_until[dated] = _clean_until(fraud_day[dated])
    watch = Watch(clean_until, until)
    _date_by_silence(watch, bounds, days)

    timed = bool((clean_until[is_victim] != BEFORE_ALL).mean() >= 0.2)
    if not timed:
        horizon = int(until[is_victim].max())
        clean_until[:] = np.where(is_victim, BEFORE_ALL, horizon)
        until[~is_victim] = horizon
    return Histories(bounds, days, watch, is_victim, horizon, timed)


def _clean_until(fraud_days: Codes) -> Codes:
    """The day before each fraud, but for a fraud in a batch the day of the batch before."""
    days, which, counts = np.unique(fraud_days, return_inverse=True, return_counts=True)
    running = np.append(0, counts.cumsum())
    first, last = np.searchsorted(days, [days - BATCH_SURROUNDINGS, days + BATCH_SURROUNDINGS + 1])
    daily_mean = (running[last] - running[first]) / (2 * BATCH_SURROUNDINGS + 1)
    is_batch = (counts >= BATCH_SIZE) & (counts > BATCH_EXCESS * daily_mean) | (len(days) == 1)
    before = days - 1
    before[is_batch] = np.append(BEFORE_ALL, days[is_batch])[:-1]
    return before[which]


def _date_by_silence(watch: Watch, bounds: Indices, days: Codes) -> None:
    """If cards with an unknown day of fraud were evidently closed by it, put the fraud just after their last purchase.

    Otherwise their purchases, all of them early, would make every busy place look breached in the early weeks.
    """
    cards = np.flatnonzero(np.diff(bounds))
    first, last = days[bounds[cards]], days[bounds[cards + 1] - 1]
    usual_gap = np.ceil((last - first + 1) / np.diff(bounds)[cards]).astype(np.int32)
    silent = watch.until[cards] - last > SILENT_GAPS * usual_gap
    unknown = watch.clean_until[cards] == BEFORE_ALL
    clean = watch.clean_until[cards] == watch.until[cards]
    if unknown.sum() >= 20 and clean.any() and silent[unknown].mean() > silent[clean].mean() + 0.25:
        closed = cards[unknown]
        watch.clean_until[closed] = last[unknown]
        watch.until[closed] = np.minimum(watch.until[closed], (last + usual_gap)[unknown])
