"""A copy of a block, and how it is improved before it becomes a community."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from workers.algorithms.com2.block import EDGES, Block, Elements, load, members_of
from workers.algorithms.com2.climb import LEAST_GAIN, climb, current_bits, keep_best
from workers.algorithms.com2.cost import Sizes


@dataclass(frozen=True)
class Candidate:
    members: Elements
    sizes: Sizes
    edges: int
    bits_saved: float

    @property
    def members_by_mode(self) -> list[Elements]:
        return np.split(self.members, np.cumsum(self.sizes)[:-1])

    def qualifies(self, min_edges: int) -> bool:
        return self.edges >= min_edges and self.bits_saved > 0


def candidate_of(block: Block) -> Candidate:
    return Candidate(members_of(block), block.sizes.copy(), int(block.totals[EDGES]), current_bits(block))


def polish(block: Block, best: Candidate, min_edges: int, checkpoint: Callable[[], None]) -> Candidate:
    """Force each mode to other sizes and climb again, for as long as that ends somewhere better.

    A second label may pay only once the nodes have been chosen to suit both, which no single move can see.
    """
    improved = True
    while improved:
        improved = False
        for mode in block.modes:
            size = int(best.sizes[mode])
            for forced_size in sorted({1, size // 2, size - 1, size + 1, 2 * size} - {0, size}):
                checkpoint()
                load(block, best.members)
                keep_best(block, mode, forced_size)
                climb(block, mode)
                if current_bits(block) > best.bits_saved + LEAST_GAIN and block.totals[EDGES] >= min_edges:
                    best, improved = candidate_of(block), True
    return best
