"""The periods of the background, within each of which unrelated fraud has one daily rate."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.special import xlogy

from workers.algorithms.breachscan.histories import BEFORE_ALL, Histories
from workers.algorithms.compromise import Codes, Floats

FRAUDS_PER_PERIOD, MOST_PERIODS = 40, 64
SHORTEST_PERIOD = 7
"""Shorter periods would follow chance, and take the blame for small breaches whose cards are cashed out at once."""
WAVE_EVIDENCE, WAVE_RATIO = 15, 2
"""The log-likelihood ratio and the ratio of the rates from which a period is cut in two, however short it is."""


def period_edges(histories: Histories) -> Codes:
    """A period is the days after one edge, up to the next."""
    frauds = _daily_frauds(histories)
    even = _even_edges(histories)
    at_waves = (edge for first, last in pairwise(even) for edge in _wave_edges(frauds, first, last))
    return np.array(sorted([*even, *at_waves]), np.int32)


def _even_edges(histories: Histories) -> list[int]:
    """Periods hold equal numbers of frauds, so they are short when fraud surges."""
    fraud_days = histories.follow_up.until[histories.is_victim]
    periods = np.clip(len(fraud_days) // FRAUDS_PER_PERIOD, 1, MOST_PERIODS)
    edges = [BEFORE_ALL]
    for edge in np.quantile(fraud_days, np.arange(1, periods) / periods, method="lower"):
        if edges[-1] + SHORTEST_PERIOD <= edge <= histories.horizon - SHORTEST_PERIOD:
            edges.append(int(edge))
    return [*edges, histories.horizon]


def _daily_frauds(histories: Histories) -> Floats:
    """A fraud that is known only to lie in an interval is spread over it."""
    first, end = (
        days[histories.is_victim] - BEFORE_ALL for days in (histories.follow_up.clean_until, histories.follow_up.until)
    )
    share, length = 1 / (end - first), histories.horizon - BEFORE_ALL + 1
    return np.cumsum(np.bincount(first, share, length) - np.bincount(end, share, length)).clip(min=0)


def _wave_edges(frauds: Floats, after: int, last: int) -> Iterator[int]:
    """A wave of fraud that is averaged into a calm period leaves an excess, which any busy place seems to explain."""
    counts = np.cumsum(frauds[after - BEFORE_ALL : last - BEFORE_ALL])
    if (days := len(counts)) < 2:
        return
    total, early, early_days = counts[-1], counts[:-1], np.arange(1, days)
    late = total - early
    early_rate, late_rate = early / early_days, late / (days - early_days)
    evidence = xlogy(early, early_rate) + xlogy(late, late_rate) - xlogy(total, total / days)
    evidence[np.maximum(early_rate, late_rate) < WAVE_RATIO * np.minimum(early_rate, late_rate)] = 0
    if evidence.max() >= WAVE_EVIDENCE:
        edge = after + 1 + int(evidence.argmax())
        yield from (*_wave_edges(frauds, after, edge), edge, *_wave_edges(frauds, edge, last))
