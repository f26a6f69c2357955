"""Cutting a Boolean tensor down to some of its connected parts."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.tensor import SparseTensor, for_each_mode, other_mode, unfilled_tensor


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
