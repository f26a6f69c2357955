"""The sources of fraud believed in so far, kept in step with the evidence that they explain."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from workers.algorithms.breachscan.background import Background
from workers.algorithms.breachscan.likelihood import Evidence
from workers.algorithms.breachscan.sites import Sites
from workers.algorithms.breachscan.source import Breach, Misuse, Source
from workers.algorithms.breachscan.windows import Stretch

APART_LOG_ODDS, APART_RATE = 7.0, 3.0
"""A breach inside a wider one is a row of its own only if it is this sure, and this many times as harmful."""


class FoundSources:
    def __init__(self, sites: Sites, evidence: Evidence, background: Background) -> None:
        self._sites, self._evidence, self._background = sites, evidence, background
        self._at_site: defaultdict[int, list[Source]] = defaultdict(list)

    def __iter__(self) -> Iterator[Source]:
        """The surest first."""
        found = (source for sources in self._at_site.values() for source in sources)
        return iter(sorted(found, key=lambda source: (-source.lead.log_odds, source.lead)))

    @property
    def breaches(self) -> list[Breach]:
        return [source for source in self if isinstance(source, Breach)]

    @property
    def misuse(self) -> list[Misuse]:
        return [source for source in self if isinstance(source, Misuse)]

    def at(self, site: int) -> list[Source]:
        return self._at_site.get(site, [])

    def is_lasting(self, source: Source) -> bool:
        return isinstance(source, Misuse) and (source.lead.first, source.lead.last) == (
            0,
            self._evidence.delays.horizon,
        )

    def open_stretches(self, site: int, first: int, last: int) -> Iterator[Stretch]:
        """The days that no source at the site claims. Misuse that never ends leaves them open to a breach."""
        claims = [(each.lead.first, each.lead.last) for each in self.at(site) if not self.is_lasting(each)]
        for start, end in sorted(claims):
            if first < start and first <= last:
                yield site, first, min(start - 1, last)
            first = max(first, end + 1)
        if first <= last:
            yield site, first, last

    def displaced_by(self, source: Source) -> list[Breach] | None:
        """The breaches inside this one, whose place it takes. None if there is no room for it."""
        site, level = source.lead.site, self._sites.level
        if any(type(other) is type(source) and other.overlaps(source) for other in self.at(site)):
            return None
        if not isinstance(source, Breach):
            return []
        family = (other for related in self._sites.family(site) for other in self.at(related))
        clashing = [other for other in family if isinstance(other, Breach) and other.overlaps(source)]
        wider = [other for other in clashing if level[other.lead.site] > level[site]]
        inside = [other for other in clashing if other not in wider]
        is_part = any(other.lead.log_odds > 0 and not _stands_apart(source, other) for other in wider)
        if is_part or (inside and source.lead.log_odds <= 0):
            return None
        return [other for other in inside if not _stands_apart(other, source)]

    def admit(self, source: Source) -> None:
        self._at_site[source.lead.site].append(source)
        self._explain(source, 1)

    def withdraw(self, source: Source) -> None:
        self._at_site[source.lead.site].remove(source)
        self._explain(source, -1)

    def refit_background(self) -> None:
        """Fit it to what the breaches leave unexplained."""
        self._background.refit(breach_hazard=self._evidence.hazard - self._background.hazard)
        self._evidence.hazard[:] = self._background.hazard
        for breach in self.breaches:
            self._explain(breach, 1)

    def _explain(self, source: Source, sign: int) -> None:
        hazard, background = self._evidence.hazard, self._background.hazard
        if isinstance(source, Misuse):
            odds = sign * source.score * source.decoy_odds
            self._sites.add_in_family(source.lead.site, source.visits, odds, self._evidence.decoy_odds)
        elif isinstance(source, Breach):
            # Rounding must not eat into a background that is tiny beside the breach.
            changed = hazard[source.victims] + sign * source.expected_hazard(background)
            hazard[source.victims] = np.maximum(changed, background[source.victims])


def _stands_apart(inner: Breach, outer: Breach) -> bool:
    is_worse = inner.posterior.mean_rate >= APART_RATE * outer.posterior.mean_rate
    return is_worse and inner.lead.log_odds >= APART_LOG_ODDS
