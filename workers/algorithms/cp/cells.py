"""Repeated rows, added up into the cells of a tensor."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.progress import Progress, unreported
from workers.algorithms.tensor import Coordinates

WHOLE_SHARE = 2**32


def add_up(
    coordinates: Coordinates,
    shape: Sequence[int],
    weights: NDArray[np.float64] | None = None,
    progress: Progress = unreported,
) -> tuple[Coordinates, NDArray[np.float64]]:
    """The distinct cells in sorted order, and the sum of each one's positive `weights`, which are 1 by default."""
    if not len(coordinates):
        return coordinates, np.zeros(0)
    progress(0, "adding up the edges")
    if math.prod(shape) < 2**63:
        order = np.argsort(np.ravel_multi_index(tuple(coordinates.T), shape))
    else:
        order = np.lexsort(coordinates.T[::-1])
    progress(0.5, "adding up the edges")
    ordered = coordinates.take(order, axis=0)
    is_first = np.zeros(len(ordered), np.bool_)
    is_first[0] = True
    for indices in ordered.T:
        is_first[1:] |= indices[1:] != indices[:-1]
    starts = np.flatnonzero(is_first)
    repeats = np.diff(starts, append=len(ordered))
    progress(0.8, "adding up the edges")
    totals = repeats.astype(np.float64) if weights is None else _sums(weights[order], starts, repeats)
    return ordered.take(starts, axis=0), totals


def _sums(weights: NDArray[np.float64], starts: NDArray[np.int64], repeats: NDArray[np.int64]) -> NDArray[np.float64]:
    """Added as whole shares of each cell's largest weight, since a sum of floats depends on the order of the rows."""
    _, exponents = np.frexp(np.maximum.reduceat(weights, starts))
    shares = np.rint(np.ldexp(weights, -np.repeat(exponents, repeats)) * WHOLE_SHARE).astype(np.int64)
    totals: NDArray[np.float64] = np.ldexp(np.add.reduceat(shares, starts) / WHOLE_SHARE, exponents)
    return totals
