"""How likely a breach is before its frauds are looked at: by site, by length and by rate.

The first guess expects a single breach in the whole dataset, which is what allows for the number of places and
windows tried. It then follows the breaches found (empirical Bayes), each counting with its score.
"""

from collections.abc import Collection

import numpy as np

from workers.algorithms.breachscan.breach import Breach
from workers.algorithms.breachscan.sites import Sites
from workers.algorithms.breachscan.windows import RATES, WindowPrior
from workers.algorithms.compromise import Floats, Indices

VIRTUAL_BREACHES = 4.0
"""The weight of the first guess at lengths and rates."""
TYPICAL_RATE, RATE_SPREAD = 0.1, 1.5
"""The first guess at rates is log-normal, with this median and this spread in nats."""


def fit_prior(breaches: Collection[Breach], sites: Sites, days: int, longest: int) -> WindowPrior:
    verdicts = [breach.verdict for breach in breaches]
    weight = np.array([breach.score for breach in breaches])
    site = np.array([verdict.site for verdict in verdicts], np.int64)
    length = np.array([verdict.last - verdict.first + 1 for verdict in verdicts])
    rate = np.array([verdict.rate for verdict in verdicts])

    lengths = np.arange(1, longest + 1)
    any_kind = _blend(1 / (lengths + 5), lengths, length, weight, width=0.4)
    by_kind = [_blend(any_kind, lengths, length, weight * (sites.is_whole[site] == whole), 0.15) for whole in (0, 1)]
    vague_rates = np.exp(-0.5 * (np.log(RATES / TYPICAL_RATE) / RATE_SPREAD) ** 2)
    return WindowPrior(
        onset=_breaches_per_site(sites, site, weight) / days,
        kind=sites.is_whole.astype(np.int64),
        lengths=np.array([np.pad(chances, (2, 2 * longest)).cumsum().cumsum() for chances in by_kind]),
        log_rates=np.log(_blend(vague_rates, RATES, rate, weight, width=0.3)),
        longest=longest,
    )


def _breaches_per_site(sites: Sites, breached: Indices, weight: Floats) -> Floats:
    """Sites are classed by kind and traffic. The guess is shared equally among classes, so busy sites get more each."""
    traffic = np.log2(np.diff(sites.visits.bounds) + 1).astype(np.int64)
    _, site_class, members = np.unique(2 * traffic + sites.is_whole, return_inverse=True, return_counts=True)
    guess = (1 + 0.1 * weight.sum()) / len(members)
    found = np.bincount(site_class[breached], weight, len(members))
    return np.asarray(((guess + found) / (members + 1))[site_class])


def _blend(guess: Floats, grid: Floats | Indices, seen: Floats, weight: Floats, width: float) -> Floats:
    """Probabilities on the grid: the guess, and a bump on a log scale around each value seen."""
    bumps = np.exp(-0.5 * (np.log(grid / seen[:, None]) / width) ** 2) + 1e-12
    found = (bumps * (weight / bumps.sum(axis=1))[:, None]).sum(axis=0)
    blended = found + (VIRTUAL_BREACHES + 0.05 * weight.sum()) * guess / guess.sum()
    return np.asarray(blended / blended.sum())
