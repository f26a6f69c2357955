"""Exact counts of where `A @ B.T >= tau` agrees with the matrix, without visiting every cell."""

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel, kernel, prange, threaded_kernel
from workers.algorithms.faststep.matrix import BooleanMatrix
from workers.algorithms.faststep.simd import LANES, at_least, store, total
from workers.algorithms.faststep.tiles import Factors, TileTree, build_tree, products
from workers.algorithms.progress import Progress
from workers.algorithms.tensor import Coordinates

GRID = 256
"""Products of multiples of 1/GRID, and their sums up to GRID, are exact even in 32 bits and in any order."""

ROWS_PER_RUN = 64
# Tiles times components, if the bounds rule out nothing: about half a second.
WORK_PER_CALL = 2**28


def on_grid(factors: Factors) -> Factors:
    """Round, so that whoever multiplies the factors finds the same cells at or above a whole `tau`."""
    return np.asarray(np.round(factors * GRID) / GRID, np.float32)


def rebuilt_edges(matrix: BooleanMatrix, factors: Factors, tau: float) -> NDArray[np.bool_]:
    """For each edge, whether its product reaches `tau`."""
    reached = np.empty(len(matrix.edges), np.bool_)
    _mark_edges(matrix.edges, factors[matrix.nodes(0)], factors[matrix.nodes(1)], float(tau), reached)
    return reached


def count_rebuilt_cells(matrix: BooleanMatrix, factors: Factors, tau: float, progress: Progress) -> int:
    """The cells that reach `tau`, edges or not. A symmetric matrix's diagonal does not count."""
    sources, tree = factors[matrix.nodes(0)], build_tree(factors[matrix.nodes(1)])
    rows_per_call, cells = max(WORK_PER_CALL // (tree.leaves * factors.shape[1]), 2 * ROWS_PER_RUN), 0
    for first in range(0, len(sources), rows_per_call):
        progress(first / len(sources), "counting the errors")
        batch = sources[first : first + rows_per_call]
        counts = np.empty(-(-len(batch) // ROWS_PER_RUN), np.int64)
        _count_on_threads(tree, batch, float(tau), counts)
        cells += int(counts.sum())
    if matrix.symmetric:
        cells -= int(np.count_nonzero(np.einsum("ik,ik->i", sources, sources) >= tau))
    return cells


@in_place_kernel
def _mark_edges(edges: Coordinates, sources: Factors, targets: Factors, tau: float, reached: NDArray[np.bool_]) -> None:
    for edge in range(len(edges)):
        product = 0.0
        for component in range(sources.shape[1]):
            product += sources[edges[edge, 0], component] * targets[edges[edge, 1], component]
        reached[edge] = product >= tau


@threaded_kernel
def _count_on_threads(tree: TileTree, rows: Factors, tau: float, counts: NDArray[np.int64]) -> None:
    for run in prange(len(counts)):
        counts[run] = _count_run(tree, rows[run * ROWS_PER_RUN : (run + 1) * ROWS_PER_RUN], tau)


@kernel
def _count_run(tree: TileTree, rows: Factors, tau: float) -> int:
    """Depth first, into every lane whose bound reaches `tau`."""
    starts, cells = tree.level_starts, 0
    pending, lanes = np.empty((LANES * len(starts), 2), np.int64), np.empty(LANES, np.float32)
    for row in range(len(rows)):
        vector, waiting = rows[row], 1
        pending[0, 0] = pending[0, 1] = 0
        while waiting:
            waiting -= 1
            level, tile = pending[waiting, 0], pending[waiting, 1]
            reached = at_least(products(tree.tiles, starts[level] + tile, vector), tau)
            if level == len(starts) - 2:
                cells += int(total(reached))
                continue
            store(lanes, 0, reached)
            for lane in range(LANES):
                pending[waiting, 0], pending[waiting, 1] = level + 1, tile * LANES + lane
                waiting += int(lanes[lane])
    return cells
