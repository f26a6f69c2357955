"""A temporary folder for one job's JVM. Spark spills there, so one that a killed worker left must not stay."""

import shutil
import time
from contextlib import suppress
from pathlib import Path
from tempfile import gettempdir, mkdtemp

from filelock import FileLock

PREFIX = "cometary-spark-"
UNLOCKED_SECONDS = 60
"""A younger folder may be about to get its lock."""


class SpillFolder:
    def __init__(self) -> None:
        _remove_abandoned()
        self.folder = mkdtemp(prefix=PREFIX)
        self._lock = _lock_of(Path(self.folder))
        self._lock.acquire()

    def remove(self) -> None:
        self._lock.release()
        shutil.rmtree(self.folder, ignore_errors=True)


def _lock_of(folder: Path) -> FileLock:
    return FileLock(folder / "in-use", timeout=0)


def _remove_abandoned() -> None:
    for folder in Path(gettempdir()).glob(f"{PREFIX}*"):
        with suppress(OSError):  # It is in use, or another user's.
            if not folder.is_symlink() and time.time() - folder.stat().st_mtime > UNLOCKED_SECONDS:
                with _lock_of(folder):
                    shutil.rmtree(folder, ignore_errors=True)
