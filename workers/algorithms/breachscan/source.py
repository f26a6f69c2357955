"""A source of fraud, or of its signs: a breach, or a place that thieves use."""

from dataclasses import dataclass, replace
from typing import Self

from scipy.special import expit

from workers.algorithms.breachscan.posterior import Posterior
from workers.algorithms.breachscan.windows import Lead
from workers.algorithms.compromise import Codes, Floats, Indices


@dataclass(frozen=True, eq=False)
class Source:
    lead: Lead
    """Its odds, site, window and likeliest timing."""
    visits: Indices
    """Those of its victims."""

    @property
    def score(self) -> float:
        return float(expit(self.lead.log_odds))

    def overlaps(self, other: "Source") -> bool:
        return self.lead.first <= other.lead.last and other.lead.first <= self.lead.last

    def with_odds(self, log_odds: float) -> Self:
        return replace(self, lead=self.lead._replace(log_odds=float(log_odds)))


@dataclass(frozen=True, eq=False)
class Breach(Source):
    posterior: Posterior
    victims: Codes
    hazard: Floats
    """What it adds to the hazard of each victim, if it is real."""
    crews: Floats
    """The probability of each of `CREWS`."""
    crew_factor: Floats
    """How much of each victim's `hazard` is owed to where its fraud was spent."""
    log_support: float
    """The prior odds of a breach at its site, times the likelihood ratio of its window."""

    def expected_hazard(self, background: Floats) -> Floats:
        """What it explains of each victim's fraud, allowing for its score.

        Others' evidence goes by the inverse of the hazard, so that is what is averaged. The plain mean would let a
        long shot explain its victims away.
        """
        score, usual = self.score, background[self.victims]
        return score * self.hazard * usual / (usual + (1 - score) * self.hazard)


@dataclass(frozen=True, eq=False)
class Misuse(Source):
    """Visits that come before fraud but do not cause it. So it explains no fraud away, only the visits."""

    posterior: Posterior | None
    """None where no thief comes, but the customers always meet more fraud."""
    decoy_odds: Floats
    """What it adds to the odds that each of `visits` is a decoy."""
