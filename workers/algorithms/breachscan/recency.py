"""The background's allowance for fraud that comes on the heels of any purchase, as with a card left behind."""

import numpy as np

from workers.algorithms.breachscan.histories import Histories
from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import Codes, Floats, Indices

FRESH_DAYS = 3
"""Each of the first days after a purchase has a factor of its own, and all later days share one."""
VIRTUAL_FRAUDS = 5.0


class Recency:
    def __init__(self, histories: Histories) -> None:
        bounds, days, (clean_until, until) = histories.bounds, histories.days, histories.follow_up
        self._victims = np.flatnonzero(histories.is_victim & (until - clean_until == 1) & (np.diff(bounds) > 0))
        waited = until[self._victims] - days[bounds[self._victims + 1] - 1]
        self._stage = np.minimum(waited, FRESH_DAYS + 1) - 1
        # Busy cards are nearly always fresh from a purchase, so cards are compared with those of like pace.
        first_day = days.take(bounds[:-1], mode="clip") if len(days) else until
        usual_gap = np.maximum(until - first_day, 1) / np.maximum(np.diff(bounds), 1)
        pace = np.log2(usual_gap + 1).astype(np.int64)
        self._pace = pace[self._victims]
        card_days = _days_by_stage(bounds, days, until, pace, int(pace.max()) + 1)
        self._share_of_days = card_days / np.maximum(card_days.sum(axis=1, keepdims=True), 1)

    def factors(self, observed: Floats) -> Floats:
        """For each victim, how much more of the unexplained fraud falls at its stage than of the days."""
        seen = np.zeros_like(self._share_of_days)
        np.add.at(seen, (self._pace, self._stage), observed[self._victims])
        due = seen.sum(axis=1, keepdims=True) * self._share_of_days
        overall = (seen.sum(axis=0) + VIRTUAL_FRAUDS) / (due.sum(axis=0) + VIRTUAL_FRAUDS)
        ratios = (seen + VIRTUAL_FRAUDS) / (due + VIRTUAL_FRAUDS / overall)
        factors = np.ones(len(observed))
        factors[self._victims] = ratios[self._pace, self._stage]
        return factors


@kernel
def _days_by_stage(bounds: Indices, days: Codes, until: Codes, pace: Indices, paces: int) -> Floats:
    table = np.zeros((paces, FRESH_DAYS + 1))
    for card in range(len(until)):
        for purchase in range(bounds[card], bounds[card + 1]):
            following = days[purchase + 1] if purchase + 1 < bounds[card + 1] else until[card]
            gap = min(following, until[card]) - days[purchase]
            for stage in range(FRESH_DAYS):
                table[pace[card], stage] += gap > stage
            table[pace[card], FRESH_DAYS] += max(gap - FRESH_DAYS, 0)
    return table
