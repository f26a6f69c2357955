"""Indexing a Boolean tensor: as `index_tensor`, but with no values to move, and the modes on separate threads."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel, prange, threaded_kernel
from workers.algorithms.progress import Progress, share, unreported
from workers.algorithms.tensor import ENTRIES_PER_CALL, LARGEST_COUNT, Coordinates, SparseTensor, sorted_distinct


def index_edges(edges: Coordinates, shape: Sequence[int], progress: Progress = unreported) -> SparseTensor:
    """Repeats count once."""
    edges = sorted_distinct(edges, shape, share(progress, 0, 0.5))
    entries, modes = edges.shape
    if max(entries, sum(shape)) > LARGEST_COUNT:
        raise ValueError(f"A tensor holds at most {LARGEST_COUNT:,} entries, and as many elements.")
    offsets, degrees = np.cumsum([0, *shape], dtype=np.int64), np.zeros(sum(shape), np.int32)
    _count_degrees(offsets, edges, degrees)
    starts = np.concatenate([np.cumsum(each) - each for each in np.split(degrees, offsets[1:-1])]).astype(np.int32)
    tensor = SparseTensor(
        offsets=offsets,
        starts=starts,
        ends=starts.copy(),
        degrees=degrees,
        others=np.empty((modes, entries, modes - 1), np.uint32),
        values=np.ones((modes, entries), np.float32),
    )
    for first in range(0, entries, ENTRIES_PER_CALL):
        progress(0.5 + first / entries / 2, "indexing the edges")
        _fill_modes(tensor.offsets, tensor.ends, tensor.others, edges[first : first + ENTRIES_PER_CALL])
    return tensor


@in_place_kernel
def _count_degrees(offsets: NDArray[np.int64], edges: Coordinates, degrees: NDArray[np.int32]) -> None:
    for entry in range(len(edges)):
        for mode in range(edges.shape[1]):
            degrees[offsets[mode] + edges[entry, mode]] += 1


@threaded_kernel
def _fill_modes(
    offsets: NDArray[np.int64], ends: NDArray[np.int32], others: NDArray[np.uint32], edges: Coordinates
) -> None:
    for mode in prange(len(others)):
        _fill_mode(np.int64(mode), ends[offsets[mode] :], others[mode], edges)


@in_place_kernel
def _fill_mode(mode: np.int64, ends: NDArray[np.int32], others: NDArray[np.uint32], edges: Coordinates) -> None:
    for entry in range(len(edges)):
        index = edges[entry, mode]
        position = np.uint32(ends[index])
        ends[index] += 1
        for column in range(others.shape[1]):
            others[position, column] = edges[entry, column + (column >= mode)]
