"""Removing all entries among chosen elements, in one pass over their slices.

A community can be half of the tensor, and looking its entries up one by one would cost more than finding it.
The slices are left without gaps, so later sweeps read only what remains.
"""

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.tensor import Coordinates, SparseTensor, for_each_mode, other_mode


def peel(tensor: SparseTensor, chosen: NDArray[np.bool_], undirected: bool) -> Coordinates:
    """Remove and return the entries whose elements are all chosen and, if undirected, their mirror images."""
    sources, targets = tensor.elements(0), tensor.elements(1)
    # Bit 0 admits an element to an entry as it stands, and bit 1 to an entry whose mirror image is chosen.
    admitted = chosen.astype(np.uint8)
    if undirected:
        mirrored = np.concatenate([admitted[targets], admitted[sources], admitted[targets.stop :]])
        admitted |= mirrored << 1
    modes = len(tensor.shape)
    removed = np.empty((tensor.degrees[sources][admitted[sources] > 0].sum(), modes), np.uint32)
    count, *_ = for_each_mode(modes, lambda mode: _peel_mode(tensor, mode, admitted, removed))
    return removed if count == len(removed) else removed[:count].copy()


@in_place_kernel
def _peel_mode(tensor: SparseTensor, mode: int, admitted: NDArray[np.uint8], removed: Coordinates) -> int:
    """Count the entries that go, and list them if this is the first mode. All values are 1, so those need not move."""
    others, offsets = tensor.others[mode], tensor.offsets
    columns = others.shape[1]
    count = 0
    for element in range(offsets[mode], offsets[mode + 1]):
        if not admitted[element]:
            continue
        end = tensor.starts[element]
        for position in range(tensor.starts[element], tensor.ends[element]):
            goes = admitted[element]
            for column in range(columns):
                goes &= admitted[offsets[other_mode(mode, column)] + others[position, column]]
            if not goes:
                for column in range(columns):
                    others[end, column] = others[position, column]
                end += 1
                continue
            if mode == 0:
                removed[count, 0] = element
                for column in range(columns):
                    removed[count, column + 1] = others[position, column]
            count += 1
        tensor.ends[element] = end
        tensor.degrees[element] = end - tensor.starts[element]
    return count
