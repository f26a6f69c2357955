"""The fraud that no breach explains.

Its hazard is a product: a daily rate for each period, a weight for how busy the card has lately been, and factors for
the day itself, for the card's frailty and for how recently it was used. Leave one out, and the bad season, the busy
shops or the bad district pass for breaches.
"""

from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.frailty import Frailty
from workers.algorithms.breachscan.histories import Histories
from workers.algorithms.breachscan.periods import period_edges
from workers.algorithms.breachscan.recency import Recency
from workers.algorithms.breachscan.report_lag import ReportLag
from workers.algorithms.breachscan.sites import Sites
from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import Codes, Floats, Indices
from workers.algorithms.progress import Progress

RECENT_DAYS = 90
LEVELS = 12
"""A card's level of activity is the number of binary digits in its count of recent purchases."""
FIRST_WEIGHTS = np.sqrt(2.0 ** np.arange(LEVELS))
SURGE, MOST_SURGES = 2.0, 2
"""A period is part of a wave if its rate is this many times the mean."""
VIRTUAL_FRAUDS = 20.0
"""What a day's frauds must outweigh to set it apart from its period."""


class Spells(NamedTuple):
    """Stretches of a card's time at one level of activity: the days after `start`, up to `stop`."""

    card: Codes
    start: Codes
    stop: Codes
    level: Codes


class Background:
    hazard: Floats
    """For each victim, over the interval of its fraud."""

    def __init__(self, histories: Histories, sites: Sites, lag: ReportLag | None, progress: Progress) -> None:
        progress(0, "fitting the background")
        self._is_victim, (clean_until, self._until) = histories.is_victim, histories.follow_up
        self._interval, everyone = self._until - clean_until, np.ones(len(self._until))
        self.frailty = Frailty(sites, len(everyone))
        progress(0.3, "fitting the background")
        self._recency = Recency(histories)
        self._spells = _all_spells(histories)
        self._spell_bounds = np.searchsorted(self._spells.card, np.arange(len(everyone) + 1, dtype=np.int32))
        self._fraud_spells = _while_fraud_struck(self._spells, histories)
        self.edges, days = period_edges(histories), np.arange(histories.horizon + 1)
        self._period_of_day = np.repeat(np.arange(len(self.edges) - 1), np.diff(self.edges))
        self._completeness = lag.completeness(days) if lag and histories.timed else np.ones(len(days))
        # A fraud comes, on average, halfway through its interval.
        lived, struck = (
            _tabulate(spells, everyone, self.edges, self._completeness.cumsum())
            for spells in (self._spells, self._fraud_spells)
        )
        self._card_days = lived - struck / 2
        self._weights, self._rates, self._factors = FIRST_WEIGHTS, np.ones(len(self.edges) - 1), everyone
        progress(0.7, "fitting the background")
        self.refit(breach_hazard=np.zeros(len(everyone)), iterations=8)

    @property
    def daily_rates(self) -> Floats:
        """For the average card, in each of the periods between `edges`."""
        weighted_days = (self._card_days * self._weights[:, None]).sum(axis=0)
        return np.asarray(self._rates * weighted_days / np.maximum(self._card_days.sum(axis=0), 1))

    def expected(self, cards: Codes, days: Codes) -> float:
        """How many reported frauds it predicts for these cards, after these days."""
        due = _accumulate_after(self._spells, self._spell_bounds, cards, days, self._weights, self._reported_by_day)
        return float((due * self._frailties[cards]).sum())

    def surges(self) -> list[int]:
        """The day before each of the worst periods that begin a wave of fraud."""
        rates = self.daily_rates
        is_high = rates > SURGE * np.average(rates, weights=np.diff(self.edges))
        onsets = np.flatnonzero(is_high & ~np.append(True, is_high[:-1]))
        return [int(self.edges[period]) for period in sorted(onsets, key=lambda period: -rates[period])[:MOST_SURGES]]

    def refit(self, breach_hazard: Floats, iterations: int = 4) -> None:
        """Expectation-maximisation, given what the breaches add to each victim's hazard."""
        for _ in range(iterations):
            per_hazard = self._factors / np.where(self._is_victim, self._fraud_hazard() + breach_hazard, np.inf)
            frauds = _tabulate(self._fraud_spells, per_hazard, self.edges, np.arange(float(len(self._completeness))))
            frauds *= np.outer(self._weights, self._rates)
            weighted_days = (self._card_days * self._weights[:, None]).sum(axis=0)
            overall = (frauds.sum() + 1) / (weighted_days.sum() + 1)
            self._rates = (frauds.sum(axis=0) + 1) / (weighted_days + 1 / overall)
            expected = (self._card_days * self._rates).sum(axis=1)
            self._weights = (frauds.sum(axis=1) + 2) / (expected + 2 / FIRST_WEIGHTS)
        hazard = self._fraud_hazard()
        unexplained = hazard / np.where(self._is_victim, hazard + breach_hazard, np.inf)
        self._reported_by_day = (self._rates[self._period_of_day] * self._completeness).cumsum()
        expected = _accumulate(self._spells, self._weights, self._reported_by_day, len(hazard))
        self._frailties = self.frailty.factors(unexplained, expected)
        self._factors = self._frailties * self._recency.factors(unexplained) * self._day_factors(unexplained)
        self.hazard = self._fraud_hazard()

    def _fraud_hazard(self) -> Floats:
        daily = self._rates[self._period_of_day]
        hazard = _accumulate(self._fraud_spells, self._weights, daily.cumsum(), len(self._until))
        # A card that is misused on its first day has no spell.
        return np.where(hazard > 0, hazard, self._interval * self._weights[1] * daily[self._until]) * self._factors

    def _day_factors(self, unexplained: Floats) -> Floats:
        """For each dated fraud, how far the other frauds of its day exceed their share of the period's."""
        is_dated, day = self._interval == 1, self._until
        seen = np.bincount(day, unexplained * is_dated, len(self._completeness)).astype(np.float64)
        due = (
            self._completeness
            * (self._by_period(seen) / (self._by_period(self._completeness) + 1e-9))[self._period_of_day]
        )
        return np.where(is_dated, (seen[day] - unexplained + VIRTUAL_FRAUDS) / (due[day] + VIRTUAL_FRAUDS), 1)

    def _by_period(self, by_day: Floats) -> Floats:
        return np.asarray(np.add.reduceat(by_day, self.edges[:-1] + 1))


def _all_spells(histories: Histories) -> Spells:
    # Each purchase changes the level at most twice. Memory that is never written to costs nothing.
    room = Spells(*(np.empty(2 * len(histories.days), np.int32) for _ in Spells._fields))
    count = _find_spells(histories.bounds, histories.days, histories.follow_up.until, room)
    return Spells(*(column[:count] for column in room))


def _while_fraud_struck(spells: Spells, histories: Histories) -> Spells:
    start = np.maximum(spells.start, histories.follow_up.clean_until[spells.card])
    inside = start < spells.stop
    return Spells(*(column[inside] for column in spells._replace(start=start)))


@kernel
def _find_spells(bounds: Indices, days: Codes, until: Codes, spells: Spells) -> int:
    """Follow each card from its first purchase, as purchases become recent and cease to be."""
    count = 0
    for card in range(len(until)):
        oldest = newest = bounds[card]
        end, level = bounds[card + 1], -1
        day = days[newest] if newest < end else until[card]
        while day < until[card]:
            while newest < end and days[newest] <= day:
                newest += 1
            while oldest < newest and days[oldest] + RECENT_DAYS <= day:
                oldest += 1
            digits = 0
            while (newest - oldest) >> digits and digits < LEVELS - 1:
                digits += 1
            if digits != level:
                level = digits
                spells.card[count], spells.start[count], spells.level[count] = card, day, level
                count += 1
            day = until[card]
            if newest < end:
                day = min(day, days[newest])
            if oldest < newest:
                day = min(day, days[oldest] + RECENT_DAYS)
            spells.stop[count - 1] = day
    return count


@kernel
def _tabulate(spells: Spells, card_weights: Floats, edges: Codes, days_so_far: Floats) -> Floats:
    """The weighted days that cards spent at each level in each period. `days_so_far` is the days' cumulative weight."""
    table = np.zeros((LEVELS, len(edges) - 1))
    for spell in range(len(spells.card)):
        day, weight = spells.start[spell], card_weights[spells.card[spell]]
        period = np.searchsorted(edges, day, "right") - 1
        while day < spells.stop[spell]:
            stop = min(spells.stop[spell], edges[period + 1])
            table[spells.level[spell], period] += weight * (days_so_far[stop] - days_so_far[day])
            day, period = stop, period + 1
    return table


@kernel
def _accumulate(spells: Spells, weights: Floats, rate_by_day: Floats, cards: int) -> Floats:
    """Each card's hazard, summed over the days of its spells. `rate_by_day` is cumulative."""
    hazard = np.zeros(cards)
    for spell in range(len(spells.card)):
        rate = rate_by_day[spells.stop[spell]] - rate_by_day[spells.start[spell]]
        hazard[spells.card[spell]] += weights[spells.level[spell]] * rate
    return hazard


@kernel
def _accumulate_after(
    spells: Spells, bounds: Indices, cards: Codes, days: Codes, weights: Floats, rate_by_day: Floats
) -> Floats:
    """As `_accumulate`, for some cards, each after a day of its own."""
    hazard = np.zeros(len(cards))
    for row in range(len(cards)):
        for spell in range(bounds[cards[row]], bounds[cards[row] + 1]):
            if spells.stop[spell] > days[row]:
                rate = rate_by_day[spells.stop[spell]] - rate_by_day[max(spells.start[spell], days[row])]
                hazard[row] += weights[spells.level[spell]] * rate
    return hazard
