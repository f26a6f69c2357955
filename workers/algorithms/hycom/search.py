"""Finding hyperbolic communities one after another, or fitting given ones. Chapter 3 of Araujo's thesis.

Each round scores the nodes on the uncovered edges, climbs from the best of them, and adds what it finds to a pool.
The candidate that saves the most is then taken and its edges covered. A round takes more communities the more
there are already, so the passes over the whole graph grow only with the logarithm of their number.
"""

import heapq
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from workers.algorithms.hycom.climb import Climber
from workers.algorithms.hycom.community import Community, describe
from workers.algorithms.hycom.graph import Nodes, UndirectedGraph
from workers.algorithms.hycom.hyperbola import Hyperbola, fit
from workers.algorithms.hycom.seeds import Seeds, start_from
from workers.algorithms.progress import Progress, unreported

FEWEST_CLIMBS, CLIMBS_PER_COMMUNITY = 8, 2
# The fruitless seeds that end a round, and with an empty pool the whole search.
FAILURES_PER_ROUND, FAILURES_TO_STOP = 30, 300

Stopped = Literal["max_communities", "no_edges_left", "no_hyperbola_saves_bits"]


@dataclass(frozen=True)
class HyComOptions:
    max_communities: int | None = 100
    min_edges: int = 10
    seed: int = 0


@dataclass(frozen=True)
class HyComResult:
    communities: list[Community]
    rounds: int
    stopped: Stopped


def find_communities(graph: UndirectedGraph, options: HyComOptions, progress: Progress = unreported) -> HyComResult:
    """The communities in the order in which they cover the graph's edges, which are marked on the way."""
    return _Search(graph, options, progress).run()


def fit_groups(graph: UndirectedGraph, groups: Sequence[Nodes], progress: Progress = unreported) -> list[Community]:
    """Fit each group with all its members, as if it were the graph's only community (section 3.4.1)."""
    communities = []
    for done, members in enumerate(groups):
        progress(done / len(groups), f"group {done + 1} of {len(groups)}")
        # Ties are broken by the neighbours' ranks, which only a first fit gives.
        first = fit(graph, members)
        communities.append(describe(graph, fit(graph, first.members, first.links)))
    return communities


class _Entry(NamedTuple):
    """A candidate in the pool, which is a heap."""

    negated_bits: float
    serial: int
    found_before: int
    candidate: Hyperbola


class _Search:
    def __init__(self, graph: UndirectedGraph, options: HyComOptions, progress: Progress) -> None:
        self._graph, self._options, self._progress = graph, options, progress
        self._limit = options.max_communities or math.inf
        self._seeds = Seeds(graph, options.seed, self._report)
        self._climber = Climber(graph, self._report)
        self._found: list[Community] = []
        self._covered = 0
        self._pool: list[_Entry] = []
        self._serials = itertools.count()
        self._fruitless = np.zeros(graph.nodes, np.bool_)

    def run(self) -> HyComResult:
        rounds = 0
        while len(self._found) < self._limit and self._covered < self._graph.edges:
            rounds += 1
            wanted = int(min(len(self._found) // 2 + 1, self._limit - len(self._found)))
            self._fill_pool(FEWEST_CLIMBS + CLIMBS_PER_COMMUNITY * wanted)
            if not self._pool:
                return HyComResult(self._found, rounds, "no_hyperbola_saves_bits")
            for _ in range(wanted):
                self._take_best()
        stopped: Stopped = "no_edges_left" if self._covered == self._graph.edges else "max_communities"
        return HyComResult(self._found, rounds, stopped)

    def _fill_pool(self, climbs: int) -> None:
        claimed, tried = np.zeros(self._graph.nodes, np.bool_), self._fruitless.copy()
        for entry in self._pool:
            claimed[entry.candidate.members] = True
        failures = 0
        for seed in self._seeds.best_first():
            if claimed[seed] or tried[seed]:
                continue
            tried[seed] = True
            candidate = self._climber.climb(start_from(self._graph, seed), claimed=claimed)
            if self._offer(candidate):
                claimed[candidate.members] = True
                climbs -= 1
            else:
                self._fruitless[seed] = True
                failures += 1
            if climbs == 0 or failures >= (FAILURES_PER_ROUND if self._pool else FAILURES_TO_STOP):
                return

    def _take_best(self) -> None:
        """A candidate older than the last community is fitted again, and climbs again if it has lost edges."""
        while self._pool:
            self._report()
            *_, found_before, candidate = heapq.heappop(self._pool)
            if found_before == len(self._found):
                polished = self._climber.polish(candidate)
                community = describe(self._graph, polished if self._qualifies(polished) else candidate)
                self._graph.cover(community.links)
                self._found.append(community)
                self._covered += 2 * len(community.links)
                return
            refitted = fit(self._graph, candidate.members)
            self._offer(self._climber.climb(refitted) if refitted.edges < candidate.edges else refitted)

    def _offer(self, candidate: Hyperbola) -> bool:
        if qualifies := self._qualifies(candidate):
            heapq.heappush(self._pool, _Entry(-candidate.bits_saved, next(self._serials), len(self._found), candidate))
        return qualifies

    def _qualifies(self, candidate: Hyperbola) -> bool:
        return candidate.bits_saved > 0 and candidate.edges >= self._options.min_edges

    def _report(self) -> None:
        done = len(self._found)
        phase = f"community {done + 1}" + (f" of {self._limit}" if self._options.max_communities else "")
        self._progress(max(done / self._limit, self._covered / self._graph.edges), phase)
