"""The files of datasets: uploads that wait for a worker, and the Parquet tables made from them."""

import os
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO


class Storage:
    """All that is in `incoming/` is temporary. A file in `tables/` is whole and never changes."""

    def __init__(self, root: Path) -> None:
        self._incoming, self._tables = root / "incoming", root / "tables"
        for folder in (self._incoming, self._tables):
            folder.mkdir(parents=True, exist_ok=True)

    def upload(self, part_id: str) -> Path:
        return self._incoming / f"{part_id}.upload"

    def draft(self, part_id: str, attempt: str) -> Path:
        return self._incoming / f"{part_id}.{attempt}.parquet"

    def table(self, part_id: str) -> Path:
        return self._tables / f"{part_id}.parquet"

    def publish(self, draft: Path, part_id: str) -> None:
        draft.replace(self.table(part_id))

    def remove_incoming(self, part_id: str) -> None:
        for path in self._incoming.glob(f"{part_id}.*"):
            path.unlink(missing_ok=True)

    def remove_part(self, part_id: str) -> None:
        self.remove_incoming(part_id)
        self.table(part_id).unlink(missing_ok=True)

    def incoming_idle_seconds(self) -> dict[str, float]:
        """For each part with a temporary file, how long ago that was last written to."""
        idle = {}
        for path in self._incoming.iterdir():
            with suppress(FileNotFoundError):
                idle[path.name.partition(".")[0]] = time.time() - path.stat().st_mtime
        return idle


def force_to_disk(file: BinaryIO) -> None:
    """A file must outlive a power cut before a committed row points to it."""
    file.flush()
    os.fsync(file.fileno())
