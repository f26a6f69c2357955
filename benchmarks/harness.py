"""What the benchmarks share: timing, and figures set beside their targets."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

SHARED = Path(os.environ.get("COMETARY_SHARED", Path(__file__).parents[2] / "shared"))


@dataclass(frozen=True)
class Figure:
    """One measurement. A benchmark module's `measure()` yields these."""

    name: str
    value: float
    at_least: float | None = None
    at_most: float | None = None

    @property
    def missed(self) -> bool:
        too_low = self.at_least is not None and self.value < self.at_least
        return too_low or (self.at_most is not None and self.value > self.at_most)


class MissingDataError(Exception):
    """The benchmark needs a file that is not part of the project."""


def shared_path(relative: str) -> Path:
    path = SHARED / relative
    if not path.exists():
        raise MissingDataError(f"needs {relative} in the folder that COMETARY_SHARED names")
    return path


def best_seconds(action: Callable[[], object], repeats: int = 5) -> float:
    """The fastest of several runs, which is the one least disturbed by compiling and by other processes."""
    timings = []
    for _ in range(repeats):
        started = time.perf_counter()
        action()
        timings.append(time.perf_counter() - started)
    return min(timings)
