"""A depth-first walk over closed itemsets that can pause after any step (LCM, by Uno, Kiyomi and Arimura).

A closed set is extended by a later item, and then by every item that the remaining nodes all have. If one of those
comes before the added item, the set is reached by another path. So each is met once, and none need be remembered.

Each set on the path has a frame on one stack, in three parts:

    closure   the items that it adds to its parent
    rows      for each node, a length and then those of its items that are frequent here and not yet in the set
    buckets   for each item that can extend the set: the item, its support, and the places of the rows that have it
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.abacus.lists import Indices, Lists
from workers.algorithms.compiled import in_place_kernel, inlined_kernel

Cells = NDArray[np.uint32]

DEPTH, ROOTS_BEGUN, FOUND, LAYERS, REQUIRED_LAYERS, REPORTS, REPORTED_ITEMS, ROOM_WANTED = range(8)
ITEM, CLOSURE_START, CLOSURE_END, NEXT_BUCKET, END = range(5)
AREA, NUMBER, PATH_LENGTH = range(3)
BUCKET_HEADER = 2
DROPPED = 2**32 - 1
SIGNATURE_BITS = 64


class Transactions(NamedTuple):
    node_items: Lists
    item_nodes: Lists
    item_layers: Indices
    is_required: NDArray[np.bool_]
    """By layer."""
    required_layers: int
    min_support: int
    min_layers: int


class Tally(NamedTuple):
    """Scratch space by item, for the rows of one bucket."""

    counts: Cells
    seen: Cells
    """The items whose count is not zero."""
    cursors: Cells
    signatures: NDArray[np.uint64]
    """A bit for each row that has the item."""


class Walk(NamedTuple):
    roots: Indices
    """It visits the sets whose first item is one of these."""
    state: Indices
    frames: Indices
    stack: Cells
    tally: Tally
    layer_items: Cells
    """How many items of each layer the current set has."""
    reports: Indices
    reported_items: Indices
    """Each report's path: the items that were added on the way, which single out its nodes."""


@in_place_kernel
def advance(data: Transactions, walk: Walk, bar_area: int, bar_number: int, budget: int) -> None:
    """Count sets, and report those that beat the bar, until the budget, the room or the roots run out."""
    state, frames, stack = walk.state, walk.frames, walk.stack
    while budget > 0 and state[REPORTS] < len(walk.reports):
        depth = state[DEPTH]
        if depth < 0:
            if state[ROOTS_BEGUN] == len(walk.roots) or not _begin_root(data, walk):
                return
            continue
        bucket, top = frames[depth, NEXT_BUCKET], frames[depth, END]
        if bucket == top:
            _count_layers(data, walk, depth, -1)
            state[DEPTH] -= 1
            continue
        item, support = stack[bucket], stack[bucket + 1]
        rows = stack[bucket + BUCKET_HEADER : bucket + BUCKET_HEADER + support]
        if item != DROPPED:
            cells = 0
            for row in rows:
                cells += 1 + stack[row]
            if top + 3 * cells > len(stack) or state[REPORTED_ITEMS] + depth >= len(walk.reported_items):
                state[ROOM_WANTED] = top + 3 * cells
                return
            budget -= cells
            if _extend(stack, walk.tally, frames[depth + 1], top, item, rows, data.min_support):
                state[DEPTH] += 1
                _count_layers(data, walk, depth + 1, 1)
                if state[LAYERS] >= data.min_layers and state[REQUIRED_LAYERS] == data.required_layers:
                    _report(walk, support * state[LAYERS], bar_area, bar_number)
        frames[depth, NEXT_BUCKET] += BUCKET_HEADER + support


@inlined_kernel
def _begin_root(data: Transactions, walk: Walk) -> bool:
    """Lay out a frame with the next root as its only bucket, if there is room."""
    root, stack, starts = walk.roots[walk.state[ROOTS_BEGUN]], walk.stack, data.node_items.starts
    nodes = data.item_nodes.values[data.item_nodes.starts[root] : data.item_nodes.starts[root + 1]]
    bucket = 0
    for node in nodes:
        bucket += 1 + starts[node + 1] - starts[node]
    end = bucket + BUCKET_HEADER + len(nodes)
    if end > len(stack):
        walk.state[ROOM_WANTED] = end
        return False
    stack[bucket], stack[bucket + 1] = root, len(nodes)
    top = 0
    for position, node in enumerate(nodes):
        stack[bucket + BUCKET_HEADER + position] = top
        stack[top] = starts[node + 1] - starts[node]
        top += 1
        for item in data.node_items.values[starts[node] : starts[node + 1]]:
            stack[top] = item
            top += 1
    walk.frames[0, NEXT_BUCKET], walk.frames[0, END] = bucket, end
    walk.state[DEPTH] = 0
    walk.state[ROOTS_BEGUN] += 1
    return True


@in_place_kernel
def _extend(stack: Cells, tally: Tally, frame: Indices, top: int, added: int, rows: Cells, min_support: int) -> bool:
    """Lay out, from `top`, the frame of the set that these rows share, unless it belongs to another path."""
    counts, distinct = tally.counts, 0
    for row in rows:
        for item in stack[row + 1 : row + 1 + stack[row]]:
            tally.seen[distinct] = item
            distinct += counts[item] == 0
            counts[item] += 1
    seen = tally.seen[:distinct]

    is_new, can_grow = True, False
    frame[ITEM], frame[CLOSURE_START] = added, top
    for item in seen:
        if counts[item] == len(rows):
            is_new &= item >= added
            stack[top] = item
            top += 1
            counts[item] = 0
        can_grow |= (counts[item] >= min_support) & (item > added)
    frame[CLOSURE_END] = frame[NEXT_BUCKET] = frame[END] = top
    if is_new and can_grow:
        _lay_out(stack, tally, frame, seen, rows, min_support)
    for item in seen:
        counts[item] = 0
    return is_new


@inlined_kernel
def _lay_out(stack: Cells, tally: Tally, frame: Indices, seen: Cells, rows: Cells, min_support: int) -> None:
    counts, cursors, added, top = tally.counts, tally.cursors, frame[ITEM], frame[CLOSURE_END]
    end = top + len(rows)
    for item in seen:
        end += counts[item] if counts[item] >= min_support else 0
        tally.signatures[item] = 0
    frame[NEXT_BUCKET] = end + 1
    end += 1  # Each item is written before it is judged, so the rows may spill by one cell.
    for item in seen:
        if counts[item] >= min_support and item > added:
            stack[end], stack[end + 1], cursors[item] = item, counts[item], end + BUCKET_HEADER
            end += BUCKET_HEADER + counts[item]
    frame[END] = end

    for position, row in enumerate(rows):
        start, bit = top, np.uint64(1) << np.uint64(position % SIGNATURE_BITS)
        top += 1
        for item in stack[row + 1 : row + 1 + stack[row]]:
            stack[top] = item
            top += counts[item] >= min_support
        stack[start] = top - start - 1
        for item in stack[start + 1 : top]:
            tally.signatures[item] |= bit
            if item > added:
                stack[cursors[item]] = start
                cursors[item] += 1
    if len(rows) <= SIGNATURE_BITS:
        _drop_repeats(stack, tally.signatures, frame[NEXT_BUCKET], end)


@inlined_kernel
def _drop_repeats(stack: Cells, signatures: NDArray[np.uint64], bucket: int, end: int) -> None:
    """Most buckets lead to another path's set. With a bit for every row, that shows without counting."""
    while bucket < end:
        added, row = stack[bucket], stack[bucket + BUCKET_HEADER]
        for item in stack[row + 1 : row + 1 + stack[row]]:
            if item >= added:
                break
            if signatures[added] & ~signatures[item] == 0:
                stack[bucket] = DROPPED
                break
        bucket += BUCKET_HEADER + stack[bucket + 1]


@inlined_kernel
def _count_layers(data: Transactions, walk: Walk, depth: int, change: int) -> None:
    for item in walk.stack[walk.frames[depth, CLOSURE_START] : walk.frames[depth, CLOSURE_END]]:
        layer = data.item_layers[item]
        before = walk.layer_items[layer]
        walk.layer_items[layer] = before + change
        if before == 0 or before + change == 0:
            walk.state[LAYERS] += change
            walk.state[REQUIRED_LAYERS] += change * data.is_required[layer]


@inlined_kernel
def _report(walk: Walk, area: int, bar_area: int, bar_number: int) -> None:
    state = walk.state
    if area > bar_area or (area == bar_area and state[FOUND] <= bar_number):
        report = walk.reports[state[REPORTS]]
        report[AREA], report[NUMBER], report[PATH_LENGTH] = area, state[FOUND], state[DEPTH]
        state[REPORTS] += 1
        for depth in range(1, state[DEPTH] + 1):
            walk.reported_items[state[REPORTED_ITEMS]] = walk.frames[depth, ITEM]
            state[REPORTED_ITEMS] += 1
    state[FOUND] += 1
