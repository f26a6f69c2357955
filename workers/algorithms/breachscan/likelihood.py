"""The likelihood of one source of fraud with a given window, at every timing and rate.

A source strikes a share `rate` of the cards that it exposed. Against no such source, the likelihood ratio of

    a card with no reported fraud is   1 - rate * (the share of its frauds that would be reported by now),
    a victim is                        1 + rate * honest * (share in its interval / its other hazard - share before),

where `honest` is the chance that the visit is no decoy: one that a thief made, or that only marks a risky customer.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.breachscan.delays import RATE_STEP, RATES, Delays, Timings, chances, column
from workers.algorithms.breachscan.histories import FollowUp
from workers.algorithms.breachscan.sites import NO_VISIT, Visits
from workers.algorithms.compiled import inlined_kernel, kernel
from workers.algorithms.compromise import Codes, Floats, Indices, Mask

NARROW_PEAK = 3.0
FACTORS_PER_LOG = 16
"""Logarithms are slow, so as many factors are multiplied first as cannot overflow."""


class Evidence(NamedTuple):
    """The data, and how far it is explained already."""

    visits: Visits
    follow_up: FollowUp
    delays: Delays
    hazard: Floats
    """For each victim, from the background and the breaches."""
    decoy_odds: NDArray[np.float32]
    """For each visit of a victim, the odds that it is a decoy."""

    @contextmanager
    def favouring(self, victims: Codes, factor: Floats) -> Iterator[None]:
        """Meanwhile, any source explains these victims so many times better."""
        hazard = self.hazard[victims]
        self.hazard[victims] = hazard / factor
        try:
            yield
        finally:
            self.hazard[victims] = hazard

    def victim_visits(self, span: slice) -> Indices:
        cards = self.visits.card[span]
        return np.asarray(span.start + np.flatnonzero(self.follow_up.clean_until[cards] < self.follow_up.until[cards]))


class Exposure(NamedTuple):
    """The visits in a window from which a card's clock runs."""

    victim_visits: Indices
    first_day: int
    clean_by_day: Floats
    """How many are of cards without fraud, from `first_day` on."""
    returns_by_gap: Floats
    """How many clocks were stopped by another visit, by the column of its gap in `Delays.cdf`."""


@kernel
def first_visits(visits: Visits, begin: int, end: int) -> Mask:
    """Marks each card's first among the visits from `begin` up to `end`."""
    is_first = np.ones(end - begin, np.bool_)
    for visit in range(begin, end):
        if NO_VISIT < visits.following[visit] < end:
            is_first[visits.following[visit] - begin] = False
    return is_first


@kernel
def exposure_of(evidence: Evidence, begin: int, end: int, every_visit: bool) -> Exposure:
    """A breach takes a card at its first visit. For misuse, `every_visit` starts the clock anew."""
    visits, (clean_until, until), delays = evidence.visits, evidence.follow_up, evidence.delays
    first_day = visits.day[begin] if begin < end else 0
    clean = np.zeros(visits.day[end - 1] - first_day + 1 if begin < end else 0)
    returns = np.zeros(delays.cdf.shape[1] if every_visit and delays.timed else 0)
    victim_visits, victims = np.empty(end - begin, np.int64), 0
    counts = np.ones(end - begin, np.bool_) if every_visit else first_visits(visits, begin, end)
    for visit in range(begin, end):
        card, following = visits.card[visit], visits.following[visit]
        if every_visit and NO_VISIT < following < end:
            if delays.timed:
                returns[column(delays.cdf, visits.day[following] - visits.day[visit] - 1)] += 1
        elif counts[visit - begin] and clean_until[card] < until[card]:
            victim_visits[victims] = visit
            victims += 1
        elif counts[visit - begin]:
            clean[visits.day[visit] - first_day] += 1
    return Exposure(victim_visits[:victims].copy(), first_day, clean, returns)


@kernel
def log_likelihoods(evidence: Evidence, exposure: Exposure, timings: Timings, sure: int) -> Floats:
    """A row for each timing and a column for each rate. After the first `sure` rows, one with no gain is skipped."""
    delays, victims = evidence.delays, _victims(evidence, exposure.victim_visits)
    table = np.zeros((len(timings.curve), len(RATES)))
    excess, product = np.empty(len(victims.day)), np.empty(len(RATES))
    for row in range(len(table)):
        curve, release, slope = timings.curve[row], timings.release[row], 0.0
        for victim in range(len(excess)):
            share, before = _chances_of(victims, victim, delays, curve, release)
            excess[victim] = victims.honest[victim] * (share / victims.hazard[victim] - before)
            slope += excess[victim]
        for offset in range(len(exposure.clean_by_day)):
            age = column(delays.reported, delays.horizon - max(exposure.first_day + offset, release))
            slope -= exposure.clean_by_day[offset] * delays.reported[curve, age]
        for gap in range(len(exposure.returns_by_gap)):
            slope -= exposure.returns_by_gap[gap] * delays.cdf[curve, gap]
        if row >= sure and slope <= 0:
            table[row] = -math.inf
            continue
        for first in range(0, len(excess), FACTORS_PER_LOG):
            product[:] = 1
            for victim in range(first, min(first + FACTORS_PER_LOG, len(excess))):
                for rate in range(len(RATES)):
                    product[rate] *= 1 + RATES[rate] * excess[victim]
            for rate in range(len(RATES)):
                table[row, rate] += math.log(product[rate])
        for offset in range(len(exposure.clean_by_day)):
            age = column(delays.reported, delays.horizon - max(exposure.first_day + offset, release))
            for rate in range(len(RATES)):
                table[row, rate] += exposure.clean_by_day[offset] * delays.log_unreported[curve, age, rate]
        for gap in range(len(exposure.returns_by_gap)):
            if exposure.returns_by_gap[gap]:
                for rate in range(len(RATES)):
                    table[row, rate] += exposure.returns_by_gap[gap] * delays.log_spared[curve, gap, rate]
    return table


@kernel
def integrate_rates(table: Floats, chance_of_rate: Floats) -> tuple[Floats, Floats]:
    """For each row of log-likelihoods: their log-average over the rates, and the mean rate.

    With many victims the peak is narrower than the steps of `RATES`. A beta curve through its top is integrated then.
    """
    log_ratio, mean_rate = np.empty(len(table)), np.empty(len(table))
    struck, spared = np.log(RATES), np.log1p(-RATES)
    for row in range(len(table)):
        top = table[row].argmax()
        weights = chance_of_rate * np.exp(table[row] - table[row, top])
        log_ratio[row] = table[row, top] + math.log(weights.sum())
        mean_rate[row] = (weights * RATES).sum() / weights.sum()
        if 0 < top < len(RATES) - 1:
            left, right = table[row, top - 1] - table[row, top], table[row, top + 1] - table[row, top]
            if left + right < -NARROW_PEAK:
                left_a, right_a = struck[top - 1] - struck[top], struck[top + 1] - struck[top]
                left_b, right_b = spared[top - 1] - spared[top], spared[top + 1] - spared[top]
                determinant = left_a * right_b - right_a * left_b
                a, b = (left * right_b - right * left_b) / determinant, (left_a * right - right_a * left) / determinant
                area = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b) - a * struck[top] - b * spared[top]
                log_ratio[row] = table[row, top] + area + math.log(chance_of_rate[top] / RATE_STEP)
                mean_rate[row] = a / (a + b)
    return log_ratio, mean_rate


@kernel
def victim_hazards(evidence: Evidence, visits: Indices, timings: Timings, weight: Floats, rate: Floats) -> Floats:
    """What a source adds to the hazard of the victims who made these visits, averaged over timings."""
    victims, hazard = _victims(evidence, visits), np.zeros(len(visits))
    for row in range(len(weight)):
        for victim in range(len(visits)):
            share, before = _chances_of(victims, victim, evidence.delays, timings.curve[row], timings.release[row])
            struck = rate[row] * victims.honest[victim]
            hazard[victim] += weight[row] * struck * share / (1 - struck * before)
    return hazard


class _Victims(NamedTuple):
    day: Codes
    clean_until: Codes
    until: Codes
    hazard: Floats
    honest: Floats


@kernel
def _victims(evidence: Evidence, visits: Indices) -> _Victims:
    cards, (clean_until, until) = evidence.visits.card[visits], evidence.follow_up
    honest = 1 / (1 + evidence.decoy_odds[visits].astype(np.float64))
    return _Victims(evidence.visits.day[visits], clean_until[cards], until[cards], evidence.hazard[cards], honest)


@inlined_kernel
def _chances_of(victims: _Victims, victim: int, delays: Delays, curve: int, release: int) -> tuple[float, float]:
    return chances(delays, curve, release, victims.day[victim], victims.clean_until[victim], victims.until[victim])
