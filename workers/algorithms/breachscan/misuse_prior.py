"""How likely misuse is at each site, before its frauds are looked at."""

import math
from collections.abc import Iterable

import numpy as np

from workers.algorithms.breachscan.delays import MEDIANS, NO_RELEASE, RATES, Delays, Timings
from workers.algorithms.breachscan.feed import NONE
from workers.algorithms.breachscan.probes import Probes
from workers.algorithms.breachscan.sites import PROBES, Sites
from workers.algorithms.breachscan.source import Misuse
from workers.algorithms.compromise import Codes, Floats

RISKY, LASTING, BRIEF = range(3)
"""The kinds of misuse: risky customers, thieves all through the period, and thieves for a while."""
QUICK_DAYS, PROBE_DAYS = 6, 15
"""Thieves use a card within about this many days of buying with it, or of testing it."""
RUN_ODDS, TINY_ODDS = 100.0, 0.005


class MisusePrior:
    """At first each kind is expected at one site of each level, and thieves also wherever the reports put them."""

    def __init__(self, sites: Sites, probes: Probes, spent_at: Codes, delays: Delays) -> None:
        self._level, self._members, self._horizon = sites.level, np.bincount(sites.level), delays.horizon
        named = np.bincount(spent_at[spent_at != NONE], minlength=sites.merchant.max(initial=0) + 1)
        self.named = np.where(sites.merchant == NONE, 0, named[sites.merchant])
        """For each site, the frauds that were spent at its merchant."""
        self.is_run, self._is_declined = np.zeros((2, len(sites.level)), np.bool_)
        self.is_run[sites.level == PROBES], self._is_declined[sites.level == PROBES] = probes.is_run, probes.is_declined
        self.is_tiny = (sites.level == PROBES) | (sites.merchant != NONE) & probes.sells_tiny[sites.merchant]
        curves = np.flatnonzero(MEDIANS[: len(delays.cdf)] <= 2 * PROBE_DAYS)
        self.timings = Timings(curves, np.full(len(curves), NO_RELEASE))
        self.learn([])

    def learn(self, found: Iterable[Misuse]) -> None:
        self._found = np.zeros((3, len(self.named)))
        for misuse in found:
            _, site, first, last, *_ = misuse.lead
            kind = RISKY if not misuse.posterior else LASTING if (first, last) == (0, self._horizon) else BRIEF
            self._found[kind, site] = misuse.score * (self.named[site] == 0)
        self._found_at_level = [np.bincount(self._level, row) for row in self._found]

    def log_odds(self, kind: int, site: int) -> float:
        if self.is_run[site]:
            return math.log(RUN_ODDS)
        level, named = self._level[site], self.named[site] * (kind != RISKY)
        share = (1 + self._found_at_level[kind][level] - self._found[kind, site]) / (self._members[level] + 50)
        # Tests need a merchant that takes tiny payments, and few do.
        return math.log(max(share, TINY_ODDS * self.is_tiny[site]) + 0.5 * (named / (named + 5)) ** 2)

    def chance_of_rate(self, site: int) -> Floats:
        """Any rate is as likely as another, but a number that was declined is seldom of use to a thief."""
        chance = RATES ** (-1.5 * self._is_declined[site])
        return np.asarray(chance / chance.sum())

    def chance_of_timing(self, site: int) -> Floats:
        days = PROBE_DAYS if self.is_tiny[site] else QUICK_DAYS
        chance = np.exp(-((MEDIANS[self.timings.curve] / days) ** 2))
        return np.asarray(chance / chance.sum())
