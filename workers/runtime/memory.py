"""How much memory this machine or container has, and how much this worker uses."""

import multiprocessing
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import psutil

CGROUPS = Path("/sys/fs/cgroup")


@dataclass(frozen=True)
class Machine:
    total_bytes: int
    cgroup_stat: Path | None
    """Of the control group whose limit is the total, if any has one below the host's memory."""

    @classmethod
    def find(cls, cgroups: Path = CGROUPS, membership: Path = Path("/proc/self/cgroup")) -> Self:
        machines = [cls(psutil.virtual_memory().total, None)]
        for limit in _limit_files(cgroups, membership):
            with suppress(OSError, ValueError):  # No limit is written as `max`.
                machines.append(cls(int(limit.read_text()), limit.with_name("memory.stat")))
        return min(machines, key=lambda machine: machine.total_bytes)

    def free_bytes(self) -> int:
        """Cached files count as free, since the kernel drops them first."""
        free: int = psutil.virtual_memory().available
        if self.cgroup_stat is None:
            return free
        stat = dict(line.split() for line in self.cgroup_stat.read_text().splitlines())
        return min(free, self.total_bytes - int(stat.get("anon") or stat.get("total_rss", "0")))


def _limit_files(cgroups: Path, membership: Path) -> Iterator[Path]:
    """Of our own group and of those above it, in version 2 and version 1."""
    for line in membership.read_text().splitlines() if membership.exists() else []:
        _, controller, path = line.split(":", 2)
        if name := {"": "memory.max", "memory": "memory.limit_in_bytes"}.get(controller):
            group = Path(path.removeprefix("/"))
            yield from (cgroups / controller / folder / name for folder in (group, *group.parents))


def used_bytes() -> int:
    """With ABACUS's child process, but without mapped files, and without Spark, which keeps to limits of its own."""
    used = 0
    for pid in (None, *(child.pid for child in multiprocessing.active_children())):
        with suppress(psutil.Error):
            memory = psutil.Process(pid).memory_info()
            used += memory.rss - getattr(memory, "shared", 0)
    return used


def raise_oom_score() -> None:
    """If memory runs out all the same, Linux should take a worker rather than the API or the database."""
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("500")
