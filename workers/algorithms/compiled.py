"""The one place that sets how kernels are compiled.

Kernels release the GIL, so that the lease is renewed while they run, and are cached on disk.
"""

import os
from collections.abc import Callable, Iterable
from types import FunctionType
from typing import TypeVar, cast

import numba

from workers.algorithms.kernel_cache import KernelCache

# Idle OpenMP threads spin by default, which starves the other workers on the machine. Read at the first threaded call.
os.environ.setdefault("OMP_WAIT_POLICY", "passive")

Function = TypeVar("Function", bound=Callable[..., object])

prange = cast("Callable[[int], Iterable[int]]", numba.prange)


def kernel(function: Function) -> Function:
    return _cached(function)


def threaded_kernel(function: Function) -> Function:
    """A kernel whose `prange` loops run on all threads."""
    return _cached(function, parallel=True)


def in_place_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so need not count references to the arrays that it passes on."""
    return _cached(function, error_model="numpy", _nrt=False)


def inlined_kernel(function: Function) -> Function:
    """A helper that is pasted into the kernels that call it, where passing a tuple of arrays would outweigh it."""
    return cast("Function", numba.njit(inline="always")(function))


def _cached(function: Function, **options: object) -> Function:
    dispatcher = numba.njit(nogil=True, **options)(function)
    dispatcher._cache = KernelCache(cast("FunctionType", function))
    return cast("Function", dispatcher)
