"""Takes an uploaded file through five steps, a batch at a time: open, map columns, parse, protect, write."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import BinaryIO

import polars as pl

from app.core.errors import UnreadableFileError
from workers.algorithms.progress import Progress
from workers.ingest.columns.finder import ColumnFinder, ColumnIndexes
from workers.ingest.columns.headings import Headings
from workers.ingest.columns.reports import ReportColumnFinder
from workers.ingest.columns.supplementary import SupplementaryColumnFinder
from workers.ingest.formats.detect import open_table
from workers.ingest.formats.raw import LINE, RawTable
from workers.ingest.formats.streams.source import Source
from workers.ingest.messages import Notes, mask_cards
from workers.ingest.parsing.rows import RowParser
from workers.ingest.protection.screen import CardProtection, CardScreen, WrongGuessError
from workers.ingest.request import ReadReport, ReadRequest, UnusableColumnError

Writer = Callable[[Iterator[pl.DataFrame]], None]
"""Stores batches that have one column for each role, in place of whatever it stored before."""


class Pipeline:
    def __init__(
        self, file: BinaryIO, request: ReadRequest, progress: Progress, protection: CardProtection | None = None
    ) -> None:
        self._file, self._request, self._progress, self._protection = file, request, progress, protection
        self._fraction = 0.0
        self.file_columns: list[str] | None = None
        """How the file's columns can be named. Known once the header is read, even if the file then fails."""

    def run(self, write: Writer) -> ReadReport:
        """Raises `UnreadableFileError` for a fault of the file. Every message leaves through here, and is masked."""
        conceal: Callable[[str], str] = mask_cards if self._request.holds_cards else str
        try:
            report = self._read_until_settled(write)
            return replace(report, warnings=list(map(conceal, report.warnings)))
        except UnreadableFileError as error:
            failure = error.masked(conceal)
        raise failure  # Outside the handler, so that the unmasked error is not even kept as its context.

    def sheet(self) -> int | None:
        """Which sheet the request comes to, whether it gives a name, a position or neither."""
        return self._open().sheet

    def _read_until_settled(self, write: Writer) -> ReadReport:
        """Two things may show only late in a file, and then it is read again."""
        while True:
            try:
                return self._read(write)
            except UnusableColumnError as error:
                if not all(map(self._request.may_leave_out, error.roles)):
                    raise
                left_out = self._request.left_out | dict.fromkeys(error.roles, error.warning)
                self._request = replace(self._request, left_out=left_out)
            except WrongGuessError as error:
                self._protection = self._protection and replace(self._protection, hash_all=error.hash_all)

    def _read(self, write: Writer) -> ReadReport:
        request = self._request
        with _refusing_unreadable_values():
            table = self._open()
            headings, notes = Headings.of(table, request), Notes(table.unit)
            self.file_columns = headings.references()
            columns = _map_columns(table, request, headings, notes)
        parser = RowParser(table, columns, request, headings, notes, self._report)
        screen = CardScreen(self._protection, notes) if self._protection else None

        with closing(self._parsed(parser)) as parsed:
            protected = map(screen.protect, parsed) if screen else parsed
            write(batch.drop(LINE) for batch in protected)

        parser.finish()
        if screen:
            screen.finish()
        warnings = [*dict.fromkeys(table.remarks), *_conventions_ignored(table, request), *notes.warnings()]
        return ReadReport(
            parser.layout(), parser.rows, notes.skipped_rows, warnings, bool(screen and screen.hashes_all)
        )

    def _open(self) -> RawTable:
        request = self._request
        return open_table(Source.of(self._file, request.options.filename or "", request.limits, self._report), request)

    def _parsed(self, parser: RowParser) -> Generator[pl.DataFrame, None, None]:
        with _refusing_unreadable_values():
            for rows, self._fraction in parser.batches():
                self._report()
                if len(rows):
                    yield rows

    def _report(self) -> None:
        self._progress(self._fraction, "reading the file")


def _map_columns(table: RawTable, request: ReadRequest, headings: Headings, notes: Notes) -> ColumnIndexes:
    finder = ReportColumnFinder if request.kind == "fraud_reports" else ColumnFinder
    indexes = finder(table, request, headings, notes).find()
    return SupplementaryColumnFinder(table, request, headings, notes).added_to(indexes)


@contextmanager
def _refusing_unreadable_values() -> Iterator[None]:
    """Only around the steps that read the file: in the others, polars fails when the storage does."""
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
        # The library's own words may quote a cell.
        raise UnreadableFileError(
            f"The file's values could not be read ({type(error).__name__}). Save it as CSV in UTF-8.",
            code="damaged_file",
        ) from None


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
