"""KONECT, MatrixMarket and FROSTT: lines of numbers under comments, whose columns are named by convention."""

import re
from collections.abc import Iterator
from itertools import islice

import polars as pl

from app.core.errors import UnreadableFileError, give
from workers.ingest.formats.raw import LINE, SURPLUS, RawBatch, RawTable, number_flag
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.limits import check_width
from workers.ingest.formats.streams.source import Source
from workers.ingest.formats.text.records import SPACES, Grid, Splitter
from workers.ingest.messages import listing
from workers.ingest.request import ReadRequest

SAMPLE_ROWS = 100
COMMENTS_KEPT = 2
COUNTS = re.compile(r"(\d{1,18})\s+(\d{1,18})\s+(\d{1,18})", re.ASCII)
TENSOR_SIZES = re.compile(
    r"(?:sptensor\n)?(?P<modes>\d{1,2})(?:[ \t]+(?P<entries>\d{1,18}))?\n(?P<lengths>\d+(?:[ \t]+\d+)+) *\n"
    r"(?:(?P<entries_below>\d{1,18})\n)?",
    re.ASCII,
)
"""The lines above the entries in FROSTT's extended form, and in that of Tensor Toolbox."""


class _Coordinates(RawTable):
    format_name: str

    def __init__(self, source: Source, request: ReadRequest) -> None:
        self._request = request
        self._text = TextFile(source, request.options.encoding)
        self._comments: list[str] = []
        self._sample = list(islice(self._first_rows(), SAMPLE_ROWS))
        self._declared_rows: int | None = None
        self._index_ranges: dict[int, tuple[int, int]] = {}
        """For the columns that must hold whole numbers, the least and the greatest."""
        self._rows_are_even = True
        self.remarks = []
        self.header = self._interpret()
        self.width = len(self.header)
        check_width(self.width, request.limits, "The file")

    def _interpret(self) -> list[str]:
        """Take in what the top of the file declares, and name the columns."""
        raise NotImplementedError

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        grid = Grid(self._separator(), self.width, self.width, quotes=False)
        blocks = self._text.blocks_from(self._sample[0][0]) if self._sample else iter(())
        weights = [index for index in indexes if self.header and self.header[index] == "weight"]
        rows = 0
        for batch in Splitter(grid, sorted({*indexes, *self._index_ranges}), self._request.limits).batches(blocks):
            self._check(batch.cells)
            rows += len(batch.cells)
            cells = batch.cells.select(LINE, *map(str, indexes), pl.col(f"^{SURPLUS}$"))
            yield RawBatch(cells.with_columns(**{number_flag(index): True for index in weights}), batch.fraction)
        if self._declared_rows not in (None, rows):
            raise UnreadableFileError(
                f"The {self.format_name} file declares {self._declared_rows:,} entries but has {rows:,}, so it is "
                "cut short or was edited. Upload it whole, or correct the count at its top.",
                code="damaged_file",
            )
        self.remarks += self._text.remarks()

    def _first_rows(self) -> Iterator[tuple[int, str]]:
        for line, text, _ in self._text.lines():
            if not text.startswith(("%", "#")):
                yield line, text
            elif len(self._comments) < COMMENTS_KEPT:
                self._comments.append(text.lstrip("%# \t").lower())

    def _separator(self) -> str:
        return "," if self._sample and "," in self._sample[0][1] and " " not in self._sample[0][1] else SPACES

    def _sample_widths(self) -> list[int]:
        return [len(text.split("," if self._separator() == "," else None)) for _, text in self._sample]

    def _check(self, cells: pl.DataFrame) -> None:
        uneven = [pl.col(SURPLUS) != 0] if self._rows_are_even and SURPLUS in cells.columns else []
        strays = [
            ~pl.col(str(index)).cast(pl.Int64, strict=False).is_between(*bounds).fill_null(False)
            for index, bounds in self._index_ranges.items()
        ]
        if (uneven or strays) and len(faulty := cells.filter(pl.any_horizontal(*uneven, *strays))):
            raise UnreadableFileError(
                f"The {self.format_name} file is damaged or cut short: line {faulty[LINE][0]} should hold "
                f"{self.width} numbers, with indices that are whole and in range. Correct it.",
                code="damaged_file",
                line=faulty[LINE][0],
                remedies=[give("format", "csv", when="If it is a plain list of edges")],
            )


class KonectTable(_Coordinates):
    format_name = "KONECT"
    has_unix_times = True

    def _interpret(self) -> list[str]:
        kinds, counts = [*self._comments, "", ""][:2]
        words = set(kinds.split())
        if words & {"sym", "asym", "bip"}:
            self.bipartite = "bip" in words
            self.directed = None if self.bipartite else "asym" in words
        if "dynamic" in words:
            self.remarks.append("The network is dynamic: a weight of -1 removes an edge, but is read as a weight.")
        if declared := COUNTS.fullmatch(counts):
            self._declared_rows = int(declared[1])
        self._rows_are_even = False  # The time, and then the weight, may be left off a line.
        width = max([2, *self._sample_widths()])
        if width < 4 and len(self._sample) == SAMPLE_ROWS:
            width = min(width + self._most_surplus(width), 4)
        return ["source", "target", "weight", "time", *[""] * width][:width]

    def _most_surplus(self, width: int) -> int:
        splitter = Splitter(Grid(self._separator(), width, width, quotes=False), [], self._request.limits)
        batches = (batch.cells for batch in splitter.batches(self._text.blocks_from(self._sample[0][0])))
        return max([0, *(cells[SURPLUS].to_numpy().max() for cells in batches if SURPLUS in cells)])


class MatrixMarketTable(_Coordinates):
    format_name = "MatrixMarket"

    def _interpret(self) -> list[str]:
        banner = self._comments[0] if self._comments and self._comments[0].startswith("matrixmarket") else ""
        words = set(banner.split())
        if unfit := words & {"array", "vector", "complex", "hermitian"}:
            raise UnreadableFileError(
                f"The MatrixMarket banner says {listing(sorted(unfit))}, which is no list of weighted edges. "
                "Write it as a coordinate matrix of real values.",
                code="unsupported_format",
            )
        line, text = self._sample.pop(0) if self._sample else (1, "")
        if not (size := COUNTS.fullmatch(text.replace(",", " "))):
            raise UnreadableFileError(
                f"The MatrixMarket file should give its numbers of rows, columns and entries on line {line}. Add them.",
                code="damaged_file",
                line=line,
                remedies=[give("format", "csv", when="If it is a plain list of edges")],
            )
        rows, columns, self._declared_rows = map(int, size.groups())
        self._index_ranges = {0: (0, rows), 1: (0, columns)}  # Some writers count from 0.
        self._settle_shape(words, is_square=rows == columns)
        has_values = bool(words & {"real", "double", "integer"}) or max(self._sample_widths()[:1], default=2) > 2
        return ["source", "target", "weight"] if has_values else ["source", "target"]

    def _settle_shape(self, words: set[str], *, is_square: bool) -> None:
        if not is_square:
            self.bipartite = True
        elif "symmetric" in words:
            self.directed = self.bipartite = False
        elif "skew-symmetric" in words:
            self.directed = True
            self.remarks.append("Read only the stored triangle of a skew-symmetric matrix, as directed edges.")
        elif "general" in words:
            self.directed = True
        else:
            self.remarks.append(
                "The MatrixMarket banner does not say whether the matrix is symmetric. If it is, give directed=false."
            )


class FrosttTable(_Coordinates):
    format_name = "FROSTT"

    def _interpret(self) -> list[str]:
        self._take_size_lines()
        widths = self._sample_widths() or [3]
        modes = max(2, max(widths, key=widths.count) - 1)
        self._index_ranges = dict.fromkeys(range(modes), (0, 2**63 - 1))
        roles = ["source", "target", "label", "time"][:modes]
        if not self._request.columns and not self._request.first_layout:
            self.remarks.append(
                f"Took the first {len(roles)} of the tensor's {modes} modes as {listing(roles)}, and its values as "
                "weights. To choose otherwise, give positions such as time=3; if the first two modes number "
                "different things, give bipartite=true."
            )
        return [*roles, *[""] * (modes - len(roles)), "weight"]

    def _take_size_lines(self) -> None:
        sizes = TENSOR_SIZES.match("".join(f"{text}\n" for _, text in self._sample[:4]))
        if sizes and int(sizes["modes"]) == len(sizes["lengths"].split()):
            self._declared_rows = int(entries) if (entries := sizes["entries"] or sizes["entries_below"]) else None
            del self._sample[: sizes[0].count("\n")]
