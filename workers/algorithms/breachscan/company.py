"""How unlucky the company is that a card keeps: the background's allowance for districts and kinds of customer."""

import numpy as np

from workers.algorithms.breachscan.sites import NO_VISIT, Sites
from workers.algorithms.compromise import Floats, Mask

VIRTUAL_FRAUDS = 10.0
"""What a merchant's customers must outweigh to count as more or less unlucky than others."""


class Company:
    """Who has ever shopped at which merchant."""

    def __init__(self, sites: Sites, is_victim: Mask) -> None:
        visits, sizes = sites.visits, np.diff(sites.visits.bounds)
        is_widest = np.zeros(len(sizes), np.bool_)
        is_widest[sites.widest] = True
        first_visits = np.flatnonzero((visits.previous[: visits.bounds[-1]] == NO_VISIT) & np.repeat(is_widest, sizes))
        self._customers = visits.card[first_visits]
        self._starts = np.searchsorted(first_visits, visits.bounds[:-1][is_widest & (sizes > 0)])
        of_victims = np.flatnonzero(is_victim[self._customers])
        self._victim = self._customers[of_victims]
        self._victim_merchant = np.searchsorted(self._starts, of_victims, side="right") - 1

    def factors(self, observed: Floats, expected: Floats) -> Floats:
        """For each victim, the mean over its merchants of observed over expected fraud among their other customers."""
        victim, merchant, cards = self._victim, self._victim_merchant, len(observed)
        seen = np.bincount(merchant, observed[victim], len(self._starts))
        due = np.add.reduceat(expected.take(self._customers), self._starts)
        # Fraud cuts a card's history short, so victims have fewer merchants and every ratio would be below 1.
        scale = seen.sum() / due.sum()
        others_seen, others_due = seen[merchant] - observed[victim], scale * (due[merchant] - expected[victim])
        ratios = (others_seen + VIRTUAL_FRAUDS) / (others_due + VIRTUAL_FRAUDS)
        factors = (np.bincount(victim, ratios, cards) + 1) / (np.bincount(victim, minlength=cards) + 1)
        # The factors move fraud between cards, and must not change how much of it is expected in all.
        return np.asarray(factors * (observed / factors).sum() / observed.sum())
