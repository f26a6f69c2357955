"""From a window's table of likelihoods to what is believed of the timing and rate of its fraud."""

from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.delays import RATES, Timings
from workers.algorithms.breachscan.likelihood import Evidence, integrate_rates, victim_hazards
from workers.algorithms.breachscan.windows import Lead
from workers.algorithms.compromise import Floats, Indices

BACKGROUND_ERROR, MISUSE_ERROR = 0.06, 0.5
"""How far the fraud of a site's customers, and the thieves' traffic there, may stray from what was fitted."""
CURVE_TRUST = 100.0
"""No curve is exactly right, so from a gain of so many nats, more victims hardly tell one curve from another."""
WORTH_KEEPING = 1e-3
"""Timings this much less likely than the best are dropped."""


class Posterior(NamedTuple):
    """The timings that fit a source, each with its probability and its mean rate."""

    timings: Timings
    weight: Floats
    rate: Floats
    log_ratio: float
    """The likelihood ratio, averaged over all timings and rates."""

    @property
    def mean_rate(self) -> float:
        return float((self.weight * self.rate).sum())

    def hazard(self, evidence: Evidence, visits: Indices) -> Floats:
        return victim_hazards(evidence, visits, self.timings, self.weight, self.rate)

    def retime(self, lead: Lead, log_odds: float) -> Lead:
        """The lead with these odds and the likeliest timing."""
        curve, release = (int(each[self.weight.argmax()]) for each in self.timings)
        return lead._replace(log_odds=log_odds, curve=curve, release=release)


def curve_trust(gain: float) -> float:
    return 1 / (1 + max(gain, 0) / CURVE_TRUST)


def average(table: Floats, timings: Timings, chance_of_timing: Floats, chance_of_rate: Floats) -> Posterior:
    """Rows that were skipped are left out."""
    rows = np.flatnonzero(np.isfinite(table[:, 0]))
    (log_ratio, rate), chance_of_timing = integrate_rates(table[rows], chance_of_rate), chance_of_timing[rows]
    log_joint = log_ratio + np.log(chance_of_timing)
    log_prior = np.log(chance_of_timing * np.interp(rate, RATES, chance_of_rate))
    gain = log_joint - log_prior
    log_weight = log_prior + gain * curve_trust(gain.max())
    weight = np.exp(log_weight - log_weight.max())
    kept = np.flatnonzero(weight > WORTH_KEEPING)
    likely = Timings(timings.curve[rows[kept]], timings.release[rows[kept]])
    return Posterior(likely, weight[kept] / weight[kept].sum(), rate[kept], log_sum(log_joint))


def allow_for_error(gain: float, evidence: Evidence, visits: Indices, hazard: Floats) -> float:
    """Shrink a gain by the variance that errors of the fit add to that of chance (quasi-likelihood).

    At a large site, a few percent too little background would otherwise outweigh any prior.
    """
    odds = hazard / evidence.hazard[evidence.visits.card[visits]]
    blame, honest = odds / (1 + odds), 1 / (1 + evidence.decoy_odds[visits])
    pull = blame * (1 - blame)
    error = (BACKGROUND_ERROR * (pull * honest).sum()) ** 2 + (MISUSE_ERROR * (pull * (1 - honest)).sum()) ** 2
    return gain / float(1 + error / ((pull * blame).sum() + 1e-12)) if gain > 0 else gain


def log_sum(logs: Floats) -> float:
    """SciPy's takes ten times as long on so few numbers."""
    return float(np.logaddexp.reduce(logs))
