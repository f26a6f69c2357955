"""Weighing every window at a site: the inner loop of the scan.

The end of the window moves forward one block of days at a time, and from each end the start walks back. A card
that returns restarts its clock, so its earlier visit then counts only for the days between the two.
"""

import math
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.delay import Delay
from workers.algorithms.breachscan.histories import Watch
from workers.algorithms.breachscan.sites import Visits
from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import Floats, Indices

RATE_COUNT = 12
RATES = np.geomspace(0.002, 2, RATE_COUNT)
"""The frauds that a breach may cause for each exposed card."""
NEGLIGIBLE = 10.0
"""Windows this many nats below the best add nothing to the odds."""

Stretch = tuple[int, int, int]
"""A site, a first day and a last day."""


class Evidence(NamedTuple):
    visits: Visits
    watch: Watch
    delay: Delay
    hazard: Floats
    """What explains each victim's fraud already."""


class WindowPrior(NamedTuple):
    onset: Floats
    """For each site, the chance that a breach begins there on a given day."""
    kind: Indices
    """For each site, its row of `lengths`."""
    lengths: Floats
    """Entry n + 1 of a row is the sum over m <= n of the chance that a breach lasts at most m days."""
    log_rates: Floats
    """The log-probability of each of `RATES`."""
    longest: int


class Verdict(NamedTuple):
    """On whether a site was breached within a stretch of days. The days are posterior medians, the rate a mean."""

    log_odds: float
    site: int
    first: int
    last: int
    rate: float


def weigh(stretches: list[Stretch], stride: int, evidence: Evidence, prior: WindowPrior) -> list[Verdict]:
    """Judge each stretch, taking up to `stride` days at a time. Hopeless ones are left out."""
    found = _weigh_all(np.array(stretches, np.int64).reshape(-1, 3), stride, evidence, prior)
    return [
        Verdict(log_odds, site, int(first), int(last), rate)
        for (site, _, _), (log_odds, first, last, rate) in zip(stretches, found.tolist(), strict=True)
        if log_odds > -math.inf
    ]


@kernel
def _weigh_all(stretches: Indices, stride: int, evidence: Evidence, prior: WindowPrior) -> Floats:
    found = np.empty((len(stretches), 4))
    for row in range(len(stretches)):
        site, first_day, last_day = stretches[row, 0], stretches[row, 1], stretches[row, 2]
        blocks = _cut_blocks(evidence.visits, site, first_day, last_day, stride)
        log_odds, first, last, rate = _weigh_blocks(blocks, evidence, prior, site)
        found[row, 0], found[row, 1], found[row, 2], found[row, 3] = log_odds, first, last, rate
    return found


BEGIN, FIRST_DAY, LAST_DAY = range(3)


@kernel
def _cut_blocks(visits: Visits, site: int, first_day: int, last_day: int, stride: int) -> Indices:
    """Each block's first visit, first day and last day, between two empty blocks on the days just outside."""
    visit = _first_visit_from(first_day, visits, visits.bounds[site], visits.bounds[site + 1])
    end = _first_visit_from(last_day + 1, visits, visit, visits.bounds[site + 1])
    blocks = np.empty((min(end - visit, last_day - first_day + 1) + 2, 3), np.int64)
    blocks[0, BEGIN], blocks[0, FIRST_DAY], blocks[0, LAST_DAY] = visit, first_day - 1, first_day - 1
    count = 1
    while visit < end:
        blocks[count, BEGIN], blocks[count, FIRST_DAY] = visit, visits.day[visit]
        visit = _first_visit_from(blocks[count, FIRST_DAY] + stride, visits, visit, end)
        blocks[count, LAST_DAY] = visits.day[visit - 1]
        count += 1
    blocks[count, BEGIN], blocks[count, FIRST_DAY], blocks[count, LAST_DAY] = end, last_day + 1, last_day + 1
    return blocks[: count + 1]


@kernel
def _first_visit_from(day: int, visits: Visits, low: int, high: int) -> int:
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if visits.day[middle] < day else (low, middle)
    return low


@kernel
def _weigh_blocks(blocks: Indices, evidence: Evidence, prior: WindowPrior, site: int) -> tuple[float, int, int, float]:
    gains = np.zeros((len(blocks), RATE_COUNT))
    block_of = np.empty(blocks[-1, BEGIN] - blocks[0, BEGIN], np.int32)
    by_start, by_end, by_rate = np.zeros(len(blocks)), np.zeros(len(blocks)), np.zeros(RATE_COUNT)
    window, lengths = np.empty(RATE_COUNT), prior.lengths[prior.kind[site]]
    best, scale = NEGLIGIBLE, 0.0  # The sums are kept as multiples of exp(scale), so that they cannot overflow.
    for end in range(1, len(blocks) - 1):
        _add_block(end, blocks, evidence, gains, block_of)
        for rate in range(RATE_COUNT):
            window[rate] = prior.log_rates[rate]
        for start in range(end, 0, -1):
            if blocks[end, LAST_DAY] - blocks[start, FIRST_DAY] >= prior.longest:
                break
            top = -math.inf
            for rate in range(RATE_COUNT):
                window[rate] += gains[start, rate]
                top = max(top, window[rate])
            if top < best - NEGLIGIBLE:
                continue
            best = max(best, top)
            if best > scale + 100:
                _shrink(by_start, by_end, by_rate, math.exp(scale - best))
                scale = best
            chance = _chance_of_window(start, end, blocks, lengths, prior.longest)
            for rate in range(RATE_COUNT):
                if window[rate] > top - NEGLIGIBLE / 2:
                    weight = chance * math.exp(window[rate] - scale)
                    by_start[start] += weight
                    by_end[end] += weight
                    by_rate[rate] += weight
    total = frauds = 0.0
    for rate in range(RATE_COUNT):
        total += by_rate[rate]
        frauds += by_rate[rate] * RATES[rate]
    if total == 0:
        return -math.inf, 0, 0, 0.0
    first, last = blocks[_median(by_start, total), FIRST_DAY], blocks[_median(by_end, total), LAST_DAY]
    return math.log(total * prior.onset[site]) + scale, first, last, frauds / total


@kernel
def _add_block(block: int, blocks: Indices, evidence: Evidence, gains: Floats, block_of: Indices) -> None:
    """Bring `gains`, each block's share of the log-likelihood at each rate, up to a window that ends in this block."""
    visits, watch, delay, hazard = evidence
    begin, longest, predicted = blocks[0, BEGIN], len(delay.cdf) - 1, 0.0
    for visit in range(blocks[block, BEGIN], blocks[block + 1, BEGIN]):
        card, day, previous = visits.card[visit], visits.day[visit], visits.previous[visit]
        until, clean_until = watch.until[card], watch.clean_until[card]
        block_of[visit - begin] = block
        predicted += delay.cdf[min(max(until - day, 0), longest)]
        if clean_until < until:
            _add_fraud(gains[block], _share_of_delay(clean_until - day, until - day, delay), hazard[card], 1.0)
        if previous >= begin:
            earlier, earlier_day = block_of[previous - begin], visits.day[previous]
            refund = delay.cdf[min(max(until - earlier_day, 0), longest)]
            if delay.timed:
                refund -= delay.cdf[min(day - earlier_day, longest)]
            for rate in range(RATE_COUNT):
                gains[earlier, rate] += RATES[rate] * refund
            if clean_until < until:
                share = _share_of_delay(clean_until - earlier_day, until - earlier_day, delay)
                _add_fraud(gains[earlier], share, hazard[card], -1.0)
    for rate in range(RATE_COUNT):
        gains[block, rate] -= RATES[rate] * predicted


@kernel
def _share_of_delay(shortest: int, longest: int, delay: Delay) -> float:
    """The chance of a delay above `shortest` and up to `longest`."""
    last = len(delay.cdf) - 1
    return 0.0 if longest > delay.reach else delay.cdf[min(longest, last)] - delay.cdf[min(max(shortest, 0), last)]


@kernel
def _add_fraud(gains: Floats, share: float, hazard: float, sign: float) -> None:
    """A fraud comes, on average, halfway through its interval, so half of that is taken off what is predicted."""
    if share > 0:
        for rate in range(RATE_COUNT):
            gains[rate] += sign * (math.log(1 + RATES[rate] * share / hazard) + RATES[rate] * share / 2)


@kernel
def _chance_of_window(start: int, end: int, blocks: Indices, lengths: Floats, longest: int) -> float:
    """The prior summed over all windows that hold these blocks: they may reach into the empty days around them."""
    span = blocks[end, LAST_DAY] - blocks[start, FIRST_DAY]
    before = min(blocks[start, FIRST_DAY] - blocks[start - 1, FIRST_DAY], longest)
    after = min(blocks[end + 1, LAST_DAY] - blocks[end, LAST_DAY], longest)
    return float(lengths[span + before + after] - lengths[span + after] - lengths[span + before] + lengths[span])


@kernel
def _shrink(by_start: Floats, by_end: Floats, by_rate: Floats, factor: float) -> None:
    for weights in (by_start, by_end, by_rate):
        for position in range(len(weights)):
            weights[position] *= factor


@kernel
def _median(weights: Floats, total: float) -> int:
    position, below = 0, weights[0]
    while below < total / 2:
        position += 1
        below += weights[position]
    return position
