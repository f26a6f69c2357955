"""How unlucky the company is that a card keeps: the background's allowance for districts and kinds of customer."""

import numpy as np

from workers.algorithms.breachscan.sites import NO_VISIT, Sites, Visits
from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import Codes, Floats, Indices

VIRTUAL_FRAUDS = 10.0
"""What a merchant's customers must outweigh to count as more or less unlucky than others."""
POWERS = (0.0, 0.5, 1.0, 1.5, 2.0, 2.5)
"""Merchants that everyone uses water a district down, so the best power is often above 1. Without districts it is 0."""


class Company:
    """Who has ever shopped at which merchant."""

    def __init__(self, sites: Sites, cards: int) -> None:
        self._bounds, self._customers = _list_customers(sites.visits, sites.widest)
        self._merchant_counts = np.bincount(self._customers, minlength=cards)

    def factors(self, observed: Floats, expected: Floats) -> Floats:
        """A power of the mean, over a card's merchants, of observed over expected fraud among their other customers."""
        # Fraud cuts a card's history short, so victims have fewer merchants and every ratio would be below 1.
        scale = (observed * self._merchant_counts).sum() / (expected * self._merchant_counts).sum()
        ratios = _sum_ratios(self._bounds, self._customers, observed, scale * expected)
        luck = np.log((ratios + 1) / (self._merchant_counts + 1))
        candidates = [np.exp(power * luck) for power in POWERS]
        # The factors move fraud between cards, and must not change how much of it is expected in all.
        candidates = [factors * (expected.sum() / (expected * factors).sum()) for factors in candidates]
        struck = np.flatnonzero(observed)
        return max(candidates, key=lambda factors: (observed[struck] * np.log(factors[struck])).sum())


@kernel
def _list_customers(visits: Visits, sites: Codes) -> tuple[Indices, Codes]:
    bounds, customers = np.zeros(len(sites) + 1, np.int64), np.empty(len(visits.card), np.int32)
    count = 0
    for merchant in range(len(sites)):
        for visit in range(visits.bounds[sites[merchant]], visits.bounds[sites[merchant] + 1]):
            customers[count] = visits.card[visit]
            count += visits.previous[visit] == NO_VISIT
        bounds[merchant + 1] = count
    return bounds, customers[:count]


@kernel
def _sum_ratios(bounds: Indices, customers: Codes, observed: Floats, expected: Floats) -> Floats:
    ratios = np.zeros(len(observed))
    for merchant in range(len(bounds) - 1):
        seen = due = VIRTUAL_FRAUDS
        for entry in range(bounds[merchant], bounds[merchant + 1]):
            seen += observed[customers[entry]]
            due += expected[customers[entry]]
        for entry in range(bounds[merchant], bounds[merchant + 1]):
            card = customers[entry]
            ratios[card] += (seen - observed[card]) / (due - expected[card])
    return ratios
