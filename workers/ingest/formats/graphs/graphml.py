"""GraphML: a row for each edge, with its source, its target and a column for each attribute of edges."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from xml.etree.ElementTree import Element

from app.core.errors import UnreadableFileError
from workers.ingest.formats.graphs.edges import ENTRY_BYTES, second_graph
from workers.ingest.formats.raw import BOTH_WAYS, RawBatch, RawTable
from workers.ingest.formats.row_batches import CellRow, Number, row_batches
from workers.ingest.formats.streams.limits import check_width
from workers.ingest.formats.streams.source import Source
from workers.ingest.formats.streams.xml_elements import Found, xml_elements, xml_text
from workers.ingest.request import ReadRequest

SERIAL_ID = re.compile(r"n\d+")


@dataclass(frozen=True)
class _Key:
    column_index: int
    is_fraction: bool

    def cell(self, text: str | None) -> str | None:
        if text is None or not self.is_fraction:
            return text
        return None if text.strip().lower() == "nan" else Number(text)


class GraphmlTable(RawTable):
    def __init__(self, source: Source, request: ReadRequest) -> None:
        self._source = source
        self._text = xml_text(source, request.options.encoding)
        self._columns = ["source", "target"]
        self._keys: dict[str, _Key] = {}
        self._defaults: dict[int, str | None] = {}
        self._name_key: str | None = None
        self._other_keys: dict[str, Element] = {}
        self.remarks = []
        for found in takewhile(lambda found: found.name == "key", xml_elements(self._text, ["key"], ["graph"])):
            self._declare(found.element)
        self._names: dict[str, str] = self._node_names() if self._name_key else {}
        if self._names:
            self.remarks.append("Took the ids of nodes from their attribute `name`, since n0, n1 and so on only count.")
        directions = set()
        for found, is_directed in self._edges():
            directions.add(is_directed)
            # Some writers declare a key for nodes and use it on edges.
            for key in [data.get("key", "") for data in found.element] if self._other_keys else []:
                if key in self._other_keys and key not in self._keys:
                    self._add_column(self._other_keys.pop(key))
        self.header, self.width = self._columns, len(self._columns)
        self.directed = any(directions) if directions else None
        self.remarks += self._text.remarks()
        if len(directions) > 1:
            self.remarks.append(BOTH_WAYS)

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        return row_batches(self._rows(indexes), indexes, self._source.limits)

    def _declare(self, key: Element) -> None:
        identifier, domain = key.get("id", ""), key.get("for", "all")
        size = ENTRY_BYTES + 4 * sum(map(len, [*key.attrib.values(), *key.itertext()]))
        self._source.allowance.spend(size, "the file's attributes")
        if domain in ("node", "all") and key.get("attr.name", identifier).strip() == "name":
            self._name_key = identifier
        if domain in ("edge", "all"):
            self._add_column(key, key.findtext("{*}default"))
        else:
            self._other_keys[identifier] = key

    def _add_column(self, key: Element, default: str | None = None) -> None:
        identifier = key.get("id", "")
        name = key.get("attr.name", identifier).strip()
        # NetworkX declares an attribute once for each type that its values have.
        if name not in self._columns[2:]:
            self._columns.append(name)
            check_width(len(self._columns), self._source.limits, "The table of edges")
        declared = _Key(self._columns.index(name, 2), key.get("attr.type") in ("float", "double"))
        self._keys[identifier] = declared
        if default is not None:
            self._defaults[declared.column_index] = declared.cell(default)

    def _node_names(self) -> dict[str, str]:
        """igraph numbers its nodes and keeps their ids as names. Empty unless each node has a name of its own."""
        names: dict[str, str] = {}
        node, node_depth, nodes = "", 0, 0
        for name, element, _, depth, _ in xml_elements(self._text, ["data"], ["node", "edge"]):
            if name == "node":
                node, node_depth, nodes = element.get("id", ""), depth, nodes + 1
                if not SERIAL_ID.fullmatch(node):
                    return {}
            elif name == "edge":
                node_depth = 0
            elif depth == node_depth + 1 and element.get("key") == self._name_key and (element.text or "").strip():
                names[node] = (element.text or "").strip()
                self._source.allowance.spend(ENTRY_BYTES + 2 * len(node + names[node]), "the names of the nodes")
        return names if len(set(names.values())) == nodes else {}

    def _edges(self) -> Iterator[tuple[Found, bool]]:
        """Each edge, and whether it is directed. A group of nodes is a graph within the graph."""
        directed_at: dict[int, bool] = {}
        for found in xml_elements(self._text, ["edge"], ["graph", "hyperedge"]):
            if found.name == "edge":
                own = found.element.get("directed")
                yield found, directed_at.get(found.depth - 1, True) if own is None else own.lower() in ("true", "1")
            elif found.name == "hyperedge":
                raise UnreadableFileError(
                    f"There is a hyperedge on line {found.line}. Write it as plain edges.",
                    code="unsupported_format",
                    line=found.line,
                )
            elif directed_at and found.depth <= min(directed_at):
                raise second_graph(found.line)
            else:
                directed_at[found.depth] = found.element.get("edgedefault", "").lower() != "undirected"

    def _rows(self, indexes: list[int]) -> Iterator[CellRow]:
        for (_, edge, line, _, fraction), is_directed in self._edges():
            source, target = (self._names.get(end, end) for end in (edge.get("source", ""), edge.get("target", "")))
            cells = {0: source, 1: target, **self._defaults}
            for data in edge:
                if key := self._keys.get(data.get("key", "")):
                    cells[key.column_index] = key.cell(data.text)
                elif data.tag.rpartition("}")[2] == "data":
                    raise UnreadableFileError(
                        f"The edge on line {line} has data whose key is not declared. Add a <key> above the graph.",
                        code="damaged_file",
                        line=line,
                    )
            yield line, list(map(cells.get, indexes)), fraction
            if self.directed and not is_directed and source != target:
                yield line, list(map((cells | {0: target, 1: source}).get, indexes)), fraction
