"""The three loops that a decomposition spends its time in.

Every sum is taken in an order that the number of threads does not change, which BLAS does not promise.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel, inlined_kernel, kernel, prange, threaded_kernel
from workers.algorithms.prefetch import prefetch
from workers.algorithms.progress import Progress, unreported
from workers.algorithms.tensor import SparseTensor

Matrix = NDArray[np.float64]
Vector = NDArray[np.float64]

PRODUCTS_PER_CALL = 2**27
RUNS = 16
# With fewer products, waking the threads takes longer than the work.
THREADED_PRODUCTS = 2**18
# Smaller values become zero: their products would be subnormal, which processors multiply very slowly.
SMALLEST_VALUE = 1e-60
PASSES = 2
ROWS_PER_BLOCK = 128
ENTRIES_AHEAD = 16


class _Slices(NamedTuple):
    """One mode of a `SparseTensor`."""

    others: NDArray[np.uint32]
    values: NDArray[np.float32]
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]


def slice_products(
    tensor: SparseTensor, mode: int, factors: Sequence[Matrix], progress: Progress = unreported
) -> Matrix:
    """The MTTKRP: for three modes, `out[i, r]` is the sum of `x[i, j, k] * b[j, r] * c[k, r]` over slice i."""
    others = [np.ascontiguousarray(factor) for each, factor in enumerate(factors) if each != mode]
    gathered = (others[0], others[len(others) // 2], others[-1])
    starts, ends = tensor.starts[tensor.elements(mode)], tensor.ends[tensor.elements(mode)]
    out = np.zeros((len(starts), others[0].shape[1]))
    entries, threads = tensor.values.shape[1], numba.get_num_threads()
    slices = _Slices(tensor.others[mode], tensor.values[mode], starts, ends)
    if entries * out.shape[1] < THREADED_PRODUCTS:
        progress(0, "multiplying")
        _multiply_run(slices, *gathered, out, 0, len(out))
        return out
    calls = 1 + entries * out.shape[1] // PRODUCTS_PER_CALL
    even_cuts = np.linspace(0, entries, calls * threads, endpoint=False, dtype=np.int32)
    cuts = np.append(np.searchsorted(starts, even_cuts), len(starts))
    for call in range(calls):
        progress(call / calls, "multiplying")
        own_cuts = cuts[call * threads : (call + 1) * threads + 1]
        _multiply_runs(slices, *gathered, out, own_cuts)
    return out


def cross_products(left: Matrix, right: Matrix) -> Matrix:
    """`left.T @ right`."""
    by_run = np.zeros((RUNS, left.shape[1], right.shape[1]))
    if left.size * right.shape[1] < THREADED_PRODUCTS:
        _cross_run(left, right, by_run[0])
    else:
        _cross_runs(left, right, by_run)
    total: Matrix = by_run.sum(axis=0)
    return total


def improve_rows(rows: Matrix, gram: Matrix, targets: Matrix) -> None:
    """Lower `row @ gram @ row / 2 - target @ row` for each row, in place, keeping it non-negative.

    This is coordinate descent (HALS), so no step can raise it.
    """
    (_improve_run if rows.size * len(gram) < THREADED_PRODUCTS else _improve_runs)(rows, gram, targets)


@threaded_kernel
def _multiply_runs(
    slices: _Slices, first: Matrix, middle: Matrix, last: Matrix, out: Matrix, cuts: NDArray[np.int64]
) -> None:
    for run in prange(len(cuts) - 1):
        _multiply_run(slices, first, middle, last, out, cuts[run], cuts[run + 1])


@in_place_kernel
def _multiply_run(
    slices: _Slices, first: Matrix, middle: Matrix, last: Matrix, out: Matrix, first_row: int, end_row: int
) -> None:
    for row in range(first_row, end_row):
        _multiply_slice(slices, row, first, middle, last, out[row])


@inlined_kernel
def _multiply_slice(slices: _Slices, row: int, first: Matrix, middle: Matrix, last: Matrix, out: Vector) -> None:
    others, values = slices.others, slices.values
    # Unsigned positions spare every read the check for a negative index.
    start, end = np.uint32(slices.starts[row]), np.uint32(slices.ends[row])
    columns, rank = others.shape[1], len(out)
    if columns == 2 and rank == 1:
        total = 0.0
        for position in range(start, end):
            prefetch(first, others[min(position + 2 * ENTRIES_AHEAD, len(values) - 1), 0], 0)
            total += values[position] * first[others[position, 0], 0] * last[others[position, 1], 0]
        out[0] = total
        return
    for position in range(start, end):
        # The factors' rows are read in no order, and waiting for each would take most of the time.
        ahead = min(position + ENTRIES_AHEAD, len(values) - 1)
        prefetch(first, others[ahead, 0], 0)
        prefetch(first, others[ahead, 0], rank - 1)
        prefetch(last, others[ahead, columns - 1], 0)
        prefetch(last, others[ahead, columns - 1], rank - 1)
        value, i = values[position], others[position, 0]
        j, k = others[position, columns // 2], others[position, columns - 1]
        if columns == 1:
            for component in range(rank):
                out[component] += value * first[i, component]
        elif columns == 2:
            for component in range(rank):
                out[component] += value * first[i, component] * last[k, component]
        else:
            for component in range(rank):
                out[component] += value * first[i, component] * middle[j, component] * last[k, component]


@threaded_kernel
def _cross_runs(left: Matrix, right: Matrix, by_run: NDArray[np.float64]) -> None:
    for run in prange(RUNS):
        first, end = len(left) * run // RUNS, len(left) * (run + 1) // RUNS
        _cross_run(left[first:end], right[first:end], by_run[run])


@in_place_kernel
def _cross_run(left: Matrix, right: Matrix, out: Matrix) -> None:
    for row in range(len(left)):
        for one in range(left.shape[1]):
            value = left[row, one]
            if value != 0:
                for other in range(right.shape[1]):
                    out[one, other] += value * right[row, other]


@threaded_kernel
def _improve_runs(rows: Matrix, gram: Matrix, targets: Matrix) -> None:
    for run in prange(RUNS):
        first, end = len(rows) * run // RUNS, len(rows) * (run + 1) // RUNS
        _improve_run(rows[first:end], gram, targets[first:end])


@kernel
def _improve_run(rows: Matrix, gram: Matrix, targets: Matrix) -> None:
    """A block of rows is turned on its side, so that one instruction serves several rows."""
    rank = len(gram)
    block, slack = np.zeros((rank, ROWS_PER_BLOCK)), np.zeros(ROWS_PER_BLOCK)
    for first in range(0, len(rows), ROWS_PER_BLOCK):
        count = min(ROWS_PER_BLOCK, len(rows) - first)
        own_rows, own_targets = rows[first : first + count], targets[first : first + count]
        for row in range(count):
            for one in range(rank):
                block[one, row] = own_rows[row, one]
        for _ in range(PASSES):
            for one in range(rank):
                if gram[one, one] >= SMALLEST_VALUE:
                    _improve_column(block, one, gram[one], own_targets, slack)
        for row in range(count):
            for one in range(rank):
                own_rows[row, one] = block[one, row]


@in_place_kernel
def _improve_column(block: Matrix, one: int, overlaps: Vector, targets: Matrix, slack: Vector) -> None:
    for row in range(len(targets)):
        slack[row] = targets[row, one]
    for other in range(len(overlaps)):
        overlap, values = overlaps[other], block[other]
        if other != one and overlap != 0:
            for row in range(len(targets)):
                slack[row] -= overlap * values[row]
    values, inverse = block[one], 1 / overlaps[one]
    for row in range(len(targets)):
        value = slack[row] * inverse
        values[row] = value if value > SMALLEST_VALUE else 0.0
