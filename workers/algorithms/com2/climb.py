"""Growing and shrinking a block while that saves bits (algorithm 1 of the journal paper).

The paper samples one member at a time. But with the other modes fixed, the best members of a mode are simply
those with the most links, so a whole mode is chosen in one move. Only shared nodes, whose links depend on each
other, come and go one by one.
"""

import math

import numpy as np

from workers.algorithms.com2.block import EDGES, REACH, WORK, Block, frontier_of, list_members, load, toggle
from workers.algorithms.com2.cost import NODE_MODES, SOURCE, bits_saved
from workers.algorithms.compiled import in_place_kernel

NO_MODE = -1
# A move must gain more than rounding can, or two equal blocks could take turns for ever.
LEAST_GAIN = 1e-6


@in_place_kernel
def current_bits(block: Block) -> float:
    return bits_saved(block.cost, block.sizes, block.totals[EDGES])


@in_place_kernel
def climb(block: Block, late_mode: int) -> None:
    """Move until no mode can do better. `late_mode` waits until the others have settled around it."""
    for held_mode in (late_mode, NO_MODE):
        moved = True
        while moved:
            moved = False
            for mode in range(len(block.sizes)):
                if mode == held_mode or block.homes[mode] != mode:
                    continue
                if block.cost.shared_nodes and mode == SOURCE:
                    while _move_one_node(block, mode):
                        moved = True
                else:
                    size = _better_size(block, mode)
                    if size > 0:
                        keep_best(block, mode, size)
                        moved = True


@in_place_kernel
def keep_best(block: Block, mode: int, size: int) -> None:
    """Make the `size` best-linked elements the mode's members, or as many as have links."""
    cutoff, places_at_cutoff = 0, 0
    for links in range(_count_by_links(block, mode), 0, -1):
        if size > 0:
            cutoff, places_at_cutoff = links, min(size, block.histogram[links])
            size -= block.histogram[links]
        block.histogram[links] = 0
    if cutoff == 0:
        return

    changes, slice_lengths = 0, 0
    for element in frontier_of(block, mode):
        belongs = block.links[element] > cutoff
        if block.links[element] == cutoff and places_at_cutoff > 0:
            belongs = True
            places_at_cutoff -= 1
        if belongs != block.is_member[element]:
            block.spare[changes] = element
            changes += 1
            slice_lengths += block.tensor.degrees[element]

    if mode >= NODE_MODES and slice_lengths > block.totals[REACH]:
        # One day's slice can be a large part of the tensor. Counting again from the nodes is then cheaper.
        for element in block.spare[:changes]:
            block.is_member[element] = not block.is_member[element]
        load(block, block.spare[: list_members(block)])
    else:
        for element in block.spare[:changes]:
            toggle(block, mode, element)


@in_place_kernel
def _better_size(block: Block, mode: int) -> int:
    """How many of the best-linked elements would save the most bits, or 0 if the members cannot be beaten."""
    best_size, best_bits = 0, current_bits(block) + LEAST_GAIN
    size, edges = 0, 0
    for links in range(_count_by_links(block, mode), 0, -1):
        tied = block.histogram[links]
        if tied == 0:
            continue
        block.histogram[links] = 0
        # The best size can lie among tied elements. Trying all would be slow, so walk there from the present size.
        for step in (-1, 1):
            taken = block.sizes[mode] + step - size
            while 0 < taken < tied:
                bits = _bits_if(block, mode, size + taken, edges + taken * links)
                if bits <= best_bits:
                    break
                best_size, best_bits = size + taken, bits
                taken += step
        size += tied
        edges += tied * links
        bits = _bits_if(block, mode, size, edges)
        if bits > best_bits:
            best_size, best_bits = size, bits
    return best_size


@in_place_kernel
def _move_one_node(block: Block, mode: int) -> bool:
    """Add the best outsider or drop the worst member, whichever saves more. False if neither saves anything."""
    outsider = member = np.int32(-1)
    most, fewest = 0, block.totals[EDGES] + 1
    for node in frontier_of(block, mode):
        if block.is_member[node]:
            if block.links[node] < fewest:
                member, fewest = node, block.links[node]
        elif block.links[node] > most:
            outsider, most = node, block.links[node]
    block.totals[WORK] += block.frontier_sizes[mode]

    size, edges = block.sizes[mode], block.totals[EDGES]
    with_outsider = _bits_if(block, mode, size + 1, edges + most) if outsider >= 0 else -math.inf
    without_member = _bits_if(block, mode, size - 1, edges - fewest) if member >= 0 else -math.inf
    if max(with_outsider, without_member) <= current_bits(block) + LEAST_GAIN:
        return False
    toggle(block, mode, outsider if with_outsider > without_member else member)
    return True


@in_place_kernel
def _bits_if(block: Block, mode: int, size: int, edges: int) -> float:
    actual_size = block.sizes[mode]
    block.sizes[mode] = size
    bits = bits_saved(block.cost, block.sizes, edges)
    block.sizes[mode] = actual_size
    return bits


@in_place_kernel
def _count_by_links(block: Block, mode: int) -> int:
    """Fill the histogram, which the caller must empty again, and return the most links of any element."""
    most = 0
    for element in frontier_of(block, mode):
        if block.links[element] > 0:
            block.histogram[block.links[element]] += 1
            most = max(most, block.links[element])
    block.totals[WORK] += block.frontier_sizes[mode]
    return most
