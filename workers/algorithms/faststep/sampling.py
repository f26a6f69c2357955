"""Choosing the leaves whose cells enter one row's gradient.

Going down the tree level by level, a tile is kept with a chance in proportion to the most loss that can lie
beneath it, and then counts for the inverse of that chance. Large products are thus always summed, the sum over
the others is unbiased, and no level keeps more tiles than the row's budget, however loose the bounds are.
A lane's *stake* is its tile's weight times the most loss beneath the lane.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel, inlined_kernel
from workers.algorithms.faststep.simd import (
    LANES,
    Lanes,
    at_least,
    load,
    maximum,
    minimum,
    power_of_two,
    spread,
    store,
    total,
)
from workers.algorithms.faststep.tiles import TileTree, products

# A tile that can hold less loss than this is left to chance, even if the budget has room for it.
SLIGHT_LOSS = 0.25
LEVELLING_ROUNDS = 8
CHANCE_BITS = 24
# Further from the threshold, the squares below would be subnormal, which processors multiply very slowly.
WIDEST_MARGIN = 32.0
# Adding this to a 32-bit float leaves no bits for its fraction.
ROUNDER = 1.5 * 2**23
LOG_2 = math.log(2)


class LeafSample(NamedTuple):
    """Room for one row's choice. Levels take turns in the two rows of `tiles` and `weights`."""

    tiles: NDArray[np.int64]
    """Counted within their level."""
    weights: NDArray[np.float32]
    lanes: NDArray[np.float32]
    """Working space: a figure for each lane of the tiles kept."""


@inlined_kernel
def logistic(margins: Lanes) -> tuple[Lanes, Lanes]:
    """The loss of a zero, log(1 + exp(margin)), and its slope, each to about four digits."""
    exponents = maximum(minimum(margins, margins * -1), -WIDEST_MARGIN)
    halvings = exponents * (1 / LOG_2) + ROUNDER - ROUNDER
    rest = exponents - halvings * LOG_2
    tail = power_of_two(halvings) * ((((rest * (1 / 24) + 1 / 6) * rest + 1 / 2) * rest + 1) * rest + 1)
    # log(1 + t) = 2 artanh(t / (2 + t)), whose series converges quickly.
    ratio = tail / (tail + 2)
    square = ratio * ratio
    losses = maximum(margins, 0) + ratio * (((square * (2 / 7) + 2 / 5) * square + 2 / 3) * square + 2)
    return losses, maximum(tail, at_least(margins, 0)) / (tail + 1)


@in_place_kernel
def choose_leaves(
    tree: TileTree, vector: NDArray[np.float32], tau: float, budget: int, dice: NDArray[np.float32], sample: LeafSample
) -> int:
    """Return how many leaves were put in the first row of `sample`. `dice` has a uniform number for each level."""
    rank, steps, kept = len(vector), len(tree.level_starts) - 2, int(tree.level_starts[1])
    sample.tiles[steps % 2, 0], sample.weights[steps % 2, 0] = 0, 1
    for level in range(steps):
        this = (steps - level) % 2
        for slot in range(kept):
            tile = tree.level_starts[level] + sample.tiles[this, slot]
            losses, _ = logistic(products(tree.tiles, tile, vector) - tau)
            rows_beneath = load(tree.tiles, tile * (rank + 1) + rank)
            store(sample.lanes, slot, losses * rows_beneath * sample.weights[this, slot])
        kept = _draw_children(sample, this, kept, _certain_stake(sample.lanes, kept, budget), dice[level])
    return kept


@in_place_kernel
def _certain_stake(stakes: NDArray[np.float32], tiles: int, budget: int) -> float:
    """The stake from which a lane is kept for sure: about the lowest at which the chances fit in the budget."""
    all_stakes, chances = spread(0), spread(0)
    for slot in range(tiles):
        all_stakes = all_stakes + load(stakes, slot)
        chances = chances + minimum(load(stakes, slot) * (1 / SLIGHT_LOSS), 1)
    if total(chances) <= budget:
        return SLIGHT_LOSS
    certain = total(all_stakes) / budget
    for _ in range(LEVELLING_ROUNDS):
        sure, doubtful_stakes = spread(0), spread(0)
        for slot in range(tiles):
            is_sure = at_least(load(stakes, slot), certain)
            sure, doubtful_stakes = sure + is_sure, doubtful_stakes + load(stakes, slot) * (spread(1) - is_sure)
        room = budget - total(sure)
        if room < 1 or total(doubtful_stakes) > 0.9 * certain * room:
            break
        certain = max(total(doubtful_stakes) / room, SLIGHT_LOSS)
    return certain


@in_place_kernel
def _draw_children(sample: LeafSample, this: int, parents: int, certain: float, die: float) -> int:
    """Systematic sampling: lay the chances end to end, and keep each lane that covers a whole number."""
    chances, tiles, weights = sample.lanes, sample.tiles[1 - this], sample.weights[1 - this]
    covered = int(die * (1 << CHANCE_BITS))
    for slot in range(parents):
        store(chances, slot, minimum(load(chances, slot) / certain, 1) * (1 << CHANCE_BITS))
        for lane in range(np.uint32(slot * LANES), np.uint32((slot + 1) * LANES)):
            # Later lanes overwrite this one unless it reaches the next whole number, which spares a branch.
            tiles[np.uint64(covered >> CHANCE_BITS)] = lane
            covered += int(chances[lane])
    kept = covered >> CHANCE_BITS
    for slot in range(kept):
        lane = tiles[slot]
        weights[slot] = sample.weights[this, lane // LANES] * (1 << CHANCE_BITS) / chances[lane]
        tiles[slot] = sample.tiles[this, lane // LANES] * LANES + lane % LANES
    return kept
