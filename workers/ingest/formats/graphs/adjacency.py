"""Adjacency lists, with a node and its neighbours on each line, and matrices, with a cell for each pair of nodes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from app.core.errors import UnreadableFileError
from workers.ingest.formats.graphs.edges import Edge, EdgeTable
from workers.ingest.formats.row_batches import Number
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.source import Source
from workers.ingest.formats.text.records import SPACES, split_lines
from workers.ingest.request import ReadRequest

NETWORKX_COMMENT = re.compile(r"^# GMT \w{3} \w{3} ", re.MULTILINE)
NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
SMALL_BLOCK = 1 << 16

MatrixRow = tuple[int, str, list[str], float]
"""The line, the row's node, its cells, and how much of the file has been read."""


class AdjacencyListTable(EdgeTable):
    format_name = "adjacency list"

    def __init__(self, source: Source, request: ReadRequest) -> None:
        super().__init__(source, TextFile(source, request.options.encoding))

    def _edges(self) -> Iterator[Edge]:
        for line, (node, *neighbours), fraction in _cells(self._text):
            if ": " in node:  # As in `a: b, c`.
                node, neighbour = node.split(": ", 1)
                neighbours.insert(0, neighbour.strip())
            if any(cell.startswith("{") for cell in neighbours):
                raise self._damaged(line, "a node and its neighbours, without attributes")
            for neighbour in filter(None, neighbours):
                yield Edge(line, node.removesuffix(":"), neighbour, {}, None, fraction)


class MatrixTable(EdgeTable):
    format_name = "adjacency matrix"

    def __init__(self, source: Source, request: ReadRequest) -> None:
        self._has_weights = False
        super().__init__(source, TextFile(source, request.options.encoding))
        if request.options.format is None:
            self.remarks.append("Read the file as an adjacency matrix. If it is a list of edges, give format=csv.")

    def _edges(self) -> Iterator[Edge]:
        targets, rows = _matrix(self._text)
        count = 0
        for line, source, cells, fraction in rows:
            count += 1
            if len(cells) != len(targets) or not all(NUMBER.fullmatch(cell or "0") for cell in set(cells)):
                raise self._damaged(line, f"{len(targets):,} numbers")
            for target, cell in zip(targets, cells, strict=True):
                if cell != "0" and (weight := float(cell or 0)):
                    self._has_weights |= weight != 1
                    yield Edge(
                        line, source, target, {"weight": Number(cell)} if self._has_weights else {}, None, fraction
                    )
        self.bipartite = True if count != len(targets) else None


def is_matrix(source: Source, request: ReadRequest) -> bool:
    """Whether it is square, and either names its nodes along both sides or could hardly be a list of edges."""
    text = TextFile(replace(source, limits=replace(source.limits, block_bytes=SMALL_BLOCK)), request.options.encoding)
    try:
        first, second = (cells for _, cells, _ in islice(_cells(text), 2))
        is_bare = all(map(NUMBER.fullmatch, first))
        is_named = second[0] in first[:2] and not is_bare and not (first[0] and NUMBER.fullmatch(second[0]))
        return (is_bare or is_named) and _is_square(*_matrix(text), is_named=is_named)
    except (UnreadableFileError, ValueError):  # Too short, or with a fault that the reader of text will name.
        return False


def _is_square(targets: list[str], rows: Iterator[MatrixRow], *, is_named: bool) -> bool:
    is_binary, has_no_loops, count = len(targets) > 2, len(targets) > 3, 0
    for count, (_, node, cells, _) in enumerate(rows, 1):
        if len(cells) != len(targets) or [node] != targets[count - 1 : count]:
            return False
        is_binary &= {float(cell or 0) for cell in set(cells)} <= {0, 1}
        has_no_loops &= not float(cells[count - 1] or 0)
    return count == len(targets) > 1 and (is_named or is_binary or has_no_loops)


def _matrix(text: TextFile) -> tuple[list[str], Iterator[MatrixRow]]:
    """The nodes of the columns, and the rows. Nodes without names are counted from 0."""
    lines = _cells(text)
    top = list(islice(lines, 2))
    first, second = (top[0][1], top[-1][1]) if top else ([], [])
    has_header = not all(map(NUMBER.fullmatch, first)) or len(second) == len(first) + 1
    if not has_header:
        numbered = enumerate(chain(top, lines))
        return list(map(str, range(len(first)))), (
            (line, str(row), cells, done) for row, (line, cells, done) in numbered
        )
    body = chain(top[1:], lines)
    if len(first) == len(second) and first[0] and NUMBER.fullmatch(second[0]) and not NUMBER.fullmatch(first[-1]):
        # Only the columns are named, and the rows follow their order.
        return first, (
            (line, node, cells, done) for (line, cells, done), node in zip(body, chain(first, [""]), strict=False)
        )
    return first[len(first) == len(second) :], ((line, cells[0], cells[1:], done) for line, cells, done in body)


def _cells(text: TextFile) -> Iterator[tuple[int, list[str], float]]:
    delimiter = None
    for line, written, fraction in text.lines(keep_tabs=True):
        if not written.startswith(("#", "%")):
            delimiter = delimiter or next(
                (mark for mark in "\t;," if mark in written), SPACES if " " in written else None
            )
            cells = next(split_lines([written], delimiter or SPACES, quotes=True, strict=False))
            yield line, [cell.strip() for cell in cells], fraction
