"""What a Parquet column takes to unpack, from the headers of its pages.

pyarrow unpacks a page whole, to whatever size its header asks for, and does not show these headers. The footer is
read here too, because pyarrow aborts the process when asked for a damaged column chunk's index.
"""

import io
from collections.abc import Callable, Iterator
from typing import Any, BinaryIO, NamedTuple

from workers.ingest.formats.parquet.thrift import ThriftReader, Wanted
from workers.ingest.formats.streams.source import View

# The numbers of fields and encodings, as parquet.thrift gives them.
ROW_GROUPS, CHUNKS, CHUNK_DETAILS = 4, 1, 3
CHUNK_VALUES, FIRST_DATA_PAGE, DICTIONARY_PAGE = 5, 9, 11
PAGE_TYPE, UNPACKED_SIZE, PACKED_SIZE, PAGE_VALUES = 1, 2, 3, 1
DICTIONARY = 2
DETAILS_AND_ENCODING = {0: (5, 2), DICTIONARY: (7, 2), 3: (8, 4)}
"""By type of page: the field that holds its details, and the field of those that holds its encoding."""
DELTA_LENGTHS, SHARED_PREFIXES = 6, 7

FOOTER: Wanted = {ROW_GROUPS: {CHUNKS: {CHUNK_DETAILS: {CHUNK_VALUES: {}, FIRST_DATA_PAGE: {}, DICTIONARY_PAGE: {}}}}}
PAGE_HEADER: Wanted = {PAGE_TYPE: {}, UNPACKED_SIZE: {}, PACKED_SIZE: {}} | {
    details: {PAGE_VALUES: {}, encoding: {}} for details, encoding in DETAILS_AND_ENCODING.values()
}
HEADER_BYTES = (1 << 8, 1 << 11, 1 << 16, 1 << 24)
"""A header does not state its length, and its statistics may quote long values."""
BYTES_PER_ENTRY = 16
DICTIONARY_COPIES = 3


class Footprint(NamedTuple):
    page_bytes: int
    """The most that is held at once: a page, and its dictionary."""
    row_bytes: int
    """The most that a row unpacks to, on average over a page. Entries of a dictionary are not counted."""
    groups_with_dictionary: list[int]


class _Page(NamedTuple):
    is_dictionary: bool
    size: int
    values: int
    encoding: int


class ParquetPages:
    """Raises `ValueError` for a damaged file."""

    def __init__(self, file: BinaryIO, heartbeat: Callable[[], None]) -> None:
        self._view, self._heartbeat = View(file), heartbeat

    def footprints(self, leaves: list[int]) -> list[Footprint]:
        """For these columns, counted as the file stores them: a nested one once for each of its leaves."""
        try:
            groups = self._footer()[ROW_GROUPS]
            return [self._footprint([group[CHUNKS][leaf][CHUNK_DETAILS] for group in groups]) for leaf in leaves]
        except (LookupError, TypeError) as error:
            raise ValueError("a field is missing or of another type") from error

    def _footer(self) -> dict[int, Any]:
        end = self._view.seek(-8, io.SEEK_END)
        length = int.from_bytes(self._view.read(4), "little")
        self._view.seek(end - length)
        return ThriftReader(self._view.read(length)).struct(FOOTER)

    def _footprint(self, chunks: list[dict[int, int]]) -> Footprint:
        page_bytes = row_bytes = 0
        groups_with_dictionary = []
        for group, chunk in enumerate(chunks):
            dictionary_bytes = 0
            for page in self._pages(chunk):
                # Dictionaries and delta encodings list where each of their values lies before they give out one.
                is_listed = page.is_dictionary or page.encoding in (DELTA_LENGTHS, SHARED_PREFIXES)
                held = page.size + is_listed * page.values * BYTES_PER_ENTRY
                if page.is_dictionary:
                    dictionary_bytes, held = held * DICTIONARY_COPIES, 0
                elif page.values:
                    # Where each value may repeat the one before it, each may be as long as the page.
                    row_bytes = max(row_bytes, page.size // (1 if page.encoding == SHARED_PREFIXES else page.values))
                page_bytes = max(page_bytes, dictionary_bytes + held)
            if dictionary_bytes:
                groups_with_dictionary.append(group)
        return Footprint(page_bytes, row_bytes, groups_with_dictionary)

    def _pages(self, chunk: dict[int, int]) -> Iterator[_Page]:
        position, values_left = chunk[FIRST_DATA_PAGE], chunk[CHUNK_VALUES]
        if 0 < chunk.get(DICTIONARY_PAGE, 0) < position:
            position = chunk[DICTIONARY_PAGE]
        while values_left > 0:
            self._heartbeat()
            header, position = self._header_at(position)
            values = encoding = 0
            if fields := DETAILS_AND_ENCODING.get(header[PAGE_TYPE]):
                values, encoding = header[fields[0]][PAGE_VALUES], header[fields[0]][fields[1]]
            if min(header[PACKED_SIZE], values) < 0:
                raise ValueError("a negative size")
            position += header[PACKED_SIZE]
            is_dictionary = header[PAGE_TYPE] == DICTIONARY
            values_left -= 0 if is_dictionary else values
            yield _Page(is_dictionary, max(header[PACKED_SIZE], header[UNPACKED_SIZE]), values, encoding)

    def _header_at(self, position: int) -> tuple[dict[int, Any], int]:
        """A page's header, and where it ends."""
        for size in HEADER_BYTES:
            self._view.seek(position)
            reader = ThriftReader(self._view.read(size))
            try:
                return reader.struct(PAGE_HEADER), position + reader.position
            except IndexError:
                continue
        raise ValueError("a page's header does not end")
