"""A rough look at many sites, with a few timings and rates, for leads that are worth examining."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np

from workers.algorithms.breachscan.background import Background
from workers.algorithms.breachscan.delays import CURVES, MEDIANS, NO_RELEASE, WAVE_CURVES, Timings
from workers.algorithms.breachscan.found import FoundSources
from workers.algorithms.breachscan.likelihood import Evidence
from workers.algorithms.breachscan.prior import PriorLearner
from workers.algorithms.breachscan.windows import Grid, Lead, Stretch, weigh
from workers.algorithms.compromise import Floats
from workers.algorithms.progress import Progress

STRIDE = 5
SCREENING_RATES = np.array([2, 5, 8, 11])
SCREENING_CURVES = (("broad", 2.7), ("log-normal", 11.5), ("log-normal", 34), ("log-normal", 85))
LEAST_CHANCE = 0.02
SITES_PER_TASK = 500


class Screen:
    """It keeps to the prior and the background as they were when it was made."""

    def __init__(self, found: FoundSources, evidence: Evidence, background: Background, learner: PriorLearner) -> None:
        self._found, self._evidence, self._prior = found, evidence, learner.prior.windows
        timings, chances = Timings(np.array([0]), np.array([NO_RELEASE])), np.ones(1)
        if evidence.delays.timed:
            timings, chances = _screening_timings(learner.curves, background.surges())
        self._grid = Grid(min(STRIDE, math.ceil(self._prior.longest / STRIDE)), timings, chances, SCREENING_RATES)

    def all_of(self, sites: Sequence[int], progress: Progress) -> list[Lead]:
        """The best leads come first."""
        tasks = [sites[start : start + SITES_PER_TASK] for start in range(0, len(sites), SITES_PER_TASK)]
        leads: list[Lead] = []
        pool = ThreadPoolExecutor(numba.config.NUMBA_NUM_THREADS)
        try:
            for done, found in enumerate(pool.map(self.at, tasks)):
                progress(done / len(tasks), "screening places")
                leads += found
        finally:
            pool.shutdown(cancel_futures=True)
        return sorted(leads, reverse=True)

    def at(self, sites: Iterable[int]) -> list[Lead]:
        """A lead for each unclaimed stretch of these sites that is not hopeless."""
        horizon = self._evidence.delays.horizon
        return self.within([stretch for site in sites for stretch in self._found.open_stretches(site, 0, horizon)])

    def within(self, stretches: list[Stretch]) -> list[Lead]:
        return weigh(stretches, self._grid, self._evidence, self._prior)


def _screening_timings(chance_of_curve: Floats, surges: list[int]) -> tuple[Timings, Floats]:
    """Each curve stands for those of like median. A surge of the background may be a large breach that it swallowed."""
    curves = sorted({*map(CURVES.index, SCREENING_CURVES), int(chance_of_curve.argmax())})
    nearest = np.abs(np.log(MEDIANS[:, None] / MEDIANS[curves])).argmin(axis=1)
    chances = np.append(np.bincount(nearest, chance_of_curve, len(curves)), np.zeros(len(surges))) + LEAST_CHANCE
    timings = np.array(curves + [WAVE_CURVES[-2]] * len(surges)), np.array([NO_RELEASE] * len(curves) + surges)
    return Timings(*timings), np.asarray(chances, np.float64)
