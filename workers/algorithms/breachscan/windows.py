"""Weighing every window at a site, for a few timings: the inner loop of the scan.

The start of the window walks back one block of days at a time, and from each start the end moves forward. A card
counts at its first visit in the window, so each visit that comes in puts that card's next one out.
"""

import math
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.delays import RATES, Timings, chances, column
from workers.algorithms.breachscan.likelihood import Evidence
from workers.algorithms.breachscan.sites import NO_VISIT, Visits
from workers.algorithms.compiled import inlined_kernel, kernel
from workers.algorithms.compromise import Codes, Floats, Indices

NEGLIGIBLE = 10.0
"""Windows this many nats below the best add nothing to the odds."""

Stretch = tuple[int, int, int]
"""A site, a first day and a last day."""


class WindowPrior(NamedTuple):
    onset: Floats
    """For each class of site, the chance that a breach begins at one of them on a given day."""
    site_class: Indices
    kind: Codes
    """For each site, its row of `lengths` and of `rates`."""
    lengths: Floats
    """Entry n + 1 of a row is the sum over m <= n of the chance that a breach lasts at most m days."""
    rates: Floats
    """The chance of each of `RATES`."""
    longest: int


class Grid(NamedTuple):
    """How finely to look."""

    stride: int
    """The most days in a block."""
    timings: Timings
    chances: Floats
    """Of each timing."""
    rates: Indices
    """Evenly spaced positions in `RATES`."""


class Lead(NamedTuple):
    """A window in which a site may have been breached. The days are posterior medians.

    Under several timings a median may suit none of them, so the likeliest window and timing stand for all.
    """

    log_odds: float
    site: int
    first: int
    last: int
    curve: int
    release: int
    earliest_last: int = 0
    """The day by which it can hardly have ended."""


def weigh(stretches: list[Stretch], grid: Grid, evidence: Evidence, prior: WindowPrior) -> list[Lead]:
    """The odds of a breach within each stretch. Hopeless ones are left out."""
    found = _weigh_all(np.array(stretches, np.int64).reshape(-1, 3), grid, evidence, prior)
    curve, release = (each.tolist() for each in grid.timings)
    return [
        Lead(log_odds, site, int(first), int(last), curve[int(timing)], release[int(timing)], int(earliest))
        for (site, _, _), (log_odds, first, last, timing, earliest) in zip(stretches, found.tolist(), strict=True)
        if log_odds > -math.inf
    ]


@kernel
def _weigh_all(stretches: Indices, grid: Grid, evidence: Evidence, prior: WindowPrior) -> Floats:
    found = np.empty((len(stretches), 5))
    for row in range(len(stretches)):
        site, first_day, last_day = stretches[row, 0], stretches[row, 1], stretches[row, 2]
        blocks = _cut_blocks(evidence.visits, site, first_day, last_day, grid.stride)
        found[row, 0], days = _weigh_blocks(blocks, grid, evidence, prior, site)
        found[row, 1], found[row, 2], found[row, 3], found[row, 4] = days
    return found


BEGIN, FIRST_DAY, LAST_DAY = range(3)


@kernel
def _cut_blocks(visits: Visits, site: int, first_day: int, last_day: int, stride: int) -> Indices:
    """Each block's first visit, first day and last day, between two empty blocks on the days just outside."""
    visit = _first_visit_from(first_day, visits.day, visits.bounds[site], visits.bounds[site + 1])
    end = _first_visit_from(last_day + 1, visits.day, visit, visits.bounds[site + 1])
    blocks = np.empty((min(end - visit, last_day - first_day + 1) + 2, 3), np.int64)
    blocks[0, BEGIN], blocks[0, FIRST_DAY], blocks[0, LAST_DAY] = visit, first_day - 1, first_day - 1
    count = 1
    while visit < end:
        blocks[count, BEGIN], blocks[count, FIRST_DAY] = visit, visits.day[visit]
        while visit < end and visits.day[visit] < blocks[count, FIRST_DAY] + stride:
            visit += 1
        blocks[count, LAST_DAY] = visits.day[visit - 1]
        count += 1
    blocks[count, BEGIN], blocks[count, FIRST_DAY], blocks[count, LAST_DAY] = end, last_day + 1, last_day + 1
    return blocks[: count + 1]


@inlined_kernel
def _first_visit_from(day: int, days: Codes, low: int, high: int) -> int:
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if days[middle] < day else (low, middle)
    return low


class _Sums(NamedTuple):
    """Each block's share of the log-likelihood, with a column for each timing and rate."""

    victims: Floats
    per_clean_card: Floats
    clean_cards: Floats
    block_of_visit: Codes


@kernel
def _weigh_blocks(
    blocks: Indices, grid: Grid, evidence: Evidence, prior: WindowPrior, site: int
) -> tuple[float, tuple[int, int, int, int]]:
    sums, lengths = _empty_sums(blocks, grid, evidence), prior.lengths[prior.kind[site]]
    log_prior = _log_prior(grid, prior.rates[prior.kind[site]])
    by_start, by_end = np.zeros(len(blocks)), np.zeros(len(blocks))
    window = np.empty(len(log_prior))
    mode, log_mode = (0, 0, 0), -math.inf
    best, scale = NEGLIGIBLE, 0.0  # The sums are kept as multiples of exp(scale), so that they cannot overflow.
    for start in range(len(blocks) - 2, 0, -1):
        _add_block(start, blocks, grid, evidence, sums)
        for each in range(len(window)):
            window[each] = log_prior[each]
        for end in range(start, len(blocks) - 1):
            if blocks[end, LAST_DAY] - blocks[start, FIRST_DAY] >= prior.longest:
                break
            floor, matters, clean = best - NEGLIGIBLE, False, sums.clean_cards[end]
            for each in range(len(window)):
                window[each] += sums.victims[end, each] + clean * sums.per_clean_card[end, each]
                matters |= window[each] > floor
            if not matters:
                continue
            top = window.max()
            best = max(best, top)
            if best > scale + 100:
                by_start *= math.exp(scale - best)
                by_end *= math.exp(scale - best)
                scale = best
            chance = _chance_of_window(start, end, blocks, lengths, prior.longest)
            if chance > 0 and top + math.log(chance) > log_mode:
                mode, log_mode = (start, end, int(window.argmax())), top + math.log(chance)
            for each in range(len(window)):
                if window[each] > top - NEGLIGIBLE / 2:
                    weight = chance * math.exp(window[each] - scale)
                    by_start[start] += weight
                    by_end[end] += weight
    total = by_end.sum()
    if total <= 0:
        return -math.inf, (0, 0, 0, 0)
    start, end, column_of_mode = mode
    if len(grid.timings.curve) == 1:
        start, end = _quantile(by_start, total / 2), _quantile(by_end, total / 2)
    earliest_last = blocks[min(_quantile(by_end, total / 20), end), LAST_DAY]
    found = blocks[start, FIRST_DAY], blocks[end, LAST_DAY], column_of_mode // len(grid.rates), earliest_last
    return math.log(total * prior.onset[prior.site_class[site]]) + scale, found


@kernel
def _log_prior(grid: Grid, chance_of_rate: Floats) -> Floats:
    chances = grid.chances.reshape(-1, 1) * chance_of_rate[grid.rates] * (len(RATES) // len(grid.rates))
    return np.log(chances.ravel())


@kernel
def _empty_sums(blocks: Indices, grid: Grid, evidence: Evidence) -> _Sums:
    delays, (curve, release), rates = evidence.delays, grid.timings, len(grid.rates)
    per_clean_card = np.empty((len(blocks), len(curve) * rates))
    for block in range(1, len(blocks) - 1):
        day = (blocks[block, FIRST_DAY] + blocks[block, LAST_DAY]) // 2
        for timing in range(len(curve)):
            age = column(delays.reported, delays.horizon - max(day, release[timing]))
            for rate in range(rates):
                per_clean_card[block, timing * rates + rate] = delays.log_unreported[
                    curve[timing], age, grid.rates[rate]
                ]
    block_of_visit = np.empty(blocks[-1, BEGIN] - blocks[0, BEGIN], np.int32)
    return _Sums(np.zeros_like(per_clean_card), per_clean_card, np.zeros(len(blocks)), block_of_visit)


@inlined_kernel
def _add_block(block: int, blocks: Indices, grid: Grid, evidence: Evidence, sums: _Sums) -> None:
    """Bring the sums up to the windows that start in this block."""
    begin, end = blocks[0, BEGIN], blocks[-1, BEGIN]
    card_of, following_of, (clean_until, until) = evidence.visits.card, evidence.visits.following, evidence.follow_up
    for visit in range(blocks[block + 1, BEGIN] - 1, blocks[block, BEGIN] - 1, -1):
        card, following = card_of[visit], following_of[visit]
        sums.block_of_visit[visit - begin] = block
        later = sums.block_of_visit[following - begin] if NO_VISIT < following < end else 0
        if clean_until[card] == until[card]:
            sums.clean_cards[block] += 1
            sums.clean_cards[later] -= 1
        else:
            _add_victim(visit, 1.0, block, grid, evidence, sums.victims)
            if later:
                _add_victim(following, -1.0, later, grid, evidence, sums.victims)


@inlined_kernel
def _add_victim(visit: int, sign: float, block: int, grid: Grid, evidence: Evidence, sums: Floats) -> None:
    card, day, (curve, release) = evidence.visits.card[visit], evidence.visits.day[visit], grid.timings
    clean_until, until = evidence.follow_up.clean_until[card], evidence.follow_up.until[card]
    for timing in range(len(curve)):
        share, before = chances(evidence.delays, curve[timing], release[timing], day, clean_until, until)
        excess = (share / evidence.hazard[card] - before) / (1 + evidence.decoy_odds[visit])
        for rate in range(len(grid.rates)):
            sums[block, timing * len(grid.rates) + rate] += sign * math.log(1 + RATES[grid.rates[rate]] * excess)


@inlined_kernel
def _chance_of_window(start: int, end: int, blocks: Indices, lengths: Floats, longest: int) -> float:
    """The prior summed over all windows that hold these blocks: they may reach into the empty days around them."""
    span = blocks[end, LAST_DAY] - blocks[start, FIRST_DAY]
    before = min(blocks[start, FIRST_DAY] - blocks[start - 1, FIRST_DAY], longest)
    after = min(blocks[end + 1, LAST_DAY] - blocks[end, LAST_DAY], longest)
    return float(lengths[span + before + after] - lengths[span + after] - lengths[span + before] + lengths[span])


@kernel
def _quantile(weights: Floats, mass: float) -> int:
    position, below = 0, weights[0]
    while below < mass:
        position += 1
        below += weights[position]
    return position
