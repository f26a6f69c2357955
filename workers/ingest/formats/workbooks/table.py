"""One sheet of a workbook as a table. Its lines are the sheet's rows."""

import re
from collections.abc import Iterator
from itertools import islice

from app.core.card_numbers import hide_card_numbers
from app.core.errors import UnreadableFileError, give
from app.datasets.roles import REQUIRED_ROLES
from workers.ingest.formats.raw import RawBatch, RawTable
from workers.ingest.formats.row_batches import CellRow, row_batches, storable_name
from workers.ingest.formats.streams.limits import check_width
from workers.ingest.formats.text.header import Row, Top, find_top, names_recognised
from workers.ingest.formats.workbooks.book import Book, Moment, Sheet
from workers.ingest.messages import listing, quote
from workers.ingest.request import ReadRequest

SAMPLE_ROWS = 300
SAMPLE_CHARACTERS = 200
SHEETS_LISTED = 20
DATE_AS_TEXT = re.compile(r"\s*\d\d?[-/.]\d\d?[-/.]\d\d")
YEAR_DAY_MONTH = re.compile(r"%Y\W*%-?d")


class SheetTable(RawTable):
    may_be_interrupted = True

    def __init__(self, book: Book, request: ReadRequest) -> None:
        self._book = book
        self._request = request
        self.remarks = []
        self._sheet = self._named_sheet(request.options.sheet) if request.options.sheet else self._only_table()
        self.sheet = self._sheet.order
        top, self.width = self._top(self._sheet)
        self._first_line = top.first_line
        self.header = top.header
        self.remarks += top.remarks

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        return row_batches(self._rows(indexes), indexes, self._request.limits)

    def _rows(self, indexes: list[int]) -> Iterator[CellRow]:
        with_dates: set[int] = set()
        first_text_date: dict[int, int] = {}
        for line, cells, fraction in self._book.rows(self._sheet):
            if line < self._first_line:
                continue
            row = list(map(cells.get, indexes))
            for index, cell in zip(indexes, row, strict=True):
                if type(cell) is Moment:
                    with_dates.add(index)
                elif type(cell) is str and DATE_AS_TEXT.match(cell):
                    first_text_date.setdefault(index, line)
            yield line, row, fraction
        if with_dates and YEAR_DAY_MONTH.match(self._request.options.time_format or ""):
            raise UnreadableFileError(
                "The workbook's dates are not text.",
                code="invalid_option",
                remedies=[give("time_format", "excel")],
                parameter="time_format",
            )
        for index in sorted(with_dates & first_text_date.keys()):
            self.remarks.append(
                f"Column {index + 1} has both real dates and dates as text, as on line {first_text_date[index]}. "
                "A spreadsheet leaves this when it mistakes the order of day and month, so check the real ones."
            )

    def _named_sheet(self, reference: str) -> Sheet:
        sheets = self._book.sheets
        by_name = [sheet for sheet in sheets if reference in (sheet.name, hide_card_numbers(sheet.name))]
        by_likeness = [sheet for sheet in sheets if sheet.name.strip().casefold() == reference.strip().casefold()]
        by_position = [sheet for sheet in sheets if str(sheet.order + 1) == reference]
        if not (matches := by_name or by_likeness or by_position):
            raise UnreadableFileError(
                f"There is no sheet {quote(reference)}. The workbook has {_names(sheets)}.",
                code="unknown_sheet",
                parameter="sheet",
            )
        return matches[0]

    def _only_table(self) -> Sheet:
        filled = [sheet for sheet in self._book.sheets if next(self._book.rows(sheet), None)]
        if not filled:
            raise UnreadableFileError("The workbook is empty. Upload one that holds the table.", code="empty_file")
        visible = [sheet for sheet in filled if sheet.is_visible] or filled
        tables = visible if len(visible) == 1 else list(filter(self._names_its_roles, visible))
        if len(tables) != 1:
            raise UnreadableFileError(
                f"The workbook has the sheets {_names(visible)}.",
                code="ambiguous_sheet",
                remedies=[give("sheet", note="with a name or a position from 1")],
                parameter="sheet",
            )
        if others := [sheet for sheet in filled if sheet != tables[0]]:
            self.remarks.append(f"Read the sheet {_names(tables)}, and not {_names(others)}. To choose, give sheet=.")
        return tables[0]

    def _names_its_roles(self, sheet: Sheet) -> bool:
        try:
            header = self._top(sheet)[0].header
        except UnreadableFileError:
            return True  # It cannot be ruled out, so the client chooses.
        return names_recognised(header or [], self._request) >= len(REQUIRED_ROLES[self._request.kind])

    def _top(self, sheet: Sheet) -> tuple[Top, int]:
        """How the table begins, and its width. Positions count from column A, wherever the table stands."""
        sample = []
        for line, cells, _ in islice(self._book.rows(sheet), SAMPLE_ROWS):
            check_width(max(cells) + 1, self._request.limits, f"The row on line {line}")
            sample.append((line, {index: storable_name(cell[:SAMPLE_CHARACTERS]) for index, cell in cells.items()}))
        margin = min((min(cells) for _, cells in sample), default=0)
        width = max((max(cells) + 1 for _, cells in sample), default=0)
        rows = [Row(line, line, [cells.get(index, "") for index in range(margin, width)]) for line, cells in sample]
        top = find_top(rows, self._request)
        header = None if top.header is None else [*[""] * margin, *top.header, *[""] * width][:width]
        return Top(header, top.first_line, top.body, top.remarks), width


def _names(sheets: list[Sheet]) -> str:
    return listing([quote(sheet.name) for sheet in sheets[:SHEETS_LISTED]], len(sheets))
