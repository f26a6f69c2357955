"""A sparse tensor of two to four modes, indexed so that every slice can be read in one run.

An *element* is one index of one mode, and its *slice* is the entries that have that index. Elements are
numbered through all modes, `offsets[mode] + index`, so that one flat array can hold a figure for each.
The entries are stored once per mode, which costs `4 * modes**2` bytes each.
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.errors import TooLargeError
from workers.algorithms.progress import Progress, share, unreported

Coordinates = NDArray[np.uint32]
"""One row for each entry and one column for each mode."""
Result = TypeVar("Result")

MOST_MODES = 4
LARGEST_COUNT = 2**31 - 1
ENTRIES_PER_CALL = 2**23


class SparseTensor(NamedTuple):
    offsets: NDArray[np.int64]
    """The number of each mode's first element, and then the count of all elements."""
    starts: NDArray[np.int32]
    """Where each element's slice starts in its mode's `others` and `values`."""
    ends: NDArray[np.int32]
    degrees: NDArray[np.int32]
    """How many entries each element has left."""
    others: NDArray[np.uint32]
    """By mode and position: the entry's indices in the other modes."""
    values: NDArray[np.float32]
    """By mode and position. Zero marks an entry that has been removed."""
    all_ones: NDArray[np.bool_]
    """One flag, which a kernel can clear. While it is set, sweeps need not read `values`."""

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(np.diff(self.offsets).tolist())

    @property
    def entries(self) -> int:
        return int(self.degrees[self.elements(0)].sum())

    def elements(self, mode: int) -> slice:
        return slice(int(self.offsets[mode]), int(self.offsets[mode + 1]))


def sorted_distinct(coordinates: Coordinates, shape: Sequence[int], progress: Progress = unreported) -> Coordinates:
    """Drop repeats and sort by the first mode, then by the second, and so on."""
    if math.prod(shape) >= 2**64:
        ordered: Coordinates = coordinates[np.lexsort(coordinates.T[::-1])]
        is_first = np.ones(len(ordered), np.bool_)
        is_first[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
        return ordered[is_first]

    # Sorting one number for each entry is many times faster than sorting rows.
    cells, dimensions = np.empty(len(coordinates), np.uint64), np.array(shape, np.uint64)
    _number_cells(np.require(coordinates, np.uint32, ["C", "W"]), dimensions, cells)
    progress(0.2, "sorting the edges")
    cells.sort()
    progress(0.8, "sorting the edges")
    distinct = np.empty((np.count_nonzero(cells[1:] != cells[:-1]) + min(len(cells), 1), len(shape)), np.uint32)
    _list_distinct(cells, dimensions, distinct)
    return distinct


def index_tensor(
    coordinates: Coordinates,
    shape: Sequence[int],
    values: NDArray[np.float32] | None = None,
    progress: Progress = unreported,
) -> SparseTensor:
    """Group the entries by slice, with one counting sort for each mode.

    The sort is stable, so `sorted_distinct` coordinates give sorted slices, which removing entries relies on.
    `values` must be positive, and are all 1 by default.
    """
    _check(coordinates, shape, values)
    coordinates = np.require(coordinates, np.uint32, ["C", "W"])
    entries, modes = coordinates.shape
    weights = np.empty(0, np.float32) if values is None else np.require(values, np.float32, ["C", "W"])
    offsets, degrees = np.cumsum([0, *shape], dtype=np.int64), np.zeros(sum(shape), np.int32)
    if not _count_degrees(offsets, coordinates, degrees):
        raise ValueError("A coordinate lies outside the tensor's shape.")
    tensor = unfilled_tensor(offsets, degrees)
    tensor.all_ones[0] = values is None
    for first in range(0, entries, ENTRIES_PER_CALL):
        progress(first / entries, "indexing the edges")
        batch = slice(first, first + ENTRIES_PER_CALL)
        for_each_mode(modes, partial(_fill_slices, tensor, coordinates[batch], weights[batch]))
    return tensor


def index_edges(edges: Coordinates, shape: Sequence[int], progress: Progress = unreported) -> SparseTensor:
    """The Boolean tensor of the edges, in which repeats count once."""
    return index_tensor(sorted_distinct(edges, shape, share(progress, 0, 0.5)), shape, None, share(progress, 0.5, 1))


def unfilled_tensor(offsets: NDArray[np.int64], degrees: NDArray[np.int32]) -> SparseTensor:
    """Room for slices of these lengths. Every value is 1, and every slice still ends where it starts."""
    modes, entries = len(offsets) - 1, int(degrees[: offsets[1]].sum())
    starts = np.concatenate([np.cumsum(each) - each for each in np.split(degrees, offsets[1:-1])]).astype(np.int32)
    others, values = np.empty((modes, entries, modes - 1), np.uint32), np.ones((modes, entries), np.float32)
    return SparseTensor(offsets, starts, starts.copy(), degrees, others, values, np.ones(1, np.bool_))


def for_each_mode(modes: int, work: Callable[[int], Result]) -> list[Result]:
    """Works on the modes side by side. Each has arrays of its own, and kernels release the GIL."""
    with ThreadPoolExecutor(numba.get_num_threads()) as pool:
        return list(pool.map(work, range(modes)))


def _check(coordinates: Coordinates, shape: Sequence[int], values: NDArray[np.float32] | None) -> None:
    if not 2 <= len(shape) <= MOST_MODES or coordinates.shape[1:] != (len(shape),):
        raise ValueError(f"A tensor has 2 to {MOST_MODES} modes, and one column of coordinates for each.")
    if max(len(coordinates), sum(shape)) > LARGEST_COUNT:
        raise TooLargeError(f"This algorithm takes at most {LARGEST_COUNT:,} distinct edges, and as many ids in all.")
    if values is not None and (len(values) != len(coordinates) or not (values > 0).all()):
        raise ValueError("Each entry needs one positive value.")


@in_place_kernel
def other_mode(mode: int, column: int) -> int:
    """The mode whose indices are in this column of `others[mode]`."""
    return column + (column >= mode)


@in_place_kernel
def _count_degrees(offsets: NDArray[np.int64], coordinates: Coordinates, degrees: NDArray[np.int32]) -> bool:
    """False if an index is out of bounds, which no later kernel checks."""
    for entry in range(len(coordinates)):
        for mode in range(coordinates.shape[1]):
            element = offsets[mode] + coordinates[entry, mode]
            if element >= offsets[mode + 1]:
                return False
            degrees[element] += 1
    return True


@in_place_kernel
def _fill_slices(tensor: SparseTensor, coordinates: Coordinates, values: NDArray[np.float32], mode: int) -> None:
    ends, others = tensor.ends[tensor.offsets[mode] :], tensor.others[mode]
    for entry in range(len(coordinates)):
        index = coordinates[entry, mode]
        position = np.uint32(ends[index])
        ends[index] += 1
        if len(values):
            tensor.values[mode, position] = values[entry]
        for column in range(others.shape[1]):
            others[position, column] = coordinates[entry, other_mode(mode, column)]


@in_place_kernel
def _number_cells(coordinates: Coordinates, dimensions: NDArray[np.uint64], cells: NDArray[np.uint64]) -> None:
    for entry in range(len(cells)):
        cell = np.uint64(0)
        for mode in range(len(dimensions)):
            cell = cell * dimensions[mode] + coordinates[entry, mode]
        cells[entry] = cell


@in_place_kernel
def _list_distinct(cells: NDArray[np.uint64], dimensions: NDArray[np.uint64], distinct: Coordinates) -> None:
    count = 0
    for entry in range(len(cells)):
        cell = cells[entry]
        if entry == 0 or cell != cells[entry - 1]:
            for mode in range(len(dimensions) - 1, 0, -1):
                distinct[count, mode] = cell % dimensions[mode]
                cell //= dimensions[mode]
            distinct[count, 0] = cell
            count += 1
