"""Reads an uploaded file as typed rows, a batch at a time."""

from collections.abc import Callable, Iterator
from itertools import chain, pairwise
from typing import BinaryIO

import polars as pl

from app.core.errors import UnreadableFileError
from workers.algorithms.progress import Progress
from workers.ingest.columns import ColumnFinder, Headings
from workers.ingest.formats.detect import open_table
from workers.ingest.messages import Notes, mask_cards
from workers.ingest.request import ReadLimits, ReadReport, ReadRequest
from workers.ingest.rows import RowReader

__all__ = ["ReadLimits", "ReadReport", "ReadRequest", "read_table"]


def read_table(
    file: BinaryIO, request: ReadRequest, emit: Callable[[pl.DataFrame], None], progress: Progress
) -> ReadReport:
    """Hand the file's rows to `emit`, with one column per role, or raise `UnreadableFileError`.

    Every message leaves through here, so this is where card numbers are masked.
    """
    conceal = mask_cards if request.holds_cards else str
    reading = _Reading(file, request, progress)
    batches = reading.batches()
    while True:
        try:
            rows = next(batches, None)
        except UnreadableFileError as error:
            message = str(error)
            break
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
            # The library's own words may quote a cell.
            message = f"The file's values could not be read ({type(error).__name__}). Save it as CSV in UTF-8."
            break
        if rows is None:
            report = reading.report
            return ReadReport(report.layout, report.rows, report.skipped_rows, list(map(conceal, report.warnings)))
        emit(rows)
    # Raised outside the handlers, so that the unmasked error is not even kept as its context.
    raise UnreadableFileError(conceal(message)) from None


class _Reading:
    report: ReadReport
    """There once the batches have run out."""

    def __init__(self, file: BinaryIO, request: ReadRequest, progress: Progress) -> None:
        self._file = file
        self._request = request
        self._progress = progress
        self._fraction = 0.0

    def batches(self) -> Iterator[pl.DataFrame]:
        request = self._request
        table = open_table(self._file, request)
        if not table.width:
            raise UnreadableFileError("The file has no rows and no header, only blank lines or comments.")
        notes = Notes(table.unit)
        places = ColumnFinder(table, request, Headings.of(table, request), notes).find()
        reader = RowReader(table, places, request, notes, self._report_progress)
        kept = 0
        for batch, following in pairwise(chain(table.batches(reader.used_places), [None])):
            if batch is None:
                break
            rows = reader.read(batch.cells, is_last=following is None)
            self._fraction = batch.fraction
            self._report_progress()
            if len(rows):
                kept += len(rows)
                yield rows
        warnings = [*dict.fromkeys(table.remarks), *notes.warnings()]
        # A later file may be a day on which nothing happened.
        if not kept and (notes.skipped_rows or request.first_layout is None):
            reason = " ".join(warnings) if notes.skipped_rows else "It has a header and nothing below it."
            raise UnreadableFileError(f"The file has no usable row. {reason}")
        self.report = ReadReport(reader.layout(), kept, notes.skipped_rows, warnings)

    def _report_progress(self) -> None:
        self._progress(self._fraction, "reading the file")
