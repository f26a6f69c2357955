"""GML: nested lists of keys and values, among them `node [ ... ]` and `edge [ ... ]`."""

import html
import re
from collections.abc import Iterator

from workers.ingest.formats.graphs.edges import Edge, EdgeTable, second_graph
from workers.ingest.formats.raw import BOTH_WAYS
from workers.ingest.formats.row_batches import Number
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.limits import check_width
from workers.ingest.formats.streams.source import Source
from workers.ingest.request import ReadRequest

SIGNATURE = r'(?:#.*\n\s*|(?:Creator|Version)\s+(?:"[^"]*"|.*)\s+)*+graph\s*\['
TOKEN = re.compile(r'"[^"]*"?|#.*|[\[\]]|[^\s\[\]"]+')
ENTITY = re.compile(r"&#?\w+;")


class GmlTable(EdgeTable):
    format_name = "GML"

    def __init__(self, source: Source, request: ReadRequest) -> None:
        self._is_directed = False
        self._has_edges = False
        super().__init__(source, TextFile(source, request.options.encoding))
        if self._has_edges:  # `directed` may follow the edges.
            self.directed, self.remarks = self._is_directed, [each for each in self.remarks if each != BOTH_WAYS]
        if self.header and "weight" not in self.header:  # Newman's files call it so.
            self.header = ["weight" if name == "value" else name for name in self.header]

    def _edges(self) -> Iterator[Edge]:
        for kind, line, fields, fraction in self._records():
            if kind == "node" and "id" in fields:
                self._name_node(fields["id"] or "", fields.get("label") or fields.get("name"))
            elif kind == "edge":
                source, target = fields.pop("source", None), fields.pop("target", None)
                if source is None or target is None:
                    raise self._damaged(line, "an edge with a source and a target")
                self._has_edges = True
                yield Edge(line, source, target, fields, self._is_directed, fraction)

    def _records(self) -> Iterator[tuple[str, int, dict[str, str | None], float]]:
        """Each list within the graph, with its single values. Deeper lists hold only such things as graphics."""
        key, kind, fields = "", "", dict[str, str | None]()
        depth = graphs = line = start = 0
        for line, token, fraction in self._tokens():
            if token == "]" and depth and not key:
                depth -= 1
                if depth == 1:
                    yield kind, start, fields, fraction
            elif not key and token[0] not in '[]"':
                key = token
            elif not key or token == "]":
                raise self._damaged(line, "a key and its value")
            elif token == "[":
                depth, graphs = depth + 1, graphs + (depth == 0 and key == "graph")
                if graphs > 1:
                    raise second_graph(line)
                if depth == 2:
                    kind, start, fields = key, line, {}
                key = ""
            else:
                if depth == 2:
                    fields[key] = _value(token)
                    check_width(len(fields), self._source.limits, f"The {kind} on line {start}")
                elif (depth, key) == (1, "directed"):
                    self._is_directed = token == "1"
                key = ""
        if depth or key:
            raise self._damaged(line, "the closing bracket of the graph")

    def _tokens(self) -> Iterator[tuple[int, str, float]]:
        held, held_line = "", 0
        for line, text, fraction in self._text.lines():
            # A quoted text may run over several lines.
            tokens = TOKEN.findall(f"{held} {text}" if held else text)
            is_open = tokens and tokens[-1][0] == '"' and tokens[-1].count('"') == 1
            held_line, held = held_line if held else line, tokens.pop() if is_open else ""
            if len(held) > self._source.limits.line_bytes:
                break
            yield from ((line, token, fraction) for token in tokens if token[0] != "#")
        if held:
            raise self._damaged(held_line, "a closing quote")


def _value(token: str) -> str | None:
    if token[0] == '"':
        return ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    return None if token.lower() == "nan" else Number(token)
