"""BreachScan from end to end: a coded feed in; breaches, misuse and cards out."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.background import Background
from workers.algorithms.breachscan.cards import Exposed, blames, cards_at_risk, delay_cdf, exposed_by
from workers.algorithms.breachscan.days import DayAxis, date_purchases
from workers.algorithms.breachscan.delays import Delays, tabulate_delays
from workers.algorithms.breachscan.examination import Examiner
from workers.algorithms.breachscan.feed import NONE, Feed
from workers.algorithms.breachscan.fit import WORTH_LISTING, Convergence, fit_sources
from workers.algorithms.breachscan.histories import trace_histories
from workers.algorithms.breachscan.likelihood import Evidence
from workers.algorithms.breachscan.misuse import MisuseJudge
from workers.algorithms.breachscan.misuse_prior import MisusePrior
from workers.algorithms.breachscan.prior import FIRST_GUESS_OF_CURVE, PriorLearner
from workers.algorithms.breachscan.probes import separate_probes
from workers.algorithms.breachscan.report_lag import ReportLag, learn_report_lag
from workers.algorithms.breachscan.search import Search
from workers.algorithms.breachscan.sites import Sites, index_sites
from workers.algorithms.breachscan.source import Breach
from workers.algorithms.breachscan.spending import usual_spending
from workers.algorithms.breachscan.uses import (
    TESTING,
    MisusedMerchants,
    misused_merchants,
    set_aside,
    tested_cards,
    uses_of,
)
from workers.algorithms.compromise import Blames, CardsAtRisk, Floats, Indices
from workers.algorithms.progress import Progress, share, unreported

LIKELY = 0.5


class ScanOptions(NamedTuple):
    longest_window: int
    lookback: int | None = None


class Breaches(NamedTuple):
    """One entry for each, the surest first."""

    level: Indices
    name: Indices
    """Its code among the terminals, merchants, chains or processors."""
    first_day: Indices
    last_day: Indices
    score: Floats
    cards: Indices
    fraud_cards: Indices
    median_delay: Floats
    """NaN without timing."""


class BackgroundPeriods(NamedTuple):
    first_day: Indices
    last_day: Indices
    daily_rate: Floats
    """The chance of unexplained fraud for the average card."""


class PooledDelay(NamedTuple):
    cdf: Floats
    """The share of the likely breaches' frauds that come within 0, 1, 2, ... days."""
    learned: bool
    """Whether there is a likely breach, or this is the first guess."""


@dataclass(frozen=True)
class Scan:
    breaches: Breaches
    blames: Blames
    cards: CardsAtRisk
    exposed_on: Indices
    misused: MisusedMerchants
    tested: CardsAtRisk
    """Their `poc` is the merchant."""
    tested_on: Indices
    background: BackgroundPeriods
    delay: PooledDelay | None
    report_lag: ReportLag | None
    victims: int
    strays: int
    """The purchases and frauds whose dates lay too far past the rest to be believed."""
    convergence: Convergence


def breachscan(feed: Feed, options: ScanOptions, progress: Progress = unreported) -> Scan:
    progress(0, "dating purchases")
    has_fraud, has_clock_times = feed.purchases.has_fraud, feed.has_clock_times
    dated = date_purchases(feed.purchases, has_clock_times)
    if not len(dated.card):
        return _nothing()
    progress(0.03, "tracing cards")
    probes = separate_probes(dated, feed.places)
    histories = trace_histories(dated, probes.group_of_place == NONE, has_fraud, has_clock_times)
    sites = index_sites(dated, feed.places, probes, share(progress, 0.06, 0.15))
    lag = learn_report_lag(dated, feed.reports, histories.horizon)
    axis, strays = dated.axis, dated.strays
    del dated  # The largest arrays, and of no further use.

    background = Background(histories, sites, lag, share(progress, 0.15, 0.2))
    delays = tabulate_delays(histories.horizon, lag, options.lookback, histories.timed, has_clock_times)
    no_decoys = np.zeros(len(sites.visits.card), np.float32)
    evidence = Evidence(sites.visits, histories.follow_up, delays, background.hazard.copy(), no_decoys)
    spending = usual_spending(feed.reports.spent_at, histories, int(sites.is_whole.sum()))
    misuse_prior = MisusePrior(sites, probes, spending.merchant, delays)
    learner = PriorLearner(sites, histories.horizon + 1, options.longest_window)
    judge = MisuseJudge(sites, evidence, background, misuse_prior)
    search = Search(Examiner(sites, evidence, spending), judge, learner)
    convergence = fit_sources(search, len(sites.level), share(progress, 0.2, 0.98))

    progress(0.98, "listing cards at risk")
    uses = uses_of(search.found.misuse, sites, misuse_prior, feed)
    aside = set_aside(uses, sites, background.frailty)
    for breach in search.found.breaches:
        if breach.score < LIKELY and sites.merchant[breach.lead.site] in aside:
            search.found.withdraw(breach)
    breaches = search.found.breaches
    exposed = [exposed_by(breach, breach.posterior, sites) for breach in breaches]
    blamed = blames(breaches, evidence, background.hazard)
    # The long shots come last, and their cards would only bury the others.
    plausible = [each for each in exposed if each.source.lead.log_odds >= WORTH_LISTING]
    cards, exposed_on = cards_at_risk(plausible, delays, has_fraud)
    cdfs = [delay_cdf(each, delays) for each in exposed]
    tested = tested_cards([each for each in uses if uses[each] == TESTING], sites, misuse_prior, delays, has_fraud)
    edges, victims = background.edges, int(histories.is_victim.sum())
    return Scan(
        _tabulate(breaches, exposed, cdfs, sites, axis, delays),
        blamed,
        cards,
        axis.decode(exposed_on),
        misused_merchants(aside, spending.merchant),
        tested.cards,
        axis.decode(tested.day),
        BackgroundPeriods(axis.decode(edges[:-1] + 1), axis.decode(edges[1:]), background.daily_rates),
        delay=_pool_delays(breaches, cdfs, blamed, delays) if delays.timed and victims else None,
        report_lag=lag,
        victims=victims,
        strays=strays,
        convergence=convergence,
    )


def _nothing() -> Scan:
    codes, counts, numbers = np.empty(0, np.int32), np.empty(0, np.int64), np.empty(0)
    breaches = Breaches(counts, counts, counts, counts, numbers, counts, counts, numbers)
    cards, periods = CardsAtRisk(codes, numbers, codes, numbers), BackgroundPeriods(counts, counts, numbers)
    blamed, misused = Blames(codes, codes, numbers), MisusedMerchants(codes, codes)
    return Scan(
        breaches, blamed, cards, counts, misused, cards, counts, periods, None, None, 0, 0, Convergence(0, True)
    )


def _pool_delays(breaches: list[Breach], cdfs: list[Floats], blamed: Blames, delays: Delays) -> PooledDelay:
    frauds = np.bincount(blamed.poc, blamed.blame, len(breaches)) * [breach.score > LIKELY for breach in breaches]
    if not frauds.any():
        return PooledDelay(np.average(delays.cdf[:, 1:], axis=0, weights=FIRST_GUESS_OF_CURVE), learned=False)
    return PooledDelay(np.average(cdfs, axis=0, weights=frauds), learned=True)


def _tabulate(
    breaches: list[Breach], exposed: list[Exposed], cdfs: list[Floats], sites: Sites, axis: DayAxis, delays: Delays
) -> Breaches:
    site, first, last = np.array([breach.lead[1:4] for breach in breaches], np.int64).reshape(-1, 3).T
    return Breaches(
        sites.level[site].astype(np.int64),
        sites.name[site].astype(np.int64),
        axis.decode(first),
        axis.decode(last),
        score=np.array([breach.score for breach in breaches]),
        cards=np.array([len(each.card) for each in exposed], np.int64),
        fraud_cards=np.array([len(breach.victims) for breach in breaches], np.int64),
        median_delay=np.array([np.searchsorted(cdf, 0.5) if delays.timed else np.nan for cdf in cdfs], np.float64),
    )
