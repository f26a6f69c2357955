"""The other explanations of what looks like a breach: thieves' own traffic, and customers who are risky anyway.

Mostly, misuse goes on while a breach ends. Where it is brief too, the thieves' visits give themselves away: they come
on top of the usual traffic, with cards that were never seen there before.
"""

import math
from dataclasses import dataclass

import numpy as np

from workers.algorithms.breachscan.background import Background
from workers.algorithms.breachscan.delays import NO_RELEASE
from workers.algorithms.breachscan.likelihood import Evidence, Exposure, exposure_of, first_visits, log_likelihoods
from workers.algorithms.breachscan.misuse_prior import BRIEF, LASTING, RISKY, MisusePrior
from workers.algorithms.breachscan.posterior import Posterior, allow_for_error, average, log_sum
from workers.algorithms.breachscan.sites import PROBES, Sites
from workers.algorithms.breachscan.source import Breach, Misuse, Source
from workers.algorithms.breachscan.windows import Lead
from workers.algorithms.compromise import Floats

RISKY_FACTORS = np.array([1.3, 1.6, 2, 3, 5])
RISKY_CHANCES = np.array([16, 8, 4, 2, 1]) / 31
"""How many times the background a site's risky customers may meet, and how likely each is."""
THIEVES_KNOWN = 0.03
"""The share of thieves' visits that are at a place where the card had been before."""
TRAFFIC_ERROR, TRAFFIC_JUMPS = 0.15, 0.1
"""How far a site's traffic usually strays, and how often it jumps for reasons of its own."""
CERTAIN = 1e4


@dataclass(frozen=True)
class MisuseJudge:
    sites: Sites
    evidence: Evidence
    background: Background
    prior: MisusePrior

    def judge(self, breach: Breach, lasting: Misuse | None) -> Source:
        """Set a breach against the misuse that would look like it. The odds of each are those against all else."""
        rivals = [misuse for misuse in (lasting, self._brief_thieves(breach)) if misuse]
        log_odds = breach.lead.log_odds if self.sites.level[breach.lead.site] != PROBES else -math.inf
        against = np.logaddexp.reduce([misuse.lead.log_odds for misuse in rivals], initial=-math.inf)
        if not rivals or against <= max(log_odds, 0):
            return breach.with_odds(log_odds - np.logaddexp(0, against))
        return max(rivals, key=lambda misuse: misuse.lead).with_odds(against - np.logaddexp(0, log_odds))

    def lasting(self, site: int) -> Misuse:
        """Thieves who come all through the period, or else customers who are risky throughout."""
        horizon = self.evidence.delays.horizon
        period = Lead(0, site, 0, horizon, 0, NO_RELEASE, horizon)
        thieves = self._lasting_thieves(period)
        if self.sites.level[site] == PROBES:
            return thieves
        risky = self._risky_customers(period)
        return thieves if thieves.lead.log_odds > risky.lead.log_odds and self.evidence.delays.timed else risky

    def _lasting_thieves(self, period: Lead) -> Misuse:
        site, span = period.site, self.sites.span(period)
        exposure = exposure_of(self.evidence, span.start, span.stop, True)
        posterior, visits = self._fit_thieves(site, exposure), exposure.victim_visits
        gain = allow_for_error(posterior.log_ratio, self.evidence, visits, posterior.hazard(self.evidence, visits))
        # Nothing that follows a run of guessed numbers can make it innocent.
        log_odds = self.prior.log_odds(LASTING, site) + (max(gain, 0) if self.prior.is_run[site] else gain)
        return self._thieves(posterior.retime(period, log_odds), posterior)

    def _brief_thieves(self, breach: Breach) -> Misuse | None:
        """Thieves who come only in the breach's window, which is taken to be as likely for them as for it."""
        if not self.evidence.delays.timed:
            return None
        site, span = breach.lead.site, self.sites.span(breach.lead)
        posterior = self._fit_thieves(site, exposure_of(self.evidence, span.start, span.stop, False))
        log_ratio = self.prior.log_odds(BRIEF, site) + posterior.log_ratio - breach.log_support
        blame = breach.hazard / (breach.hazard + self.evidence.hazard[breach.victims])
        log_ratio += _strangers_log_ratio(breach, blame, self.sites)
        log_ratio += _extra_traffic_log_ratio(breach, float(blame.sum()), self.sites)
        return self._thieves(posterior.retime(breach.lead, breach.lead.log_odds + log_ratio), posterior)

    def _fit_thieves(self, site: int, exposure: Exposure) -> Posterior:
        timings = self.prior.timings
        table = log_likelihoods(self.evidence, exposure, timings, len(timings.curve) if self.prior.is_run[site] else 1)
        return average(table, timings, self.prior.chance_of_timing(site), self.prior.chance_of_rate(site))

    def _thieves(self, lead: Lead, posterior: Posterior) -> Misuse:
        visits = self.evidence.victim_visits(self.sites.span(lead))
        if self.sites.level[lead.site] == PROBES:
            # However long ago it was, a victim's probe at a place of testing is no evidence of a breach.
            return Misuse(lead, visits, posterior, np.full(len(visits), CERTAIN))
        odds = posterior.hazard(self.evidence, visits) / self.evidence.hazard[self.sites.visits.card[visits]]
        return Misuse(lead, visits, posterior, odds * (1 + self.evidence.decoy_odds[visits]))

    def _risky_customers(self, period: Lead) -> Misuse:
        """From its first visit on, each card meets a multiple of its background. Without timing, it always does."""
        span, (_, day, card, _) = self.sites.span(period), self.sites.visits
        is_first, visits = first_visits(self.sites.visits, span.start, span.stop), self.evidence.victim_visits(span)
        expected = self.background.expected(card[span][is_first], day[span][is_first] * self.evidence.delays.timed)
        share = self.background.hazard[card[visits]] / self.evidence.hazard[card[visits]]
        counts, extra = is_first[visits - span.start], RISKY_FACTORS - 1
        gains = np.log1p(extra[:, None] * share[counts]).sum(axis=1) - extra * expected + np.log(RISKY_CHANCES)
        odds = extra[gains.argmax()] * share
        hazard = odds * self.evidence.hazard[card[visits]]
        gain = allow_for_error(log_sum(gains), self.evidence, visits[counts], hazard[counts])
        return Misuse(period._replace(log_odds=self.prior.log_odds(RISKY, period.site) + gain), visits, None, odds)


def _strangers_log_ratio(breach: Breach, blame: Floats, sites: Sites) -> float:
    """How much better thieves explain which of the victims were new to the site than its customers would."""
    span, begin = sites.span(breach.lead), sites.visits.bounds[breach.lead.site]
    is_new = first_visits(sites.visits, begin, span.stop)
    new_victims = is_new[breach.visits - begin]
    others = first_visits(sites.visits, span.start, span.stop).sum() - len(blame)
    new_share = (is_new[span.start - begin :].sum() - new_victims.sum() + 1) / (others + 2)
    ratio = np.where(new_victims, (1 - THIEVES_KNOWN) / new_share, THIEVES_KNOWN / (1 - new_share))
    return float(np.log1p(blame * (ratio - 1)).sum())


def _extra_traffic_log_ratio(breach: Breach, victims: float, sites: Sites) -> float:
    """How much likelier the window's traffic is if the victims' visits came on top of the usual."""
    _, site, first, last, *_ = breach.lead
    span, bounds = sites.span(breach.lead), sites.visits.bounds
    visits, inside = int(span.stop - span.start), int(sites.purchases_by_day[first : last + 1].sum())
    scale = inside / max(int(sites.purchases_by_day.sum()) - inside, 1)
    usual = float((bounds[site + 1] - bounds[site] - visits) * scale)
    variance = (usual + 1) * (1 + scale) + (TRAFFIC_ERROR * usual) ** 2

    def chance(honest: float) -> float:
        usual_chance = math.exp(-((honest - usual) ** 2) / (2 * variance)) / math.sqrt(2 * math.pi * variance)
        return usual_chance + TRAFFIC_JUMPS / (visits + usual + 1)

    return math.log(chance(visits - victims) / chance(visits))
