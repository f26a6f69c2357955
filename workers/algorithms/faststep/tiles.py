"""A tree over one factor matrix, which bounds a vector's products with whole groups of its rows.

A *leaf* is a tile of sixteen similar rows. Each lane of a tile higher up holds the largest values found in one
tile below it. Nothing is negative, so a product with that lane is at least the product with any row beneath.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel, inlined_kernel, kernel
from workers.algorithms.faststep.simd import LANES, Lanes, load, spread

Factors = NDArray[np.float32]
"""One row for each node and one column for each component."""

# So many rows show well enough along which component a group is spread.
ROWS_INSPECTED = 256


class TileTree(NamedTuple):
    tiles: NDArray[np.float32]
    """By tile, component and lane. One further component counts the rows beneath each lane."""
    level_starts: NDArray[np.int64]
    """The first tile of each level, from the root down, and then the count of all tiles."""
    positions: NDArray[np.int32]
    """Each row's lane, counted through the leaves."""

    @property
    def levels(self) -> int:
        return len(self.level_starts) - 1

    @property
    def leaves(self) -> int:
        return int(self.level_starts[-1] - self.level_starts[-2])


def build_tree(factors: Factors) -> TileTree:
    widths = [-(-len(factors) // LANES)]
    while widths[0] > 1:
        widths.insert(0, -(-widths[0] // LANES))
    positions = np.empty(len(factors), np.int32)
    order = np.arange(len(factors), dtype=np.int32)
    _group_similar_rows(factors, order)
    positions[order] = np.arange(len(factors))
    tiles = np.zeros((sum(widths), factors.shape[1] + 1, LANES), np.float32)
    tree = TileTree(tiles, np.cumsum([0, *widths], dtype=np.int64), positions)
    refill_tree(tree, factors)
    return tree


@in_place_kernel
def refill_tree(tree: TileTree, factors: Factors) -> None:
    """Take in new values. The bounds stay true under the old grouping, though they loosen as the rows drift."""
    tiles, starts, rank = tree.tiles, tree.level_starts, factors.shape[1]
    for row in range(len(factors)):
        leaf, lane = starts[-2] + tree.positions[row] // LANES, tree.positions[row] % LANES
        for component in range(rank):
            tiles[leaf, component, lane] = factors[row, component]
        tiles[leaf, rank, lane] = 1
    for level in range(len(starts) - 2, 0, -1):
        for child in range(starts[level + 1] - starts[level]):
            tile, parent = starts[level] + child, starts[level - 1] + child // LANES
            for component in range(rank + 1):
                merged = tiles[tile, component, 0]
                for lane in range(1, LANES):
                    value = tiles[tile, component, lane]
                    merged = merged + value if component == rank else max(merged, value)
                tiles[parent, component, child % LANES] = merged


@inlined_kernel
def products(tiles: NDArray[np.float32], tile: int, vector: NDArray[np.float32]) -> Lanes:
    first, sums = tile * (len(vector) + 1), spread(0)
    for component in range(len(vector)):
        sums = sums + load(tiles, first + component) * vector[component]
    return sums


@kernel
def _group_similar_rows(factors: Factors, order: NDArray[np.int32]) -> None:
    """Split like a k-d tree, but only at the borders between tiles, the highest first."""
    pending, keys = [(0, len(order))], np.empty(len(order), np.float32)
    while pending:
        first, end = pending.pop()
        if end - first <= LANES:
            continue
        unit = LANES
        while unit * LANES < end - first:
            unit *= LANES
        component, mean = _most_varied(factors, order[first:end])
        above = 0
        for position in range(first, end):
            keys[position] = factors[order[position], component]
            above += keys[position] > mean
        cut = unit * min(max((above + unit // 2) // unit, 1), (end - first - 1) // unit)
        _move_largest_first(keys[first:end], order[first:end], cut)
        pending.append((first, first + cut))
        pending.append((first + cut, end))


@in_place_kernel
def _most_varied(factors: Factors, rows: NDArray[np.int32]) -> tuple[int, float]:
    """The component with the highest variance among these rows, and its mean."""
    inspected = rows[:: 1 + len(rows) // ROWS_INSPECTED]
    best, best_mean, best_variance = 0, 0.0, -1.0
    for component in range(factors.shape[1]):
        sums = squares = 0.0
        for row in inspected:
            sums += factors[row, component]
            squares += factors[row, component] * factors[row, component]
        mean = sums / len(inspected)
        variance = squares / len(inspected) - mean * mean
        if variance > best_variance:
            best, best_mean, best_variance = component, mean, variance
    return best, best_mean


@in_place_kernel
def _move_largest_first(keys: NDArray[np.float32], rows: NDArray[np.int32], count: int) -> None:
    """Hoare's selection."""
    low, high = 0, len(keys) - 1
    while low < high:
        pivot, left, right = keys[(low + high) // 2], low, high
        while left <= right:
            while keys[left] > pivot:
                left += 1
            while keys[right] < pivot:
                right -= 1
            if left <= right:
                keys[left], keys[right] = keys[right], keys[left]
                rows[left], rows[right] = rows[right], rows[left]
                left, right = left + 1, right - 1
        if right < count:
            low = left
        if count < left:
            high = right
