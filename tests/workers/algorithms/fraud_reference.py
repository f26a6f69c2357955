"""Slow, obvious versions of the fraud algorithms' sums. They share no code with the kernels."""

import math
from collections import defaultdict
from itertools import pairwise


def radar_scores(cards_at, fraud_cards, alpha=0.2, beta=15.0, merchant_of=None):
    """Algorithm 3, given each location's set of cards. With `merchant_of`, blame follows equation A.2."""
    used = defaultdict(list)
    for location, cards in cards_at.items():
        for card in cards & fraud_cards:
            used[card].append(location)
    blame = {(card, location): 1 / len(locations) for card, locations in used.items() for location in locations}
    scores = dict.fromkeys(cards_at, 0.0)
    while True:
        previous, scores = scores, {}
        for location, cards in cards_at.items():
            received = sum(blame[card, location] for card in cards & fraud_cards)
            scores[location] = (received + alpha) / (len(cards) + alpha + beta)
        if all(abs(scores[location] - previous[location]) < 1e-11 for location in scores):
            return scores, blame
        for card, location in blame:
            rivals = [other for other in used[card] if other != location]
            if merchant_of:
                rivals = [other for other in rivals if merchant_of(other) != merchant_of(location)]
            blame[card, location] = scores[location] / (scores[location] + sum(scores[other] for other in rivals))


def window_gain(visits, first, last, rate, watch, cdf, hazard, timed=True):
    """The log-likelihood gain of a breach from `first` to `last`, given a site's (day, card) visits."""

    def within(days):
        return cdf[min(max(days, 0), len(cdf) - 1)]

    days_of = defaultdict(list)
    for day, card in sorted(set(visits)):
        if first <= day <= last:
            days_of[card].append(day)
    gain = 0.0
    for card, days in days_of.items():
        if timed:
            gain -= rate * sum(within(later - earlier) for earlier, later in pairwise(days))
        clean_until, until = watch.clean_until[card], watch.until[card]
        gain -= rate * within(until - days[-1])
        share = within(until - days[-1]) - within(clean_until - days[-1])
        gain += math.log(1 + rate * share / hazard[card]) + rate * share / 2
    return gain


def card_days_by_level(purchase_days, until, recent_days):
    """For one card, the level of activity on each day that it is watched: {day: level}."""
    return {
        day + 1: sum(day - recent_days < bought <= day for bought in purchase_days).bit_length()
        for day in range(min(purchase_days), until)
    }
