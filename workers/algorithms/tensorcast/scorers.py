"""Three ways to hold a score for every pair in little memory. Each scores given pairs, and proposes its best."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.cp.kernels import Matrix, Vector
from workers.algorithms.progress import Progress
from workers.algorithms.tensorcast.top_pairs import Keys, PairFilter, best_of, top_pairs

PAIRS_PER_CALL = 2**14
MOST_PATHS = 5_000_000

Rows = tuple[NDArray[np.int64], NDArray[np.int64], Vector]
"""A CSR matrix: where each row starts, and the entries' sorted columns and their values."""


class Scorer(Protocol):
    def at(self, keys: Keys, progress: Progress) -> Vector: ...

    def best(self, count: int, allowed: PairFilter, progress: Progress) -> Keys: ...


@dataclass(frozen=True)
class SparseScores:
    """Zero but for `keys`, which are sorted."""

    keys: Keys
    scores: Vector

    def at(self, keys: Keys, progress: Progress) -> Vector:
        if not len(self.keys):
            return np.zeros(len(keys))
        positions = np.searchsorted(self.keys, keys).clip(max=len(self.keys) - 1)
        return np.where(self.keys[positions] == keys, self.scores[positions], 0.0)

    def best(self, count: int, allowed: PairFilter, progress: Progress) -> Keys:
        kept = allowed(self.keys) & (self.scores > 0)
        return best_of(self.keys[kept], self.scores[kept], count).keys


@dataclass(frozen=True)
class LowRankScores:
    """`left @ right.T`."""

    left: Matrix
    right: Matrix

    def at(self, keys: Keys, progress: Progress) -> Vector:
        sources, targets = np.divmod(keys, len(self.right))
        scores = np.zeros(len(keys))
        # Summed as `top_pairs` does, so that both break ties alike.
        for left, right in zip(self.left.T, self.right.T, strict=True):
            progress(0, "scoring the pairs")
            scores += left[sources] * right[targets]
        return scores

    def best(self, count: int, allowed: PairFilter, progress: Progress) -> Keys:
        return top_pairs(self.left, self.right, count, allowed, progress).keys


@dataclass(frozen=True)
class TwoHopScores:
    """`first @ second`, of two sparse matrices whose product may be dense."""

    first: csr_array
    second: csr_array

    def at(self, keys: Keys, progress: Progress) -> Vector:
        sources, targets = np.divmod(keys, self.second.shape[1])
        scores = np.zeros(len(keys))
        for start in range(0, len(keys), PAIRS_PER_CALL):
            progress(0, "scoring the pairs")
            batch = slice(start, start + PAIRS_PER_CALL)
            _multiply_rows(*self._rows_and_columns, sources[batch], targets[batch], scores[batch])
        return scores

    def best(self, count: int, allowed: PairFilter, progress: Progress) -> Keys:
        """Among the sources that promise the most, as far as `MOST_PATHS` reach."""
        promise = self.first @ self.second.max(axis=1).toarray()
        paths = self.first.astype(np.bool_) @ np.diff(self.second.indptr).astype(np.int64)
        sources = affordable(paths, promise)
        progress(0, "ranking the pairs")
        product = (self.first[sources] @ self.second).tocoo()
        keys = sources[product.row] * self.second.shape[1] + product.col
        progress(0, "ranking the pairs")
        kept = allowed(keys)
        return best_of(keys[kept], product.data[kept], count).keys

    @cached_property
    def _rows_and_columns(self) -> tuple[Rows, Rows]:
        return _rows(self.first), _rows(self.second.tocsc())


def affordable(paths: NDArray[np.int64], promise: Vector) -> NDArray[np.int64]:
    """The most promising rows whose paths add up to no more than `MOST_PATHS`, in rising order."""
    rows = np.flatnonzero(paths <= MOST_PATHS)
    rows = rows[np.argsort(-promise[rows], kind="stable")]
    return np.sort(rows[np.cumsum(paths[rows]) <= MOST_PATHS])


def _rows(matrix: csr_array) -> Rows:
    matrix.sort_indices()
    return np.asarray(matrix.indptr, np.int64), np.ascontiguousarray(matrix.indices, np.int64), matrix.data


@in_place_kernel
def _multiply_rows(one: Rows, other: Rows, one_rows: Keys, other_rows: Keys, out: Vector) -> None:
    """Each entry of the shorter row is looked up in the longer, since a hub's row can hold millions."""
    for pair in range(len(out)):
        short, short_row, long, long_row = one, one_rows[pair], other, other_rows[pair]
        if short[0][short_row + 1] - short[0][short_row] > long[0][long_row + 1] - long[0][long_row]:
            short, short_row, long, long_row = long, long_row, short, short_row
        low, end = long[0][long_row], long[0][long_row + 1]
        for position in range(short[0][short_row], short[0][short_row + 1]):
            column, high = short[1][position], end
            while low < high:
                middle = (low + high) // 2
                low, high = (middle + 1, high) if long[1][middle] < column else (low, middle)
            if low < end and long[1][low] == column:
                out[pair] += short[2][position] * long[2][low]
