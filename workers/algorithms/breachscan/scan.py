"""BreachScan from end to end: coded purchases in, breaches and cards out."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.cards import blames, cards_at_risk
from workers.algorithms.breachscan.days import DayAxis, date_purchases
from workers.algorithms.breachscan.delay import Delay
from workers.algorithms.breachscan.fit import Fit, Limits, fit_breaches
from workers.algorithms.breachscan.histories import trace_histories
from workers.algorithms.breachscan.prior import TYPICAL_RATE
from workers.algorithms.breachscan.sites import Sites, index_sites
from workers.algorithms.compromise import Blames, CardsAtRisk, CodedPurchases, Codes, Floats, Indices, Mask
from workers.algorithms.progress import Progress, share, unreported


class Breaches(NamedTuple):
    """One entry for each, the surest first."""

    place: Indices
    whole_merchant: Mask
    """Whether the breach took all the places of that place's merchant."""
    first_day: Indices
    last_day: Indices
    score: Floats
    cards: Indices
    fraud_cards: Indices


class BackgroundPeriods(NamedTuple):
    first_day: Indices
    last_day: Indices
    daily_rate: Floats
    """The chance of unexplained fraud for the average card."""


@dataclass(frozen=True)
class Scan:
    breaches: Breaches
    blames: Blames
    cards: CardsAtRisk
    background: BackgroundPeriods
    background_share: float
    """The part of the fraud that no breach explains."""
    delay: Delay
    typical_rate: float
    """That of the breach behind the average fraud."""
    strays: int
    """The purchases and frauds whose dates lay too far past the rest to be believed."""
    rounds: int
    converged: bool


def breachscan(
    purchases: CodedPurchases, merchant_of_place: Codes, limits: Limits, progress: Progress = unreported
) -> Scan | None:
    """The places of one merchant must have adjacent codes. There is no scan if no fraud follows a purchase."""
    progress(0, "dating purchases")
    dated = date_purchases(purchases)
    if not purchases.has_fraud[dated.card].any():
        return None
    progress(0.04, "tracing cards")
    histories = trace_histories(dated, purchases.has_fraud)
    sites = index_sites(dated, merchant_of_place, share(progress, 0.1, 0.25))
    axis, strays = dated.axis, dated.strays
    del dated  # The largest arrays, and of no further use.

    fit = fit_breaches(histories, sites, limits, share(progress, 0.25, 1))
    blamed, edges = blames(fit.breaches, fit.evidence), fit.background.edges
    return Scan(
        _tabulate(fit, sites, axis),
        blamed,
        cards_at_risk(fit.breaches, fit.evidence, purchases.has_fraud),
        BackgroundPeriods(axis.decode(edges[:-1] + 1), axis.decode(edges[1:]), fit.background.daily_rates),
        background_share=float(1 - blamed.blame.sum() / histories.is_victim.sum()),
        delay=fit.evidence.delay,
        typical_rate=_typical_rate(fit, blamed),
        strays=strays,
        rounds=fit.rounds,
        converged=fit.converged,
    )


def _typical_rate(fit: Fit, blamed: Blames) -> float:
    if not fit.evidence.delay.learned or not len(blamed.poc):
        return TYPICAL_RATE
    rates = np.array([breach.verdict.rate for breach in fit.breaches])
    return float(np.average(rates[blamed.poc], weights=blamed.blame))


def _tabulate(fit: Fit, sites: Sites, axis: DayAxis) -> Breaches:
    rows = [(*breach.stretch, len(breach.cards), len(breach.victims)) for breach in fit.breaches]
    site, first, last, cards, fraud_cards = np.array(rows, np.int64).reshape(-1, 5).T
    whole = sites.is_whole[site]
    place = np.where(whole, sites.place_bounds[sites.merchant[site]], site)
    scores = np.array([breach.score for breach in fit.breaches])
    return Breaches(place, whole, axis.decode(first), axis.decode(last), scores, cards, fraud_cards)
