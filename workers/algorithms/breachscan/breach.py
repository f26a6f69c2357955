"""One breach, and the cards that it exposed."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from workers.algorithms.breachscan.delay import Delay
from workers.algorithms.breachscan.histories import Watch
from workers.algorithms.breachscan.windows import Evidence, Stretch, Verdict
from workers.algorithms.compromise import Codes, Floats


@dataclass(frozen=True, eq=False)
class Breach:
    verdict: Verdict
    cards: Codes
    """Each exposed card once."""
    last_visit: Codes
    """The day on which each was last seen in the window."""
    return_gaps: Codes
    """The days between one visit of a card and its next, within the window."""
    victims: Codes
    victim_visit: Codes

    @classmethod
    def of(cls, verdict: Verdict, evidence: Evidence) -> Self:
        visits, watch = evidence.visits, evidence.watch
        offset = visits.bounds[verdict.site]
        days = visits.day[offset : visits.bounds[verdict.site + 1]]
        begin, end = offset + days.searchsorted(np.array([verdict.first, verdict.last + 1], np.int32))
        day, previous = visits.day[begin:end], visits.previous[begin:end] - begin
        returned = previous >= 0
        is_last = np.ones(len(day), np.bool_)
        is_last[previous[returned]] = False
        cards, last_visit = visits.card[begin:end][is_last], day[is_last]
        until = watch.until[cards]
        struck = (watch.clean_until[cards] < until) & (until - last_visit <= evidence.delay.reach)
        gaps = day[returned] - day[previous[returned]]
        return cls(verdict, cards, last_visit, gaps, cards[struck], last_visit[struck])

    @property
    def stretch(self) -> Stretch:
        return self.verdict.site, self.verdict.first, self.verdict.last

    @property
    def score(self) -> float:
        return 1 / (1 + math.exp(-self.verdict.log_odds))

    @property
    def expected_rate(self) -> float:
        """Allows for the chance that there was no breach."""
        return self.score * self.verdict.rate

    def delay_bounds(self, watch: Watch, delay: Delay) -> tuple[Codes, Codes]:
        """Each victim's delay is above the first and up to the second, as positions in `delay.cdf`."""
        longest = len(delay.cdf) - 1
        shortest = np.maximum(watch.clean_until[self.victims] - self.victim_visit, 0)
        return np.minimum(shortest, longest), np.minimum(watch.until[self.victims] - self.victim_visit, longest)

    def hazard(self, watch: Watch, delay: Delay) -> Floats:
        """What it adds to the hazard of each of its victims."""
        shortest, longest = self.delay_bounds(watch, delay)
        return self.expected_rate * (delay.cdf[longest] - delay.cdf[shortest])

    def watched_by_delay(self, evidence: Evidence) -> Floats:
        """How many of its exposures were watched for at least 1, 2, ... days."""
        longest = len(evidence.delay.cdf) - 1
        watched = np.append(evidence.watch.until[self.cards] - self.last_visit, self.return_gaps)
        counts = np.bincount(watched.clip(0, longest), minlength=longest + 1)
        return np.asarray(len(watched) - counts.cumsum()[:-1], np.float64)
