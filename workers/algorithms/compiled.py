"""The one place that sets how kernels are compiled.

Kernels release the GIL, so that the lease is renewed while they run, and are cached on disk.
"""

from collections.abc import Callable, Iterable
from typing import TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])

prange = cast("Callable[[int], Iterable[int]]", numba.prange)


def kernel(function: Function) -> Function:
    return cast("Function", numba.njit(cache=True, nogil=True)(function))


def threaded_kernel(function: Function) -> Function:
    """A kernel whose `prange` loops run on all threads."""
    return cast("Function", numba.njit(cache=True, nogil=True, parallel=True)(function))
