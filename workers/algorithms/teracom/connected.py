"""Confining rank-1 scores to one connected part of a tensor.

The exact component lies within one part. On a matrix the sweeps approach it slowly, and never part equal blocks.
"""

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.rank1 import Scores
from workers.algorithms.tensor import SparseTensor


def keep_heaviest_part(tensor: SparseTensor, scores: Scores) -> None:
    """Zero the scores outside the part with the greatest sum of squares. An entry connects its elements."""
    parts = np.arange(len(scores), dtype=np.int32)
    _join_parts(tensor, scores, parts)
    scores[parts != np.bincount(parts, np.square(scores)).argmax()] = 0


@in_place_kernel
def _join_parts(tensor: SparseTensor, scores: Scores, parents: NDArray[np.int32]) -> None:
    """Union-find over the slices of the sources that still have a score."""
    others, offsets = tensor.others[0], tensor.offsets
    for source in range(offsets[1]):
        if scores[source] == 0:
            continue
        root = _root(parents, source)
        for position in range(tensor.starts[source], tensor.ends[source]):
            for column in range(others.shape[1]):
                element = offsets[column + 1] + others[position, column]
                if parents[element] != root:
                    other_root = _root(parents, element)
                    root, joined = min(root, other_root), max(root, other_root)
                    parents[joined] = parents[element] = root
    for element in range(len(parents)):
        parents[element] = _root(parents, element)


@in_place_kernel
def _root(parents: NDArray[np.int32], element: int) -> int:
    while parents[element] != element:
        parents[element] = parents[parents[element]]
        element = parents[element]
    return element
