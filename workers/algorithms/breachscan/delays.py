"""The curves that the delay from a card's exposure to its fraud may follow.

A timing is a curve and a day of release. A card's clock starts at its visit or at the release, whichever is later.
So cards that are used as they come have no release, and a wave is a short curve after a late one.
"""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import expit, gammainc, ndtr

from workers.algorithms.breachscan.report_lag import LONGEST_LAG, ReportLag
from workers.algorithms.compiled import inlined_kernel
from workers.algorithms.compromise import Floats, Indices

LONGEST_DELAY = 365
NO_RELEASE = -1
RATE_STEP = 0.57
RATES = expit(-5.5 + RATE_STEP * np.arange(16))
"""The shares of its exposed cards that a source of fraud may strike: from 0.4% to 95%."""

SHAPES: dict[str, Callable[[Floats], Floats]] = {
    "narrow": lambda share: ndtr(np.log(share) / 0.22),
    "gamma": lambda share: gammainc(4, share * 3.67),
    "log-normal": lambda share: ndtr(np.log(share) / 0.62),
    "broad": lambda share: ndtr(np.log(share) / 1.1),
    "wave": lambda share: 1 - 0.5 ** (share**1.5),
}
"""Each gives the share of frauds that have come by some share of the median delay."""
GRADUAL_MEDIANS = (
    0.3,
    0.8,
    1.6,
    2.7,
    4,
    5.5,
    7.2,
    9.2,
    11.5,
    14,
    17,
    20,
    24,
    28,
    34,
    40,
    48,
    58,
    70,
    85,
    105,
    135,
    180,
)
WAVE_MEDIANS = (1.2, 2.4, 4.8, 9.6, 19)
CURVES = (*product(list(SHAPES)[:-1], GRADUAL_MEDIANS), *product(["wave"], WAVE_MEDIANS))
MEDIANS = np.array([median for _, median in CURVES])
WAVE_CURVES = np.arange(len(CURVES) - len(WAVE_MEDIANS), len(CURVES))
STRAGGLERS = 0.015
"""The share of a curve that is spread over all days, so that one odd fraud cannot rule it out."""


class Timings(NamedTuple):
    curve: Indices
    release: Indices


class Delays(NamedTuple):
    """Tables with a row for each curve. Their last column holds from then on."""

    cdf: Floats
    """Column d + 1 is the share of frauds that come within d days."""
    reported: Floats
    """Column d + 1 is the share that have come and been reported, for clocks that started d days before the horizon."""
    log_unreported: Floats
    """As `reported`, but the log-chance that a card shows no fraud, at each of `RATES`."""
    log_spared: Floats
    """As `cdf`, but the log-chance that a card has not been struck, at each of `RATES`."""
    horizon: int
    reach: int
    """No fraud is blamed on a visit more than this many days before it."""
    timed: bool


def tabulate_delays(horizon: int, lag: ReportLag | None, lookback: int | None, timed: bool, same_day: bool) -> Delays:
    """Without timing there is one curve, by which all fraud has come on the day after the visit."""
    reach = lookback or np.iinfo(np.int32).max
    density = _densities(min(reach, LONGEST_DELAY), same_day) if timed else np.array([[0.0, 1.0]])
    ages = np.arange(density.shape[1] + LONGEST_LAG)
    completeness = lag.completeness(horizon - ages) if lag and timed else np.ones(len(ages))
    reported = np.array([np.convolve(curve, completeness)[: len(ages)] for curve in density])
    cdf, reported = (np.pad(table, ((0, 0), (1, 0))) for table in (density.cumsum(axis=1), reported))
    log_unreported, log_spared = (np.log1p(-table[..., None] * RATES) for table in (reported, cdf))
    return Delays(cdf, reported, log_unreported, log_spared, horizon, reach, timed)


def _densities(longest: int, same_day: bool) -> Floats:
    days = np.arange(longest + 1)
    cdfs = [SHAPES[shape]((days + 0.5) / median) for shape, median in CURVES]
    curves = np.vstack([np.diff(cdfs, prepend=0, axis=1) + 1e-12, 1 / (days + 7)])
    curves[:, 0] *= same_day
    curves /= curves.sum(axis=1, keepdims=True)
    return np.asarray((1 - STRAGGLERS) * curves[:-1] + STRAGGLERS * curves[-1])


@inlined_kernel
def column(table: Floats, days: int) -> int:
    return min(max(days + 1, 0), table.shape[1] - 1)


@inlined_kernel
def chances(delays: Delays, curve: int, release: int, day: int, clean_until: int, until: int) -> tuple[float, float]:
    """For a card that is bound to be struck: the chances that this is in the interval of its fraud, and before.

    A fraud comes, on average, halfway through its interval.
    """
    start = max(day, release)
    before, by_end = (
        delays.cdf[curve, column(delays.cdf, clean_until - start)],
        delays.cdf[curve, column(delays.cdf, until - start)],
    )
    return (by_end - before if until - day <= delays.reach else 0.0), (before + by_end) / 2
