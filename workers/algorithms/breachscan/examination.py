"""A close look at one lead: the best site, window, timing and crew of a breach there."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.delays import RATES, Timings
from workers.algorithms.breachscan.likelihood import Evidence, exposure_of, log_likelihoods
from workers.algorithms.breachscan.posterior import Posterior, allow_for_error, average, log_sum
from workers.algorithms.breachscan.prior import Prior
from workers.algorithms.breachscan.sites import Sites
from workers.algorithms.breachscan.source import Breach
from workers.algorithms.breachscan.spending import Spending, weigh_crews
from workers.algorithms.breachscan.windows import Grid, Lead, Stretch, weigh
from workers.algorithms.compromise import Codes, Floats, Indices

ALL_RATES = np.arange(len(RATES))
WORTH_CHECKING = 1.0


class _WindowFit(NamedTuple):
    posterior: Posterior
    visits: Indices
    """Those of its victims, in the order of their frauds."""
    at_lead: float
    """The log-likelihood ratio at the lead's own timing."""


class _CrewFit(NamedTuple):
    log_ratio: float
    crews: Floats
    factor: Floats | float
    """On each victim's hazard."""


@dataclass(frozen=True)
class Examiner:
    sites: Sites
    evidence: Evidence
    spending: Spending

    def retime(self, lead: Lead, prior: Prior) -> Lead | None:
        """The lead with the timing that suits its window best, and about the odds that this gives."""
        fit = self._fit_window(lead, prior)
        return fit and fit.posterior.retime(lead, lead.log_odds + fit.posterior.log_ratio - fit.at_lead)

    def breach(self, lead: Lead, stretches: list[Stretch], prior: Prior) -> Breach | None:
        """The best breach within the stretches. Its odds are those that there is any.

        All windows are weighed at the lead's timing, and then all timings at the best window. That is exact as far as
        the one says nothing about the other.
        """
        timing = Timings(np.array([lead.curve]), np.array([lead.release]))
        readings = weigh(stretches, Grid(1, timing, ALL_RATES), self.evidence, prior.windows)
        fit = self._fit_window(best := max(readings), prior) if readings else None
        if not fit:
            return None
        posterior, visits, at_lead = fit
        log_prior = math.log(
            prior.windows.onset[prior.windows.site_class[best.site]] * (self.evidence.delays.horizon + 1)
        )
        log_windows = min(best.log_odds - at_lead, log_prior)
        log_rivals = log_sum(np.array([reading.log_odds for reading in readings])) - best.log_odds

        victims, hazard = self.sites.visits.card[visits], posterior.hazard(self.evidence, visits)
        crew = self._fit_crew(best.site, victims, hazard, prior)
        hazard *= crew.factor
        gain = allow_for_error(posterior.log_ratio + crew.log_ratio, self.evidence, visits, hazard)
        found = posterior.retime(best, log_windows + log_rivals + gain)
        return Breach(found, visits, posterior, victims, hazard, crew.crews, log_prior + posterior.log_ratio)

    def _fit_window(self, lead: Lead, prior: Prior) -> _WindowFit | None:
        span, rates = self.sites.span(lead), prior.windows.rates[prior.windows.kind[lead.site]]
        exposure = exposure_of(self.evidence, span.start, span.stop, False)
        (curve, release), chance = prior.timings(lead.site, lead.last, self.evidence.delays)
        with_own = Timings(np.append(lead.curve, curve), np.append(lead.release, release))
        table = log_likelihoods(self.evidence, exposure, with_own, 1)
        if not np.isfinite(table[1:, 0]).any():
            return None
        posterior = average(table[1:], Timings(curve, release), chance, rates)
        fraud_days = self.evidence.follow_up.until[self.sites.visits.card[exposure.victim_visits]]
        visits = exposure.victim_visits[np.argsort(fraud_days, kind="stable")]
        return _WindowFit(posterior, visits, log_sum(table[0] + np.log(rates)))

    def _fit_crew(self, site: int, victims: Codes, hazard: Floats, prior: Prior) -> _CrewFit:
        chance = prior.crews[prior.windows.kind[site]]
        if (self.spending.merchant[victims] < 0).all():
            return _CrewFit(0, chance, 1)
        odds = hazard / self.evidence.hazard[victims]
        log_ratio, factor = weigh_crews(self.spending, victims, odds, bystanders=victims[:0])
        if log_ratio.max() > WORTH_CHECKING:
            every_visit = slice(*self.sites.visits.bounds[site : site + 2])
            bystanders = np.setdiff1d(self.sites.visits.card[self.evidence.victim_visits(every_visit)], victims)
            log_ratio, factor = weigh_crews(self.spending, victims, odds, bystanders)
        total = log_sum(log_ratio + np.log(chance))
        crews = chance * np.exp(log_ratio - total)
        return _CrewFit(total, crews, (crews[:, None] * factor).sum(axis=0))
