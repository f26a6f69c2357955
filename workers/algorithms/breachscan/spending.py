"""Where frauds were spent, as evidence that they belong together.

A crew spends a share of its cards at a few merchants of its own, and the rest where all fraud is spent. Its own are
drawn from a Pólya urn: the more of its earlier frauds a merchant had, the likelier the next one is to go there.
"""

import math
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.feed import NONE
from workers.algorithms.breachscan.histories import Histories
from workers.algorithms.breachscan.sites import NO_VISIT, Visits
from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import Codes, Floats, Indices

CREWS = np.array([(0.0, 1.0), (0.5, 1.5), (0.85, 1.0), (0.5, 8.0)])
"""The share spent at the crew's own merchants, and how readily it takes a new one. The first is no crew at all."""
NEAR_DAYS = (1, 4, 15, 2**30)
"""A campaign favours its merchants for a while, so a merchant's share of all fraud is taken over spans of days."""
VIRTUAL_FRAUDS = 5.0
SUSPECTED_CREWS, CHANCE_NATS = 300, 2.0


class Spending(NamedTuple):
    """One entry for each card."""

    merchant: Codes
    usual: Floats
    """The chance that a fraud on that day is spent at that merchant, going by all the other frauds."""
    fresh: Floats
    """The chance that a crew which takes a new merchant takes that one."""


def usual_spending(spent_at: Codes, histories: Histories, merchants: int) -> Spending:
    """Each merchant's mix of the spans, and of an even choice among all merchants, is fitted to its own frauds."""
    spent_at = np.where(histories.is_victim, spent_at, NONE).astype(np.int32)
    cards = np.flatnonzero(spent_at != NONE)
    usual, fresh = np.ones((2, len(spent_at)))
    if len(cards):
        merchant, day = spent_at[cards], histories.follow_up.until[cards].astype(np.int64)
        keys = (merchant.astype(np.int64) << 32) + day
        shares = [_others_within(keys, days) / np.maximum(_others_within(day, days), 1) for days in NEAR_DAYS]
        even = np.full(len(cards), 1 / max(merchants, len(np.unique(merchant))))
        usual[cards] = _mixture(np.array([*shares, even]), merchant)
        fresh[cards] = (shares[-1] + even) / 2
    return Spending(spent_at, usual, fresh)


def _others_within(keys: Indices, distance: int) -> Indices:
    ordered = np.sort(keys)
    return ordered.searchsorted(keys + distance, "right") - ordered.searchsorted(keys - distance) - 1


def _mixture(shares: Floats, merchant: Codes) -> Floats:
    weights = np.full(shares.shape, 1 / len(shares))
    frauds = np.bincount(merchant)[merchant]
    for _ in range(15):
        credit = weights * shares / (weights * shares).sum(axis=0)
        overall = (credit.sum(axis=1, keepdims=True) + 1) / (len(merchant) + len(shares))
        others = np.array([np.bincount(merchant, row)[merchant] for row in credit]) - credit
        weights = (others + VIRTUAL_FRAUDS * overall) / (frauds - 1 + VIRTUAL_FRAUDS)
    return np.asarray((weights * shares).sum(axis=0))


def suspected_crews(visits: Visits, spending: Spending, unexplained: Floats) -> list[tuple[int, Codes]]:
    """The sites whose unexplained victims were most often spent at the same merchants, each with those victims."""
    known = spending.merchant != NONE
    if not known.any():
        return []
    frauds = np.bincount(spending.merchant[known], unexplained[known])
    shares = frauds / max(frauds.sum(), 1)
    surprise, _ = _surprise(visits, spending.merchant, unexplained, shares, 0, len(visits.bounds) - 1)
    crews = []
    for site in np.argsort(-surprise, kind="stable")[: min(SUSPECTED_CREWS, (surprise > 0).sum())].tolist():
        _, by_merchant = _surprise(visits, spending.merchant, unexplained, shares, site, site + 1)
        cards = np.unique(visits.card[visits.bounds[site] : visits.bounds[site + 1]])
        crews.append((site, cards[known[cards] & (by_merchant[spending.merchant[cards]] > 0)]))
    return crews


@kernel
def _surprise(
    visits: Visits, merchant: Codes, weight: Floats, shares: Floats, first_site: int, end_site: int
) -> tuple[Floats, Floats]:
    """The Poisson log-likelihood ratios of the victims spent at each merchant: summed by site, and by merchant."""
    by_site, by_merchant, seen = np.zeros(end_site), np.zeros(len(shares)), np.zeros(len(shares))
    spent_at = np.empty(len(merchant), np.int32)
    for site in range(first_site, end_site):
        victims, total = 0, 0.0
        for visit in range(visits.bounds[site], visits.bounds[site + 1]):
            card = visits.card[visit]
            if merchant[card] != NONE and visits.following[visit] == NO_VISIT:
                seen[merchant[card]] += weight[card]
                spent_at[victims], victims, total = merchant[card], victims + 1, total + weight[card]
        for place in spent_at[:victims]:
            # The first fraud at a merchant only names it.
            others, due = seen[place] - 1, total * shares[place]
            if others > due:
                ratio = max(others * math.log(others / due) - others + due - CHANCE_NATS, 0)
                by_site[site] += ratio
                by_merchant[place] += ratio
            seen[place] = 0
    return by_site, by_merchant


def weigh_crews(spending: Spending, victims: Codes, odds: Floats, bystanders: Codes) -> tuple[Floats, Floats]:
    """For each of `CREWS`: its log-likelihood ratio, and the factor on each victim's hazard.

    `victims` are in the order of their frauds, with the `odds` that the breach caused each. `bystanders` are the
    site's other victims. Where they were spent alike, it is the neighbourhood's habit and no crew's.
    """
    merchants, merchant = np.unique(spending.merchant[victims], return_inverse=True)
    elsewhere = np.sort(spending.merchant[bystanders])
    elsewhere = elsewhere[elsewhere != NONE]
    alike = elsewhere.searchsorted(merchants, "right") - elsewhere.searchsorted(merchants)
    usual = np.maximum(spending.usual[victims], alike[merchant] / (len(elsewhere) + VIRTUAL_FRAUDS))
    odds = np.where(spending.merchant[victims] == NONE, 0, odds)
    return _follow_urns(merchant, usual, np.minimum(spending.fresh[victims] / usual, 1e3), odds)


@kernel
def _follow_urns(merchant: Indices, usual: Floats, fresh_ratio: Floats, odds: Floats) -> tuple[Floats, Floats]:
    log_ratio, factor = np.zeros(len(CREWS)), np.ones((len(CREWS), len(odds)))
    drawn = np.empty(len(odds))
    for crew in range(1, len(CREWS)):
        loyalty, novelty = CREWS[crew, 0], CREWS[crew, 1]
        urn, total = np.zeros(len(odds)), novelty
        for victim in range(len(odds)):
            own = loyalty * (urn[merchant[victim]] / usual[victim] + novelty * fresh_ratio[victim]) / total
            ratio = 1 + odds[victim] * (1 - loyalty + own)
            log_ratio[crew] += math.log(ratio / (1 + odds[victim]))
            drawn[victim] = odds[victim] * own / ratio
            urn[merchant[victim]] += drawn[victim]
            total += drawn[victim]
        for victim in range(len(odds)):
            if odds[victim] > 0:
                own = (urn[merchant[victim]] - drawn[victim]) / usual[victim] + novelty * fresh_ratio[victim]
                factor[crew, victim] = 1 - loyalty + loyalty * own / (total - drawn[victim])
    return log_ratio, factor
