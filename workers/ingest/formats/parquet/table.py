"""Parquet, read a few pages at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import islice

import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from app.core.errors import UnreadableFileError
from workers.ingest.formats.parquet.pages import ParquetPages
from workers.ingest.formats.raw import LINE, NOT_TEXT, RawBatch, RawTable
from workers.ingest.formats.streams.limits import check_pages, check_unpacked, check_width, too_long
from workers.ingest.formats.streams.source import Source, View

BUFFER_BYTES = 1 << 20
BATCH_BYTES = 32 << 20
PIECES_JOINED = 1_000
RESERVED_ROWS = 1_024
"""pyarrow sets room aside for so many values of a fixed width, nulls too, however few are asked for."""
SPARKS_MARK = b"org.apache.spark.version"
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

    def __init__(self, source: Source) -> None:
        self._file = source.seekable()
        self._limits = limits = source.limits
        self._pages = ParquetPages(self._file, source.heartbeat)
        with _refusing_damage():
            parquet = self._open()
            self._schema, self._metadata = parquet.schema_arrow, parquet.metadata
            self._leaves = parquet.reader.column_paths
            groups = [self._metadata.row_group(group) for group in range(self._metadata.num_row_groups)]
        check_unpacked(sum(group.total_byte_size for group in groups), limits)
        self._rows_at_once = cache(self._find_rows_at_once)
        self.header: list[str] | None = [name.replace(NOT_TEXT, " ").strip() for name in self._schema.names]
        self.width = len(self._schema)
        self.remarks: list[str] = []
        check_width(self.width, limits, "The file")

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        names = tuple(self._name_of_plain_column(index) for index in indexes)
        done = 0
        with _refusing_damage():
            rows = self._rows_at_once(names)
            pieces = self._open().iter_batches(rows, columns=list(names), use_threads=False)
            for joined in _gathered(map(_without_dictionaries, pieces), self._limits.batch_rows):
                batch = joined[0] if len(joined) == 1 else pa.concat_batches(joined)
                self._check_lengths(batch, done)
                cells = {str(index): self._cells(batch, name) for index, name in zip(indexes, names, strict=True)}
                lines = pl.int_range(done + 1, done + 1 + batch.num_rows, eager=True)
                done += batch.num_rows
                yield RawBatch(pl.DataFrame({LINE: lines, **cells}), done / max(done, self._metadata.num_rows))

    def _cells(self, batch: pa.RecordBatch, name: str) -> pl.Series:
        """The old type INT96 names no zone. Spark keeps UTC in it, and Impala the clock's time."""
        cells, column = _series(batch[name]), self._metadata.schema.column(self._leaves.index([name]))
        is_utc = column.physical_type == "INT96" and SPARKS_MARK in (self._metadata.metadata or {})
        return cells.dt.replace_time_zone("UTC") if is_utc else cells

    def _find_rows_at_once(self, names: tuple[str, ...]) -> int:
        """As many as fit in a batch wherever in the file they lie. Refuses pages too large to unpack."""
        leaves = [self._leaves.index([name]) for name in names]
        footprints = self._pages.footprints(leaves)
        fixed_bytes = sum(max(self._metadata.schema.column(leaf).length, 0) for leaf in leaves)
        page_bytes = RESERVED_ROWS * fixed_bytes + sum(column.page_bytes for column in footprints)
        check_pages(page_bytes, View(self._file).size, self._limits)
        row_bytes = fixed_bytes + sum(
            column.row_bytes + self._longest_entry(name, column.groups_with_dictionary)
            for name, column in zip(names, footprints, strict=True)
        )
        return min(self._limits.batch_rows, 1 + BATCH_BYTES // max(row_bytes, 1))

    def _check_lengths(self, batch: pa.RecordBatch, rows_before: int) -> None:
        """Reading a cell's value copies it several times."""
        for column in filter(_holds_bytes, batch.columns):
            lengths = pl.Series(pc.binary_length(column.cast(pa.large_binary())))
            if len(overlong := (lengths > self._limits.line_bytes).arg_true()):
                row = rows_before + overlong[0] + 1
                raise too_long(f"A value on row {row}", row, self._limits, "Shorten it.")

    def _open(self, **options: object) -> pq.ParquetFile:
        # Without a buffer size, a whole column of a row group would be read at once.
        return pq.ParquetFile(
            View(self._file),
            buffer_size=BUFFER_BYTES,
            pre_buffer=False,
            page_checksum_verification=True,
            coerce_int96_timestamp_unit="us",  # In nanoseconds, the year 9999 would wrap round to 1816.
            **options,
        )

    def _longest_entry(self, name: str, groups: list[int]) -> int:
        """A dictionary holds a long text once, but a batch holds it once for each row."""
        parquet, longest = self._open(metadata=self._metadata, read_dictionary=[name]), 0
        for group in groups:
            for batch in islice(parquet.iter_batches(1, [group], [name], use_threads=False), 1):
                if not pa.types.is_dictionary(batch[name].type):
                    return 0
                longest = max(longest, pc.max(pc.binary_length(batch[name].dictionary)).as_py() or 0)
        return longest

    def _name_of_plain_column(self, index: int) -> str:
        column = self._schema.field(index)
        if pa.types.is_nested(column.type):
            raise UnreadableFileError(
                f"Column {index + 1} holds lists or records. Name a column of single values.", code="unusable_column"
            )
        if self._schema.names.count(column.name) > 1:
            raise UnreadableFileError(
                f"Column {index + 1} shares its name with another. Rename one of them.", code="unusable_column"
            )
        return str(column.name)


def _without_dictionaries(piece: pa.RecordBatch) -> pa.RecordBatch:
    if not any(map(pa.types.is_dictionary, piece.schema.types)):
        return piece
    columns = [array.dictionary_decode() if pa.types.is_dictionary(array.type) else array for array in piece.columns]
    return pa.record_batch(columns, names=piece.schema.names)


def _gathered(pieces: Iterator[pa.RecordBatch], most_rows: int) -> Iterator[list[pa.RecordBatch]]:
    """A piece is sized for the file's longest rows, so most are far smaller than a batch may be."""
    gathered, rows, size = [], 0, 0
    for piece in filter(len, pieces):
        gathered.append(piece)
        rows, size = rows + len(piece), size + piece.get_total_buffer_size()
        if rows + len(piece) > most_rows or size > BATCH_BYTES or len(gathered) == PIECES_JOINED:
            yield gathered
            gathered, rows, size = [], 0, 0
    if gathered:
        yield gathered


def _holds_bytes(array: pa.Array) -> bool:
    return any(is_type(array.type) for is_type in HOLDS_BYTES)


def _series(array: pa.Array) -> pl.Series:
    """A column in one of the plain types that the readers of values know."""
    if isinstance(array.type, pa.UuidType):
        return pl.Series([None if value is None else str(value) for value in array.to_pylist()], dtype=pl.String)
    if isinstance(array.type, pa.BaseExtensionType):
        array = array.storage
    if pa.types.is_timestamp(array.type) and array.type.tz:
        array = array.cast(pa.timestamp(array.type.unit, "UTC"))  # polars knows no offset such as +05:30.
    if pa.types.is_decimal256(array.type):
        array = array.cast(pa.string())
    if _holds_bytes(array):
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
    except MemoryError:
        raise  # pyarrow's is also an ArrowException.
    except (pa.ArrowException, pl.exceptions.PolarsError, OSError, ValueError):
        raise UnreadableFileError(
            "The Parquet file is cut short, damaged or encrypted. Write it again and upload it whole.",
            code="damaged_file",
        ) from None
