"""CSV and its relatives."""

import re
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from app.datasets.options import ALIGNED
from workers.ingest.formats.raw import RawBatch, RawTable
from workers.ingest.formats.streams.decoding import Block, TextFile
from workers.ingest.formats.streams.limits import check_width
from workers.ingest.formats.streams.source import Source
from workers.ingest.formats.text.delimiter import find_delimiter, sample_rows
from workers.ingest.formats.text.header import Top, find_top, usual_width
from workers.ingest.formats.text.long_delimiters import PATTERNS, STAND_IN, long_delimiter, with_stand_in
from workers.ingest.formats.text.records import Grid, Splitter, filled_width
from workers.ingest.formats.text.sql_reports import RuledColumns, without_footer
from workers.ingest.request import ReadRequest

SAMPLE_ROWS = 300
SAMPLE_LINES = 20_000
SAMPLE_BYTES = 2 << 20
LIST_OF_FEATURES = re.compile(r"feat|embedding|vector|list_of", re.IGNORECASE)
"""As in JODIE's files, where one header stands for all further cells."""
SEPARATOR_LINE = re.compile(r'"?sep=([\t -!#-~])"?[,;\t]*', re.IGNORECASE)


class DelimitedTable(RawTable):
    may_be_interrupted = True

    def __init__(self, source: Source, request: ReadRequest) -> None:
        self._limits = request.limits
        self._text = TextFile(source, request.options.encoding)
        self._footer_line: int | None = None
        lines = self._first_lines()
        delimiter = request.options.delimiter
        if lines and (declared := SEPARATOR_LINE.fullmatch(lines[0])):
            delimiter, lines[0] = delimiter or declared[1], ""
        self.delimiter, self._shorten = _division(lines, delimiter, request)
        delimiter = STAND_IN if self._shorten else self.delimiter
        lines = list(map(self._shorten, lines)) if self._shorten else lines
        rows = sample_rows(lines, delimiter, request)
        for row in rows:
            check_width(filled_width(row.cells), request.limits, f"The row on line {row.line}")
        top = find_top(rows, request)
        self._first_line = top.first_line if rows else len(lines) + 1
        self._grid = _grid(top, delimiter, request.has_quotes)
        self.width = self._grid.width
        self.header = None if top.header is None else top.header[: self.width]
        self.remarks = top.remarks

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        blocks = map(self._with_short_delimiter, map(self._without_footer, self._text.blocks_from(self._first_line)))
        yield from _one_ahead(Splitter(self._grid, indexes, self._limits).batches(blocks))
        self.remarks += self._text.remarks()
        if self._footer_line:
            self.remarks.append(f"Left out the text below the table, from line {self._footer_line} on.")

    def _without_footer(self, block: Block) -> Block:
        block, line = without_footer(block)
        self._footer_line = self._footer_line or line
        return block

    def _with_short_delimiter(self, block: Block) -> Block:
        return replace(block, content=self._shorten(block.content.decode()).encode()) if self._shorten else block

    def _first_lines(self) -> list[str]:
        lines: list[str] = []
        rows = size = 0
        for block in map(self._without_footer, self._text.blocks()):
            for line in block.content.split(b"\n", min(block.line_count, SAMPLE_LINES))[:-1]:
                lines.append(line.decode())
                rows += bool(line.strip()) and not line.startswith((b"#", b"%"))
                size += len(line)
                if rows >= SAMPLE_ROWS or len(lines) >= SAMPLE_LINES or size >= SAMPLE_BYTES:
                    return lines
        return lines


def _division(lines: list[str], given: str | None, request: ReadRequest) -> tuple[str, Callable[[str], str] | None]:
    """The delimiter and, unless it is one character, what rewrites it as the stand-in."""
    if given in (None, ALIGNED) and (ruled := RuledColumns.of(lines)):
        return ALIGNED, ruled.with_stand_in
    delimiter = given or find_delimiter(lines, request)
    if given is None:
        delimiter = long_delimiter(lines, delimiter, quotes=request.has_quotes) or delimiter
    if delimiter not in PATTERNS:
        return delimiter, None
    return delimiter, partial(with_stand_in, delimiter=delimiter, quotes=request.has_quotes)


def _one_ahead(batches: Iterator[RawBatch]) -> Iterator[RawBatch]:
    """Splits the next batch on another thread while this one's values are read."""
    with ThreadPoolExecutor(1, "split") as thread:
        coming = thread.submit(next, batches, None)
        while (batch := coming.result()) is not None:
            coming = thread.submit(next, batches, None)
            yield batch


def _grid(top: Top, delimiter: str, quotes: bool) -> Grid:
    written_width = usual_width(top.body)
    in_use = max((filled_width(row.cells) for row in top.body), default=0)
    if top.header is None:
        width = min(written_width, in_use) if in_use < 2 else written_width
    else:
        # A trailing column without a name counts only if most rows fill it: otherwise its cells have slipped.
        fitting = [row for row in top.body if len(row.cells) == len(top.header)] or top.body
        filled = sorted(filled_width(row.cells) for row in fitting) or [0]
        width = max(filled_width(top.header), min(len(top.header), filled[len(filled) // 2]))
    has_open_end = bool(top.header and written_width > len(top.header) and LIST_OF_FEATURES.search(top.header[-1]))
    return Grid(delimiter, width, max(width, written_width), quotes, has_open_end)
