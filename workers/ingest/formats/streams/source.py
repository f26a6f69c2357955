"""A file's content as a stream that can be read from the top by several passes at once, packed or not."""

import io
import sys
import threading
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from gzip import BadGzipFile
from typing import BinaryIO, NamedTuple, Protocol
from zipfile import BadZipFile

from app.core.errors import StorageError, UnreadableFileError
from workers.ingest.formats.streams.limits import Allowance, check_unpacked
from workers.ingest.request import ReadLimits

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

__all__ = ["Chunk", "Source", "Stream", "View", "damaged_packing", "refusing_damaged_packing", "zstd"]

OPENING_BYTES = 4096
_file_position = threading.Lock()
"""Passes may run on different threads, and a file has one position."""


class View(io.RawIOBase):
    """A view of a file with a position of its own, which a library may close without closing the file."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._position = 0
        with _file_position:
            self.size = file.seek(0, io.SEEK_END)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        left = max(self.size - self._position, 0)
        try:
            with _file_position:
                self._file.seek(min(self._position, self.size))
                content = self._file.read(left if size < 0 else min(size, left))
        except OSError as error:  # The libraries would take it for damage to the file.
            raise StorageError(f"The upload could not be read from it ({type(error).__name__}).") from error
        self._position += len(content)
        return content

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        position = offset + (0, self._position, self.size)[whence]
        if position < 0:
            raise OSError("before the start of the file")
        self._position = position
        return position

    def fraction(self) -> float:
        return self._position / max(self.size, 1)


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


class Stream(NamedTuple):
    content: Readable
    fraction: Callable[[], float]


class Chunk(NamedTuple):
    content: bytes
    fraction: float
    is_last: bool


@dataclass(frozen=True)
class Source:
    start: Callable[[], Stream]
    name: str
    limits: ReadLimits
    allowance: Allowance
    heartbeat: Callable[[], None]
    """Called for each chunk, so that a pass that yields no rows can still be cancelled."""
    file: BinaryIO | None
    """None where the content is packed."""

    @classmethod
    def of(cls, file: BinaryIO, name: str, limits: ReadLimits, heartbeat: Callable[[], None]) -> "Source":
        def start() -> Stream:
            view = View(file)
            return Stream(view, view.fraction)

        return cls(start, name, limits, Allowance(limits), heartbeat, file)

    def opening(self) -> bytes:
        return next(self.chunks(OPENING_BYTES)).content

    def chunks(self, size: int) -> Iterator[Chunk]:
        with refusing_damaged_packing():
            stream = self.start()
        done, is_last = 0, False
        while not is_last:
            self.heartbeat()
            with refusing_damaged_packing():
                content = stream.content.read(size)
                while len(content) < size and (more := stream.content.read(size - len(content))):
                    content += more
            done, is_last = done + len(content), len(content) < size
            if self.file is None:
                check_unpacked(done, self.limits)
            yield Chunk(content, 1.0 if is_last else stream.fraction(), is_last)

    def seekable(self) -> BinaryIO:
        """For formats that are read out of order. Unpacking to a temporary file would put card numbers on disk."""
        if self.file is not None:
            return self.file
        held = io.BytesIO()
        for chunk in self.chunks(self.limits.block_bytes):
            self.allowance.spend(len(chunk.content), "the unpacked file")
            held.write(chunk.content)
        return held


@contextmanager
def refusing_damaged_packing() -> Iterator[None]:
    try:
        yield
    except (EOFError, BadGzipFile, BadZipFile, zlib.error, zstd.ZstdError, NotImplementedError, UnicodeError) as error:
        if isinstance(error, zstd.ZstdError) and "too much memory" in str(error):
            raise UnreadableFileError(
                "The file was packed with a zstd window of over 128 MiB. Pack it again without --long.",
                code="limit_exceeded",
            ) from None
        raise damaged_packing() from None


def damaged_packing() -> UnreadableFileError:
    return UnreadableFileError(
        "The file is cut short or damaged, and cannot be unpacked. Upload it again, whole.", code="damaged_file"
    )
