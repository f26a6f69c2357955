"""Pajek's .net: numbered vertices, then arcs and edges as pairs, as lists of neighbours or as a matrix."""

import re
from collections.abc import Iterator

from workers.ingest.formats.graphs.edges import Edge, EdgeTable, second_graph
from workers.ingest.formats.row_batches import Number
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.source import Source
from workers.ingest.request import ReadRequest

SIGNATURE = r"(?:%.*\n\s*)*+\*(?:Vertices|Network)\s"
WORD = re.compile(r'"([^"]*)"|(\S+)')
NUMBER = re.compile(r"[-+]?[\d.]+(?:[eE][-+]?\d+)?")
ZERO = re.compile(r"[-+]?[0.]+(?:[eE][-+]?\d+)?")
IS_DIRECTED = {"*arcs": True, "*arcslist": True, "*matrix": True, "*edges": False, "*edgeslist": False}
OTHER_OBJECTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
"""A project file lists these after its network, each with vertices of its own."""


class PajekTable(EdgeTable):
    format_name = "Pajek"

    def __init__(self, source: Source, request: ReadRequest) -> None:
        super().__init__(source, TextFile(source, request.options.encoding))

    def _edges(self) -> Iterator[Edge]:
        section, relation = "", dict[str, str | None]()
        vertices = first_mode = row = 0
        for line, text, fraction in self._text.lines():
            words = [quoted or bare for quoted, bare in WORD.findall(text)]
            if text.startswith("%"):
                continue
            if text.startswith("*"):
                heading = words[0].lower()
                if heading == "*network" and vertices:
                    raise second_graph(line)
                if section in OTHER_OBJECTS:
                    continue
                section, row = heading, 0
                if heading == "*vertices":
                    vertices, first_mode = self._sizes(line, words[1:])
                elif heading not in (*IS_DIRECTED, *OTHER_OBJECTS, "*network"):
                    raise self._damaged(line, "a section such as *Vertices, *Arcs or *Edges")
                # As in `*Arcs :2 "works with"`.
                relation = {"relation": words[-1].lstrip(":")} if words[1:] and words[1].startswith(":") else {}
            elif section == "*vertices":
                self._name_node(self._vertex(line, words[0], vertices), words[1] if len(words) > 1 else None)
            elif section in IS_DIRECTED:
                row += 1
                for source, target, weight in self._entries(line, section, words, row, first_mode):
                    ends = self._vertex(line, source, vertices), self._vertex(line, target, vertices)
                    attributes = relation | ({"weight": Number(weight)} if weight else {})
                    yield Edge(line, *ends, attributes, IS_DIRECTED[section], fraction)

    def _sizes(self, line: int, words: list[str]) -> tuple[int, int]:
        """A network of two modes also gives the size of the first."""
        if not re.fullmatch(r"[0-9]{1,18}( [0-9]{1,18})?", " ".join(words)):
            raise self._damaged(line, "the number of vertices")
        return int(words[0]), int(words[1]) if len(words) > 1 else 0

    def _vertex(self, line: int, word: str, vertices: int) -> str:
        if not (re.fullmatch("[0-9]{1,18}", word) and int(word) <= vertices):
            raise self._damaged(line, f"numbers of vertices, up to the {vertices:,} that are declared")
        return str(int(word))

    def _entries(
        self, line: int, section: str, words: list[str], row: int, first_mode: int
    ) -> list[tuple[str, str, str]]:
        if section == "*matrix":
            cells = enumerate(words, first_mode + 1)
            return [(str(row), str(column), weight) for column, weight in cells if not ZERO.fullmatch(weight)]
        if section.endswith("list"):
            return [(words[0], target, "") for target in words[1:]]
        if len(words) < 2:
            raise self._damaged(line, "two vertices")
        return [(words[0], words[1], words[2] if words[2:] and NUMBER.fullmatch(words[2]) else "")]
