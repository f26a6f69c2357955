"""Each of BreachScan's inner loops against a sum written out in full."""

import math
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
import pytest
from scipy.special import expit, logit, logsumexp

from tests.workers.algorithms.fraud_reference import card_days_by_level, log_likelihood_ratio
from workers.algorithms.breachscan import background, frailty, recency
from workers.algorithms.breachscan.days import DatedPurchases, date_purchases
from workers.algorithms.breachscan.delays import CURVES, NO_RELEASE, RATES, Timings, tabulate_delays
from workers.algorithms.breachscan.feed import NONE, Places
from workers.algorithms.breachscan.histories import Histories, trace_histories
from workers.algorithms.breachscan.likelihood import Evidence, exposure_of, integrate_rates, log_likelihoods
from workers.algorithms.breachscan.posterior import Posterior
from workers.algorithms.breachscan.prior import PriorLearner
from workers.algorithms.breachscan.probes import separate_probes
from workers.algorithms.breachscan.report_lag import ReportLag, fit_lags
from workers.algorithms.breachscan.sites import NO_VISIT, Sites, index_sites
from workers.algorithms.breachscan.source import Breach
from workers.algorithms.breachscan.spending import CREWS, Spending, weigh_crews
from workers.algorithms.breachscan.windows import Grid, Lead, weigh
from workers.algorithms.compromise import NO_DATE, CodedPurchases
from workers.algorithms.progress import unreported

CARDS = 60
PLACES = Places(
    terminal=np.arange(6, dtype=np.int32),
    merchant=np.array([0, 0, 1, 2, 2, 2], np.int32),
    chain=np.array([0, 0, 0, 1, 1, 1], np.int32),
    processor=np.array([NONE, 0, NONE, 0, NONE, NONE], np.int32),
    channel=np.full(6, NONE, np.int32),
    is_tiny=np.zeros(6, np.bool_),
    is_declined=np.zeros(6, np.bool_),
)
# A merchant of one terminal and a chain of one merchant would only repeat another site.
PLACES_OF_SITE = [[0], [1], [2], [3], [4], [5], [0, 1], [3, 4, 5], [0, 1, 2], [1, 3]]
GRADUAL, WAVE = (CURVES.index(("gamma", 9.2)), NO_RELEASE), (CURVES.index(("wave", 4.8)), 14)
LAG_CDF = np.linspace(0.3, 1, 8)


class World(NamedTuple):
    purchases: DatedPurchases
    histories: Histories
    sites: Sites

    def visits(self, site, first=0, last=math.inf):
        rows = np.isin(self.purchases.place, PLACES_OF_SITE[site])
        pairs = zip(self.purchases.day[rows].tolist(), self.purchases.card[rows].tolist(), strict=True)
        return sorted({(day, card) for day, card in pairs if first <= day <= last})

    def days_of(self, card):
        days = self.purchases.day[self.purchases.card == card]
        return sorted(days[days < self.purchases.fraud_day[card]].tolist())

    def evidence(self):
        horizon, timed = self.histories.horizon, self.histories.timed
        delays = tabulate_delays(horizon, ReportLag(LAG_CDF, horizon), None, timed, same_day=True)
        decoy_odds = np.random.default_rng(0).choice(np.float32([0, 0, 1.5]), len(self.sites.visits.card))
        hazard = np.full(CARDS, 0.001 if timed else 0.1)
        return Evidence(self.sites.visits, self.histories.follow_up, delays, hazard, decoy_odds)

    def reference(self, evidence, site, first, last, timing, **options):
        """The log-likelihood ratio at each rate."""
        (bounds, day, card, _), horizon = self.sites.visits, self.histories.horizon
        honest = {
            (day[at], card[at]): 1 / (1 + float(evidence.decoy_odds[at])) for at in range(*bounds[site : site + 2])
        }
        reported = [LAG_CDF[min(horizon - t, 7)] if self.histories.timed else 1 for t in range(horizon + 1)]
        density, visits = np.diff(evidence.delays.cdf[timing[0]])[:40].tolist(), self.visits(site, first, last)
        known = density, timing[1], evidence.follow_up, evidence.hazard, reported, honest
        return np.array([log_likelihood_ratio(visits, rate, *known, **options) for rate in RATES])


def random_world(seed, days=30, dated=True):
    """Most cards that use place 0 on days 8 to 12 meet fraud."""
    rng = np.random.default_rng(seed)
    card, place, tick = (rng.integers(limit, size=700, dtype=np.int32) for limit in (CARDS, 6, days))
    has_fraud = rng.random(CARDS) < 0.1
    has_fraud[card[(place == 0) & (tick >= 8) & (tick <= 12)]] = True
    fraud_tick = np.where(has_fraud & dated, rng.integers(13, days, CARDS), NO_DATE)
    purchases = date_purchases(CodedPurchases(card, place, tick, np.arange(days), has_fraud, fraud_tick), True)
    probes = separate_probes(purchases, PLACES)
    histories = trace_histories(purchases, probes.exposes, has_fraud, True)
    return World(purchases, histories, index_sites(purchases, PLACES, probes, unreported))


def only(timing):
    return Timings(*np.array([timing]).T.copy())


def test_sites_list_each_visit_once_and_link_a_cards_returns():
    world = random_world(0)
    bounds, day, card, following = world.sites.visits
    assert len(bounds) == len(PLACES_OF_SITE) + 1
    for site in range(len(PLACES_OF_SITE)):
        span = range(bounds[site], bounds[site + 1])
        assert [(day[visit], card[visit]) for visit in span] == world.visits(site)
        for visit in span:
            later = [other for other in range(visit + 1, span.stop) if card[other] == card[visit]]
            assert following[visit] == min(later, default=NO_VISIT)


@pytest.mark.parametrize(("site", "family"), [(1, [1, 6, 8, 9]), (8, [0, 1, 2, 6, 8, 9])])
def test_what_is_added_to_a_visit_reaches_every_site_of_the_family(site, family):
    sites = random_world(0).sites
    (bounds, day, card, _), wanted = sites.visits, np.arange(*sites.visits.bounds[site : site + 2])[::2]
    amounts, totals = {(day[visit], card[visit]): visit + 1.0 for visit in wanted}, np.zeros(bounds[-1], np.float32)

    sites.add_in_family(site, wanted, wanted + 1.0, totals)

    for other in range(len(PLACES_OF_SITE)):
        span = range(bounds[other], bounds[other + 1])
        assert [totals[at] for at in span] == [amounts.get((day[at], card[at]), 0) * (other in family) for at in span]


@pytest.mark.parametrize(
    ("seed", "site", "timing", "dated"),
    [(0, 0, GRADUAL, True), (1, 0, WAVE, True), (2, 6, GRADUAL, True), (0, 0, (0, NO_RELEASE), False)],
)
def test_the_odds_are_the_sum_over_all_windows_and_rates(seed, site, timing, dated):
    world, longest = random_world(seed, dated=dated), 6
    evidence, prior = world.evidence(), PriorLearner(world.sites, days=30, longest=longest).prior.windows
    chance_of_length, rates = np.diff(prior.lengths[prior.kind[site]], 2), prior.rates[prior.kind[site]]
    odds = sum(
        chance_of_length[last - first] * rates @ np.exp(world.reference(evidence, site, first, last, timing))
        for first, last in combinations_with_replacement(range(18), 2)
        if last - first < longest
    )

    (lead,) = weigh([(site, 0, 17)], Grid(1, only(timing), np.ones(1), np.arange(len(RATES))), evidence, prior)

    assert lead.log_odds == pytest.approx(math.log(odds * prior.onset[prior.site_class[site]]), abs=0.02)


@pytest.mark.parametrize(("timing", "every_visit"), [(GRADUAL, False), (WAVE, False), (GRADUAL, True)])
def test_the_likelihood_of_one_window(timing, every_visit):
    world = random_world(3)
    evidence, span = world.evidence(), world.sites.span(Lead(0, 8, 4, 15, *timing))

    (found,) = log_likelihoods(evidence, exposure_of(evidence, span.start, span.stop, every_visit), only(timing), 1)

    assert found == pytest.approx(world.reference(evidence, 8, 4, 15, timing, every_visit=every_visit))


@pytest.mark.parametrize(("struck", "spared"), [(2, 10), (300, 2_000), (5_000, 70_000)])
def test_a_peak_between_two_rates_is_not_missed(struck, spared):
    def likelihood(rates):
        return struck * np.log(rates) + spared * np.log1p(-rates)

    step = logit(RATES[1]) - logit(RATES[0])
    fine = expit(np.arange(logit(RATES[0]) - step / 2, logit(RATES[-1]) + step / 2, 0.001))

    (log_ratio,), (rate,) = integrate_rates(likelihood(RATES)[None], np.full(len(RATES), 1 / len(RATES)))

    assert log_ratio == pytest.approx(logsumexp(likelihood(fine)) - math.log(len(fine)), abs=0.02)
    assert rate == pytest.approx(struck / (struck + spared), rel=0.01)


def test_a_breach_shapes_the_prior_of_other_sites_but_not_of_its_own_family():
    learner = PriorLearner(random_world(0).sites, days=30, longest=10)
    first_guess, none = learner.prior, np.empty(0, np.int32)
    posterior = Posterior(only(GRADUAL), np.ones(1), np.full(1, 0.6), log_ratio=9)

    learner.learn(
        [Breach(Lead(3, 0, 8, 12, *GRADUAL), none, posterior, none, np.empty(0), np.eye(len(CREWS))[1], np.empty(0), 0)]
    )

    for site, is_family in ((0, True), (6, True), (8, True), (4, False)):
        prior = learner.prior_for(site)
        assert np.allclose(prior.curves, first_guess.curves) == is_family
        assert np.allclose(prior.windows.onset, first_guess.windows.onset) == is_family
        assert np.allclose(prior.windows.rates, first_guess.windows.rates) == is_family


def test_a_crew_is_a_polya_urn():
    """Two sure victims at one merchant. The second may follow the first there, if that one was drawn from the urn."""
    usual, fresh = 0.01, 0.02
    spending = Spending(np.int32([7, 7, 7]), np.full(3, usual), np.full(3, fresh))
    victims, certain = np.int32([0, 1]), np.full(2, 1e12)

    log_ratio, _ = weigh_crews(spending, victims, certain, np.int32([]))

    for found, (loyalty, novelty) in zip(log_ratio, CREWS, strict=True):
        first = (1 - loyalty) * usual + loyalty * fresh
        drawn = loyalty * fresh / first
        second = (1 - loyalty) * usual + loyalty * (drawn + novelty * fresh) / (drawn + novelty)
        assert found == pytest.approx(math.log(first * second / usual**2), abs=1e-6)
    assert weigh_crews(spending, victims, certain, np.int32([2]))[0].max() < 0.1 < log_ratio.max()


@pytest.mark.parametrize("every", [1, 7])
@pytest.mark.parametrize("first_file", [0, 84])
def test_lags_are_learned_although_recent_frauds_show_only_short_ones(every, first_file):
    rng = np.random.default_rng(0)
    happened = rng.integers(113, size=20_000)
    reported = happened + rng.integers(5, 41, len(happened))
    latest = np.maximum(-(-reported // every) * every, first_file)
    earliest = np.where(latest == first_file, 0, latest - every + 1)
    lags = (np.maximum(days - happened, 0)[latest <= 112] for days in (earliest, latest, 112))

    assert fit_lags(*lags)[[2, 13, 22, 31, 44]] == pytest.approx([0, 0.25, 0.5, 0.75, 1], abs=0.04)


def test_the_background_counts_every_day_of_every_card():
    world, rng = random_world(4, days=250), np.random.default_rng(0)
    weights, rates, after = (
        rng.random(background.LEVELS),
        rng.random(250),
        rng.integers(100, size=CARDS, dtype=np.int32),
    )
    table, hazard, later = np.zeros((background.LEVELS, 250)), np.zeros(CARDS), np.zeros(CARDS)
    for card in filter(world.days_of, range(CARDS)):
        until = world.histories.follow_up.until[card]
        for day, level in card_days_by_level(world.days_of(card), until, background.RECENT_DAYS).items():
            table[level, day] += 1
            hazard[card] += weights[level] * rates[day]
            later[card] += weights[level] * rates[day] * (day > after[card])

    spells, cards = background._all_spells(world.histories), np.arange(CARDS, dtype=np.int32)
    bounds = np.searchsorted(spells.card, np.arange(CARDS + 1))

    edges = np.array([-1, 40, 41, 160, 249], np.int32)
    by_period = np.add.reduceat(table * rates, edges[:-1] + 1, axis=1)
    assert background._tabulate(spells, np.ones(CARDS), edges, rates.cumsum()) == pytest.approx(by_period)
    assert background._accumulate(spells, weights, rates.cumsum(), CARDS) == pytest.approx(hazard)
    assert background._accumulate_after(spells, bounds, cards, after, weights, rates.cumsum()) == pytest.approx(later)


def test_days_are_staged_by_the_time_since_the_last_purchase():
    world = random_world(5, days=100)
    histories, table = world.histories, np.zeros((2, recency.FRESH_DAYS + 1))
    until = histories.follow_up.until
    for card in filter(world.days_of, range(CARDS)):
        bought = world.days_of(card)
        for day in range(bought[0] + 1, until[card] + 1):
            waited = day - max(earlier for earlier in bought if earlier < day)
            table[card % 2, min(waited - 1, recency.FRESH_DAYS)] += 1
    assert recency._days_by_stage(histories.bounds, histories.days, until, np.arange(CARDS) % 2, 2) == pytest.approx(
        table
    )


def test_a_cards_frailty_leaves_the_card_itself_out():
    world = random_world(6)
    observed, expected = np.random.default_rng(0).random((2, CARDS))
    ratios = np.zeros(CARDS)
    for site in (6, 2, 7):
        customers = {card for _, card in world.visits(site)}
        for card in customers:
            others, virtual = list(customers - {card}), frailty.VIRTUAL_FRAUDS
            ratios[card] += (observed[others].sum() + virtual) / (expected[others].sum() + virtual)
    lists = frailty.Frailty(world.sites, CARDS)
    assert frailty._sum_ratios(lists._bounds, lists._shopped_at, 3, observed, expected)[0] == pytest.approx(ratios)
