"""What storage needs of a file system, and the local one. A location is a path or an `s3://` URL."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO, Protocol

import polars as pl


class NewFile(Protocol):
    def write(self, data: bytes) -> object: ...

    def finish(self) -> None:
        """From now on the file is whole, and outlives a power cut."""

    def discard(self) -> None:
        """Leaves nothing behind, whether or not the file was finished."""


class Files(Protocol):
    def create(self, location: str) -> NewFile: ...

    def open(self, location: str) -> BinaryIO: ...

    def scan(self, locations: Sequence[str], **options: Any) -> pl.LazyFrame:
        """`options` are those of `polars.scan_parquet`."""

    def staged(self, draft: Path, location: str) -> AbstractContextManager[Callable[[], None]]:
        """Does the slow part of storing a local file. Yields the quick step that makes it appear, all at once."""

    def remove(self, location: str) -> None: ...

    def idle_seconds(self, folder: str) -> dict[str, float]:
        """By file name, how long ago it was last written to."""


def is_s3_unavailable(error: BaseException) -> bool:
    """For a scan, which fails only when it is collected. polars keeps only the words of the error."""
    return isinstance(error, OSError | pl.exceptions.PolarsError) and "object-store error" in str(error)


def force_to_disk(file: BinaryIO) -> None:
    """A file must outlive a power cut before a committed row points to it."""
    file.flush()
    os.fsync(file.fileno())


def _force_name_to_disk(path: Path) -> None:
    with suppress(OSError):  # Windows and some network file systems cannot sync a folder.
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


class _NewLocalFile:
    def __init__(self, path: Path) -> None:
        self._path, self._file = path, path.open("wb")

    def write(self, data: bytes) -> None:
        self._file.write(data)

    def finish(self) -> None:
        with self._file:
            force_to_disk(self._file)
        _force_name_to_disk(self._path)

    def discard(self) -> None:
        with suppress(OSError):  # Closing flushes, which a full disk refuses.
            self._file.close()
        self._path.unlink(missing_ok=True)


class LocalFiles:
    def create(self, location: str) -> NewFile:
        return _NewLocalFile(Path(location))

    def open(self, location: str) -> BinaryIO:
        return Path(location).open("rb")

    def scan(self, locations: Sequence[str], **options: Any) -> pl.LazyFrame:
        return pl.scan_parquet(list(locations), glob=False, **options)

    @contextmanager
    def staged(self, draft: Path, location: str) -> Iterator[Callable[[], None]]:
        yield lambda: _force_name_to_disk(draft.replace(location))

    def remove(self, location: str) -> None:
        Path(location).unlink(missing_ok=True)

    def idle_seconds(self, folder: str) -> dict[str, float]:
        idle = {}
        for path in Path(folder).iterdir():
            with suppress(FileNotFoundError):
                idle[path.name] = time.time() - path.stat().st_mtime
        return idle
