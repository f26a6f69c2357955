"""What the miner reads, and the state from which it resumes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.abacus.lists import Indices, Lists

Cells = NDArray[np.uint32]
Masks = NDArray[np.uint64]

# The columns of a walk's `state`, `frames` and `reports`.
DEPTH, ROOTS_BEGUN, FOUND, LAYERS, REQUIRED_LAYERS, REPORTS, REPORTED_ITEMS, ROOM_WANTED = range(8)
ITEM, CLOSURE_START, CLOSURE_END, IS_SMALL, FIRST, NEXT, END = range(7)
AREA, SUPPORT, NUMBER, PATH_LENGTH = range(4)
MASK_BITS = 64


class Transactions(NamedTuple):
    node_items: Lists
    item_nodes: Lists
    item_layers: Indices
    is_required: NDArray[np.bool_]
    """By layer."""
    required_layers: int
    min_support: int
    min_layers: int


class Stacks(NamedTuple):
    """What the frames of the sets on the current path point into."""

    closures: Cells
    """The items that each set adds to its parent."""
    cells: Cells
    """The rows and buckets of large sets."""
    masks: Masks
    """For small sets: a bit for each node that has the item."""
    mask_items: Cells


class ItemCounts(NamedTuple):
    """Scratch space by item, for the rows of one bucket."""

    counts: Cells
    seen: Cells
    """The items whose count is not zero."""
    slots: Cells


class Walk(NamedTuple):
    roots: Indices
    """It visits the sets whose first item is one of these."""
    state: Indices
    frames: Indices
    stacks: Stacks
    item_counts: ItemCounts
    layer_items: Cells
    """How many items of each layer the current set has."""
    reports: Indices
    reported_items: Indices
    """Each report's path: the items that were added on the way, which single out its nodes."""


def new_walk(data: Transactions, roots: Indices, cells: int, reports: int) -> Walk:
    # Some loops write an entry before they judge it, and so need one to spare.
    items, longest = len(data.item_layers) + 1, int(data.node_items.lengths.max()) + 1
    masks = min(MASK_BITS, longest) * min(items, MASK_BITS * longest)
    state = np.zeros(ROOM_WANTED + 1, np.int64)
    state[DEPTH] = -1
    return Walk(
        roots,
        state,
        frames=np.zeros((longest + 1, END + 1), np.int64),
        stacks=Stacks(
            closures=np.empty(longest, np.uint32),
            cells=np.empty(cells, np.uint32),
            masks=np.empty(masks, np.uint64),
            mask_items=np.empty(masks, np.uint32),
        ),
        item_counts=ItemCounts(np.zeros(items, np.uint32), np.empty(items, np.uint32), np.empty(items, np.uint32)),
        layer_items=np.zeros(len(data.is_required), np.uint32),
        reports=np.empty((reports, PATH_LENGTH + 1), np.int64),
        reported_items=np.empty(4 * reports + longest, np.int64),
    )
