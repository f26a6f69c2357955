"""What an executor does with one partition of a graph's edges, through the local engine's kernels."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.rank1 import Scores, sum_run
from workers.algorithms.tensor import Coordinates, SparseTensor, index_tensor
from workers.algorithms.teracom.connected import Parts, connected_parts, merged_parts, restrict
from workers.algorithms.teracom.peeling import peel
from workers.spark.cluster import Broadcast


class Peelings(NamedTuple):
    """The communities so far. The edges that are left follow from these and the partition as it was read."""

    shape: tuple[int, ...]
    chosen: tuple[NDArray[np.uint8], ...] = ()
    """For each community, one bit for each element."""
    undirected: bool = False


class GraphStructure(NamedTuple):
    degrees: NDArray[np.int32]
    parts: Parts


class Slices(NamedTuple):
    """One mode's share of a `SparseTensor` without gaps, which is all that the mode's update reads."""

    degrees: NDArray[np.int32]
    others: NDArray[np.uint32]


def structure_of(peelings: Broadcast[Peelings], edges: Coordinates) -> GraphStructure:
    tensor = _left(peelings.value, edges)
    return GraphStructure(tensor.degrees, connected_parts(tensor))


def merge_structures(structures: list[GraphStructure]) -> GraphStructure:
    degrees, parts = zip(*structures, strict=True)
    return GraphStructure(np.sum(degrees, axis=0, dtype=np.int32), merged_parts(parts))


def slices_of(peelings: Broadcast[Peelings], mode: int, edges: Coordinates) -> Slices:
    tensor = _left(peelings.value, edges)
    compact = restrict(tensor, np.ones(len(tensor.degrees), np.bool_))
    return Slices(compact.degrees[compact.elements(mode)], compact.others[mode])


def sum_slices(vectors: Broadcast[list[Scores]], slices: Slices) -> NDArray[np.float64]:
    """`vectors` are those of the other modes.

    The sums keep 64 bits until all partitions' are added, so that they round as the local engine's do.
    """
    ends = np.cumsum(slices.degrees, dtype=np.int32)
    # To the kernel this is the first mode, and its own scores, which it does not read, take no room.
    offsets = np.cumsum([0, 0, *map(len, vectors.value)], dtype=np.int64)
    no_values, all_ones = np.empty((1, 0), np.float32), np.ones(1, np.bool_)
    tensor = SparseTensor(
        offsets, ends - slices.degrees, ends, slices.degrees, slices.others[None], no_values, all_ones
    )
    sums = np.empty(len(ends))
    sum_run(tensor, 0, np.concatenate(vectors.value), 0, len(sums), sums)
    return sums


def community_edges(peelings: Broadcast[Peelings], edges: Coordinates) -> list[Coordinates]:
    return list(_peel_each(peelings.value, index_tensor(edges, peelings.value.shape)))


def _left(peelings: Peelings, edges: Coordinates) -> SparseTensor:
    tensor = index_tensor(edges, peelings.shape)
    for _ in _peel_each(peelings, tensor):
        pass
    return tensor


def _peel_each(peelings: Peelings, tensor: SparseTensor) -> Iterator[Coordinates]:
    for bits in peelings.chosen:
        yield peel(tensor, np.unpackbits(bits, count=len(tensor.degrees)).view(np.bool_), peelings.undirected)
