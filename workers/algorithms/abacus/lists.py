"""Many short lists of numbers in two flat arrays."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int64]


class Lists(NamedTuple):
    starts: Indices
    """Where each list starts in `values`, and then the length of `values`."""
    values: Indices

    @property
    def lengths(self) -> Indices:
        return np.diff(self.starts)

    @property
    def owners(self) -> Indices:
        """For each value, the position of its list."""
        return np.repeat(np.arange(len(self.starts) - 1), self.lengths)

    def split(self) -> list[Indices]:
        return [self.values[start:end] for start, end in pairwise(self.starts.tolist())]

    def head(self, count: int) -> "Lists":
        return Lists(self.starts[: count + 1], self.values[: self.starts[count]])

    def at(self, position: int) -> Indices:
        return self.values[self.starts[position] : self.starts[position + 1]]

    def take(self, positions: Indices) -> "Lists":
        lengths = self.lengths[positions]
        starts = starts_of(lengths)
        shifts = np.repeat(self.starts[positions] - starts[:-1], lengths)
        return Lists(starts, self.values[np.arange(starts[-1]) + shifts])


def starts_of(lengths: Indices) -> Indices:
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts


def grouped(owners: Indices, values: Indices, count: int) -> Lists:
    """For each of `count` owners, its values in rising order and without repeats."""
    span = int(values.max(initial=0)) + 1
    pairs = np.sort(owners * span + values)
    owners, values = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], span)
    return Lists(starts_of(np.bincount(owners, minlength=count)), values)
