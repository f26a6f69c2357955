"""Searching and intersecting lists whose values rise."""

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.abacus.lists import Indices, Lists, starts_of
from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.progress import Progress

CHOICES_PER_CALL = 128


def common_values(lists: Lists, choices: Lists, progress: Progress) -> Lists:
    """For each choice of one or more of the lists, the values that they all hold."""
    count, parts = len(choices.starts) - 1, [np.empty(0, np.int64)]
    lengths, longest = np.zeros(count, np.int64), lists.lengths[choices.values[choices.starts[:-1]]]
    for first in range(0, count, CHOICES_PER_CALL):
        progress(first / count, "listing the members")
        batch = slice(first, first + CHOICES_PER_CALL)
        common = np.empty(longest[batch].sum(), np.int64)
        _intersect(lists, Lists(choices.starts[first:], choices.values), lengths[batch], common)
        parts.append(common[: lengths[batch].sum()].copy())
    return Lists(starts_of(lengths), np.concatenate(parts))


@in_place_kernel
def _intersect(lists: Lists, choices: Lists, lengths: Indices, common: Indices) -> None:
    starts, values, top = lists.starts, lists.values, 0
    for choice in range(len(lengths)):
        chosen = choices.values[choices.starts[choice] : choices.starts[choice + 1]]
        left = values[starts[chosen[0]] : starts[chosen[0] + 1]]
        # The first list meets itself too, which copies it.
        for other in chosen:
            position, end, kept = starts[other], starts[other + 1], top
            for value in left:
                position = first_at_least(values, position, end, value)
                if position < end and values[position] == value:
                    common[kept] = value
                    kept += 1
                    position += 1
            left = common[top:kept]
        lengths[choice] = len(left)
        top += len(left)


@in_place_kernel
def first_at_least(sorted_values: NDArray[np.integer], start: int, end: int, value: int) -> int:
    """Strides ahead and then steps, since what is sought is usually near the start."""
    for stride in (65536, 4096, 256, 16):
        while start + stride < end and sorted_values[np.uint64(start + stride)] < value:
            start += stride
    while start < end and sorted_values[np.uint64(start)] < value:
        start += 1
    return start
