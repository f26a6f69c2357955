"""The logistic loss and its gradient, in time proportional to the non-zeros.

A cell's *margin* is (A @ B.T)[i, j] - tau. With softplus(x) = log(1 + exp(x)), a zero costs softplus(margin), and a
non-zero costs that less softplus(margin + cap) - cap, which never comes to more than `cap`. The gradient for A[i] is

    sum over all j of sigmoid(margin) * B[j]  -  sum over the neighbours j of sigmoid(margin + cap) * B[j]

and with an infinite cap this is equation 4.4 of Araujo's thesis. The second sum is exact, and `sampling` chooses the
cells of the first. One thread does all of a row's work, so the result is the same on any number of threads.
"""

from collections.abc import Callable
from typing import NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel, kernel, prange, threaded_kernel
from workers.algorithms.faststep.matrix import BooleanMatrix, SparseRows
from workers.algorithms.faststep.sampling import WIDEST_MARGIN, LeafSample, choose_leaves, logistic
from workers.algorithms.faststep.simd import LANES, load, spread, store, total
from workers.algorithms.faststep.tiles import Factors, TileTree, build_tree, products, refill_tree

STEPS_PER_GROUPING = 10
FEWEST_TILES_PER_ROW = 4
# Shared among the rows on top of their own budgets, so that a small matrix is hardly sampled at all.
SPARE_TILES = 2**16
# Tiles times components: about half a second.
WORK_PER_CALL = 2**27
ALL_LANES_BUT = 1 - np.eye(LANES, dtype=np.float32)

Tile = NDArray[np.float32]
"""By component and lane."""


class GradientPass(NamedTuple):
    """What the gradient of one side reads and writes. All but `others` have one entry for each row."""

    own: Factors
    others: Factors
    symmetric: bool
    tau: float
    cap: float
    budgets: NDArray[np.int64]
    dice: NDArray[np.float32]
    gradient: Factors
    losses: NDArray[np.float64]


class SampledGradient:
    """Quickest when the factors change little from one call to the next."""

    def __init__(self, matrix: BooleanMatrix, tau: float, cells_per_edge: int, random: np.random.Generator) -> None:
        self._matrix, self._tau, self._random = matrix, float(tau), random
        self._budgets = [_tiles_per_row(side, cells_per_edge) for side in matrix.sides]
        self._trees: dict[int, TileTree] = {}
        self._calls = 0

    def __call__(self, factors: Factors, gradient: Factors, cap: float, checkpoint: Callable[[], None]) -> float:
        """Fill in the gradient and return the loss. With B = A, the gradient is that of half the loss."""
        # No margin is below -tau, so this much is as good as infinite.
        cap = min(float(cap), self._tau + WIDEST_MARGIN)
        matrix, loss = self._matrix, 0.0
        for mode, (side, budgets) in enumerate(zip(matrix.sides, self._budgets, strict=True)):
            nodes, others = matrix.nodes(mode), factors[matrix.nodes(1 - mode)]
            if self._calls % STEPS_PER_GROUPING == 0:
                self._trees[mode] = build_tree(others)
            else:
                refill_tree(self._trees[mode], others)
            dice = self._random.random((len(budgets), self._trees[mode].levels - 1), np.float32)
            losses = np.empty(len(budgets))
            work = GradientPass(
                factors[nodes], others, matrix.symmetric, self._tau, cap, budgets, dice, gradient[nodes], losses
            )
            _run_in_batches(work, side, self._trees[mode], checkpoint)
            loss += float(losses.sum()) / len(matrix.sides)
        self._calls += 1
        return loss


def _tiles_per_row(side: SparseRows, cells_per_edge: int) -> NDArray[np.int64]:
    for_edges: NDArray[np.int64] = np.diff(side.starts) * cells_per_edge // LANES
    return for_edges + FEWEST_TILES_PER_ROW + SPARE_TILES // len(for_edges)


def _run_in_batches(work: GradientPass, side: SparseRows, tree: TileTree, checkpoint: Callable[[], None]) -> None:
    threads = numba.get_num_threads()
    costs = np.cumsum(np.minimum(work.budgets, tree.leaves) * (tree.levels * work.own.shape[1]))
    runs = threads * (1 + costs[-1] // WORK_PER_CALL)
    cuts = np.searchsorted(costs, np.arange(runs + 1) * costs[-1] // runs, side="right")
    for first in range(0, runs, threads):
        checkpoint()
        _run_on_threads(work, side, tree, cuts[first : first + threads + 1])


@threaded_kernel
def _run_on_threads(work: GradientPass, side: SparseRows, tree: TileTree, cuts: NDArray[np.int64]) -> None:
    for run in prange(len(cuts) - 1):
        _run_with_scratch(work, side, tree, cuts[run], cuts[run + 1])


@kernel
def _run_with_scratch(work: GradientPass, side: SparseRows, tree: TileTree, first: int, end: int) -> None:
    room, rank = tree.level_starts[-1] + LANES, work.own.shape[1]
    tiles, weights = np.empty((2, room), np.int64), np.empty((2, room), np.float32)
    sample = LeafSample(tiles, weights, np.empty(room * LANES, np.float32))
    gathered, pull = np.zeros((rank + 1, LANES), np.float32), np.empty((rank, LANES), np.float32)
    _run_rows(work, side, tree, range(first, end), sample, gathered, pull)


@in_place_kernel
def _run_rows(
    work: GradientPass, side: SparseRows, tree: TileTree, rows: range, sample: LeafSample, tile: Tile, pull: Tile
) -> None:
    """Every cell pushes a row's values down, and its non-zeros pull them up."""
    rank, first_leaf, cells = len(pull), tree.level_starts[-2], sample.lanes
    for row in rows:
        vector, losses = work.own[row], spread(0)
        own_position = tree.positions[row] if work.symmetric else -1
        kept = choose_leaves(tree, vector, work.tau, work.budgets[row], work.dice[row], sample)
        # In several short loops, the processor overlaps the work on successive leaves.
        for slot in range(kept):
            store(cells, slot, products(tree.tiles, first_leaf + sample.tiles[0, slot], vector) - work.tau)
        for slot in range(kept):
            leaf = sample.tiles[0, slot]
            weights = load(tree.tiles, (first_leaf + leaf) * (rank + 1) + rank) * sample.weights[0, slot]
            if leaf == own_position // LANES:
                weights = weights * load(ALL_LANES_BUT, own_position % LANES)
            cell_losses, slopes = logistic(load(cells, slot))
            losses = losses + cell_losses * weights
            store(cells, slot, slopes * weights)

        neighbours = side.neighbours[side.starts[row] : side.starts[row + 1]]
        work.losses[row] = total(losses) - _pull(work, vector, neighbours, tile, pull)
        for component in range(rank):
            push = spread(0)
            for slot in range(kept):
                values = load(tree.tiles, (first_leaf + sample.tiles[0, slot]) * (rank + 1) + component)
                push = push + load(cells, slot) * values
            work.gradient[row, component] = total(push - load(pull, component))


@in_place_kernel
def _pull(
    work: GradientPass, vector: NDArray[np.float32], neighbours: NDArray[np.uint32], tile: Tile, pull: Tile
) -> float:
    """Fill in `pull`, and return what the non-zeros take off the loss. They are gathered into `tile` to be summed."""
    rank, relief = len(vector), spread(0)
    for component in range(rank):
        store(pull, component, spread(0))
    for first in range(0, len(neighbours), LANES):
        store(tile, rank, spread(0))
        for lane in range(min(LANES, len(neighbours) - first)):
            neighbour = neighbours[first + lane]
            for component in range(rank):
                tile[component, lane] = work.others[neighbour, component]
            tile[rank, lane] = 1
        reliefs, slopes = logistic(products(tile, 0, vector) + (work.cap - work.tau))
        relief, slopes = relief + (reliefs - work.cap) * load(tile, rank), slopes * load(tile, rank)
        for component in range(rank):
            store(pull, component, load(pull, component) + slopes * load(tile, component))
    return total(relief)
