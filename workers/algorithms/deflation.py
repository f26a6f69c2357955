"""Taking entries out of an indexed tensor, in time that follows their number and not the tensor's size."""

import numpy as np

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.tensor import Coordinates, SparseTensor, other_mode


def remove_entries(tensor: SparseTensor, coordinates: Coordinates) -> None:
    """Remove those of the entries that are there. The tensor must have been built from sorted coordinates."""
    _remove(tensor, np.require(coordinates, np.uint32, ["C", "W"]))


@in_place_kernel
def _remove(tensor: SparseTensor, coordinates: Coordinates) -> None:
    for mode in range(coordinates.shape[1]):
        for entry in range(len(coordinates)):
            element = tensor.offsets[mode] + coordinates[entry, mode]
            position = _find(tensor, mode, coordinates[entry])
            if position < 0 or tensor.values[mode, position] == 0:
                continue
            tensor.values[mode, position] = 0
            tensor.all_ones[0] = False
            tensor.degrees[element] -= 1
            # Waiting until half is gone keeps the copying to a constant for each removal.
            if tensor.degrees[element] <= (tensor.ends[element] - tensor.starts[element]) // 2:
                _close_gaps(tensor, mode, element)


@in_place_kernel
def _find(tensor: SparseTensor, mode: int, cell: Coordinates) -> int:
    """The cell's position among this mode's entries by binary search, or -1."""
    element = tensor.offsets[mode] + cell[mode]
    low, high = int(tensor.starts[element]), int(tensor.ends[element])
    while low < high:
        middle = (low + high) // 2
        for column in range(len(cell) - 1):
            found, wanted = tensor.others[mode, middle, column], cell[other_mode(mode, column)]
            if found < wanted:
                low = middle + 1
                break
            if found > wanted:
                high = middle
                break
        else:
            return middle
    return -1


@in_place_kernel
def _close_gaps(tensor: SparseTensor, mode: int, element: int) -> None:
    end = tensor.starts[element]
    for position in range(tensor.starts[element], tensor.ends[element]):
        if tensor.values[mode, position] != 0:
            tensor.values[mode, end] = tensor.values[mode, position]
            for column in range(tensor.others.shape[2]):
                tensor.others[mode, end, column] = tensor.others[mode, position, column]
            end += 1
    tensor.ends[element] = end
