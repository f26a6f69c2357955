"""The final order of the communities, and their figures in that order."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.com2.block import Block, edges_of, load
from workers.algorithms.com2.candidate import Candidate, candidate_of
from workers.algorithms.com2.cost import count_cells
from workers.algorithms.deflation import remove_entries
from workers.algorithms.tensor import Coordinates, sorted_distinct


@dataclass(frozen=True)
class Community:
    members: tuple[NDArray[np.int64], ...]
    """Indices for each mode, those with the most edges first. With shared nodes the first two are the same."""
    member_edges: tuple[NDArray[np.int32], ...]
    edges: Coordinates
    """Those in the block that no earlier community covers."""
    density: float
    bits_saved: float


def in_rank_order(block: Block, found: Sequence[Candidate], min_edges: int) -> Iterator[Community]:
    """Always the block that saves the most on the edges not yet covered. `block.tensor` is deflated on the way.

    An edge counts for the first community that covers it, so sorting by the bits at discovery would be wrong.
    """
    queue = [(-np.inf, index) for index in range(len(found))]
    while queue:
        negated_bound, index = heapq.heappop(queue)
        load(block, found[index].members)
        candidate = candidate_of(block)
        if not candidate.qualifies(min_edges):
            continue
        if candidate.bits_saved < -negated_bound:
            heapq.heappush(queue, (-candidate.bits_saved, index))
            continue
        community = _describe(block, candidate)
        remove_entries(block.tensor, community.edges)
        yield community


def _describe(block: Block, candidate: Candidate) -> Community:
    best_first = [members[np.argsort(-block.links[members], kind="stable")] for members in candidate.members_by_mode]
    return Community(
        members=tuple(best_first[home] - block.tensor.offsets[home] for home in block.homes),
        member_edges=tuple(block.links[best_first[home]] for home in block.homes),
        edges=sorted_distinct(edges_of(block), block.tensor.shape),
        density=candidate.edges / count_cells(block.cost, candidate.sizes),
        bits_saved=candidate.bits_saved,
    )
