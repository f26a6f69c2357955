"""Files: uploads that wait for a worker, the Parquet tables made from them, and the longest result lists."""

import os
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

FORMAT_VERSION = {"cometary.format": "1"}
"""In the metadata of every stored Parquet file, so that a later layout can be told from this one."""


class Storage:
    """All that is in `incoming/` is temporary. A file in `tables/` or `results/` is whole and never changes."""

    def __init__(self, root: Path) -> None:
        self._incoming, self._tables, self._results = root / "incoming", root / "tables", root / "results"
        for folder in (self._incoming, self._tables, self._results):
            folder.mkdir(parents=True, exist_ok=True)

    def upload(self, part_id: str) -> Path:
        return self._incoming / f"{part_id}.upload"

    def draft(self, work_id: str, attempt: str, name: str) -> Path:
        return self._incoming / f"{work_id}.{attempt}.{name}.parquet"

    def table(self, part_id: str) -> Path:
        return self._tables / f"{part_id}.parquet"

    def result(self, job_id: str, name: str) -> Path:
        return self._results / f"{job_id}.{name}.parquet"

    def remove_incoming(self, work_id: str) -> None:
        for path in self._incoming.glob(f"{work_id}.*"):
            path.unlink(missing_ok=True)

    def remove_part(self, part_id: str) -> None:
        self.remove_incoming(part_id)
        self.table(part_id).unlink(missing_ok=True)

    def incoming_idle_seconds(self) -> dict[str, float]:
        """For each piece of work with a temporary file, how long ago that was last written to."""
        idle = {}
        for path in self._incoming.iterdir():
            with suppress(FileNotFoundError):
                idle[path.name.partition(".")[0]] = time.time() - path.stat().st_mtime
        return idle


def force_to_disk(file: BinaryIO) -> None:
    """A file must outlive a power cut before a committed row points to it."""
    file.flush()
    os.fsync(file.fileno())
