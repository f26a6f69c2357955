"""Each of BreachScan's inner loops against a sum written out in full."""

import math
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
import pytest

from tests.workers.algorithms.fraud_reference import card_days_by_level, window_gain
from workers.algorithms.breachscan import background, company, recency
from workers.algorithms.breachscan.breach import Breach
from workers.algorithms.breachscan.days import DatedPurchases, date_purchases
from workers.algorithms.breachscan.delay import first_guess
from workers.algorithms.breachscan.histories import Histories, trace_histories
from workers.algorithms.breachscan.prior import fit_prior
from workers.algorithms.breachscan.sites import NO_VISIT, Sites, index_sites
from workers.algorithms.breachscan.windows import RATES, Evidence, Verdict, weigh
from workers.algorithms.compromise import NO_DATE, CodedPurchases
from workers.algorithms.progress import unreported

CARDS = 60
MERCHANT_OF_PLACE = np.array([0, 0, 1, 2, 2, 2], np.int32)
PLACES_OF_SITE = [[0], [1], [2], [3], [4], [5], [0, 1], [3, 4, 5]]


class World(NamedTuple):
    purchases: DatedPurchases
    histories: Histories
    sites: Sites

    def visits(self, site):
        rows = np.isin(self.purchases.place, PLACES_OF_SITE[site])
        return sorted(set(zip(self.purchases.day[rows].tolist(), self.purchases.card[rows].tolist(), strict=True)))

    def days_of(self, card):
        return sorted(self.purchases.day[self.purchases.card == card].tolist())


def random_world(seed, days=30, dated=True):
    """Most cards that use place 0 on days 8 to 12 meet fraud."""
    rng = np.random.default_rng(seed)
    card, place, tick = (rng.integers(limit, size=700, dtype=np.int32) for limit in (CARDS, 6, days))
    has_fraud = rng.random(CARDS) < 0.1
    has_fraud[card[(place == 0) & (tick >= 8) & (tick <= 12)]] = True
    fraud_tick = np.where(has_fraud & dated, rng.integers(13, days, CARDS), NO_DATE)
    purchases = date_purchases(CodedPurchases(card, place, tick, np.arange(days), has_fraud, fraud_tick))
    return World(
        purchases, trace_histories(purchases, has_fraud), index_sites(purchases, MERCHANT_OF_PLACE, unreported)
    )


def evidence_of(world):
    hazard = np.full(CARDS, 0.001 if world.histories.timed else 0.1)
    return Evidence(world.sites.visits, world.histories.watch, first_guess(world.histories.timed, None), hazard)


def test_sites_list_each_visit_once_and_link_a_cards_returns():
    world = random_world(0)
    bounds, day, card, previous = world.sites.visits
    for site in range(len(PLACES_OF_SITE)):
        span = range(bounds[site], bounds[site + 1])
        assert [(day[visit], card[visit]) for visit in span] == world.visits(site)
        for visit in span:
            earlier = [other for other in range(span.start, visit) if card[other] == card[visit]]
            assert previous[visit] == max(earlier, default=NO_VISIT)


@pytest.mark.parametrize("dated", [True, False])
@pytest.mark.parametrize(("seed", "site"), [(0, 0), (1, 0), (2, 6)])
def test_the_odds_are_the_sum_over_all_windows_and_rates(seed, site, dated):
    world, longest = random_world(seed, dated=dated), 10
    evidence, visits = evidence_of(world), world.visits(site)
    prior = fit_prior([], world.sites, days=30, longest=longest)
    chance_of_length = np.diff(prior.lengths[prior.kind[site]], 2)
    odds = np.zeros(len(RATES))
    for first, last in combinations_with_replacement(range(25), 2):
        if last - first < longest:
            gains = [
                window_gain(visits, first, last, rate, evidence.watch, evidence.delay.cdf, evidence.hazard, dated)
                for rate in RATES
            ]
            odds += prior.onset[site] * chance_of_length[last - first] * np.exp(prior.log_rates + gains)

    (verdict,) = weigh([(site, 0, 24)], 1, evidence, prior)

    assert verdict.log_odds == pytest.approx(math.log(odds.sum()), abs=0.02)
    assert verdict.rate == pytest.approx(np.average(RATES, weights=odds), rel=0.02)


def test_a_breach_holds_each_exposed_card_with_its_last_visit():
    world = random_world(3)
    breach = Breach.of(Verdict(5.0, 7, 4, 15, 0.1), evidence_of(world))
    last_visit = {card: day for day, card in world.visits(7) if 4 <= day <= 15}
    assert sorted(zip(breach.cards, breach.last_visit, strict=True)) == sorted(last_visit.items())
    assert set(breach.victims) == {card for card in last_visit if world.histories.is_victim[card]}


def test_the_background_counts_every_day_of_every_card():
    world, rng = random_world(4, days=250), np.random.default_rng(0)
    edges, weights, rates = np.array([-1, 40, 41, 160, 249], np.int32), rng.random(background.LEVELS), rng.random(4)
    table, hazard = np.zeros((background.LEVELS, 4)), np.zeros(CARDS)
    for card in set(world.purchases.card):
        until = world.histories.watch.until[card]
        for day, level in card_days_by_level(world.days_of(card), until, background.RECENT_DAYS).items():
            period = sum(edge < day for edge in edges[1:])
            table[level, period] += 1
            hazard[card] += weights[level] * rates[period]

    spells = background._all_spells(world.histories)

    assert background._tabulate(spells, np.ones(CARDS), edges) == pytest.approx(table)
    assert background._accumulate(spells, weights, rates, edges, CARDS) == pytest.approx(hazard)


def test_days_are_staged_by_the_time_since_the_last_purchase():
    world = random_world(5, days=100)
    histories, table = world.histories, np.zeros((2, recency.FRESH_DAYS + 1))
    for card in set(world.purchases.card):
        bought = world.days_of(card)
        for day in range(bought[0] + 1, histories.watch.until[card] + 1):
            waited = day - max(earlier for earlier in bought if earlier < day)
            table[card % 2, min(waited - 1, recency.FRESH_DAYS)] += 1
    staged = recency._days_by_stage(histories.bounds, histories.days, histories.watch.until, np.arange(CARDS) % 2, 2)
    assert staged == pytest.approx(table)


def test_a_cards_company_leaves_the_card_itself_out():
    world = random_world(6)
    observed, expected = np.random.default_rng(0).random((2, CARDS))
    ratios = np.zeros(CARDS)
    for site in (6, 2, 7):
        customers = {card for _, card in world.visits(site)}
        for card in customers:
            others, virtual = list(customers - {card}), company.VIRTUAL_FRAUDS
            ratios[card] += (observed[others].sum() + virtual) / (expected[others].sum() + virtual)
    assert company.Company(world.sites, CARDS).ratio_sums(observed, expected) == pytest.approx(ratios)
