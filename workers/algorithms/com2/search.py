"""Com2: find the block that saves the most bits, remove its edges, and go on.

Each round takes a rank-1 component of the edges that are left and climbs from its leading members, and from
the slices of elements not yet tried. All that saves bits goes into a pool, from which the round takes several
communities, so the number of decompositions grows with the logarithm of the number of communities.

Araujo, Günnemann, Papadimitriou, Faloutsos, Basu, Swami, Papalexakis and Koutra, "Discovery of 'comet'
communities in temporal and labeled graphs (Com2)", Knowledge and Information Systems, 2016.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal

import numpy as np

from workers.algorithms.com2.block import edges_of, empty_block, load
from workers.algorithms.com2.candidate import Candidate, candidate_of, polish
from workers.algorithms.com2.cost import NODE_MODES, SOURCE, TARGET, Cost, cost_of
from workers.algorithms.com2.pool import Pool
from workers.algorithms.com2.ranking import Community, in_rank_order
from workers.algorithms.com2.seeds import leaders, leading_blocks
from workers.algorithms.com2.split import split
from workers.algorithms.deflation import remove_entries
from workers.algorithms.progress import Progress, share, unreported
from workers.algorithms.rank1 import leading_component
from workers.algorithms.tensor import Coordinates, SparseTensor, index_tensor, sorted_distinct

# A round's scan of one mode reads this many entries for each edge, or enough to finish a small graph.
SCAN_WORK_PER_EDGE = 0.5
LEAST_SCAN_WORK = 10_000_000
# Each round adds this share to the communities found so far.
GROWTH_PER_ROUND = 0.25
# A late find can beat an early one, so the search goes a little further than asked and the best are kept.
SPARE_SHARE, LEAST_SPARE = 0.1, 3
FOLLOW_UP_SEEDS = 4
# The scores only suggest where to climb, so they need not converge.
SWEEPS = 5

Stop = Literal["max_communities", "no_block_saves_bits"]


@dataclass(frozen=True)
class Com2Options:
    max_communities: int | None = 100
    min_edges: int = 10
    shared_nodes: bool = False
    local_holes: bool = True
    seed: int = 0


@dataclass(frozen=True)
class Com2Result:
    communities: list[Community]
    edges: int
    """The distinct edges that were searched."""
    decompositions: int
    sweeps: int
    stopped: Stop


def find_communities(
    edges: Coordinates, shape: Sequence[int], options: Com2Options, progress: Progress = unreported
) -> Com2Result:
    """The first two modes are sources and targets. Repeats count once, and shared nodes have no self-loops."""
    if options.shared_nodes:
        if shape[SOURCE] != shape[TARGET]:
            raise ValueError("Shared nodes need as many sources as targets.")
        edges = edges[edges[:, SOURCE] != edges[:, TARGET]]
    edges = sorted_distinct(edges, shape, share(progress, 0, 0.02))
    cost = cost_of(shape, options.shared_nodes, options.local_holes)
    tensor = index_tensor(edges, shape, progress=share(progress, 0.02, 0.05))
    search = _Search(tensor, cost, options, share(progress, 0.05, 0.95))
    search.run()

    covered = sorted_distinct(np.concatenate([edges[:0], *search.covered]), shape)
    ranked = in_rank_order(empty_block(index_tensor(covered, shape), cost), search.found, options.min_edges)
    communities = []
    for community in islice(ranked, options.max_communities):
        communities.append(community)
        progress(0.95 + 0.05 * len(communities) / len(search.found), "ranking the communities")
    reached_limit = search.is_full or len(communities) == options.max_communities
    stopped: Stop = "max_communities" if reached_limit else "no_block_saves_bits"
    return Com2Result(communities, len(edges), search.decompositions, search.sweeps, stopped)


class _Search:
    def __init__(self, tensor: SparseTensor, cost: Cost, options: Com2Options, progress: Progress) -> None:
        self.found: list[Candidate] = []
        self.covered: list[Coordinates] = []
        self.decompositions = self.sweeps = 0
        self._options, self._progress = options, progress
        self._block = empty_block(tensor, cost)
        self._random = np.random.default_rng(options.seed)
        self._edges = self._edges_left = tensor.entries
        asked = options.max_communities
        self._wanted = self._edges if asked is None else asked + max(int(SPARE_SHARE * asked), LEAST_SPARE)
        self._pool = Pool(self._block, options.min_edges, self._wanted, self._report)

    @property
    def is_full(self) -> bool:
        return self._options.max_communities is not None and len(self.found) >= self._wanted

    @property
    def _scan_work(self) -> int:
        return max(int(SCAN_WORK_PER_EDGE * self._edges), 0 if self._pool.is_crowded else LEAST_SCAN_WORK)

    def run(self) -> None:
        while not self.is_full and self._edges_left >= self._options.min_edges:
            if not self._pool:
                self._pool.reopen_waiting()
            self._climb_from_component()
            while self._scan() and not self._pool:
                pass
            if not self._pool:
                return
            for _ in range(1 + int(GROWTH_PER_ROUND * len(self.found))):
                if self.is_full or (best := self._pool.take_best()) is None:
                    break
                self._accept(best)

    def _climb_from_component(self) -> None:
        component = leading_component(self._block.tensor, self._random, SWEEPS, progress=lambda *_: self._report())
        self.decompositions += 1
        self.sweeps += component.sweeps
        ranked = leaders(self._block, component.scores)
        for members in leading_blocks(ranked):
            self._pool.climb_from(members)
        for mode, seeds in ranked.items():
            self._pool.scan(mode, seeds, self._scan_work // 4)

    def _scan(self) -> bool:
        """Try the next seeds of each mode, and say whether there were any."""
        any_open = False
        for mode in self._block.modes:
            seeds = self._pool.open_seeds(mode)
            self._pool.scan(mode, seeds, self._scan_work)
            any_open |= len(seeds) > 0
        return any_open

    def _accept(self, candidate: Candidate) -> None:
        block, min_edges = self._block, self._options.min_edges
        self._pool.reopen(candidate.members)
        candidate = polish(block, candidate, min_edges, self._report)
        split_off = []
        while parts := split(block, candidate, min_edges):
            load(block, parts[0])
            candidate = candidate_of(block)
            split_off.append(parts[1])

        load(block, candidate.members)
        edges = edges_of(block)
        remove_entries(block.tensor, edges)
        self.found.append(candidate)
        self.covered.append(edges)
        self._edges_left -= len(edges)

        self._pool.reopen(candidate.members)
        for members in split_off:
            self._pool.climb_from(members)
        self._follow_up(candidate)

    def _follow_up(self, community: Candidate) -> None:
        """A hub's next community may beat all in the pool, so it must not wait for the next round."""
        for mode, nodes in enumerate(community.members_by_mode[:NODE_MODES]):
            busiest_first = nodes[np.argsort(-self._block.tensor.degrees[nodes], kind="stable")]
            self._pool.scan(mode, busiest_first[:FOLLOW_UP_SEEDS], self._scan_work)

    def _report(self) -> None:
        asked, number = self._options.max_communities, len(self.found) + 1
        fraction = max(len(self.found) / self._wanted, 1 - self._edges_left / self._edges)
        self._progress(
            fraction, f"community {number}" if asked is None else f"community {min(number, asked)} of {asked}"
        )
