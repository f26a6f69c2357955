"""gzip, zstd and zip. Each pass over the content gets a decompressor of its own."""

import gzip
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any, BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from app.core.errors import UnreadableFileError
from workers.ingest.formats.streams.limits import check_unpacked
from workers.ingest.formats.streams.source import Source, Stream, View, damaged_packing, refusing_damaged_packing, zstd
from workers.ingest.messages import listing, quote

GZIP = re.compile(rb"\x1f\x8b")
ZSTD = re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18")  # Parallel writers open with a skippable frame.
ZIP = re.compile(rb"PK(\x03\x04|\x05\x06)")
SUFFIX = re.compile(r"\.(gz|gzip|zst|zstd)$", re.IGNORECASE)
LITTER = re.compile(r"\._.*|\..*\.crc|\.DS_Store|Thumbs\.db|_SUCCESS")
DIRECTORY_BYTES = 16 << 20
FILES_LISTED = 5


def unpacked(source: Source) -> Source:
    """The content of a packed file. Any other file, a workbook among them, is its own content."""
    opening = source.opening()
    if GZIP.match(opening):
        return _decompressed(source, gzip.open)
    if ZSTD.match(opening):
        _check_declared_size(opening, source)
        return _decompressed(source, zstd.open)
    if ZIP.match(opening) and not is_workbook(archive := open_zip(source.seekable())):
        return member_of(archive, _only_file(archive), source)
    return source


def open_zip(file: BinaryIO) -> ZipFile:
    with refusing_damaged_packing():
        return ZipFile(_ZipView(file))


def is_workbook(archive: ZipFile) -> bool:
    return not {"[Content_Types].xml", "META-INF/manifest.xml"}.isdisjoint(archive.namelist())


def member_of(archive: ZipFile, member: ZipInfo, source: Source) -> Source:
    if member.flag_bits & 0x41:
        raise UnreadableFileError(
            "The zip archive is protected by a password. Upload the file without one.", code="unsupported_format"
        )
    # zipfile unpacks the other methods without a bound on memory, or not at all.
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise UnreadableFileError(
            "The zip archive uses another method than Deflate. Pack the file with gzip or zstd.",
            code="unsupported_format",
        )
    if member.header_offset < 0:
        raise damaged_packing()
    check_unpacked(member.file_size, source.limits)

    def start() -> Stream:
        content = archive.open(member)
        return Stream(content, lambda: content.tell() / max(member.file_size, 1))

    return replace(source, start=start, name=member.filename, file=None)


def _decompressed(source: Source, decompressor: Callable[[Any], Any]) -> Source:
    def start() -> Stream:
        packed = source.start()
        return Stream(decompressor(packed.content), packed.fraction)

    return replace(source, start=start, name=SUFFIX.sub("", source.name), file=None)


def _check_declared_size(opening: bytes, source: Source) -> None:
    with suppress(zstd.ZstdError):  # Damage is reported when the content is read.
        check_unpacked(zstd.get_frame_info(opening).decompressed_size or 0, source.limits)


def _only_file(archive: ZipFile) -> ZipInfo:
    files = [member for member in archive.infolist() if not member.filename.endswith("/") and not _is_litter(member)]
    if not files:
        raise UnreadableFileError("The zip archive holds no file. Zip the table alone.", code="empty_file")
    if len(files) > 1:
        names = listing([quote(member.filename) for member in files[:FILES_LISTED]], len(files))
        raise UnreadableFileError(
            f"The zip archive holds {names}. Zip the table alone, and add others as parts.", code="unsupported_format"
        )
    return files[0]


def _is_litter(member: ZipInfo) -> bool:
    """What macOS, Windows and Spark add to a folder unasked."""
    path = PurePosixPath(member.filename)
    return "__MACOSX" in path.parts or bool(LITTER.fullmatch(path.name))


class _ZipView(View):
    """zipfile loads an archive's directory in one read, which nothing else bounds."""

    def read(self, size: int = -1) -> bytes:
        if size > DIRECTORY_BYTES:
            raise UnreadableFileError(
                "The zip archive holds a great many files, or is damaged. Zip the table alone.", code="limit_exceeded"
            )
        return super().read(size)
