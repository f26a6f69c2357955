"""A depth-first walk over closed itemsets that can pause after any step (LCM, by Uno, Kiyomi and Arimura).

A closed set is extended by a later item, and then by every item that the remaining nodes all have. If one of those
comes before the added item, the set is reached by another path. So each is met once, and none need be remembered.
"""

from workers.algorithms.abacus.frames import BUCKET_HEADER, count_bits, extend_large, extend_small, lay_out_root
from workers.algorithms.abacus.lists import Indices
from workers.algorithms.abacus.walk_state import (
    AREA,
    CLOSURE_END,
    CLOSURE_START,
    DEPTH,
    END,
    FIRST,
    FOUND,
    IS_SMALL,
    ITEM,
    LAYERS,
    NEXT,
    NUMBER,
    PATH_LENGTH,
    REPORTED_ITEMS,
    REPORTS,
    REQUIRED_LAYERS,
    ROOM_WANTED,
    ROOTS_BEGUN,
    SUPPORT,
    Transactions,
    Walk,
)
from workers.algorithms.compiled import in_place_kernel, inlined_kernel


@in_place_kernel
def advance(data: Transactions, walk: Walk, bar_area: int, bar_number: int, budget: int) -> None:
    """Count sets, and report those that beat the bar, until the budget, the room or the roots run out."""
    state, stacks, cells = walk.state, walk.stacks, walk.stacks.cells
    while budget > 0 and _can_report(walk):
        if state[DEPTH] < 0:
            if state[ROOTS_BEGUN] == len(walk.roots):
                return
            state[ROOM_WANTED] = lay_out_root(data, cells, walk.frames[0], walk.roots[state[ROOTS_BEGUN]])
            if state[ROOM_WANTED] > len(cells):
                return
            state[DEPTH] = 0
            state[ROOTS_BEGUN] += 1
        parent, frame = walk.frames[state[DEPTH]], walk.frames[state[DEPTH] + 1]
        chosen = parent[NEXT]
        if chosen == parent[END]:
            _count_layers(data, walk, parent, -1)
            state[DEPTH] -= 1
            continue

        frame[CLOSURE_START] = parent[CLOSURE_END]
        if parent[IS_SMALL]:
            frame[ITEM], support = stacks.mask_items[chosen], count_bits(stacks.masks[chosen])
            is_new = extend_small(stacks, parent, frame, data.min_support)
            budget -= parent[END] - parent[FIRST]
            parent[NEXT] += 1
        else:
            frame[ITEM], support = cells[chosen], cells[chosen + 1]
            rows, size = cells[chosen + BUCKET_HEADER : chosen + BUCKET_HEADER + support], 0
            for row in rows:
                size += 1 + cells[row]
            state[ROOM_WANTED] = parent[END] + 3 * size
            if state[ROOM_WANTED] > len(cells):
                return
            is_new = extend_large(stacks, walk.item_counts, frame, rows, parent[END], data.min_support)
            budget -= size
            parent[NEXT] += BUCKET_HEADER + support

        if is_new:
            state[DEPTH] += 1
            _count_layers(data, walk, frame, 1)
            if state[LAYERS] >= data.min_layers and state[REQUIRED_LAYERS] == data.required_layers:
                area = support * state[LAYERS]
                if area > bar_area or (area == bar_area and state[FOUND] <= bar_number):
                    _report(walk, area, support)
                state[FOUND] += 1


@inlined_kernel
def _count_layers(data: Transactions, walk: Walk, frame: Indices, change: int) -> None:
    for item in walk.stacks.closures[frame[CLOSURE_START] : frame[CLOSURE_END]]:
        layer = data.item_layers[item]
        before = walk.layer_items[layer]
        walk.layer_items[layer] = before + change
        if before == 0 or before + change == 0:
            walk.state[LAYERS] += change
            walk.state[REQUIRED_LAYERS] += change * data.is_required[layer]


@inlined_kernel
def _can_report(walk: Walk) -> bool:
    state = walk.state
    has_room: bool = (state[REPORTS] < len(walk.reports)) & (
        state[REPORTED_ITEMS] + state[DEPTH] + 1 < len(walk.reported_items)
    )
    return has_room


@inlined_kernel
def _report(walk: Walk, area: int, support: int) -> None:
    state, report = walk.state, walk.reports[walk.state[REPORTS]]
    report[AREA], report[SUPPORT], report[NUMBER], report[PATH_LENGTH] = area, support, state[FOUND], state[DEPTH]
    state[REPORTS] += 1
    for depth in range(1, state[DEPTH] + 1):
        walk.reported_items[state[REPORTED_ITEMS]] = walk.frames[depth, ITEM]
        state[REPORTED_ITEMS] += 1
