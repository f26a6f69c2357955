"""What thieves use each misused merchant for, and which cards they appear to have tested."""

from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.cards import cards_at_risk, exposed_by
from workers.algorithms.breachscan.delays import MEDIANS, Delays
from workers.algorithms.breachscan.feed import NONE, Feed
from workers.algorithms.breachscan.frailty import Frailty
from workers.algorithms.breachscan.misuse_prior import MisusePrior
from workers.algorithms.breachscan.sites import PROBES, Sites
from workers.algorithms.breachscan.source import Misuse
from workers.algorithms.compromise import CardsAtRisk, Codes, Mask

USES = ("testing", "cash_out", "risky_customers")
TESTING, CASH_OUT, RISKY_CUSTOMERS = range(3)
SURE = 0.9
OFTEN_NAMED = 10
"""A merchant where this many frauds were spent is one of cashing out, whatever its other visits show."""
AT_ONCE_DAYS = 2
"""A visit that is this close to the reported fraud is most likely that fraud."""
RISKY_RATIO, RISKY_SIGMAS = 1.6, 5
LEAST_RISK = 0.01
MOSTLY_THIEVES = 0.25
"""Where fraud follows this share of the probes, even an old one with no fraud so far was probably a test."""


class MisusedMerchants(NamedTuple):
    merchant: Codes
    use: Codes


class TestedCards(NamedTuple):
    cards: CardsAtRisk
    """Their `poc` is the merchant."""
    day: Codes


def uses_of(found: list[Misuse], sites: Sites, prior: MisusePrior, feed: Feed) -> dict[Misuse, int]:
    """Of the misuse that is sure, and at one merchant."""
    listed = (misuse for misuse in found if misuse.score >= SURE and sites.merchant[misuse.lead.site] != NONE)
    return {misuse: _use_of(misuse, prior, feed) for misuse in listed}


def _use_of(misuse: Misuse, prior: MisusePrior, feed: Feed) -> int:
    site, posterior = misuse.lead.site, misuse.posterior
    if posterior is None:
        return RISKY_CUSTOMERS
    if prior.is_tiny[site]:
        return TESTING
    delay = np.exp((posterior.weight * np.log(MEDIANS[posterior.timings.curve])).sum())
    is_named = 2 * prior.named[site] >= (misuse.decoy_odds / (1 + misuse.decoy_odds)).sum()
    # Where reports name no merchants, all that is left to go by is that these payments are not tiny.
    is_purchase = is_named if prior.named.any() else feed.places.is_tiny.any()
    return CASH_OUT if is_purchase or delay <= AT_ONCE_DAYS else TESTING


def set_aside(uses: dict[Misuse, int], sites: Sites, frailty: Frailty) -> dict[int, int]:
    """The merchants whose visits are decoys, each with the first of its `USES`."""
    excess = frailty.seen - frailty.due
    is_risky = (frailty.seen >= RISKY_RATIO * frailty.due) & (excess >= RISKY_SIGMAS * np.sqrt(frailty.due))
    use = dict.fromkeys(sites.merchant[frailty.sites[is_risky]].tolist(), RISKY_CUSTOMERS)
    for misuse, own in uses.items():
        merchant = int(sites.merchant[misuse.lead.site])
        use[merchant] = min(use.get(merchant, own), own)
    return use


def misused_merchants(aside: dict[int, int], spent_at: Codes) -> MisusedMerchants:
    """Those set aside, and those where much fraud was spent."""
    often_named = np.flatnonzero(np.bincount(spent_at[spent_at != NONE]) >= OFTEN_NAMED).tolist()
    use = aside | {merchant: min(aside.get(merchant, CASH_OUT), CASH_OUT) for merchant in often_named}
    return MisusedMerchants(np.array(list(use), np.int32), np.array(list(use.values()), np.int32))


def tested_cards(tests: list[Misuse], sites: Sites, prior: MisusePrior, delays: Delays, has_fraud: Mask) -> TestedCards:
    """Those whose risk is worth knowing, and all whose probe can hardly have been honest."""
    exposed, is_probed = [], np.zeros(len(has_fraud), np.bool_)
    for test in tests:
        if test.posterior:
            exposed.append(exposed_by(test, test.posterior, sites))
            is_thieves = sites.level[test.lead.site] == PROBES and test.posterior.mean_rate >= MOSTLY_THIEVES
            is_probed[exposed[-1].card] |= is_thieves or prior.is_run[test.lead.site]
    cards, day = cards_at_risk(exposed, delays, has_fraud)
    kept = (cards.risk >= LEAST_RISK) | is_probed[cards.card]
    merchant = sites.merchant[np.array([test.lead.site for test in tests], np.int64)][cards.poc[kept]]
    return TestedCards(CardsAtRisk(cards.card[kept], cards.risk[kept], merchant, cards.highest_score[kept]), day[kept])
