"""How unlucky the company is that a card keeps: the background's allowance for districts and kinds of customer."""

import numpy as np

from workers.algorithms.breachscan.sites import NO_VISIT, Sites, Visits
from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import Codes, Floats, Indices, lists_by_major

VIRTUAL_FRAUDS = 10.0
"""What a merchant's customers must outweigh to count as more or less unlucky than others."""
POWERS = (0.0, 0.5, 1.0, 1.5, 2.0, 2.5)
"""Merchants that everyone uses water a district down, so the best power is often above 1. Without districts it is 0."""


class Company:
    """Where each card has ever shopped. It is listed by card, since only the merchants' totals fit in the cache."""

    def __init__(self, sites: Sites, cards: int) -> None:
        pairs = np.empty(len(sites.visits.card), np.int64)
        pairs = pairs[: _list_customers(sites.visits, sites.widest, pairs)]
        pairs.sort()
        self._bounds, self._shopped_at = lists_by_major(pairs, cards)
        self._merchants, self._merchant_counts = len(sites.widest), np.diff(self._bounds)

    def ratio_sums(self, observed: Floats, expected: Floats) -> Floats:
        return _sum_ratios(self._bounds, self._shopped_at, self._merchants, observed, expected)

    def factors(self, observed: Floats, expected: Floats) -> Floats:
        """A power of the mean, over a card's merchants, of observed over expected fraud among their other customers."""
        # Fraud cuts a card's history short, so victims have fewer merchants and every ratio would be below 1.
        scale = (observed * self._merchant_counts).sum() / (expected * self._merchant_counts).sum()
        ratios = self.ratio_sums(observed, scale * expected)
        luck = np.log((ratios + 1) / (self._merchant_counts + 1))
        candidates = [np.exp(power * luck) for power in POWERS]
        # The factors move fraud between cards, and must not change how much of it is expected in all.
        candidates = [factors * (expected.sum() / (expected * factors).sum()) for factors in candidates]
        struck = np.flatnonzero(observed)
        likelihoods = [(observed[struck] * np.log(factors[struck])).sum() for factors in candidates]
        return np.asarray(candidates[int(np.argmax(likelihoods))])


@kernel
def _list_customers(visits: Visits, sites: Codes, pairs: Indices) -> int:
    """Write a packed pair of card and merchant for each first visit, and return their number."""
    count = 0
    for merchant in range(len(sites)):
        for visit in range(visits.bounds[sites[merchant]], visits.bounds[sites[merchant] + 1]):
            pairs[count] = np.int64(visits.card[visit]) << 32 | merchant
            count += visits.previous[visit] == NO_VISIT
    return count


@kernel
def _sum_ratios(bounds: Indices, shopped_at: Codes, merchants: int, observed: Floats, expected: Floats) -> Floats:
    seen, due = np.full(merchants, VIRTUAL_FRAUDS), np.full(merchants, VIRTUAL_FRAUDS)
    for card in range(len(observed)):
        for entry in range(bounds[card], bounds[card + 1]):
            seen[shopped_at[entry]] += observed[card]
            due[shopped_at[entry]] += expected[card]
    ratios = np.zeros(len(observed))
    for card in range(len(observed)):
        for entry in range(bounds[card], bounds[card + 1]):
            ratios[card] += (seen[shopped_at[entry]] - observed[card]) / (due[shopped_at[entry]] - expected[card])
    return ratios
