"""One step of the miner: from a closed set and one more item to the next closed set and its candidates.

A frame holds only the items that are frequent among the set's nodes and not yet in the set.

A large set's frame has a row for each node: a length, and then its items. A bucket follows for each item that can
extend the set: the item, its support, and the positions of the rows that have it.

A small set's frame has one word for each item, with a bit for each node. Those from NEXT on can extend the set.
"""

import numpy as np

from workers.algorithms.abacus.lists import Indices
from workers.algorithms.abacus.walk_state import (
    CLOSURE_END,
    CLOSURE_START,
    END,
    FIRST,
    IS_SMALL,
    ITEM,
    MASK_BITS,
    NEXT,
    Cells,
    ItemCounts,
    Stacks,
    Transactions,
)
from workers.algorithms.compiled import in_place_kernel, inlined_kernel

BUCKET_HEADER = 2


@in_place_kernel
def lay_out_root(data: Transactions, cells: Cells, frame: Indices, root: int) -> int:
    """A frame whose only bucket is the root's. Gives the cells that it needs, and does nothing if they are lacking."""
    starts = data.node_items.starts
    nodes = data.item_nodes.values[data.item_nodes.starts[root] : data.item_nodes.starts[root + 1]]
    bucket = 0
    for node in nodes:
        bucket += 1 + starts[node + 1] - starts[node]
    end: int = bucket + BUCKET_HEADER + len(nodes)
    if end <= len(cells):
        frame[NEXT], frame[END] = bucket, end
        cells[bucket], cells[bucket + 1] = root, len(nodes)
        top = 0
        for position in range(len(nodes)):
            first, last = starts[nodes[position]], starts[nodes[position] + 1]
            cells[bucket + BUCKET_HEADER + position], cells[top] = top, last - first
            for offset in range(last - first):
                cells[top + 1 + offset] = data.node_items.values[first + offset]
            top += 1 + last - first
    return end


@in_place_kernel
def extend_large(
    stacks: Stacks, item_counts: ItemCounts, frame: Indices, rows: Cells, top: int, min_support: int
) -> bool:
    """Fill the frame of the set that these rows share. False if that set belongs to another path."""
    cells, counts, distinct = stacks.cells, item_counts.counts, 0
    for row in rows:
        for item in cells[row + 1 : row + 1 + cells[row]]:
            item_counts.seen[distinct] = item
            distinct += counts[item] == 0
            counts[item] += 1

    is_new, frequent, closure_end = True, 0, frame[CLOSURE_START]
    for item in item_counts.seen[:distinct]:
        if counts[item] == len(rows):
            is_new &= item >= frame[ITEM]
            stacks.closures[closure_end] = item
            closure_end += 1
        if min_support <= counts[item] < len(rows):
            item_counts.seen[frequent] = item
            frequent += 1
        else:
            counts[item] = 0
    frame[CLOSURE_END], frame[IS_SMALL] = closure_end, len(rows) <= MASK_BITS
    if is_new and frame[IS_SMALL]:
        _lay_out_masks(stacks, item_counts, frame, rows, item_counts.seen[:frequent])
    elif is_new:
        _lay_out_rows(cells, item_counts, frame, rows, item_counts.seen[:frequent], top)
    for item in item_counts.seen[:frequent]:
        counts[item] = 0
    return is_new


@in_place_kernel
def _lay_out_rows(cells: Cells, item_counts: ItemCounts, frame: Indices, rows: Cells, items: Cells, top: int) -> None:
    counts, slots, added = item_counts.counts, item_counts.slots, frame[ITEM]
    end = top + len(rows)
    for item in items:
        end += counts[item]
    frame[NEXT] = end
    for item in items:
        if item > added:
            cells[end], cells[end + 1], slots[item] = item, counts[item], end + BUCKET_HEADER
            end += BUCKET_HEADER + counts[item]
    frame[END] = end
    for row in rows:
        start = top
        top += 1
        for item in cells[row + 1 : row + 1 + cells[row]]:
            if counts[item]:
                cells[top] = item
                top += 1
                if item > added:
                    cells[slots[item]] = start
                    slots[item] += 1
        cells[start] = top - start - 1


@in_place_kernel
def _lay_out_masks(stacks: Stacks, item_counts: ItemCounts, frame: Indices, rows: Cells, items: Cells) -> None:
    """The earlier items, and then the candidates with the rarest first, which makes the fewest vain attempts."""
    cells, counts, end = stacks.cells, item_counts.counts, 0
    for count in range(len(rows)):
        for item in items:
            if (counts[item] if item > frame[ITEM] else 0) == count:
                stacks.masks[end], stacks.mask_items[end], item_counts.slots[item] = 0, item, end
                end += 1
        if count == 0:
            frame[NEXT] = end
    frame[FIRST], frame[END] = 0, end
    for position in range(len(rows)):
        row, bit = rows[position], np.uint64(1) << np.uint64(position)
        for item in cells[row + 1 : row + 1 + cells[row]]:
            if counts[item]:
                stacks.masks[item_counts.slots[item]] |= bit


@inlined_kernel
def extend_small(stacks: Stacks, parent: Indices, frame: Indices, min_support: int) -> bool:
    """As `extend_large`, for the parent's next candidate."""
    masks, items, chosen = stacks.masks, stacks.mask_items, parent[NEXT]
    nodes, top = masks[chosen], parent[END]
    for earlier in masks[parent[FIRST] : chosen]:
        shared = earlier & nodes
        if shared == nodes:
            return False
        masks[np.uint64(top)] = shared
        top += count_bits(shared) >= min_support
    frame[IS_SMALL], frame[FIRST], frame[NEXT] = True, parent[END], top
    closure_end = frame[CLOSURE_START]
    for later in range(np.uint64(chosen), np.uint64(parent[END])):
        shared = masks[later] & nodes
        stacks.closures[np.uint64(closure_end)] = items[np.uint64(top)] = items[later]
        masks[np.uint64(top)] = shared
        closure_end += shared == nodes
        top += (shared != nodes) & (count_bits(shared) >= min_support)
    frame[CLOSURE_END], frame[END] = closure_end, top
    return True


@in_place_kernel
def count_bits(word: np.uint64) -> int:
    """The compiler knows this idiom, and makes it one instruction."""
    word -= (word >> np.uint64(1)) & np.uint64(0x5555555555555555)
    word = (word & np.uint64(0x3333333333333333)) + ((word >> np.uint64(2)) & np.uint64(0x3333333333333333))
    word = (word + (word >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return int(np.int64((word * np.uint64(0x0101010101010101)) >> np.uint64(56)))
