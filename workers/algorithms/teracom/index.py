"""Indexing a Boolean tensor: as `index_tensor`, but with no values to move, and the modes on separate threads."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.progress import Progress, share, unreported
from workers.algorithms.tensor import (
    ENTRIES_PER_CALL,
    LARGEST_COUNT,
    Coordinates,
    SparseTensor,
    other_mode,
    sorted_distinct,
)
from workers.algorithms.teracom.threads import for_each_mode


def index_edges(edges: Coordinates, shape: Sequence[int], progress: Progress = unreported) -> SparseTensor:
    """Repeats count once."""
    edges = sorted_distinct(edges, shape, share(progress, 0, 0.5))
    entries = len(edges)
    if max(entries, sum(shape)) > LARGEST_COUNT:
        raise ValueError(f"A tensor holds at most {LARGEST_COUNT:,} entries, and as many elements.")
    offsets, degrees = np.cumsum([0, *shape], dtype=np.int64), np.zeros(sum(shape), np.int32)
    _count_degrees(offsets, edges, degrees)
    tensor = _unfilled(offsets, degrees)
    for first in range(0, entries, ENTRIES_PER_CALL):
        progress(0.5 + first / entries / 2, "indexing the edges")
        for_each_mode(len(shape), partial(_fill_slices, tensor, edges[first : first + ENTRIES_PER_CALL]))
    return tensor


def restrict(tensor: SparseTensor, kept: NDArray[np.bool_]) -> SparseTensor:
    """A compact copy of whole connected parts, with their elements numbered afresh in the same order."""
    kept_before = np.concatenate([[0], np.cumsum(kept)])
    offsets = kept_before[tensor.offsets]
    part = _unfilled(offsets, tensor.degrees[kept])
    new_indices = (kept_before[:-1] - np.repeat(offsets[:-1], tensor.shape)).astype(np.uint32)
    for_each_mode(len(part.others), partial(_copy_slices, tensor, np.flatnonzero(kept), new_indices, part))
    return part


def _unfilled(offsets: NDArray[np.int64], degrees: NDArray[np.int32]) -> SparseTensor:
    modes, entries = len(offsets) - 1, int(degrees[: offsets[1]].sum())
    starts = np.concatenate([np.cumsum(each) - each for each in np.split(degrees, offsets[1:-1])]).astype(np.int32)
    others, values = np.empty((modes, entries, modes - 1), np.uint32), np.ones((modes, entries), np.float32)
    return SparseTensor(offsets, starts, starts.copy(), degrees, others, values)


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
def _count_degrees(offsets: NDArray[np.int64], edges: Coordinates, degrees: NDArray[np.int32]) -> None:
    for entry in range(len(edges)):
        for mode in range(edges.shape[1]):
            degrees[offsets[mode] + edges[entry, mode]] += 1


@in_place_kernel
def _fill_slices(tensor: SparseTensor, edges: Coordinates, mode: int) -> None:
    ends, others = tensor.ends[tensor.offsets[mode] :], tensor.others[mode]
    for entry in range(len(edges)):
        index = edges[entry, mode]
        position = np.uint32(ends[index])
        ends[index] += 1
        for column in range(others.shape[1]):
            others[position, column] = edges[entry, other_mode(mode, column)]
