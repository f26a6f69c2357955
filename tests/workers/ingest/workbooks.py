"""Writes workbooks, with other libraries than those that read them."""

import io
import zipfile
from datetime import date, datetime, time

import xlsxwriter
import xlwt

from tests.workers.ingest.uploads import zipped

FORMATS = {datetime: "dd/mm/yyyy hh:mm:ss", date: "mm/dd/yy", time: "h:mm AM/PM"}
SHEET = "xl/worksheets/sheet1.xml"


def _cells(rows):
    """A cell is a value, or a value and its number format."""
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell is not None:
                yield row, column, *(cell if isinstance(cell, tuple) else (cell, FORMATS.get(type(cell), "General")))


def xlsx(rows=None, *, from_1904=False, **sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "date_1904": from_1904}) as book:
        for name, lines in (sheets or {"Sheet1": rows}).items():
            sheet = book.add_worksheet(name)
            if name == "hidden":
                sheet.hide()
            for row, column, value, code in _cells(lines):
                sheet.write(row, column, value, book.add_format({"num_format": code}))
    return file.getvalue()


def xls(rows=None, *, from_1904=False, **sheets):
    file, book = io.BytesIO(), xlwt.Workbook()
    book.dates_1904 = from_1904
    for name, lines in (sheets or {"Sheet1": rows}).items():
        sheet = book.add_sheet(name)
        sheet.visibility = name == "hidden"
        for row, column, value, code in _cells(lines):
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
    book.save(file)
    return file.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def edited(content, old, new, part=SHEET):
    parts = parts_of(content)
    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new)})
