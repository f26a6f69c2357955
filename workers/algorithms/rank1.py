"""The best rank-1 approximation of a sparse tensor, by alternating least squares.

One sweep sets each mode's vector from the others and scales it to unit length. For three modes,

    a[i] = sum over the entries (i, j, k) of x[i, j, k] * b[j] * c[k]

and likewise for b and c. A high score marks an element of the tensor's heaviest block. This is equation 6 of
Araujo et al., "Discovery of 'comet' communities in temporal and labeled graphs (Com2)", 2016.

Each sum is taken by one thread in the slice's own order, so the result is the same on any number of threads.
"""

from dataclasses import dataclass

import numba
import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel, inlined_kernel, prange, threaded_kernel
from workers.algorithms.prefetch import prefetch
from workers.algorithms.progress import Progress, unreported
from workers.algorithms.tensor import SparseTensor, other_mode

Scores = NDArray[np.float32]
"""One score for each element, the modes' vectors end to end."""
Sums = NDArray[np.float32] | NDArray[np.float64]

# Smaller scores become zero: their products would be subnormal, which processors multiply very slowly.
SMALLEST_SCORE = 1e-12
# The processor's own reading ahead stops at the end of a page.
ENTRIES_AHEAD = 256


@dataclass(frozen=True)
class RankOneComponent:
    """`weight` times the outer product of the modes' vectors, `scores[tensor.elements(mode)]`."""

    scores: Scores
    weight: float
    sweeps: int
    converged: bool


def leading_component(
    tensor: SparseTensor,
    random: np.random.Generator,
    max_sweeps: int = 10,
    tolerance: float = 1e-4,
    progress: Progress = unreported,
) -> RankOneComponent:
    """Sweep from random scores until the weight changes by less than `tolerance` of itself."""
    scores = 1 - random.random(len(tensor.degrees), np.float32)
    weight = 0.0
    for done in range(max_sweeps):
        progress(done / max_sweeps, f"sweep {done + 1}")
        previous, weight = weight, sweep(tensor, scores)
        if abs(weight - previous) <= tolerance * weight:
            return RankOneComponent(scores, weight, done + 1, converged=True)
    return RankOneComponent(scores, weight, max_sweeps, converged=False)


def sweep(tensor: SparseTensor, scores: Scores) -> float:
    """Update each mode's scores in place, and return the component's weight."""
    weight = 0.0
    for mode in range(len(tensor.values)):
        _update_mode(tensor, mode, scores, _split_among_threads(tensor, mode))
        weight = normalise(scores[tensor.elements(mode)])
    return weight


def _split_among_threads(tensor: SparseTensor, mode: int) -> NDArray[np.int64]:
    """Cut a mode's elements into runs with equally many entries, since a few slices may hold most of them."""
    elements = tensor.elements(mode)
    even_cuts = np.linspace(0, tensor.values.shape[1], numba.get_num_threads(), endpoint=False, dtype=np.int32)
    return np.append(elements.start + np.searchsorted(tensor.starts[elements], even_cuts), elements.stop)


@threaded_kernel
def _update_mode(tensor: SparseTensor, mode: int, scores: Scores, cuts: NDArray[np.int64]) -> None:
    for run in prange(len(cuts) - 1):
        sum_run(tensor, mode, scores, cuts[run], cuts[run + 1], scores)


@in_place_kernel
def sum_run(tensor: SparseTensor, mode: int, scores: Scores, first: int, end: int, sums: Sums) -> None:
    """Write the sum over each slice, for the elements from `first` to before `end`."""
    # A constant argument gives each case a loop of its own, with no test inside.
    if tensor.all_ones[0]:
        _sum_slices(tensor, mode, scores, first, end, sums, False)
    else:
        _sum_slices(tensor, mode, scores, first, end, sums, True)


@inlined_kernel
def _sum_slices(
    tensor: SparseTensor, mode: int, scores: Scores, first: int, end: int, sums: Sums, weighted: bool
) -> None:
    others, values = tensor.others[mode], tensor.values[mode]
    columns = others.shape[1]
    first_vector = scores[tensor.offsets[1 if mode == 0 else 0] :]
    middle_vector = scores[tensor.offsets[other_mode(mode, columns // 2)] :]
    last_vector = scores[tensor.offsets[other_mode(mode, columns - 1)] :]
    # Unsigned positions spare every read the check for a negative index.
    for element in range(np.uint64(first), np.uint64(end)):
        total = 0.0
        for position in range(np.uint32(tensor.starts[element]), np.uint32(tensor.ends[element])):
            prefetch(others, np.uint64(position) + np.uint64(ENTRIES_AHEAD), 0)
            product = first_vector[others[position, 0]]
            if weighted:
                product *= values[position]
            if columns > 1:
                product *= middle_vector[others[position, 1]]
            if columns > 2:
                product *= last_vector[others[position, 2]]
            total += product
        sums[element] = total


@in_place_kernel
def normalise(vector: Scores) -> float:
    """Scale to unit length, and return the length that it had."""
    # Four sums, so that no addition waits for the one before.
    quarter = len(vector) // 4
    first = second = third = fourth = 0.0
    for index in range(quarter):
        first += np.float64(vector[index]) ** 2
        second += np.float64(vector[quarter + index]) ** 2
        third += np.float64(vector[2 * quarter + index]) ** 2
        fourth += np.float64(vector[3 * quarter + index]) ** 2
    for index in range(4 * quarter, len(vector)):
        fourth += np.float64(vector[index]) ** 2
    length: float = (first + second + third + fourth) ** 0.5
    scale = 1 / length if length > 0 else 0.0
    for index in range(len(vector)):
        score = vector[index] * scale
        vector[index] = score if score >= SMALLEST_SCORE else 0
    return length
