"""A block under construction, which knows at all times what each element would add to it.

An element's *links* are its edges whose other ends are all members: the edges that it brings if it joins, or
takes along if it leaves. They are updated from one slice when a member changes, and the elements that have any
are listed in the *frontier*. So no step costs more than the block's neighbourhood, however large the tensor.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.com2.cost import NODE_MODES, SOURCE, TARGET, Cost, Sizes
from workers.algorithms.compiled import in_place_kernel, inlined_kernel
from workers.algorithms.tensor import Coordinates, SparseTensor, other_mode

Elements = NDArray[np.int32]

# The indices in `Block.totals`: the edges inside, the length of the member nodes' slices, and all entries read so far.
EDGES, REACH, WORK = range(3)


class Block(NamedTuple):
    tensor: SparseTensor
    cost: Cost
    homes: NDArray[np.int64]
    """For each mode, the mode that keeps its members. Only shared targets live elsewhere, with the sources."""
    sizes: Sizes
    totals: NDArray[np.int64]
    is_member: NDArray[np.bool_]
    links: NDArray[np.int32]
    is_listed: NDArray[np.bool_]
    frontier: Elements
    """The members and the linked elements. Each mode's list starts at the mode's offset."""
    frontier_sizes: NDArray[np.int64]
    spare: Elements
    histogram: NDArray[np.int32]
    """Working space to count elements by their links. All zero between moves."""

    @property
    def modes(self) -> list[int]:
        """The modes that keep members."""
        return sorted(set(self.homes.tolist()))


def empty_block(tensor: SparseTensor, cost: Cost) -> Block:
    modes, elements = len(tensor.values), len(tensor.degrees)
    homes = np.arange(modes)
    if cost.shared_nodes:
        homes[TARGET] = SOURCE
    return Block(
        tensor,
        cost,
        homes,
        sizes=np.zeros(modes, np.int64),
        totals=np.zeros(3, np.int64),
        is_member=np.zeros(elements, np.bool_),
        links=np.zeros(elements, np.int32),
        is_listed=np.zeros(elements, np.bool_),
        frontier=np.zeros(elements, np.int32),
        frontier_sizes=np.zeros(modes, np.int64),
        spare=np.zeros(elements, np.int32),
        histogram=np.zeros(NODE_MODES * int(tensor.degrees.max(initial=0)) + 1, np.int32),
    )


def members_of(block: Block) -> Elements:
    return np.sort(block.spare[: list_members(block)])


def edges_of(block: Block) -> Coordinates:
    edges = np.empty((block.totals[EDGES], len(block.sizes)), np.uint32)
    _list_edges(block, edges)
    return edges


@inlined_kernel
def frontier_of(block: Block, mode: int) -> Elements:
    start = block.tensor.offsets[mode]
    return block.frontier[start : start + block.frontier_sizes[mode]]


@in_place_kernel
def list_members(block: Block) -> int:
    """Write the members to `spare`, mode by mode, and return their number."""
    count = 0
    for mode in range(len(block.sizes)):
        for element in frontier_of(block, mode):
            if block.is_member[element]:
                block.spare[count] = element
                count += 1
    return count


@in_place_kernel
def load(block: Block, members: Elements) -> None:
    """Start afresh with these members, which are in the order of their modes."""
    for mode in range(len(block.sizes)):
        for element in frontier_of(block, mode):
            block.is_member[element] = block.is_listed[element] = False
            block.links[element] = 0
        block.sizes[mode] = block.frontier_sizes[mode] = 0
    block.totals[EDGES] = block.totals[REACH] = 0
    # Labels and times go first: while there is no node, their long slices need not be read.
    mode = len(block.sizes) - 1
    for index in range(len(members) - 1, -1, -1):
        while members[index] < block.tensor.offsets[mode]:
            mode -= 1
        toggle(block, mode, members[index])


@in_place_kernel
def toggle(block: Block, mode: int, element: np.int32) -> None:
    """Let an outsider join, or a member leave."""
    change = -1 if block.is_member[element] else 1
    block.is_member[element] = change > 0
    block.sizes[mode] += change
    block.totals[EDGES] += change * block.links[element]
    _enlist(block, mode, element)
    if block.sizes[SOURCE] + block.sizes[TARGET] == 0 and mode >= NODE_MODES:
        return
    index = element - block.tensor.offsets[mode]
    for side in range(len(block.sizes)):
        if block.homes[side] == mode:
            _relink_slice(block, side, block.tensor.offsets[side] + index, change)


@in_place_kernel
def _relink_slice(block: Block, mode: int, element: int, change: int) -> None:
    tensor = block.tensor
    length = tensor.ends[element] - tensor.starts[element]
    block.totals[WORK] += length
    if mode < NODE_MODES:
        block.totals[REACH] += change * length
    columns = len(block.sizes) - 1
    for position in range(tensor.starts[element], tensor.ends[element]):
        outsiders = 0
        for column in range(columns):
            outsiders += not block.is_member[end_of(block, mode, position, column)]
        if outsiders > 1 or tensor.values[mode, position] == 0:
            continue
        for column in range(columns):
            end = end_of(block, mode, position, column)
            if outsiders == 0 or not block.is_member[end]:
                block.links[end] += change
                _enlist(block, block.homes[other_mode(mode, column)], end)


@inlined_kernel
def end_of(block: Block, mode: int, position: int, column: int) -> np.int32:
    """One of the other elements of an entry, as the block knows it."""
    home = block.homes[other_mode(mode, column)]
    return np.int32(block.tensor.offsets[home] + block.tensor.others[mode, position, column])


@inlined_kernel
def _enlist(block: Block, mode: int, element: np.int32) -> None:
    if not block.is_listed[element]:
        block.is_listed[element] = True
        block.frontier[block.tensor.offsets[mode] + block.frontier_sizes[mode]] = element
        block.frontier_sizes[mode] += 1


@in_place_kernel
def _list_edges(block: Block, edges: Coordinates) -> None:
    tensor, count, mode = block.tensor, 0, block.homes[SOURCE]
    for source in frontier_of(block, mode):
        if not block.is_member[source]:
            continue
        for position in range(tensor.starts[source], tensor.ends[source]):
            inside = tensor.values[mode, position] != 0
            for column in range(len(block.sizes) - 1):
                inside &= block.is_member[end_of(block, mode, position, column)]
            if inside:
                edges[count, SOURCE] = source
                for column in range(len(block.sizes) - 1):
                    edges[count, column + 1] = tensor.others[mode, position, column]
                count += 1
