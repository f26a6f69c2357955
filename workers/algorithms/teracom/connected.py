"""A tensor's connected parts: finding them, confining rank-1 scores to one, and cutting the tensor down to some.

The exact component lies within one part. On a matrix the sweeps approach it slowly, and never part equal blocks.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.rank1 import Scores
from workers.algorithms.tensor import SparseTensor, for_each_mode, other_mode, unfilled_tensor

Parts = NDArray[np.int32]
"""For each element, the first element of its part. An entry connects its elements."""


def connected_parts(tensor: SparseTensor) -> Parts:
    parts = np.arange(len(tensor.degrees), dtype=np.int32)
    _join_parts(tensor, parts)
    return parts


def merged_parts(pieces: Sequence[Parts]) -> Parts:
    """The parts of a tensor, from those of the pieces that its entries are divided into."""
    parts = pieces[0].copy()
    for piece in pieces[1:]:
        _merge_parts(piece, parts)
    return parts


def part_shares(parts: Parts, scores: Scores) -> NDArray[np.float64]:
    """For each element, its part's sum of squared scores over that of the heaviest part."""
    masses = np.bincount(parts, np.square(scores))
    shares: NDArray[np.float64] = (masses / masses.max())[parts]
    return shares


def keep_heaviest_part(parts: Parts, scores: Scores) -> None:
    scores[parts != parts[part_shares(parts, scores).argmax()]] = 0


def restrict(tensor: SparseTensor, kept: NDArray[np.bool_]) -> SparseTensor:
    """A compact copy of whole connected parts, with their elements numbered afresh in the same order."""
    kept_before = np.concatenate([[0], np.cumsum(kept)])
    offsets = kept_before[tensor.offsets]
    part = unfilled_tensor(offsets, tensor.degrees[kept])
    new_indices = (kept_before[:-1] - np.repeat(offsets[:-1], tensor.shape)).astype(np.uint32)
    for_each_mode(len(part.others), partial(_copy_slices, tensor, np.flatnonzero(kept), new_indices, part))
    return part


@in_place_kernel
def _copy_slices(
    tensor: SparseTensor, elements: NDArray[np.int64], new_indices: NDArray[np.uint32], part: SparseTensor, mode: int
) -> None:
    old, new = tensor.others[mode], part.others[mode]
    for element in range(part.offsets[mode], part.offsets[mode + 1]):
        old_start, new_start = np.uint32(tensor.starts[elements[element]]), np.uint32(part.starts[element])
        for column in range(old.shape[1]):
            renumbered = new_indices[tensor.offsets[other_mode(mode, column)] :]
            for step in range(np.uint32(0), np.uint32(part.degrees[element])):
                new[new_start + step, column] = renumbered[old[old_start + step, column]]
        part.ends[element] += part.degrees[element]


@in_place_kernel
def _join_parts(tensor: SparseTensor, parents: Parts) -> None:
    """Union-find over the first mode's slices."""
    others, offsets = tensor.others[0], tensor.offsets
    for source in range(offsets[1]):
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
def _merge_parts(piece: Parts, parents: Parts) -> None:
    for element in range(len(parents)):
        root, other_root = _root(parents, element), _root(parents, piece[element])
        parents[max(root, other_root)] = min(root, other_root)
    for element in range(len(parents)):
        parents[element] = _root(parents, element)


@in_place_kernel
def _root(parents: Parts, element: int) -> int:
    while parents[element] != element:
        parents[element] = parents[parents[element]]
        element = parents[element]
    return element
