"""An axis of days that stray dates, such as 1970 or 9999, cannot stretch."""

from typing import NamedTuple

import numpy as np

from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import NO_DATE, CodedPurchases, Codes, Indices

UNDATED = np.iinfo(np.int32).max
LONGEST_GAP = 400
"""Longer than any window or delay, so a longer gap can be cut to this."""
YEAR = 366
STRAY_RULES = ((YEAR, 0.05), (31, 0.001))
"""Events are strays if a gap of more than so many days parts them from the rest, and they are at most this share."""


class DayAxis(NamedTuple):
    """The days on which something happened: as given, and as small numbers from 0."""

    given: Indices
    compact: Codes

    def encode(self, days: Indices) -> Codes:
        return self.compact[np.searchsorted(self.given, days)]

    def decode(self, days: Codes | Indices) -> Indices:
        """A day on which nothing happened is counted on from the last one before it."""
        known = np.searchsorted(self.compact, days, side="right") - 1
        return np.asarray(self.given[known] + (days - self.compact[known]))


class DatedPurchases(NamedTuple):
    """The purchases made before their card's fraud, on the compact axis, in the order of their days and cards."""

    card: Codes
    place: Codes
    day: Codes
    fraud_day: Codes
    """For each card. It is `UNDATED` also for those without fraud."""
    axis: DayAxis
    strays: int


def date_purchases(purchases: CodedPurchases, has_clock_times: bool) -> DatedPurchases:
    """Stray purchases after the data's end are left out, and stray frauds count as undated.

    Were the data to end with them, every breach would seem to be long spent.
    """
    ticks, fraud_tick = purchases.ticks, purchases.fraud_tick
    counts = np.bincount(purchases.tick, minlength=len(ticks))
    end = last_credible_day(ticks, counts)
    dated = fraud_tick <= end + YEAR
    dated &= fraud_tick <= max(end, last_credible_day(*np.unique(fraud_tick[dated], return_counts=True)))
    axis = _lay_axis(np.append(ticks, fraud_tick[dated]))
    fraud_day = np.full(len(fraud_tick), UNDATED, np.int32)
    fraud_day[dated] = axis.encode(fraud_tick[dated])
    day_of_tick = np.where(ticks <= end, axis.encode(ticks), UNDATED).astype(np.int32)
    strays = counts[ticks > end].sum() + (~dated & (fraud_tick != NO_DATE)).sum()
    last_day = np.where(dated & has_clock_times, fraud_day, fraud_day - 1)
    keys, place = _sort_by_card((purchases.card, purchases.place, purchases.tick), day_of_tick, last_day)
    card, place, day = _sort_by_day(keys, place, int(axis.compact[-1]) + 1)
    return DatedPurchases(card, place, day, fraud_day, axis, int(strays))


@kernel
def _sort_by_card(purchases: tuple[Codes, Codes, Codes], day_of_tick: Codes, last_day: Codes) -> tuple[Indices, Codes]:
    """A counting sort of the purchases up to each card's last day. Card and day come packed, as one write is faster."""
    card, place, tick = purchases
    free = np.zeros(len(last_day) + 1, np.int64)
    for row in range(len(card)):
        free[card[row] + 1] += day_of_tick[tick[row]] <= last_day[card[row]]
    free = free.cumsum()
    keys, places = np.empty(free[-1], np.int64), np.empty(free[-1], np.int32)
    for row in range(len(card)):
        day, slot = day_of_tick[tick[row]], free[card[row]]
        if day <= last_day[card[row]]:
            keys[slot], places[slot] = np.int64(card[row]) << 32 | day, place[row]
            free[card[row]] += 1
    return keys, places


@kernel
def _sort_by_day(keys: Indices, place: Codes, days: int) -> tuple[Codes, Codes, Codes]:
    free = np.zeros(days + 1, np.int64)
    for key in keys:
        free[(key & 0xFFFFFFFF) + 1] += 1
    free = free.cumsum()
    rows = np.empty((3, len(keys)), np.int32)
    for row in range(len(keys)):
        day = keys[row] & 0xFFFFFFFF
        rows[0, free[day]], rows[1, free[day]], rows[2, free[day]] = keys[row] >> 32, place[row], day
        free[day] += 1
    return rows[0], rows[1], rows[2]


def _lay_axis(days: Indices) -> DayAxis:
    given = np.unique(days)
    gaps = np.minimum(np.diff(given), min(LONGEST_GAP, 2**30 // (len(given) + 1)))
    return DayAxis(given, np.append(0, gaps.cumsum()).astype(np.int32))


def last_credible_day(days: Indices, counts: Indices) -> int:
    if len(days) < 2:
        return int(days[0]) if len(days) else -NO_DATE
    gaps = np.diff(days)
    share_after = 1 - counts.cumsum()[:-1] / counts.sum()
    breaks = np.any([(gaps > gap) & (share_after <= share) for gap, share in STRAY_RULES], axis=0)
    return int(days[np.argmax(breaks)] if breaks.any() else days[-1])
