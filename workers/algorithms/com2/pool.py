"""The candidates found so far, best first, and the seeds that may give more."""

import heapq
import math
from collections.abc import Callable

import numpy as np

from workers.algorithms.com2.block import EDGES, WORK, Block, Elements, load
from workers.algorithms.com2.candidate import Candidate, candidate_of
from workers.algorithms.com2.climb import NO_MODE, climb
from workers.algorithms.com2.cost import NODE_MODES
from workers.algorithms.com2.seeds import OPEN, WAITING, SeedScan, try_seeds

WORK_PER_CALL = 5_000_000
CANDIDATES_PER_COMMUNITY, LEAST_CAPACITY = 2, 2000
TAKEN_NODE_SHARE, TAKEN_LABEL_SHARE = 0.1, 0.5


class Pool:
    """In a large graph nearly every busy node gives a candidate, so only those that can make the list are kept."""

    def __init__(self, block: Block, min_edges: int, wanted: int, checkpoint: Callable[[], None]) -> None:
        self._block = block
        self._capacity = max(CANDIDATES_PER_COMMUNITY * wanted, LEAST_CAPACITY)
        self._checkpoint = checkpoint
        self._scan = SeedScan(np.full(len(block.links), OPEN, np.uint8), min_edges, least_bits=0.0)
        self._queue: list[tuple[float, bytes]] = []
        self._candidates: dict[bytes, Candidate] = {}
        # A block that is at least a quarter full and has `min_edges` edges has a node with this many.
        self._least_degree = max(2, math.isqrt(min_edges) // 2)

    def __len__(self) -> int:
        return len(self._queue)

    @property
    def is_crowded(self) -> bool:
        return self._scan.least_bits > 0

    def climb_from(self, members: Elements) -> None:
        self._checkpoint()
        load(self._block, members)
        climb(self._block, NO_MODE)
        self._add_block()

    def open_seeds(self, mode: int) -> Elements:
        """The elements that are yet to be tried, busiest first."""
        elements = self._block.tensor.elements(mode)
        degrees = self._block.tensor.degrees[elements]
        untried = np.flatnonzero((self._scan.states[elements] == OPEN) & (degrees >= self._least_degree))
        return np.asarray(elements.start + untried[np.argsort(-degrees[untried], kind="stable")], np.int32)

    def scan(self, mode: int, seeds: Elements, work: int) -> None:
        """Grow from the open ones among the seeds, in their order, until `work` entries have been read."""
        totals = self._block.totals
        work_limit = int(totals[WORK]) + work
        while len(seeds) and totals[WORK] < work_limit:
            self._checkpoint()
            pause_at = min(work_limit, int(totals[WORK]) + WORK_PER_CALL)
            passed, found = try_seeds(self._block, self._scan, mode, seeds, pause_at)
            seeds = seeds[passed:]
            if found:
                self._add_block()

    def reopen(self, elements: Elements) -> None:
        self._scan.states[elements] = OPEN

    def reopen_waiting(self) -> None:
        """Give another turn to the seeds that were passed over for a candidate, or that led to one."""
        self._scan.states[self._scan.states == WAITING] = OPEN
        self._scan = self._scan._replace(least_bits=0.0)

    def take_best(self) -> Candidate | None:
        """Candidates only lose edges as the tensor is deflated, so one is counted again only when it leads."""
        while self._queue:
            self._checkpoint()
            candidate = self._candidates.pop(heapq.heappop(self._queue)[1])
            load(self._block, candidate.members)
            if self._block.totals[EDGES] == candidate.edges:
                return candidate
            self.reopen(candidate.members)
            if self._block.totals[EDGES] > 0:
                climb(self._block, NO_MODE)
                self._add_block()
        return None

    def _add_block(self) -> None:
        block, candidate = self._block, candidate_of(self._block)
        if candidate.edges < self._scan.min_edges or candidate.bits_saved <= self._scan.least_bits:
            return
        # Members with much of their slice in it would lead to it again. A hub that is a mere leaf here would not.
        members = candidate.members
        taken_share = np.where(members < block.tensor.offsets[NODE_MODES], TAKEN_NODE_SHARE, TAKEN_LABEL_SHARE)
        self._scan.states[members[block.links[members] >= taken_share * block.tensor.degrees[members]]] = WAITING
        key = members.tobytes()
        if key not in self._candidates:
            self._candidates[key] = candidate
            heapq.heappush(self._queue, (-candidate.bits_saved, key))
        if len(self._queue) >= 2 * self._capacity:
            self._drop_weakest()

    def _drop_weakest(self) -> None:
        """Their seeds are left waiting, so they are found again if the pool runs dry."""
        self._queue = sorted(self._queue)[: self._capacity]
        self._candidates = {key: self._candidates[key] for _, key in self._queue}
        self._scan = self._scan._replace(least_bits=-self._queue[-1][0])
