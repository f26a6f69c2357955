"""A sparse tensor of two to four modes, indexed so that every slice can be read in one run.

An *element* is one index of one mode, and its *slice* is the entries that have that index. Elements are
numbered through all modes, `offsets[mode] + index`, so that one flat array can hold a figure for each.
The entries are stored once per mode, which costs `4 * modes**2` bytes each.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.progress import Progress, unreported

Coordinates = NDArray[np.uint32]
"""One row for each entry and one column for each mode."""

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
    cells = np.zeros(len(coordinates), np.uint64)
    for mode, dimension in enumerate(shape):
        cells *= np.uint64(dimension)
        cells += coordinates[:, mode]
    progress(0.2, "sorting the edges")
    cells.sort()
    is_first = np.ones(len(cells), np.bool_)
    is_first[1:] = cells[1:] != cells[:-1]
    cells = cells[is_first]
    distinct = np.empty((len(cells), len(shape)), np.uint32)
    for mode in reversed(range(len(shape))):
        progress(0.6, "sorting the edges")
        np.divmod(cells, np.uint64(shape[mode]), out=(cells, distinct[:, mode]), casting="unsafe")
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
    values = np.ones(entries, np.float32) if values is None else np.require(values, np.float32, ["C", "W"])
    offsets = np.cumsum([0, *shape], dtype=np.int64)
    tensor = SparseTensor(
        offsets,
        starts=np.zeros(offsets[-1], np.int32),
        ends=np.zeros(offsets[-1], np.int32),
        degrees=np.zeros(offsets[-1], np.int32),
        others=np.empty((modes, entries, modes - 1), np.uint32),
        values=np.empty((modes, entries), np.float32),
    )
    for mode in range(modes):
        _lay_out_slices(tensor, mode, coordinates)
        for first in range(0, entries, ENTRIES_PER_CALL):
            progress((mode + first / entries) / modes, "indexing the edges")
            batch = slice(first, first + ENTRIES_PER_CALL)
            _fill_slices(tensor, mode, coordinates[batch], values[batch])
    return tensor


def _check(coordinates: Coordinates, shape: Sequence[int], values: NDArray[np.float32] | None) -> None:
    """Kernels check no bounds, so a wrong index must stop here."""
    if not 2 <= len(shape) <= MOST_MODES or coordinates.shape[1:] != (len(shape),):
        raise ValueError(f"A tensor has 2 to {MOST_MODES} modes, and one column of coordinates for each.")
    if max(len(coordinates), sum(shape)) > LARGEST_COUNT:
        raise ValueError(f"A tensor holds at most {LARGEST_COUNT:,} entries, and as many elements.")
    for indices, dimension in zip(coordinates.T, shape, strict=True):
        if len(indices) and not 0 <= indices.min() <= indices.max() < dimension:
            raise ValueError("A coordinate lies outside the tensor's shape.")
    if values is not None and (len(values) != len(coordinates) or not (values > 0).all()):
        raise ValueError("Each entry needs one positive value.")


@in_place_kernel
def other_mode(mode: int, column: int) -> int:
    """The mode whose indices are in this column of `others[mode]`."""
    return column + (column >= mode)


@in_place_kernel
def _lay_out_slices(tensor: SparseTensor, mode: int, coordinates: Coordinates) -> None:
    offset = tensor.offsets[mode]
    for entry in range(len(coordinates)):
        tensor.degrees[offset + coordinates[entry, mode]] += 1
    position = 0
    for element in range(offset, tensor.offsets[mode + 1]):
        tensor.starts[element] = tensor.ends[element] = position
        position += tensor.degrees[element]


@in_place_kernel
def _fill_slices(tensor: SparseTensor, mode: int, coordinates: Coordinates, values: NDArray[np.float32]) -> None:
    for entry in range(len(coordinates)):
        element = tensor.offsets[mode] + coordinates[entry, mode]
        position = tensor.ends[element]
        tensor.ends[element] += 1
        tensor.values[mode, position] = values[entry]
        for column in range(coordinates.shape[1] - 1):
            tensor.others[mode, position, column] = coordinates[entry, other_mode(mode, column)]
