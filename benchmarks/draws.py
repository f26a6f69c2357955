"""Random draws that the simulators share."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def draw(rng: np.random.Generator, weights: Floats, size: int | tuple[int, int]) -> Ints:
    """Indices, in proportion to their weights."""
    return rng.choice(len(weights), size, p=weights / weights.sum())


def zipf(rng: np.random.Generator, n: int, size: int | tuple[int, int], power: float = 1.0) -> Ints:
    """Indices below `n`, the lowest by far the commonest."""
    return draw(rng, np.arange(1.0, n + 1) ** -power, size)
