"""When each card shopped, and what is known about the day of its fraud.

A fraud's date is not always the day it happened: it may be missing, or be the day on which a whole list was sent.
So each fraud gets an interval, which is one day long when the date can be trusted.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.days import UNDATED, DatedPurchases
from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import Codes, Indices, Mask

BEFORE_ALL = -1

BATCH_SIZE, BATCH_EXCESS, BATCH_SURROUNDINGS = 5, 4, 14
"""A day is a batch if it has 5 frauds, and 4 times the daily mean of the 14 days to either side."""
SILENT_GAPS = 4
"""A card has gone silent when it has not been used for this many of its usual gaps between purchases."""


class FollowUp(NamedTuple):
    """A card is followed up to `until`. Its fraud lies after `clean_until`; without fraud, the two are equal."""

    clean_until: Codes
    until: Codes


@dataclass(frozen=True)
class Histories:
    bounds: Indices
    """Before the day of its fraud, card c shopped on `days[bounds[c]:bounds[c + 1]]`, in order."""
    days: Codes
    follow_up: FollowUp
    is_victim: Mask
    """Fraud cards with a payment before their fraud."""
    horizon: int
    """The last day on which a fraud could have been seen."""
    timed: bool
    """Whether the dates of fraud say anything about delays."""


def trace_histories(purchases: DatedPurchases, is_ordinary: Mask, has_fraud: Mask, has_clock_times: bool) -> Histories:
    """Only purchases at places that are `is_ordinary` tell how busy a card is."""
    fraud_day = purchases.fraud_day
    bounds, days = _list_days(purchases.card, purchases.place, purchases.day, is_ordinary, fraud_day)
    is_victim = np.zeros(len(has_fraud), np.bool_)
    is_victim[purchases.card] = True
    is_victim &= has_fraud

    dated = is_victim & (fraud_day != UNDATED)
    horizon = max(int(purchases.day[-1]) + bool((is_victim & ~dated).any()), int(fraud_day[dated].max(initial=0)))
    until = np.where(dated, fraud_day, horizon).astype(np.int32)
    clean_until = np.where(is_victim, BEFORE_ALL, horizon).astype(np.int32)
    clean_until[dated] = _clean_until(fraud_day[dated], has_clock_times)
    follow_up = FollowUp(clean_until, until)
    _date_by_silence(follow_up, bounds, days)

    timed = bool(5 * (clean_until[is_victim] != BEFORE_ALL).sum() >= is_victim.sum())
    if not timed:
        horizon = int(until[is_victim].max())
        clean_until[:] = np.where(is_victim, BEFORE_ALL, horizon)
        until[~is_victim] = horizon
    return Histories(bounds, days, follow_up, is_victim, horizon, timed)


@kernel
def _list_days(card: Codes, place: Codes, day: Codes, is_ordinary: Mask, fraud_day: Codes) -> tuple[Indices, Codes]:
    bounds = np.zeros(len(fraud_day) + 1, np.int64)
    for row in range(len(card)):
        bounds[card[row] + 1] += is_ordinary[place[row]] and day[row] < fraud_day[card[row]]
    bounds = bounds.cumsum()
    days, free = np.empty(bounds[-1], np.int32), bounds.copy()
    for row in range(len(card)):
        if is_ordinary[place[row]] and day[row] < fraud_day[card[row]]:
            days[free[card[row]]] = day[row]
            free[card[row]] += 1
    return bounds, days


def _clean_until(fraud_days: Codes, has_clock_times: bool) -> Codes:
    """The day before each fraud, but for a fraud in a batch the day of the batch before.

    A crowded day whose frauds each have their own time is a wave, not a batch.
    """
    days, which, counts = np.unique(fraud_days, return_inverse=True, return_counts=True)
    running = np.append(0, counts.cumsum())
    first, last = np.searchsorted(days, [days - BATCH_SURROUNDINGS, days + BATCH_SURROUNDINGS + 1])
    daily_mean = (running[last] - running[first]) / (2 * BATCH_SURROUNDINGS + 1)
    is_batch = (counts >= BATCH_SIZE) & (counts > BATCH_EXCESS * daily_mean) & (not has_clock_times) | (len(days) == 1)
    before = days - 1
    before[is_batch] = np.append(BEFORE_ALL, days[is_batch])[:-1]
    return before[which]


def _date_by_silence(follow_up: FollowUp, bounds: Indices, days: Codes) -> None:
    """If cards with an unknown day of fraud were evidently closed by it, put the fraud just after their last purchase.

    Otherwise their purchases, all of them early, would make every busy place look breached in the early weeks.
    """
    cards = np.flatnonzero(np.diff(bounds))
    first, last = days[bounds[cards]], days[bounds[cards + 1] - 1]
    usual_gap = np.ceil((last - first + 1) / np.diff(bounds)[cards]).astype(np.int32)
    silent = follow_up.until[cards] - last > SILENT_GAPS * usual_gap
    unknown = follow_up.clean_until[cards] == BEFORE_ALL
    clean = follow_up.clean_until[cards] == follow_up.until[cards]
    if unknown.sum() >= 20 and clean.any() and silent[unknown].mean() > silent[clean].mean() + 0.25:
        closed = cards[unknown]
        follow_up.clean_until[closed] = last[unknown]
        follow_up.until[closed] = np.minimum(follow_up.until[closed], (last + usual_gap)[unknown])
