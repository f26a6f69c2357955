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


def log_likelihood_ratio(visits, rate, density, release, follow_up, hazard, reported, honest=None, every_visit=False):
    """Of a source that takes these (day, card) visits. `density[d]` is the chance of a delay of d days.

    `reported[t]` is the share of day t's frauds that are known, up to the last day of the data.
    """
    days_of = defaultdict(list)
    for day, card in sorted(set(visits)):
        days_of[card].append(day)
    total = 0.0
    for card, days in days_of.items():
        day = days[-1] if every_visit else days[0]
        on_day = {max(day, release) + delay: chance for delay, chance in enumerate(density)}
        clean_until, until = follow_up.clean_until[card], follow_up.until[card]
        for earlier, later in pairwise(days if every_visit else []):
            total += math.log(1 - rate * sum(density[: later - earlier]))
        if clean_until == until:
            total += math.log(1 - rate * sum(share * on_day.get(t, 0) for t, share in enumerate(reported)))
        else:
            before = sum(chance for t, chance in on_day.items() if t <= clean_until)
            during = sum(chance for t, chance in on_day.items() if clean_until < t <= until)
            ratio = 1 - rate * (before + during / 2) + rate * during / hazard[card]
            weight = honest[day, card] if honest else 1
            total += math.log(weight * ratio + 1 - weight)
    return total


def card_days_by_level(purchase_days, until, recent_days):
    """For one card, the level of activity on each day that it is watched: {day: level}."""
    return {
        day + 1: sum(day - recent_days < bought <= day for bought in purchase_days).bit_length()
        for day in range(min(purchase_days), until)
    }
