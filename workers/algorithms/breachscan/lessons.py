"""What the breaches found so far teach about the next: its prior and its delay."""

from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.breach import Breach
from workers.algorithms.breachscan.delay import Delay, Sample, first_guess, refit_delay
from workers.algorithms.breachscan.prior import fit_prior
from workers.algorithms.breachscan.sites import Sites
from workers.algorithms.breachscan.windows import Evidence, WindowPrior

LIKELY = 0.5
DELAY_SAMPLE = 250
"""The most breaches that the delay is fitted to."""
FEW_BREACHES = 20
"""Among more likely breaches than this, no single one sways what is learned."""
BEYOND_DOUBT = 20.0
"""Log-odds far above what a breach can gain from a prior and a delay that were fitted to it."""


class Lessons(NamedTuple):
    prior: WindowPrior
    delay: Delay


class Learner(NamedTuple):
    sites: Sites
    days: int
    longest_window: int

    def learn(self, breaches: list[Breach], evidence: Evidence) -> Lessons:
        return Lessons(self._prior(breaches), _learn_delay(breaches, evidence))

    def learn_without_each(self, breaches: list[Breach], evidence: Evidence, of_all: Lessons) -> dict[int, Lessons]:
        """For each merchant whose breach is in doubt, the lessons of the other merchants' breaches.

        A lone cluster of chance would otherwise shape the prior and the delay after itself, and so become certain.
        """
        if sum(breach.score > LIKELY for breach in breaches) > FEW_BREACHES:
            return {}
        merchants = [int(self.sites.merchant[breach.verdict.site]) for breach in breaches]
        held_out = {}
        for merchant, breach in zip(merchants, breaches, strict=True):
            if breach.verdict.log_odds < BEYOND_DOUBT and merchant not in held_out:
                others = [other for at, other in zip(merchants, breaches, strict=True) if at != merchant]
                delay = _learn_delay(others, evidence) if breach.score > LIKELY else of_all.delay
                held_out[merchant] = Lessons(self._prior(others), delay)
        return held_out

    def _prior(self, breaches: list[Breach]) -> WindowPrior:
        return fit_prior(breaches, self.sites, self.days, self.longest_window)


def _learn_delay(breaches: list[Breach], evidence: Evidence) -> Delay:
    watch, delay = evidence.watch, evidence.delay
    likely = [breach for breach in breaches if breach.score > LIKELY]
    if not likely or not delay.timed:
        return first_guess(delay.timed, delay.reach)
    likely = likely[:: 1 + len(likely) // DELAY_SAMPLE]
    shortest, longest = np.concatenate([breach.delay_bounds(watch, delay) for breach in likely], axis=1)
    own = np.concatenate([breach.hazard(watch, delay) for breach in likely])
    total = evidence.hazard[np.concatenate([breach.victims for breach in likely])]
    number = np.repeat(np.arange(len(likely)), [len(breach.victims) for breach in likely])
    watched = np.array([breach.watched_by_delay(evidence) for breach in likely])
    return refit_delay(delay, Sample(number, shortest, longest, own / total, np.maximum(total - own, 1e-15), watched))
