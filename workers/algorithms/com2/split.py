"""Telling two communities apart that a climb has merged.

In a large tensor an edge is worth several holes, so the box around two overlapping blocks can save more than
either block, though less than both. Bits alone cannot decide, because the local cost also gains from halving an
even block. What gives a merger away is that the box has large corners with next to no edges.
"""

import numpy as np

from workers.algorithms.com2.block import Block, Elements, edges_of, empty_block, load, members_of
from workers.algorithms.com2.candidate import Candidate, candidate_of
from workers.algorithms.com2.climb import NO_MODE, climb
from workers.algorithms.com2.cost import count_cells, demanding
from workers.algorithms.com2.seeds import grow_from
from workers.algorithms.deflation import remove_entries
from workers.algorithms.tensor import index_edges

# The cells outside both parts must be this share of the box, and have at most this share of its density.
LEAST_CORNER_SHARE = 0.2
MOST_CORNER_DENSITY = 0.15


def split(block: Block, whole: Candidate, min_edges: int) -> tuple[Elements, Elements] | None:
    """The members of the two communities that `whole` consists of, or None if it is one."""
    cells = count_cells(block.cost, whole.sizes)
    density = whole.edges / cells
    if density > 1 - LEAST_CORNER_SHARE or whole.edges < 2 * min_edges:
        return None
    inner, outer_elements = _cut_out(block, whole)
    everything = members_of(inner)

    load(inner, _densest_part(inner, density))
    first = candidate_of(inner)
    remove_entries(inner.tensor, edges_of(inner))
    load(inner, everything)
    climb(inner, NO_MODE)
    second = candidate_of(inner)
    load(inner, np.intersect1d(first.members, second.members))
    overlap = count_cells(inner.cost, inner.sizes)

    corner_cells = cells - count_cells(inner.cost, first.sizes) - count_cells(inner.cost, second.sizes) + overlap
    corner_edges = whole.edges - first.edges - second.edges
    is_merger = (
        first.qualifies(min_edges)
        and second.qualifies(min_edges)
        and first.bits_saved + second.bits_saved > whole.bits_saved
        and corner_cells >= LEAST_CORNER_SHARE * cells
        and corner_edges <= MOST_CORNER_DENSITY * density * corner_cells
    )
    return (outer_elements[first.members], outer_elements[second.members]) if is_merger else None


def _cut_out(block: Block, whole: Candidate) -> tuple[Block, Elements]:
    """The candidate as a block that fills a tensor of its own, and what that tensor's elements are outside."""
    load(block, whole.members)
    edges = edges_of(block)
    kept = [whole.members_by_mode[home] for home in block.homes]
    for mode, home in enumerate(block.homes):
        edges[:, mode] = np.searchsorted(kept[mode], block.tensor.offsets[home] + edges[:, mode])
    shape = [len(elements) for elements in kept]
    inner = empty_block(index_edges(edges, shape), block.cost)
    elements = np.arange(sum(shape), dtype=np.int32)
    load(inner, np.concatenate([elements[inner.tensor.elements(mode)] for mode in inner.modes]))
    return inner, np.concatenate(kept)


def _densest_part(inner: Block, density: float) -> Elements:
    """The part of the block with the most edges beyond what `density` would give it.

    A member of just one of two communities has few links, so the weakest and the median member are the seeds.
    """
    seeds = [
        (mode, members[np.argsort(inner.links[members], kind="stable")[slot]])
        for mode, members in enumerate(candidate_of(inner).members_by_mode)
        if len(members) > 1
        for slot in (0, len(members) // 2)
    ]
    strict = inner._replace(cost=demanding(inner.cost, density))
    parts = []
    for mode, seed in seeds:
        grow_from(strict, mode, seed)
        parts.append(candidate_of(strict))
    return max(parts, key=lambda part: part.bits_saved).members
