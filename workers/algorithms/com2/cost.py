"""The bits that a block saves over listing its edges one by one.

    bits_saved = edges * sum(log dim) - sum(LN(size) + size * log dim) - LN(holes) - holes * hole_bits

The sums run over the modes, logarithms are base 2, and `holes = cells - edges`. `hole_bits` is `log cells` in
the local cost (the first Com2 paper) and `sum(log dim)` in the global cost (equations 1 and 3 of the journal's).
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel

SOURCE, TARGET = 0, 1
NODE_MODES = 2
RISSANEN_CONSTANT = math.log2(2.865064)
WITHIN_BLOCK = -1.0

Sizes = NDArray[np.int64]
"""A block's members in each mode. Shared nodes are all counted as sources, which leaves no targets."""


class Cost(NamedTuple):
    member_bits: NDArray[np.float64]
    edge_bits: float
    hole_bits: float
    """A fixed price, or `WITHIN_BLOCK` for the bits that name one of the block's cells."""
    shared_nodes: bool


def cost_of(shape: Sequence[int], shared_nodes: bool, local_holes: bool) -> Cost:
    member_bits = np.log2(np.maximum(shape, 1))
    edge_bits = float(member_bits.sum())
    return Cost(member_bits, edge_bits, WITHIN_BLOCK if local_holes else edge_bits, shared_nodes)


def demanding(cost: Cost, density: float) -> Cost:
    """The cost under which a member pays its way only if more than `density` of its cells are edges."""
    return cost._replace(hole_bits=cost.edge_bits * density / (1 - density))


@in_place_kernel
def integer_bits(number: float) -> float:
    """LN, Rissanen's code length for an integer: a constant and the positive terms of log n + log log n + ..."""
    bits = RISSANEN_CONSTANT
    while number > 1:
        number = math.log2(number)
        bits += number
    return bits


@in_place_kernel
def count_cells(cost: Cost, sizes: Sizes) -> float:
    """A float, because four sizes can overflow an integer."""
    cells = float(sizes[SOURCE]) * float(sizes[SOURCE] - 1 if cost.shared_nodes else sizes[TARGET])
    for mode in range(NODE_MODES, len(sizes)):
        cells *= sizes[mode]
    return cells


@in_place_kernel
def bits_saved(cost: Cost, sizes: Sizes, edges: int) -> float:
    cells = count_cells(cost, sizes)
    if cells <= 0:
        return -math.inf
    holes = cells - edges
    hole_bits = math.log2(cells) if cost.hole_bits == WITHIN_BLOCK else cost.hole_bits
    bits = edges * cost.edge_bits - integer_bits(holes) - holes * hole_bits
    for mode in range(len(sizes)):
        if sizes[mode] > 0:
            bits -= integer_bits(float(sizes[mode])) + sizes[mode] * cost.member_bits[mode]
    return bits
