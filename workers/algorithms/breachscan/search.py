"""The breaches and the misuse believed in so far, and the moves that improve them."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np

from workers.algorithms.breachscan.delays import CURVES, NO_RELEASE, WAVE_CURVES, Timings
from workers.algorithms.breachscan.examination import Examiner, Suspects
from workers.algorithms.breachscan.misuse import MisuseJudge
from workers.algorithms.breachscan.prior import PriorLearner
from workers.algorithms.breachscan.source import Breach, Misuse, Source
from workers.algorithms.breachscan.spending import suspected_crews
from workers.algorithms.breachscan.windows import Grid, Lead, Stretch, weigh
from workers.algorithms.progress import Progress

SCREENING_STRIDE = 5
SCREENING_RATES = np.array([2, 5, 8, 11])
SCREENING_CURVES = [
    CURVES.index(curve) for curve in (("broad", 2.7), ("log-normal", 11.5), ("log-normal", 34), ("log-normal", 85))
]
RETIMED_ALLOWANCE = 2.0
"""The nats that a lead may still gain once it has a timing of its own."""
BEYOND_DOUBT = 50.0
CREW_FACTOR = 20.0
"""How much more a suspected crew's victims weigh, while their window is looked for."""
MARGIN = 14
"""How many days a window's ends may move in one step."""
NO_SUSPECTS = Suspects(np.empty(0, np.int32), np.empty(0))
SITES_PER_TASK = 500
APART_LOG_ODDS, APART_RATE = 7.0, 3.0
"""A breach inside a wider one is a row of its own only if it is this sure, and this many times as harmful."""


class Search:
    def __init__(self, examiner: Examiner, misuse: MisuseJudge, learner: PriorLearner) -> None:
        self.evidence = examiner.evidence
        self._examiner, self._misuse, self._learner, self._background = examiner, misuse, learner, misuse.background
        self._sites, self._horizon = examiner.sites, self.evidence.delays.horizon
        self._at_site: defaultdict[int, list[Source]] = defaultdict(list)
        self._screening = self._screening_grid()
        for site in np.flatnonzero(misuse.prior.is_run).tolist():
            self._admit(misuse.lasting(site))

    @property
    def sources(self) -> list[Source]:
        """The surest first."""
        found = (source for sources in self._at_site.values() for source in sources)
        return sorted(found, key=lambda source: (-source.lead.log_odds, source.lead))

    @property
    def breaches(self) -> list[Breach]:
        return [source for source in self.sources if isinstance(source, Breach)]

    def refit(self) -> None:
        """Learn the prior from the breaches, and fit the background to what they leave unexplained."""
        self._learner.learn(self.breaches)
        self._misuse.prior.learn(source for source in self.sources if isinstance(source, Misuse))
        self._background.refit(breach_hazard=self.evidence.hazard - self._background.hazard)
        self.evidence.hazard[:] = self._background.hazard
        for breach in self.breaches:
            self._add(breach, 1)
        self._screening = self._screening_grid()

    def screen(self, sites: Sequence[int], progress: Progress) -> list[Lead]:
        """A rough look at all the unclaimed days of these sites. The best leads come first."""
        tasks = [sites[start : start + SITES_PER_TASK] for start in range(0, len(sites), SITES_PER_TASK)]
        leads: list[Lead] = []
        pool = ThreadPoolExecutor(numba.config.NUMBA_NUM_THREADS)
        try:
            for done, found in enumerate(pool.map(self._screen, tasks)):
                progress(done / len(tasks), "screening places")
                leads += found
        finally:
            pool.shutdown(cancel_futures=True)
        return sorted(leads, reverse=True)

    def reconsider(self, least_log_odds: float, progress: Progress) -> None:
        """Weigh each source again, given all the others. It may move, change its level or its nature, or go."""
        sources = self.sources
        for done, source in enumerate(reversed(sources)):
            progress(done / len(sources), "weighing breaches")
            site = source.lead.site
            if source not in self._at_site[site]:
                continue
            self._withdraw(source)
            if isinstance(source, Breach):
                found = self._examine(
                    source.lead, self._sites.rivals(site), suspects=Suspects(source.victims, source.crew_factor)
                )
            elif source.lead.log_odds > BEYOND_DOUBT and source.lead[2:4] == (0, self._horizon):
                found = self._misuse.lasting(site)
            else:
                lead = max(self._screen([site]), default=None)
                found = (lead and self._examine_new(lead, -math.inf)) or self._misuse.lasting(site)
            if found and self._is_worth(found, least_log_odds):
                self._settle(found)

    def follow(self, leads: list[Lead], least_log_odds: float, progress: Progress) -> None:
        """Admit new sources, best first. A lead only loses by those admitted, so it is weighed again lazily."""
        floor, queue = leads[-1].log_odds - 1 if leads else 0, [(-lead.log_odds, lead) for lead in leads]
        heapq.heapify(queue)
        queued, done = len(queue), 0.0
        while queue:
            done = max(done, 1 - len(queue) / queued)
            progress(done, "following leads")
            _, lead = heapq.heappop(queue)
            fresh = max(self._screen_days(lead), default=None)
            if not fresh or fresh.log_odds < floor:
                continue
            if queue and fresh.log_odds < -queue[0][0] - 1:
                heapq.heappush(queue, (-fresh.log_odds, fresh))
                continue
            found = self._examine_new(fresh, least_log_odds)
            if found and self._is_worth(found, least_log_odds) and self._settle(found) and found.lead.log_odds > 0:
                for again in self._screen([lead.site]):
                    heapq.heappush(queue, (-again.log_odds, again))

    def follow_crews(self, least_log_odds: float, progress: Progress) -> None:
        """Screening does not see where frauds were spent, so examine the sites whose victims share a merchant."""
        spending, hazard = self._examiner.spending, self.evidence.hazard
        unexplained = np.divide(self._background.hazard, hazard, out=np.zeros(len(hazard)), where=hazard > 0)
        crews = suspected_crews(self._sites.visits, spending, unexplained)
        for done, (site, victims) in enumerate(crews):
            progress(done / len(crews), "following crews")
            suspects = Suspects(victims, np.full(len(victims), CREW_FACTOR))
            with self.evidence.favouring(*suspects):
                lead = max(self._screen([site]), default=None)
            found = lead and lead.log_odds >= least_log_odds and self._examine(lead, [site], least_log_odds, suspects)
            if found and self._is_worth(found, least_log_odds):
                self._settle(found)

    def drop_long_shots(self, rows: int, least_log_odds: float) -> None:
        """Beyond so many breaches, keep only those with these odds."""
        for breach in self.breaches[rows:]:
            if breach.lead.log_odds < least_log_odds:
                self._withdraw(breach)

    def _screening_grid(self) -> Grid:
        """A few curves, and a wave wherever the background surges, since it may have swallowed a large breach."""
        curves, surges = [0], []
        if self.evidence.delays.timed:
            curves, surges = sorted({*SCREENING_CURVES, self._learner.commonest_curve}), self._background.surges()
        timings = Timings(
            np.array(curves + [WAVE_CURVES[-2]] * len(surges)), np.array([NO_RELEASE] * len(curves) + surges)
        )
        stride = min(SCREENING_STRIDE, math.ceil(self._learner.prior.windows.longest / SCREENING_STRIDE))
        return Grid(stride, timings, SCREENING_RATES)

    def _screen(self, sites: Iterable[int]) -> list[Lead]:
        stretches = [stretch for site in sites for stretch in self._open_stretches(site, 0, self._horizon)]
        return weigh(stretches, self._screening, self.evidence, self._learner.prior.windows)

    def _screen_days(self, lead: Lead) -> list[Lead]:
        return weigh(self._around(lead, [lead.site]), self._screening, self.evidence, self._learner.prior.windows)

    def _examine_new(self, lead: Lead, least_log_odds: float) -> Source | None:
        retimed = self._examiner.retime(lead, self._learner.prior_for(lead.site))
        if not retimed or retimed.log_odds < least_log_odds - RETIMED_ALLOWANCE:
            return None
        return self._examine(
            retimed, self._sites.rivals(lead.site) if lead.log_odds > 0 else [lead.site], least_log_odds
        )

    def _examine(
        self, lead: Lead, sites: list[int], least_log_odds: float = -math.inf, suspects: Suspects = NO_SUSPECTS
    ) -> Source | None:
        breach = self._examiner.breach(lead, self._around(lead, sites), self._learner.prior_for(lead.site), suspects)
        if not breach or breach.lead.log_odds < least_log_odds:
            return None
        site = breach.lead.site
        is_misused = any(isinstance(source, Misuse) for source in self._at_site.get(site, ()))
        return self._misuse.judge(breach, None if is_misused else self._misuse.lasting(site))

    def _around(self, lead: Lead, sites: list[int]) -> list[Stretch]:
        first, last = max(lead.first - MARGIN, 0), min(lead.last + MARGIN, self._horizon)
        stretches = (stretch for site in sites for stretch in self._open_stretches(site, first, last))
        return [(site, start, end) for site, start, end in stretches if start <= lead.last and lead.first <= end]

    def _open_stretches(self, site: int, first: int, last: int) -> Iterator[Stretch]:
        """The days that no source at the site claims. Misuse that never ends leaves them open to a breach."""
        for start, end in sorted(source.lead[2:4] for source in self._at_site.get(site, ())):
            if (start, end) != (0, self._horizon):
                if first < start and first <= last:
                    yield site, first, min(start - 1, last)
                first = max(first, end + 1)
        if first <= last:
            yield site, first, last

    @staticmethod
    def _is_worth(source: Source, least_log_odds: float) -> bool:
        return source.lead.log_odds >= (least_log_odds if isinstance(source, Breach) else 0)

    def _settle(self, source: Source) -> bool:
        """Admit a source, unless it is part of another. A likely breach takes the place of those inside it."""
        site, level = source.lead.site, self._sites.level
        others = (other for related in self._sites.family(site) for other in self._at_site.get(related, ()))
        inside = []
        for other in [other for other in others if type(other) is type(source) and other.overlaps(source)]:
            if other.lead.site == site:
                return False
            if not isinstance(source, Breach) or not isinstance(other, Breach):
                continue
            if level[other.lead.site] > level[site]:
                if other.lead.log_odds > 0 and not _stands_apart(source, other):
                    return False
            elif source.lead.log_odds <= 0:
                return False
            elif not _stands_apart(other, source):
                inside.append(other)
        for other in inside:
            self._withdraw(other)
        if inside:
            source = self._examine(source.lead, [site]) or source
        self._admit(source)
        return True

    def _admit(self, source: Source) -> None:
        self._at_site[source.lead.site].append(source)
        self._add(source, 1)

    def _withdraw(self, source: Source) -> None:
        self._at_site[source.lead.site].remove(source)
        self._add(source, -1)

    def _add(self, source: Source, sign: int) -> None:
        if isinstance(source, Misuse):
            odds = sign * source.score * source.decoy_odds
            self._sites.add_in_family(source.lead.site, source.visits, odds, self.evidence.decoy_odds)
        elif isinstance(source, Breach):
            # Rounding must not eat into a background that is tiny beside the breach.
            hazard = self.evidence.hazard[source.victims] + sign * source.expected_hazard(self._background.hazard)
            self.evidence.hazard[source.victims] = np.maximum(hazard, self._background.hazard[source.victims])


def _stands_apart(inner: Breach, outer: Breach) -> bool:
    is_worse = inner.posterior.mean_rate >= APART_RATE * outer.posterior.mean_rate
    return is_worse and inner.lead.log_odds >= APART_LOG_ODDS
