"""The largest cells of `left @ right.T` for non-negative factors, exactly and without building the product.

The targets are the leaves of a binary tree, each node of which holds the largest value below it in each component.
A source's product with a node bounds all its cells there, so whole subtrees, and whole sources, are skipped once they
cannot beat the K-th best cell. Ties go to the lower key, which prunes flat factors and zeros just as well.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.cp.kernels import Matrix, Vector
from workers.algorithms.progress import Progress, unreported

Keys = NDArray[np.int64]
"""Pairs, each as `source * targets + target`."""
PairFilter = Callable[[Keys], NDArray[np.bool_]]

PRODUCTS_PER_CALL = 2**27
SMALLEST_BATCH = 256


class ScoredPairs(NamedTuple):
    keys: Keys
    scores: Vector


class _Tree(NamedTuple):
    """Node n has the children 2n and 2n + 1, and the second half of the nodes are the leaves."""

    largest: Matrix
    first_target: NDArray[np.int64]


def best_of(keys: Keys, scores: Vector, count: int) -> ScoredPairs:
    """By falling score, and then by rising key."""
    if len(keys) > count:
        contenders = scores >= np.partition(scores, -count)[-count]
        keys, scores = keys[contenders], scores[contenders]
    order = np.lexsort((keys, -scores))[:count]
    return ScoredPairs(keys[order], scores[order])


def top_pairs(
    left: Matrix, right: Matrix, count: int, allowed: PairFilter | None = None, progress: Progress = unreported
) -> ScoredPairs:
    """The first `count` allowed pairs in the order of `best_of`, zeros included."""
    left, tree = np.ascontiguousarray(left), _build_tree(right)
    progress(0, "ranking the pairs")
    sources = np.argsort(-np.einsum("ir,r->i", left, tree.largest[1]), kind="stable")
    room = max(count, SMALLEST_BATCH) + len(right)
    batch, best = ScoredPairs(np.empty(room, np.int64), np.empty(room)), ScoredPairs(np.zeros(0, np.int64), np.zeros(0))
    done = 0
    while done < len(sources):
        progress(done / len(sources), "ranking the pairs")
        score, key = (best.scores[-1], best.keys[-1]) if len(best.keys) == count else (-1.0, 0)
        searched, found = _collect_better(left, sources[done:], tree, score, key, batch)
        done += searched
        keys, scores = batch.keys[:found], batch.scores[:found]
        if allowed is not None:
            kept = allowed(keys)
            keys, scores = keys[kept], scores[kept]
        best = best_of(np.concatenate([best.keys, keys]), np.concatenate([best.scores, scores]), count)
    return best


def _build_tree(right: Matrix) -> _Tree:
    """Targets that lead in the same component lie together, which keeps the bounds tight."""
    leaves = len(right)
    order = np.lexsort((-right.max(axis=1), right.argmax(axis=1)))
    tree = _Tree(np.zeros((2 * leaves, right.shape[1])), np.zeros(2 * leaves, np.int64))
    tree.largest[leaves:], tree.first_target[leaves:] = right[order], order
    end = leaves
    while end > 1:
        start = (end + 1) // 2
        one, other = slice(2 * start, 2 * end, 2), slice(2 * start + 1, 2 * end, 2)
        tree.largest[start:end] = np.maximum(tree.largest[one], tree.largest[other])
        tree.first_target[start:end] = np.minimum(tree.first_target[one], tree.first_target[other])
        end = start
    return tree


@in_place_kernel
def _collect_better(
    left: Matrix, sources: NDArray[np.int64], tree: _Tree, score: float, key: int, batch: ScoredPairs
) -> tuple[int, int]:
    """Returns how many sources were searched and how many cells found, once the batch is full or time is up."""
    leaves, rank = len(tree.largest) // 2, left.shape[1]
    found = products = 0
    for searched in range(len(sources)):
        if found + leaves > len(batch.keys) or products > PRODUCTS_PER_CALL:
            return searched, found
        source, node = sources[searched], 1
        while node:
            # Bounds and cells are summed in the same order, so rounding cannot put a cell above its bound.
            bound = 0.0
            for component in range(rank):
                bound += left[source, component] * tree.largest[node, component]
            products += rank + 4
            first_key = source * leaves + tree.first_target[node]
            if bound > score or (bound == score and first_key < key):
                if node < leaves:
                    node *= 2
                    continue
                batch.keys[found], batch.scores[found] = first_key, bound
                found += 1
            while node & 1:
                node >>= 1
            if node:
                node += 1
    return len(sources), found
