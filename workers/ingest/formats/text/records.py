"""Splits blocks of lines into cells: with polars where a block is regular, and record by record where it is not."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

import polars as pl

from app.core.errors import UnreadableFileError, give
from workers.ingest.formats.raw import LINE, SURPLUS, RawBatch
from workers.ingest.formats.streams.decoding import Block
from workers.ingest.request import ReadLimits

if TYPE_CHECKING:
    from _csv import Reader

SPACES = " "
"""As a delimiter, any run of spaces and tabs."""
COMMENT = re.compile(r"[#%]+(\s|$)")
SPACED_NUMBERS = re.compile(r"[\d.]+( +[\d.]+)+")
ESCAPING_CELL = r'"(?:[^"\\]|\\.)*+"'

csv.field_size_limit(2**31 - 1)  # The limit on a line's length bounds a cell already.


@dataclass(frozen=True)
class Grid:
    """The shape of a table's rows."""

    delimiter: str
    width: int
    written_width: int
    """The cells that a usual row has, with the empty ones that trail."""
    quotes: bool
    has_open_end: bool = False
    """Whether the last column takes any number of cells, of which only the first is read."""


def split_lines(lines: Iterable[str], delimiter: str, *, quotes: bool, strict: bool) -> "Reader":
    """A reader of records, which allows padding around quoted cells."""
    if delimiter == SPACES:
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    elif quotes:
        padding = re.compile(f'(?<!")" +(?={re.escape(delimiter)}|$)')
        lines = (_with_doubled_quotes(line, delimiter) if '\\"' in line else line for line in lines)
        lines = (padding.sub('"', line) + "\n" if '" ' in line else line + "\n" for line in lines)
    quote = '"' if quotes else None
    return csv.reader(lines, delimiter=delimiter, quotechar=quote, skipinitialspace=True, strict=strict)


def _with_doubled_quotes(line: str, delimiter: str) -> str:
    """Spark and MySQL put a backslash before a quote. Only a line that could not be read otherwise is read so."""
    gap = re.escape(delimiter)
    usual, escaping = f' *+(?:"(?:[^"]|"")*+(?:" *|$)|[^"{gap}][^{gap}]*+|)', f'(?:{ESCAPING_CELL}|[^"{gap}]*+)'
    if re.fullmatch(f"(?:{usual}{gap})*+{usual}", line) or not re.fullmatch(f"(?:{escaping}{gap})*+{escaping}", line):
        return line
    return re.sub(r"\\.", lambda pair: '""' if pair[0] == '\\"' else pair[0], line)


def filled_width(cells: list[str]) -> int:
    """The number of cells without the empty ones that trail."""
    width = len(cells)
    while width and not cells[width - 1].strip():
        width -= 1
    return width


class Splitter:
    """One pass over a file's blocks. It holds back a record whose quoted cell runs on into the next block."""

    def __init__(self, grid: Grid, indexes: list[int], limits: ReadLimits) -> None:
        self._grid = grid
        self._indexes = indexes
        self._limits = limits
        self._held: list[str] = []
        self._held_line = 0

    def batches(self, blocks: Iterable[Block]) -> Iterator[RawBatch]:
        for block in blocks:
            if not self._held and block.content.isspace():
                continue
            regular = None if self._held else _split_regular(block, self._grid)
            if regular is None:
                frames = self._split_irregular(block)
            else:
                frames = regular.select(LINE, *map(str, self._indexes)).iter_slices(self._limits.batch_rows)
            for cells in frames:
                yield RawBatch(cells, block.fraction)
        if self._held:
            raise _unclosed_quote(self._held_line)

    def _split_irregular(self, block: Block) -> Iterator[pl.DataFrame]:
        schema = {LINE: pl.Int64, SURPLUS: pl.Int64} | {str(index): pl.String for index in self._indexes}
        rows = self._rows(block)
        while batch := list(islice(rows, self._limits.batch_rows)):
            yield pl.DataFrame(dict(zip(schema, zip(*batch, strict=True), strict=True)), schema=schema)

    def _rows(self, block: Block) -> Iterator[tuple[int | str | None, ...]]:
        width, by_spaces = self._grid.width, self._grid.delimiter == SPACES
        for line, cells in self._records(block):
            # Published edge lists have the odd line with spaces for its tabs.
            if len(cells) == 1 < width and self._grid.delimiter == "\t" and SPACED_NUMBERS.fullmatch(cells[0]):
                cells = numbers if len(numbers := cells[0].split()) == width else cells
            filled = filled_width(cells)
            is_overlong = filled > width and not self._grid.has_open_end
            surplus = filled - width if is_overlong else min(len(cells) - width, 0)
            # Ids may begin with a hash too, so only a line that does not fit the table is a comment.
            if filled and not ((surplus or by_spaces) and COMMENT.match(cells[0])):
                yield line, surplus, *[cells[index] if index < filled else None for index in self._indexes]

    def _records(self, block: Block) -> Iterator[tuple[int, list[str]]]:
        first_line = block.first_line - len(self._held)
        lines = self._held + block.content.decode().split("\n")[:-1]
        self._held = []
        reader = split_lines(lines, self._grid.delimiter, quotes=self._grid.quotes, strict=True)
        done = 0
        try:
            for cells in reader:
                yield first_line + done, cells
                done = reader.line_num
        except csv.Error as error:
            if "end of data" not in str(error):
                raise UnreadableFileError(
                    f"The row on line {first_line + done} has a quoted cell that does not end at its closing quote. "
                    'Close the quote, and write a quote inside a cell twice ("").',
                    code="broken_quote",
                    line=first_line + done,
                    remedies=[give("quotes", "false", when="If quotes are plain text")],
                ) from None
            self._held, self._held_line = lines[done:], first_line + done
            if sum(map(len, self._held)) + len(self._held) > self._limits.line_bytes:
                raise _unclosed_quote(self._held_line) from None


def _unclosed_quote(line: int) -> UnreadableFileError:
    return UnreadableFileError(
        f"The row on line {line} opens a quote that is not closed. Close it, or check that the file is complete.",
        code="broken_quote",
        line=line,
        remedies=[give("quotes", "false", when="If quotes are plain text")],
    )


def _split_regular(block: Block, grid: Grid) -> pl.DataFrame | None:
    """The cells of a block in which each line is blank or one whole row, and None for any other block."""
    content = block.content
    quoted = grid.quotes and b'"' in content
    if block.line_count * grid.written_width > 2 * len(content):
        return None  # Mostly short lines, which polars would pad to a size without bound.
    if quoted and not _plainly_quoted(content, grid.delimiter):
        return None
    if grid.delimiter == SPACES:
        if (b"#" in content or b"%" in content) and re.search(rb"[#%]\s", content):
            return None  # Perhaps a comment.
        if not quoted:
            content = _single_spaced(content)
        elif any(gap in content for gap in (b"\t", b"  ", b"\n ")) or content.startswith(b" "):
            return None
    names = [str(index) for index in range(grid.written_width)]
    try:
        cells = pl.read_csv(
            content,
            has_header=False,
            separator=grid.delimiter,
            quote_char='"' if quoted else None,
            schema=dict.fromkeys(names, pl.String),
        )
    except pl.exceptions.PolarsError:
        return None
    has_surplus = not grid.has_open_end and any(cells[name].count() for name in names[grid.width :])
    if cells.height != block.line_count or has_surplus:
        return None
    if cells[names[grid.width - 1]].has_nulls() and _has_short_line(content, grid):
        return None
    cells = cells.with_columns(pl.int_range(block.first_line, block.first_line + cells.height).alias(LINE))
    if cells["0"].has_nulls() or str(cells["0"].min()) < "!":
        cells = cells.filter(pl.any_horizontal(pl.col(names).str.strip_chars() != ""))
    return cells


def _plainly_quoted(content: bytes, delimiter: str) -> bool:
    """Whether all quotes enclose whole cells within one line, where polars and the csv module agree."""
    gap = f"\\x{ord(delimiter):02x}"
    cell = f'(?:"(?:[^"\\n]|"")*"|[^"\\n{gap}]*)'
    return bool(pl.Series([content.decode()]).str.contains(f"\\A(?:{cell}[\\n{gap}])*\\z").item())


def _single_spaced(content: bytes) -> bytes:
    content = content.replace(b"\t", b" ")
    while b"  " in content:
        content = content.replace(b"  ", b" ")
    return content.replace(b"\n ", b"\n").replace(b" \n", b"\n").removeprefix(b" ")


def _has_short_line(content: bytes, grid: Grid) -> bool:
    """polars pads a short line, which then looks like one whose last cells are empty."""
    lines = pl.Series([content.decode()]).str.split("\n").explode()
    gaps = lines.str.replace_all('"[^"]*"', "").str.count_matches(grid.delimiter, literal=True)
    return bool(((lines != "") & (gaps < grid.width - 1)).any())
