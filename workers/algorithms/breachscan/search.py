"""The moves that improve the set of breaches and misuse."""

import heapq
import math

import numpy as np

from workers.algorithms.breachscan.examination import Examiner, Suspects
from workers.algorithms.breachscan.found import FoundSources
from workers.algorithms.breachscan.misuse import MisuseJudge
from workers.algorithms.breachscan.prior import PriorLearner
from workers.algorithms.breachscan.screening import Screen
from workers.algorithms.breachscan.sites import PROBES
from workers.algorithms.breachscan.source import Breach, Source
from workers.algorithms.breachscan.spending import suspected_crews
from workers.algorithms.breachscan.windows import Lead, Stretch
from workers.algorithms.progress import Progress

RETIMED_ALLOWANCE = 2.0
"""The nats that a lead may still gain once it has a timing of its own."""
LEAST_JUDGED, SURE, BEYOND_DOUBT = math.log(0.1), 10.0, 50.0
"""Weighing misuse is slow. So long shots wait until they are reconsidered, and sure ones are not weighed again."""
CREW_FACTOR = 20.0
"""How much more a suspected crew's victims weigh, while their window is looked for."""
MARGIN = 14
"""How many days a window's ends may move in one step."""
NO_SUSPECTS = Suspects(np.empty(0, np.int32), np.empty(0))


class Search:
    def __init__(self, examiner: Examiner, misuse: MisuseJudge, learner: PriorLearner) -> None:
        self._examiner, self._misuse, self._learner = examiner, misuse, learner
        self._sites, self._evidence, self._background = examiner.sites, examiner.evidence, misuse.background
        self.found = FoundSources(self._sites, self._evidence, self._background)
        self.screen = Screen(self.found, self._evidence, self._background, learner)
        for site in np.flatnonzero(misuse.prior.is_run).tolist():
            self.found.admit(misuse.lasting(site))

    def refit(self) -> None:
        """Learn the priors and the background from what has been found."""
        self._learner.learn(self.found.breaches)
        self._misuse.prior.learn(self.found.misuse)
        self.found.refit_background()
        self.screen = Screen(self.found, self._evidence, self._background, self._learner)

    def follow(self, leads: list[Lead], least_log_odds: float, progress: Progress) -> None:
        """Admit new sources, best first. A lead only loses by those admitted, so it is weighed again lazily."""
        queue = [(-lead.log_odds, lead) for lead in leads]
        floor, done = min((lead.log_odds - 1 for lead in leads), default=0), 0.0
        while queue:
            done = max(done, 1 - len(queue) / len(leads))
            progress(done, "following leads")
            _, lead = heapq.heappop(queue)
            fresh = max(self.screen.within(self._around(lead, [lead.site])), default=None)
            if not fresh or fresh.log_odds < floor:
                continue
            if queue and fresh.log_odds < -queue[0][0] - 1:
                heapq.heappush(queue, (-fresh.log_odds, fresh))
                continue
            found = self._examine_new(fresh, max(least_log_odds - RETIMED_ALLOWANCE, floor))
            if found and self._settle(found, least_log_odds) and found.lead.log_odds > 0:
                for again in self.screen.at([lead.site]):
                    heapq.heappush(queue, (-again.log_odds, again))

    def follow_crews(self, least_log_odds: float, progress: Progress) -> None:
        """Screening does not see where frauds were spent, so examine the sites whose victims share a merchant."""
        hazard = self._evidence.hazard
        unexplained = np.divide(self._background.hazard, hazard, out=np.zeros(len(hazard)), where=hazard > 0)
        crews = suspected_crews(self._sites.visits, self._examiner.spending, unexplained)
        for done, (site, victims) in enumerate(crews):
            progress(done / len(crews), "following crews")
            suspects = Suspects(victims, np.full(len(victims), CREW_FACTOR))
            with self._evidence.favouring(*suspects):
                lead = max(self.screen.at([site]), default=None)
            if lead and lead.log_odds >= least_log_odds and (breach := self._examine(lead, [site], suspects)):
                self._settle(self._judge_if_likely(breach), least_log_odds)

    def reconsider(self, least_log_odds: float, progress: Progress) -> None:
        """Weigh each source again, given all the others. It may move, change its level or its nature, or go."""
        sources = list(self.found)
        for done, source in enumerate(reversed(sources)):
            progress(done / len(sources), "weighing breaches")
            if source in self.found.at(source.lead.site):
                self.found.withdraw(source)
                again = self._reweigh(source) if isinstance(source, Breach) else self._reweigh_misuse(source)
                if again:
                    self._settle(again, least_log_odds)

    def _reweigh(self, breach: Breach) -> Source | None:
        lead = breach.lead
        again = self._examine(lead, self._sites.rivals(lead.site), Suspects(breach.victims, breach.crew_factor))
        if again and lead.log_odds > SURE and again.lead.site == lead.site:
            return again.with_odds(min(again.lead.log_odds, lead.log_odds))
        return again and self._judge(again)

    def _reweigh_misuse(self, misuse: Source) -> Source:
        site, is_settled = misuse.lead.site, misuse.lead.log_odds > BEYOND_DOUBT and self.found.is_lasting(misuse)
        lead = None if is_settled else max(self.screen.at([site]), default=None)
        again = self._examine_new(lead, -math.inf) if lead else None
        return again if again and again.lead.log_odds >= LEAST_JUDGED else self._misuse.lasting(site)

    def _examine_new(self, lead: Lead, least_log_odds: float) -> Source | None:
        retimed = self._examiner.retime(lead, self._learner.prior_for(lead.site))
        if not retimed or retimed.log_odds < least_log_odds:
            return None
        breach = self._examine(retimed, self._sites.rivals(lead.site) if lead.log_odds > 0 else [lead.site])
        return breach and self._judge_if_likely(breach)

    def _examine(self, lead: Lead, sites: list[int], suspects: Suspects = NO_SUSPECTS) -> Breach | None:
        return self._examiner.breach(lead, self._around(lead, sites), self._learner.prior_for(lead.site), suspects)

    def _judge_if_likely(self, breach: Breach) -> Source:
        is_probes = self._sites.level[breach.lead.site] == PROBES
        return self._judge(breach) if is_probes or breach.lead.log_odds >= LEAST_JUDGED else breach

    def _judge(self, breach: Breach) -> Source:
        site = breach.lead.site
        is_misused = any(not isinstance(source, Breach) for source in self.found.at(site))
        return self._misuse.judge(breach, None if is_misused else self._misuse.lasting(site))

    def _around(self, lead: Lead, sites: list[int]) -> list[Stretch]:
        first, last = max(lead.first - MARGIN, 0), min(lead.last + MARGIN, self._evidence.delays.horizon)
        stretches = (stretch for site in sites for stretch in self.found.open_stretches(site, first, last))
        return [(site, start, end) for site, start, end in stretches if start <= lead.last and lead.first <= end]

    def _settle(self, source: Source, least_log_odds: float) -> bool:
        """Admit a source if it is likely enough and not part of another. Misuse must be more likely than not."""
        if source.lead.log_odds < (least_log_odds if isinstance(source, Breach) else 0):
            return False
        if (displaced := self.found.displaced_by(source)) is None:
            return False
        for other in displaced:
            self.found.withdraw(other)
        if displaced and (whole := self._examine(source.lead, [source.lead.site])):
            source = self._judge(whole)
        self.found.admit(source)
        return True
