"""Parquet, read a few pages at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import islice
from typing import BinaryIO

import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from app.core.errors import UnreadableFileError
from workers.ingest.formats.limits import check_unpacked, check_width
from workers.ingest.formats.raw import LINE, NOT_TEXT, RawBatch, RawTable
from workers.ingest.formats.source import View
from workers.ingest.request import ReadLimits

BUFFER_BYTES = 1 << 20
BATCH_BYTES = 64 << 20
HOLDS_BYTES = (
    pa.types.is_string,
    pa.types.is_large_string,
    pa.types.is_string_view,
    pa.types.is_binary,
    pa.types.is_large_binary,
    pa.types.is_binary_view,
    pa.types.is_fixed_size_binary,
)


class ParquetTable(RawTable):
    unit = "row"

    def __init__(self, file: BinaryIO, limits: ReadLimits) -> None:
        self._file = file
        self._limits = limits
        with _refusing_damage():
            parquet = self._open()
            self._schema, self._metadata = parquet.schema_arrow, parquet.metadata
            self._groups = [self._metadata.row_group(group) for group in range(self._metadata.num_row_groups)]
        check_unpacked(sum(group.total_byte_size for group in self._groups), limits)
        self._longest_entry = cache(self._find_longest_entry)
        self.header: list[str] | None = [name.replace(NOT_TEXT, " ").strip() for name in self._schema.names]
        self.width = len(self._schema)
        self.remarks: list[str] = []
        check_width(self.width, limits, "The file")

    def batches(self, places: list[int]) -> Iterator[RawBatch]:
        names = [self._name_of_plain_column(place) for place in places]
        done = 0
        with _refusing_damage():
            parquet = self._open()
            stored = max((group.total_byte_size // max(group.num_rows, 1) for group in self._groups), default=0)
            row_bytes = max(stored, 1) + sum(map(self._longest_entry, names))
            rows = min(self._limits.batch_rows, 1 + BATCH_BYTES // row_bytes)
            for batch in parquet.iter_batches(rows, columns=names, use_threads=False):
                if not batch.num_rows:
                    continue
                cells = {str(place): _series(batch[name]) for place, name in zip(places, names, strict=True)}
                lines = pl.int_range(done + 1, done + 1 + batch.num_rows, eager=True)
                done += batch.num_rows
                yield RawBatch(pl.DataFrame({LINE: lines, **cells}), done / max(done, parquet.metadata.num_rows))

    def _open(self, **options: object) -> pq.ParquetFile:
        # Without a buffer size, a whole column of a row group would be read at once.
        return pq.ParquetFile(
            View(self._file), buffer_size=BUFFER_BYTES, pre_buffer=False, page_checksum_verification=True, **options
        )

    def _find_longest_entry(self, name: str) -> int:
        """A dictionary holds a long text once, but a batch holds it once for each row."""
        # A column chunk's own metadata is not consulted, because pyarrow aborts the process if that is damaged.
        parquet, longest = self._open(metadata=self._metadata, read_dictionary=[name]), 0
        for group in range(len(self._groups)):
            for batch in islice(parquet.iter_batches(1, [group], [name], use_threads=False), 1):
                if not pa.types.is_dictionary(batch[name].type):
                    return 0
                longest = max(longest, pc.max(pc.binary_length(batch[name].dictionary)).as_py() or 0)
        return longest

    def _name_of_plain_column(self, place: int) -> str:
        column = self._schema.field(place)
        if pa.types.is_nested(column.type):
            raise UnreadableFileError(f"Column {place + 1} holds lists or records. Name a column of single values.")
        if self._schema.names.count(column.name) > 1:
            raise UnreadableFileError(f"Column {place + 1} shares its name with another. Rename one of them.")
        return str(column.name)


def _series(array: pa.Array) -> pl.Series:
    """A column in one of the plain types that the readers of values know."""
    if pa.types.is_dictionary(array.type):
        array = array.dictionary_decode()
    if isinstance(array.type, pa.UuidType):
        return pl.Series([None if value is None else str(value) for value in array.to_pylist()], dtype=pl.String)
    if isinstance(array.type, pa.BaseExtensionType):
        array = array.storage
    if pa.types.is_timestamp(array.type) and array.type.tz:
        array = array.cast(pa.timestamp(array.type.unit, "UTC"))  # polars knows no offset such as +05:30.
    if pa.types.is_decimal256(array.type):
        array = array.cast(pa.string())
    if any(is_type(array.type) for is_type in HOLDS_BYTES):
        return _text(array.cast(pa.large_binary()))
    array.validate(full=True)
    series = pl.Series(array)
    return series.cast(pl.String) if series.dtype == pl.Null else series


def _text(cells: pa.Array) -> pl.Series:
    """Even a column declared as text may hold any bytes, since writers need not check."""
    try:
        return pl.Series(cells.cast(pa.large_string()))
    except pa.ArrowInvalid:
        return pl.Series([None if cell is None else _decoded(cell) for cell in cells.to_pylist()], dtype=pl.String)


def _decoded(cell: bytes) -> str:
    try:
        return cell.decode()
    except UnicodeDecodeError:
        return NOT_TEXT


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, pl.exceptions.PolarsError, OSError, ValueError):
        raise UnreadableFileError(
            "The Parquet file is cut short, damaged or encrypted. Write it again and upload it whole."
        ) from None
