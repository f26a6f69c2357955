"""GEXF, Gephi's XML: a row for each edge, with its own attributes and those that the file declares for edges."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from workers.ingest.formats.graphs.edges import Edge, EdgeTable
from workers.ingest.formats.row_batches import Number
from workers.ingest.formats.streams.limits import check_width
from workers.ingest.formats.streams.source import Source
from workers.ingest.formats.streams.xml_elements import xml_elements, xml_text
from workers.ingest.request import ReadRequest

OWN_ATTRIBUTES = ("weight", "label", "kind", "timestamp", "start", "end")
NUMERIC = ("float", "double", "bigdecimal")


class GexfTable(EdgeTable):
    format_name = "GEXF"

    def __init__(self, source: Source, request: ReadRequest) -> None:
        super().__init__(source, xml_text(source, request.options.encoding))

    def _edges(self) -> Iterator[Edge]:
        default_type, are_for_edges = "undirected", False
        declared: dict[str, Element] = {}
        for name, element, line, _, fraction in xml_elements(
            self._text, ["edge", "attribute"], ["graph", "attributes", "node"]
        ):
            if name == "graph":
                default_type = element.get("defaultedgetype", default_type)
            elif name == "attributes":
                are_for_edges = element.get("class") == "edge"
            elif name == "attribute" and are_for_edges:
                declared[element.get("id", "")] = element
                check_width(len(declared), self._source.limits, "The table of edges")
            elif name == "node":
                node = element.get("id", "")
                self._name_node(node, element.get("label") if node.removeprefix("n").isdecimal() else None)
            elif name == "edge":
                ends, is_directed = (
                    (element.get("source", ""), element.get("target", "")),
                    element.get("type", default_type) == "directed",
                )
                yield Edge(line, *ends, self._attributes(element, line, declared), is_directed, fraction)

    def _attributes(self, edge: Element, line: int, declared: dict[str, Element]) -> dict[str, str | None]:
        cells: dict[str, str | None] = {name: edge.get(name) for name in OWN_ATTRIBUTES if edge.get(name)}
        if weight := cells.get("weight"):
            cells["weight"] = Number(weight)
        values = {key: attribute.findtext("{*}default") for key, attribute in declared.items()}
        for value in edge.iterfind("{*}attvalues/{*}attvalue"):
            if (key := value.get("for") or value.get("id", "")) not in declared:
                raise self._damaged(line, "only attributes that are declared for edges")
            values[key] = value.get("value")
        for key, text in values.items():
            if text is not None:
                cells[declared[key].get("title", key)] = Number(text) if declared[key].get("type") in NUMERIC else text
        return cells
