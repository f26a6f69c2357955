"""Working on a tensor's modes side by side. Each has arrays of its own, and kernels release the GIL."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numba

Result = TypeVar("Result")


def for_each_mode(modes: int, work: Callable[[int], Result]) -> list[Result]:
    with ThreadPoolExecutor(numba.get_num_threads()) as pool:
        return list(pool.map(work, range(modes)))
