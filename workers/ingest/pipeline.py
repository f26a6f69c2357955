"""Reads an uploaded file as typed rows, a batch at a time."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from itertools import chain, pairwise
from typing import BinaryIO

import polars as pl

from app.core.errors import UnreadableFileError
from workers.algorithms.progress import Progress
from workers.ingest.columns.finder import ColumnFinder, ColumnIndexes
from workers.ingest.columns.headings import Headings
from workers.ingest.columns.reports import ReportColumnFinder
from workers.ingest.columns.supplementary import SupplementaryColumnFinder
from workers.ingest.formats.detect import open_table
from workers.ingest.formats.graphs.gephi import take_direction
from workers.ingest.formats.raw import RawBatch, RawTable
from workers.ingest.formats.sampling import can_begin
from workers.ingest.formats.streams.source import Source
from workers.ingest.messages import Notes, listing, mask_cards
from workers.ingest.parsing.rows import RowReader
from workers.ingest.request import ReadLimits, ReadReport, ReadRequest
from workers.ingest.unusable_columns import UnusableColumnError

__all__ = ["ReadLimits", "ReadReport", "ReadRequest", "read_table"]


def read_table(
    file: BinaryIO, request: ReadRequest, emit: Callable[[pl.DataFrame], None], progress: Progress
) -> ReadReport:
    """Hand the file's rows to `emit`, with one column per role, or raise `UnreadableFileError`.

    `emit` gets the batches one by one and in order, on another thread, so that storing one overlaps reading the next.
    If it is an `UnusableColumnError`, `read_without_unusable` can try again.
    Every message leaves through here, so this is where card numbers are masked.
    """
    conceal = mask_cards if request.holds_cards else str
    reading = _Reading(file, request, progress)
    with ThreadPoolExecutor(1, "emit") as emitter:
        emitting: Future[None] | None = None
        for rows in reading.batches_until_failure():
            if emitting:
                emitting.result()
            emitting = emitter.submit(emit, rows)
        if emitting:
            emitting.result()
    if reading.failure is not None:
        # Raised outside any handler, so that the unmasked error is not even kept as its context.
        message = conceal(reading.failure)
        raise UnusableColumnError(message, reading.unusable) if reading.unusable else UnreadableFileError(message)
    return replace(reading.report, warnings=list(map(conceal, reading.report.warnings)))


class _Reading:
    report: ReadReport
    """There once the batches have run out."""

    def __init__(self, file: BinaryIO, request: ReadRequest, progress: Progress) -> None:
        self._file = file
        self._request = request
        self._progress = progress
        self._fraction = 0.0
        self.failure: str | None = None
        self.unusable: Sequence[str] = ()

    def batches_until_failure(self) -> Iterator[pl.DataFrame]:
        try:
            yield from self._batches()
        except UnusableColumnError as error:
            self.failure, self.unusable = str(error), error.roles
        except UnreadableFileError as error:
            self.failure = str(error)
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
            # The library's own words may quote a cell.
            self.failure = f"The file's values could not be read ({type(error).__name__}). Save it as CSV in UTF-8."

    def _batches(self) -> Iterator[pl.DataFrame]:
        request = self._request
        upload = Source.of(self._file, request.options.filename or "", request.limits, self._report_progress)
        table = open_table(upload, request)
        if not table.width:
            raise UnreadableFileError("The file has no rows and no header, only blank lines or comments.")
        notes = Notes(table.unit)
        headings = Headings.of(table, request)
        request.on_file_columns(headings.references(table.header))
        finder = ReportColumnFinder if request.kind == "fraud_reports" else ColumnFinder
        indexes = finder(table, request, headings, notes).find()
        indexes = SupplementaryColumnFinder(table, request, headings, notes).added_to(indexes)
        if request.kind == "graph":
            take_direction(table)
        reader = RowReader(table, indexes, request, notes, self._report_progress)
        kept = 0
        for batch, following in pairwise(chain(_raw_batches(table, indexes, reader), [None])):
            if batch is None:
                break
            rows = reader.read(batch.cells, is_last=following is None)
            self._fraction = batch.fraction
            self._report_progress()
            if len(rows):
                kept += len(rows)
                yield rows
        warnings = [*dict.fromkeys(table.remarks), *_conventions_ignored(table, request), *notes.warnings()]
        # A later file may be a day on which nothing happened.
        if not kept and (notes.skipped_rows or request.first_layout is None):
            reason = " ".join(warnings) if notes.skipped_rows else "It has a header and nothing below it."
            raise UnreadableFileError(f"The file has no usable row. {reason}")
        self.report = ReadReport(reader.layout(), kept, notes.skipped_rows, warnings)

    def _report_progress(self) -> None:
        self._progress(self._fraction, "reading the file")


def _raw_batches(table: RawTable, indexes: ColumnIndexes, reader: RowReader) -> Iterator[RawBatch]:
    """A format may refuse a column as such, as Parquet does a nested one. Any other fault recurs without it."""
    try:
        yield from table.batches(reader.used_indexes)
    except UnreadableFileError as error:
        if not reader.dispensable:
            raise
        roles = [role for role in reader.dispensable if not can_begin(table, indexes[role][0])] or reader.dispensable
        raise UnusableColumnError(f"Left out the {listing(roles)}. {error}", roles) from None


def _conventions_ignored(table: RawTable, request: ReadRequest) -> Iterator[str]:
    if first := request.layout_to_match:
        for option, said, settled in (
            ("directed", table.directed, first.directed is not False),
            ("bipartite", table.bipartite, first.bipartite is True),
        ):
            if said not in (None, settled):
                yield (
                    f"The file's format says {option}={str(said).lower()}, which the dataset's first file did not. "
                    "A part is read as its dataset is."
                )
