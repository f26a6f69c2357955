"""Frailty: how much more unrelated fraud a card meets than others as busy, going by where it shops.

It is the background's allowance for districts and for kinds of customer.
"""

import numpy as np
from scipy.optimize import isotonic_regression

from workers.algorithms.breachscan.sites import NO_VISIT, Sites, Visits
from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import Codes, Floats, Indices, lists_by_major

VIRTUAL_FRAUDS = 10.0
"""What a merchant's customers must outweigh to count as more or less unlucky than others."""
VIRTUAL_MERCHANTS = 3
FRAUDS_PER_STEP, MOST_STEPS = 60, 40


class Frailty:
    """Where each card has ever shopped. It is listed by card, since only the merchants' totals fit in the cache."""

    def __init__(self, sites: Sites, cards: int) -> None:
        self.sites = np.flatnonzero(sites.is_whole)
        pairs = np.empty(np.diff(sites.visits.bounds)[self.sites].sum(), np.int64)
        pairs = pairs[: _list_customers(sites.visits, self.sites, pairs)]
        pairs.sort()
        self._bounds, self._shopped_at = lists_by_major(pairs, cards)
        self._merchant_counts = np.diff(self._bounds)
        self._peers = (2 * np.log2(self._merchant_counts + 1)).astype(np.int64)
        self.seen, self.due = np.zeros((2, len(self.sites)))
        """For each of `sites`, the unrelated fraud of its customers, and what other cards as busy would meet."""

    def factors(self, observed: Floats, expected: Floats) -> Floats:
        """A rising function of the mean, over a card's merchants, of observed over expected fraud among the others."""
        # Fraud cuts a card's history short, so victims have fewer merchants and every ratio would be below 1.
        scale = ((observed * self._merchant_counts).sum() + 1) / ((expected * self._merchant_counts).sum() + 1)
        ratios, self.seen, self.due = _sum_ratios(
            self._bounds, self._shopped_at, len(self.sites), observed, scale * expected
        )
        luck = (ratios + VIRTUAL_MERCHANTS) / (self._merchant_counts + VIRTUAL_MERCHANTS)
        steps = min(int(observed.sum() // FRAUDS_PER_STEP), MOST_STEPS)
        if steps < 2:
            return np.ones(len(observed))
        edges = np.unique(np.quantile(luck[observed > 0], np.arange(1, steps) / steps, method="lower"))
        # For the same reason victims stray further from 1, so cards are compared with those of as many merchants.
        step, peers = np.searchsorted(edges, luck), self._peers
        total = np.bincount(peers, expected) + 1e-12
        seen, due = (
            np.bincount(step, observed),
            np.bincount(step, expected * (np.bincount(peers, observed) / total)[peers]),
        )
        ratio = isotonic_regression((seen + VIRTUAL_FRAUDS) / (due + VIRTUAL_FRAUDS), weights=due + VIRTUAL_FRAUDS).x[
            step
        ]
        return np.asarray(ratio * (total / (np.bincount(peers, expected * ratio) + 1e-12))[peers])


@kernel
def _list_customers(visits: Visits, sites: Indices, pairs: Indices) -> int:
    """Write a packed pair of card and merchant for each last visit, and return their number."""
    count = 0
    for merchant in range(len(sites)):
        for visit in range(visits.bounds[sites[merchant]], visits.bounds[sites[merchant] + 1]):
            pairs[count] = np.int64(visits.card[visit]) << 32 | merchant
            count += visits.following[visit] == NO_VISIT
    return count


@kernel
def _sum_ratios(
    bounds: Indices, shopped_at: Codes, merchants: int, observed: Floats, expected: Floats
) -> tuple[Floats, Floats, Floats]:
    seen, due = np.full(merchants, VIRTUAL_FRAUDS), np.full(merchants, VIRTUAL_FRAUDS)
    for card in range(len(observed)):
        for entry in range(bounds[card], bounds[card + 1]):
            seen[shopped_at[entry]] += observed[card]
            due[shopped_at[entry]] += expected[card]
    ratios = np.zeros(len(observed))
    for card in range(len(observed)):
        for entry in range(bounds[card], bounds[card + 1]):
            ratios[card] += (seen[shopped_at[entry]] - observed[card]) / (due[shopped_at[entry]] - expected[card])
    return ratios, seen, due
