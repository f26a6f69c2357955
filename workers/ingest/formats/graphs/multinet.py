"""multinet's .mpx: a row for each line under #EDGES, with its two actors, its layer and its attributes."""

import re
from collections.abc import Iterator

from app.core.errors import UnreadableFileError
from workers.ingest.formats.graphs.edges import ENTRY_BYTES
from workers.ingest.formats.raw import BOTH_WAYS, RawBatch, RawTable
from workers.ingest.formats.row_batches import CellRow, Number, row_batches
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.limits import check_width
from workers.ingest.formats.streams.source import Source
from workers.ingest.formats.text.records import split_lines
from workers.ingest.request import ReadRequest

SECTIONS = "TYPE|VERSION|LAYERS|ACTORS|VERTICES|NODES|EDGES|(?:ACTOR|NODE|VERTEX|EDGE) ATTRIBUTES"
HEADING = re.compile(rf"#\s*({SECTIONS})(?:\s+(multiplex|multilayer|[\d.]+))?[\s,]*", re.IGNORECASE)
DIRECTIONS = {"DIRECTED": True, "UNDIRECTED": False}


class MultinetTable(RawTable):
    def __init__(self, source: Source, request: ReadRequest) -> None:
        self._source = source
        self._quotes = request.has_quotes
        self._text = TextFile(source, request.options.encoding)
        self._columns = ["source", "target", "layer"]
        self._is_multilayer = False
        self._is_directed: dict[str, bool] = {}
        self._attributes: dict[str | None, list[int]] = {}
        """The indexes of the attributes of one layer's edges, and under None those that all edges have."""
        self._numeric: set[int] = set()
        # Sections come in any order, so the declarations take a pass of their own.
        for section, line, cells, _ in self._entries():
            self._declare(section, line, cells)
        self.header, self.width = self._columns, len(self._columns)
        self.remarks = self._text.remarks()
        self.directed = any(self._is_directed.values())

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        return row_batches(self._rows(indexes), indexes, self._source.limits)

    def _entries(self) -> Iterator[tuple[str, int, list[str], float]]:
        section = "EDGES"
        for line, text, fraction in self._text.lines():
            if heading := HEADING.fullmatch(text):
                section, text = heading[1].upper(), heading[2] or ""
            if text.startswith("#") and "," not in text:
                raise UnreadableFileError(
                    f"The section on line {line} is not one of multinet's. Correct it; comments begin with --.",
                    code="damaged_file",
                    line=line,
                )
            if text and not text.startswith("--"):
                yield section, line, self._cells(text), fraction

    def _cells(self, text: str) -> list[str]:
        quoted = self._quotes and '"' in text
        cells = next(split_lines([text], ",", quotes=True, strict=False)) if quoted else text.split(",")
        return [cell.strip() for cell in cells]

    def _declare(self, section: str, line: int, cells: list[str]) -> None:
        if section == "TYPE":
            if cells[0].lower() not in ("multiplex", "multilayer"):
                raise _malformed(line, "multiplex or multilayer")
            self._is_multilayer = cells[0].lower() == "multilayer"
        elif section == "LAYERS":
            self._source.allowance.spend(ENTRY_BYTES + 4 * len(cells[0]), "the file's layers")
            if len(cells) > 1 and cells[1].upper() in DIRECTIONS:
                self._is_directed[cells[0]] = DIRECTIONS[cells[1].upper()]
            elif len(cells) < 3 or cells[2].upper() not in DIRECTIONS:
                raise _malformed(line, "a layer, then DIRECTED or UNDIRECTED")
            elif cells[0] == cells[1]:  # Else it is about the edges between two layers.
                self._is_directed[cells[0]] = DIRECTIONS[cells[2].upper()]
        elif section == "EDGE ATTRIBUTES":
            if len(cells) not in (2, 3, 4):
                raise _malformed(line, "an attribute's name and type, perhaps after its layers")
            self._source.allowance.spend(ENTRY_BYTES + 4 * sum(map(len, cells)), "the file's attributes")
            *layers, name, kind = cells
            if len(set(layers)) <= 1:
                self._declare_attribute(layers[0] if layers else None, name, kind)

    def _declare_attribute(self, layer: str | None, name: str, kind: str) -> None:
        if name not in self._columns[3:]:
            self._columns.append(name)
            check_width(len(self._columns), self._source.limits, "The table of edges")
        index = self._columns.index(name, 3)
        self._attributes.setdefault(layer, []).append(index)
        if kind.upper() in ("NUMERIC", "DOUBLE"):
            self._numeric.add(index)

    def _rows(self, indexes: list[int]) -> Iterator[CellRow]:
        for section, line, written, fraction in self._entries():
            if section != "EDGES":
                continue
            cells = self._edge(line, written)
            yield line, list(map(cells.get, indexes)), fraction
            if self.directed and not self._is_directed.get(cells[2]) and cells[0] != cells[1]:
                if BOTH_WAYS not in self.remarks:
                    self.remarks.append(BOTH_WAYS)
                yield line, list(map((cells | {0: cells[1], 1: cells[0]}).get, indexes)), fraction

    def _edge(self, line: int, written: list[str]) -> dict[int, str]:
        if self._is_multilayer:
            if len(written) < 4:
                raise _malformed(line, "an actor and its layer, then another actor and its layer")
            if written[1] != written[3]:
                raise UnreadableFileError(
                    f"The edge on line {line} joins two layers, but an edge has only one label. Remove such edges.",
                    code="unsupported_format",
                    line=line,
                )
            written = [written[0], *written[2:]]
        if len(written) < 3:
            raise _malformed(line, "two actors and a layer")
        indexes = self._attributes.get(written[2], []) + self._attributes.get(None, [])
        if len(written) < 3 + len(indexes) or any(written[3 + len(indexes) :]):
            raise _malformed(line, f"an edge with the {len(indexes)} attributes declared under #EDGE ATTRIBUTES")
        cells = dict(enumerate(written[:3]))
        for index, cell in zip(indexes, written[3:], strict=False):
            if cell != "NA":
                cells[index] = Number(cell) if index in self._numeric else cell
        return cells


def _malformed(line: int, expected: str) -> UnreadableFileError:
    return UnreadableFileError(
        f"The multinet file is damaged or cut short: line {line} should hold {expected}. Correct it.",
        code="damaged_file",
        line=line,
    )
