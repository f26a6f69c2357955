"""The time from a card's exposure to its first fraud."""

from typing import NamedTuple

import numpy as np

from workers.algorithms.compromise import Floats

LONGEST_DELAY = 365
SMOOTHING = 0.15
"""The width, in log days, over which the counts of neighbouring delays are pooled."""
VIRTUAL_FRAUDS = 5.0
VAGUE_SHARE = 0.03
"""What is always left to the vague density, so that no breach is missed for cashing out at its own pace."""


class Delay(NamedTuple):
    cdf: Floats
    """The share of a breach's frauds that come within 0, 1, 2, ... days. The last entry holds from then on."""
    reach: int
    """No fraud is blamed on a visit more than this many days before it."""
    timed: bool

    def quantile(self, share: float) -> int:
        return int(np.searchsorted(self.cdf, share))


def first_guess(timed: bool, lookback: int | None) -> Delay:
    """Without timing, all that a breach will cause counts as seen from the day after the visit."""
    reach = lookback or np.iinfo(np.int32).max
    density = _vague(min(reach, LONGEST_DELAY)) if timed else np.ones(1)
    return Delay(np.append(0, density.cumsum()), reach, timed)


def refit_delay(delay: Delay, frauds: Floats, watched: Floats) -> Delay:
    """Fit the density to the breaches found, allowing for the delays that could not be seen yet.

    `frauds[b, d]` is the fraud blamed on breach b at a delay of d + 1 days, and `watched[b, d]` how many of its
    exposures were watched that long. A log-normal curve gives the outline and the unseen tail; the counts then
    bend it wherever they disagree.
    """
    per_breach, per_delay = frauds.sum(axis=1), frauds.sum(axis=0)
    log_days = np.log(np.arange(1, frauds.shape[1] + 1))
    outline = _best_log_normal(log_days, per_delay, per_breach, watched)
    nearness = np.exp(-0.5 * ((log_days[:, None] - log_days) / SMOOTHING) ** 2)
    density = outline
    for _ in range(5):
        rates = per_breach / np.maximum(_product(watched, density), 1e-9)
        expected = _product(watched.T, rates) * outline
        bend = (_product(nearness, per_delay) + VIRTUAL_FRAUDS) / (_product(nearness, expected) + VIRTUAL_FRAUDS)
        density = outline * bend / (outline * bend).sum()
    trust = (1 - VAGUE_SHARE) * per_delay.sum() / (per_delay.sum() + VIRTUAL_FRAUDS)
    density = trust * density + (1 - trust) * _vague(len(density))
    return delay._replace(cdf=np.append(0, density.cumsum()))


def _vague(days: int) -> Floats:
    """About as much weight on days as on weeks and on months."""
    density = 1 / (np.arange(1, days + 1) + 7)
    return np.asarray(density / density.sum())


def _best_log_normal(log_days: Floats, per_delay: Floats, per_breach: Floats, watched: Floats) -> Floats:
    """The likeliest of a grid of curves, with each breach at the rate that suits the curve."""
    grid = np.meshgrid(np.linspace(0, np.log(LONGEST_DELAY), 48), np.geomspace(0.1, 2, 14))
    centre, spread = (axis.reshape(-1, 1) for axis in grid)
    curves = np.exp(-0.5 * ((log_days - centre) / spread) ** 2 - log_days) + 1e-12
    curves /= curves.sum(axis=1, keepdims=True)
    # A few frauds come at any delay; without this allowance they would dictate the spread.
    padded = (1 - VAGUE_SHARE) * curves + VAGUE_SHARE * _vague(len(log_days))
    seen = np.einsum("cd,bd->cb", padded, watched)
    likelihood = _product(np.log(padded), per_delay) - _product(np.log(seen + 1e-9), per_breach)
    # Short data cannot tell a slow, large breach from a quick, small one: lean towards a delay of weeks.
    plausibility = -0.5 * (centre.ravel() - np.log(30)) ** 2
    return np.asarray(curves[np.argmax(likelihood + plausibility)])


def _product(matrix: Floats, vector: Floats) -> Floats:
    """Unlike BLAS, this rounds alike on any number of threads."""
    return np.asarray(np.einsum("ij,j->i", matrix, vector))
