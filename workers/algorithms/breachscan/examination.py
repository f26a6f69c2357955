"""A close look at one lead: the best site, window, timing and crew of a breach there."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.delays import RATES, Timings
from workers.algorithms.breachscan.feed import NONE
from workers.algorithms.breachscan.likelihood import Evidence, Exposure, exposure_of, log_likelihoods
from workers.algorithms.breachscan.posterior import Posterior, allow_for_error, average, log_sum
from workers.algorithms.breachscan.prior import Prior
from workers.algorithms.breachscan.sites import Sites
from workers.algorithms.breachscan.source import Breach
from workers.algorithms.breachscan.spending import Spending, weigh_crews
from workers.algorithms.breachscan.windows import Grid, Lead, Stretch, weigh
from workers.algorithms.compromise import Codes, Floats

ALL_RATES = np.arange(len(RATES))
WORTH_CHECKING = 1.0


class Suspects(NamedTuple):
    """Victims that seem to be one crew's, and how much that favours a window that holds them."""

    victims: Codes
    factor: Floats


class _CrewFit(NamedTuple):
    log_ratio: float
    crews: Floats
    factor: Floats
    """On each victim's hazard."""


@dataclass(frozen=True)
class Examiner:
    sites: Sites
    evidence: Evidence
    spending: Spending

    def retime(self, lead: Lead, prior: Prior) -> Lead | None:
        """The lead with the timing that suits its window best, and about the odds that this gives."""
        exposure = self._exposure(lead)
        if posterior := self._fit_timing(lead, exposure, prior):
            return posterior.retime(
                lead, lead.log_odds + posterior.log_ratio - self._at_own_timing(lead, exposure, prior)
            )
        return None

    def breach(self, lead: Lead, stretches: list[Stretch], prior: Prior, suspects: Suspects) -> Breach | None:
        """The best breach within the stretches. Its odds are those that there is any.

        All windows are weighed at the lead's timing and crew, and then all timings and crews at the best window. That
        is exact as far as the one says nothing about the others.
        """
        with self.evidence.favouring(*suspects):
            readings = weigh(stretches, Grid(1, _timing_of(lead), np.ones(1), ALL_RATES), self.evidence, prior.windows)
            if not readings:
                return None
            exposure = self._exposure(best := max(readings))
            log_windows = best.log_odds - self._at_own_timing(best, exposure, prior)
        if not (posterior := self._fit_timing(best, exposure, prior)):
            return None
        log_prior = math.log(
            prior.windows.onset[prior.windows.site_class[best.site]] * (self.evidence.delays.horizon + 1)
        )
        log_rivals = log_sum(np.array([reading.log_odds for reading in readings])) - best.log_odds

        fraud_days = self.evidence.follow_up.until[self.sites.visits.card[exposure.victim_visits]]
        visits = exposure.victim_visits[np.argsort(fraud_days, kind="stable")]
        victims, hazard = self.sites.visits.card[visits], posterior.hazard(self.evidence, visits)
        log_crews, crews, factor = self._fit_crew(best.site, victims, hazard, prior)
        gain = allow_for_error(posterior.log_ratio + log_crews, self.evidence, visits, hazard * factor)
        found = posterior.retime(best, min(log_windows, log_prior) + log_rivals + gain)
        return Breach(
            found, visits, posterior, victims, hazard * factor, crews, factor, log_prior + posterior.log_ratio
        )

    def _exposure(self, lead: Lead) -> Exposure:
        span = self.sites.span(lead)
        return exposure_of(self.evidence, span.start, span.stop, False)

    def _at_own_timing(self, lead: Lead, exposure: Exposure, prior: Prior) -> float:
        (by_rate,) = log_likelihoods(self.evidence, exposure, _timing_of(lead), 1)
        return log_sum(by_rate + np.log(prior.rates(lead.site)))

    def _fit_timing(self, lead: Lead, exposure: Exposure, prior: Prior) -> Posterior | None:
        timings, chance = prior.timings(lead.site, lead.last, self.evidence.delays)
        table = log_likelihoods(self.evidence, exposure, timings, 0)
        return average(table, timings, chance, prior.rates(lead.site)) if np.isfinite(table[:, 0]).any() else None

    def _fit_crew(self, site: int, victims: Codes, hazard: Floats, prior: Prior) -> _CrewFit:
        chance = prior.crews[prior.windows.kind[site]]
        if (self.spending.merchant[victims] == NONE).all():
            return _CrewFit(0, chance, np.ones(len(victims)))
        odds = hazard / self.evidence.hazard[victims]
        log_ratio, factor = weigh_crews(self.spending, victims, odds, bystanders=victims[:0])
        if log_ratio.max() > WORTH_CHECKING:
            every_visit = slice(*self.sites.visits.bounds[site : site + 2])
            bystanders = np.setdiff1d(self.sites.visits.card[self.evidence.victim_visits(every_visit)], victims)
            log_ratio, factor = weigh_crews(self.spending, victims, odds, bystanders)
        total = log_sum(log_ratio + np.log(chance))
        crews = chance * np.exp(log_ratio - total)
        return _CrewFit(total, crews, (crews[:, None] * factor).sum(axis=0))


def _timing_of(lead: Lead) -> Timings:
    return Timings(np.array([lead.curve]), np.array([lead.release]))
