"""Excel's XML workbooks.

openpyxl reads the list of sheets, the styles and each cell. It is handed the rows one by one, because its own loop
over a sheet keeps a little of every row, trusts the sheet's declared size, and takes an unsaved formula for empty.
"""

import sys
import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE, is_date_format
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS

from workers.ingest.formats.raw import ERROR_VALUE, UNSAVED_FORMULA
from workers.ingest.formats.streams.packing import member_of
from workers.ingest.formats.streams.source import Source
from workers.ingest.formats.streams.xml_elements import xml_elements, xml_text
from workers.ingest.formats.workbooks.book import CellFormat, Sheet, SheetRow, damaged, refusing_damage

CELL, FORMULA, INLINE, RUN, TEXT = (f"{{{SHEET_MAIN_NS}}}{name}" for name in ("c", "f", "is", "r", "t"))
# About what openpyxl's objects take for each piece of the parts that it loads whole.
ELEMENT_BYTES, ATTRIBUTE_BYTES = 1_000, 100
ASIAN_DATES = {*range(27, 37), *range(50, 59), *range(71, 82)}
"""Built-in formats of dates and clocks that openpyxl does not list."""
STRICT = "http://purl.oclc.org/ooxml/"
STRICT_NAMES = {f"{STRICT}spreadsheetml/main": SHEET_MAIN_NS, f"{STRICT}officeDocument/relationships": REL_NS}
"""Strict Open XML has the same elements under other namespaces."""


class XlsxBook:
    def __init__(self, archive: ZipFile, source: Source) -> None:
        self._parts = _Parts(archive, source)
        with refusing_damage(), warnings.catch_warnings(action="ignore"):
            reader = ExcelReader(archive.fp, read_only=True, data_only=True, keep_links=False)
            reader.archive = self._parts
            reader.read_manifest()
            reader.read_workbook()
            apply_stylesheet(self._parts, reader.wb)
            found = [(sheet, link) for sheet, link in reader.parser.find_sheets() if link.Type.endswith("/worksheet")]
            strings = reader.package.find(SHARED_STRINGS)
        if not found:
            raise damaged()
        self._book = reader.wb
        self._paths = [link.target for _, link in found]
        self.sheets = [Sheet(index, sheet.name, sheet.state == "visible") for index, (sheet, _) in enumerate(found)]
        self._strings: list[str] = []
        for string in xml_elements(xml_text(self._parts.source(strings.PartName[1:])), ["si"]) if strings else ():
            self._strings.append(_string(_as_transitional(string.element)))
            source.allowance.spend(sys.getsizeof(self._strings[-1]) + 16, "the workbook's texts")
        self._format = cache(self._find_format)

    def rows(self, sheet: Sheet) -> Iterator[SheetRow]:
        parser = WorkSheetParser(None, self._strings, data_only=True)
        number = 0
        for row in xml_elements(xml_text(self._parts.source(self._paths[sheet.order])), ["row"]):
            with refusing_damage():
                previous, number = number, int(row.element.get("r", number + 1))
                parser.col_counter = 0
                texts = (
                    self._cell(element, parser) for element in _as_transitional(row.element) if element.tag == CELL
                )
                cells = {index: text for index, text in texts if text.strip()}
            if not previous < number < 2**31:
                raise damaged()
            if cells:
                yield number, cells, row.fraction

    def _cell(self, element: Element, parser: Any) -> tuple[int, str]:
        if element.get("t") == "inlineStr" and (inline := element.find(INLINE)) is not None:
            element.remove(inline)  # openpyxl builds a rich text for each, which is many times slower.
            return parser.parse_cell(element)["column"] - 1, _string(inline)
        cell = parser.parse_cell(element)
        index, value, kind = cell["column"] - 1, cell["value"], cell["data_type"]
        if value is None:
            return index, UNSAVED_FORMULA if kind != "str" and element.find(FORMULA) is not None else ""
        if kind == "n":
            return index, self._format(cell["style_id"] or 0).text(value, self._book.epoch)
        if kind == "d":
            return index, self._format(cell["style_id"] or 0).moment_text(value)
        if kind == "b":
            return index, "TRUE" if value else "FALSE"
        return index, ERROR_VALUE if kind == "e" else value

    def _find_format(self, style: int) -> CellFormat:
        number = self._book._cell_styles[style].numFmtId
        if number >= BUILTIN_FORMATS_MAX_SIZE:
            code = self._book._number_formats[number - BUILTIN_FORMATS_MAX_SIZE]
        else:
            code = BUILTIN_FORMATS.get(number, "")
        return CellFormat.of(code, is_date=number in ASIAN_DATES or is_date_format(code))


class _Parts:
    """Stands in for the archive, so that openpyxl loads only what is small enough and declares no entities."""

    def __init__(self, archive: ZipFile, source: Source) -> None:
        self._archive = archive
        self._source = source

    def source(self, path: str) -> Source:
        with refusing_damage():
            member = self._archive.getinfo(path)
        return member_of(self._archive, member, self._source)

    def namelist(self) -> list[str]:
        return self._archive.namelist()

    def read(self, path: str) -> bytes:
        allowance, what = self._source.allowance, "the workbook's styles and lists"
        allowance.spend(self._archive.getinfo(path).file_size, what)
        # An exception within openpyxl counts as damage, so the heartbeat must not raise one here.
        part = replace(self.source(path), heartbeat=lambda: None)
        content = b"".join(chunk.content for chunk in part.chunks(part.limits.block_bytes))
        elements = content.count(b"<") - content.count(b"</")
        allowance.spend(ELEMENT_BYTES * elements + ATTRIBUTE_BYTES * content.count(b"="), what)
        list(xml_elements(xml_text(part), ()))
        for strict, usual in STRICT_NAMES.items():
            content = content.replace(strict.encode(), usual.encode())
        return content


def _as_transitional(element: Element) -> Element:
    if STRICT in element.tag:
        for inner in element.iter():
            inner.tag = f"{{{SHEET_MAIN_NS}}}{inner.tag.rpartition('}')[2]}"
    return element


def _string(element: Element) -> str:
    """Plain or in runs of several fonts, without the phonetic hints that may follow."""
    text = "".join(holder.findtext(TEXT) or "" for holder in (element, *element.findall(RUN)))
    return str(unescape(text)) if "_x" in text else text
