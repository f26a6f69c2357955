"""The one place that sets how kernels are compiled.

Kernels release the GIL, so that the lease is renewed while they run, and are cached on disk.
"""

import os
from collections.abc import Callable, Iterable
from typing import TypeVar, cast

import numba

# Idle OpenMP threads spin by default, which starves the other workers on the machine. Read at the first threaded call.
os.environ.setdefault("OMP_WAIT_POLICY", "passive")

Function = TypeVar("Function", bound=Callable[..., object])

prange = cast("Callable[[int], Iterable[int]]", numba.prange)


def kernel(function: Function) -> Function:
    return cast("Function", numba.njit(cache=True, nogil=True)(function))


def threaded_kernel(function: Function) -> Function:
    """A kernel whose `prange` loops run on all threads."""
    return cast("Function", numba.njit(cache=True, nogil=True, parallel=True)(function))


def in_place_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so need not count references to the arrays that it passes on."""
    return cast("Function", numba.njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(function))


def inlined_kernel(function: Function) -> Function:
    """A helper that is pasted into the kernels that call it, where passing a tuple of arrays would outweigh it."""
    return cast("Function", numba.njit(inline="always")(function))
