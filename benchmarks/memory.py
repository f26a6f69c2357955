"""Peak memory, as Linux counts it."""

import multiprocessing
import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

from benchmarks.harness import MissingDataError

Result = TypeVar("Result")


def peak_gigabytes(pid: int | str = "self") -> float:
    """From the process's status, since `getrusage` would count the peak of its parent too."""
    status = Path(f"/proc/{pid}/status")
    if not status.exists():
        raise MissingDataError("needs Linux to measure memory")
    return int(re.findall(r"VmHWM:\s+(\d+)", status.read_text())[0]) * 1024 / 1e9


def in_fresh_process(function: Callable[..., Result], *arguments: object) -> Result:
    """As on a worker, so that the peak is this call's alone."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()
