"""Excel's binary workbooks, which xlrd holds in memory one sheet at a time."""

import io
from collections.abc import Iterator
from functools import cache

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from workers.ingest.formats.raw import ERROR_VALUE
from workers.ingest.formats.streams.source import Source, View
from workers.ingest.formats.workbooks.book import CellFormat, Sheet, SheetRow, refusing_damage

GROWTH = 4
"""A workbook counts this many times its size, since its cells become Python objects."""


class XlsBook:
    def __init__(self, source: Source) -> None:
        file = View(source.seekable())
        source.allowance.spend(GROWTH * file.size, "the xls workbook")
        with refusing_damage():
            self._book = xlrd.open_workbook(
                file_contents=file.read(), logfile=_Unheard(), formatting_info=True, on_demand=True, ragged_rows=True
            )
            names, hidden = self._book.sheet_names(), self._book._sheet_visibility
        self.sheets = [Sheet(index, name, not hidden[index]) for index, name in enumerate(names)]
        self._epoch = MAC_EPOCH if self._book.datemode else WINDOWS_EPOCH
        self._format = cache(self._find_format)

    def rows(self, sheet: Sheet) -> Iterator[SheetRow]:
        with refusing_damage():
            for other in self.sheets:
                if other != sheet:
                    self._book.unload_sheet(other.order)
            grid = self._book.sheet_by_index(sheet.order)
        for row in range(grid.nrows):
            with refusing_damage():
                cells = {index: text for index, cell in enumerate(grid.row(row)) if (text := self._text(cell)).strip()}
            if cells:
                yield row + 1, cells, (row + 1) / grid.nrows

    def _text(self, cell: xlrd.sheet.Cell) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return self._format(cell.xf_index, cell.ctype == xlrd.XL_CELL_DATE).text(cell.value, self._epoch)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        return ERROR_VALUE if cell.ctype == xlrd.XL_CELL_ERROR else str(cell.value)

    def _find_format(self, style: int, is_date: bool) -> CellFormat:
        number_format = self._book.format_map.get(self._book.xf_list[style].format_key)
        return CellFormat.of((number_format and number_format.format_str) or "", is_date=is_date)


class _Unheard(io.TextIOBase):
    """xlrd's log may quote a cell, and so a card."""

    def write(self, text: str) -> int:
        return len(text)
