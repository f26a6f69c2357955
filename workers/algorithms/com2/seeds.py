"""Where climbs start: at the leading members of a rank-1 component, and inside single slices."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.com2.block import EDGES, WORK, Block, Elements, end_of, load, toggle
from workers.algorithms.com2.climb import NO_MODE, climb, current_bits, keep_best
from workers.algorithms.com2.cost import NODE_MODES, SOURCE, TARGET
from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.rank1 import Scores

# What is known of an element as a seed: not yet tried, tried and part of or near a candidate, or tried in vain.
OPEN, WAITING, FRUITLESS = range(3)

LEADING_COUNTS = (1, 4, 16, 64)
LEADING_SHARE = 0.3
MOST_NEIGHBOURS = 48
SEED_OVERHEAD = 50


class SeedScan(NamedTuple):
    states: NDArray[np.uint8]
    min_edges: int
    least_bits: float
    """What a block must save to be worth keeping for now."""


def leaders(block: Block, scores: Scores) -> dict[int, Elements]:
    """Each mode's elements that score near its top, best first."""
    tensor = block.tensor
    ranked = {}
    for mode in block.modes:
        vector = scores[tensor.elements(mode)]
        if block.cost.shared_nodes and mode == SOURCE:
            vector = vector + scores[tensor.elements(TARGET)]
        near_top = np.flatnonzero(vector > LEADING_SHARE * vector.max())
        best_first = near_top[np.argsort(-vector[near_top], kind="stable")]
        ranked[mode] = (tensor.offsets[mode] + best_first).astype(np.int32)
    return ranked


def leading_blocks(ranked: dict[int, Elements]) -> Iterator[Elements]:
    """Ever wider blocks of the leaders. A climb from the narrowest alone often stalls in a corner of a community."""
    for count in LEADING_COUNTS:
        yield np.concatenate([elements[:count] for elements in ranked.values()])
        if all(len(elements) <= count for elements in ranked.values()):
            return


@in_place_kernel
def try_seeds(block: Block, scan: SeedScan, mode: int, seeds: Elements, work_limit: int) -> tuple[int, bool]:
    """Grow from each open seed until one gives a candidate, which is left in the block, or the work is used up.

    Returns the number of seeds passed, and whether there is a candidate.
    """
    for index in range(len(seeds)):
        if block.totals[WORK] >= work_limit:
            return index, False
        if scan.states[seeds[index]] != OPEN:
            continue
        grow_from(block, mode, seeds[index])
        bits = current_bits(block) if block.totals[EDGES] >= scan.min_edges else 0.0
        scan.states[seeds[index]] = WAITING if bits > 0 else FRUITLESS
        if bits > scan.least_bits:
            return index + 1, True
    return len(seeds), False


@in_place_kernel
def grow_from(block: Block, mode: int, seed: np.int32) -> None:
    """Find the best block within the seed's slice, and climb on from there."""
    load(block, block.spare[:0])
    position = _busiest_entry(block, mode, seed)
    if position < 0:
        return
    for side in range(len(block.sizes) - 1, -1, -1):
        if side == mode:
            toggle(block, mode, seed)
        else:
            toggle(block, block.homes[side], end_of(block, mode, position, side - (side > mode)))
    if block.cost.shared_nodes and mode == SOURCE:
        # One edge says little about which neighbours know each other, so take many and let the climb thin them out.
        keep_best(block, mode, min(block.tensor.degrees[seed], MOST_NEIGHBOURS) + NODE_MODES)
        mode = NO_MODE
    climb(block, mode)


@in_place_kernel
def _busiest_entry(block: Block, mode: int, seed: np.int32) -> int:
    """The position of the entry whose other ends occur most often in the slice, or -1 in an empty slice.

    The block must be empty: its links are borrowed for the counting.
    """
    tensor, columns = block.tensor, len(block.sizes) - 1
    start, end = tensor.starts[seed], tensor.ends[seed]
    for position in range(start, end):
        for column in range(columns):
            block.links[end_of(block, mode, position, column)] += tensor.values[mode, position] != 0
    busiest, most = -1, 0.0
    for position in range(start, end):
        traffic = 1.0 if tensor.values[mode, position] != 0 else 0.0
        for column in range(columns):
            traffic *= block.links[end_of(block, mode, position, column)]
        if traffic > most:
            busiest, most = position, traffic
    for position in range(start, end):
        for column in range(columns):
            block.links[end_of(block, mode, position, column)] = 0
    block.totals[WORK] += 3 * (end - start) + SEED_OVERHEAD
    return busiest
