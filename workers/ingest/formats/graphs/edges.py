"""What the formats share that are parsed one edge at a time, and whose edges may each bring new attributes."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from app.core.errors import UnreadableFileError
from workers.ingest.formats.raw import BOTH_WAYS, RawBatch, RawTable
from workers.ingest.formats.row_batches import CellRow, row_batches, storable_name
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.limits import check_width
from workers.ingest.formats.streams.source import Source

ENTRY_BYTES = 250


class Edge(NamedTuple):
    line: int
    source: str
    target: str
    attributes: Mapping[str, str | None]
    is_directed: bool | None
    """None where the format does not say."""
    fraction: float


class EdgeTable(RawTable):
    """A row for each edge. A first pass finds the columns, the directions and the names of the nodes."""

    format_name: str

    def __init__(self, source: Source, text: TextFile) -> None:
        self._source, self._text = source, text
        self._node_names: dict[str, str] = {}
        self._keys: dict[str, None] = {}
        self._is_first_pass = True
        self.remarks = []
        directions = set()
        for edge in self._edges():
            directions.add(edge.is_directed)
            if not edge.attributes.keys() <= self._keys.keys():
                source.allowance.spend(sum(map(len, edge.attributes)), "the file's attributes")
                self._keys |= dict.fromkeys(edge.attributes)
                check_width(2 + len(self._keys), source.limits, "The table of edges")
        self._is_first_pass = False
        self.header = ["source", "target", *map(storable_name, self._keys)]
        self.width = len(self.header)
        self.directed = any(directions) if directions - {None} and not self.bipartite else None
        self.remarks += text.remarks()
        if self.directed and False in directions:
            self.remarks.append(BOTH_WAYS)
        if len(set(self._node_names.values())) < len(self._node_names):
            self.remarks.append("Took the numbers of the nodes as their ids, since some have the same name.")
            self._node_names = {}

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        return row_batches(self._rows(indexes), indexes, self._source.limits)

    def _edges(self) -> Iterator[Edge]:
        """One pass over the file."""
        raise NotImplementedError

    def _name_node(self, number: str, name: str | None) -> None:
        """For formats that number their nodes. The names become the ids, if they all differ."""
        if self._is_first_pass:
            self._node_names[number] = (name or "").strip() or number
            self._source.allowance.spend(ENTRY_BYTES + 2 * len(name or ""), "the names of the nodes")

    def _damaged(self, line: int, expected: str) -> UnreadableFileError:
        return UnreadableFileError(
            f"The {self.format_name} file is damaged or cut short: line {line} should hold {expected}. Correct it.",
            code="damaged_file",
            line=line,
        )

    def _rows(self, indexes: list[int]) -> Iterator[CellRow]:
        keys, names = list(self._keys), self._node_names
        for line, source, target, attributes, is_directed, fraction in self._edges():
            cells = [names.get(source, source), names.get(target, target), *map(attributes.get, keys)]
            yield line, [cells[index] for index in indexes], fraction
            if self.directed and not is_directed and source != target:
                cells[:2] = cells[1], cells[0]
                yield line, [cells[index] for index in indexes], fraction


def second_graph(line: int) -> UnreadableFileError:
    return UnreadableFileError(
        f"A second graph begins on line {line}. Upload one graph at a time.", code="unsupported_format", line=line
    )
