"""What networkx's `write_edgelist` writes: two ids and a Python dictionary of the edge's attributes on each line."""

import re
from collections.abc import Iterator

from workers.ingest.formats.graphs.edges import Edge, EdgeTable
from workers.ingest.formats.raw import HOLDS_LIST, NOT_AN_EDGE
from workers.ingest.formats.row_batches import Number
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.source import Source
from workers.ingest.request import ReadRequest

TUPLE = r"\((?:[^()]|\([^()]*+\))*+\)"
# Ids with spaces count too, so that such a first line is refused like any other and not read as delimited text.
WORD = rf"(?:{TUPLE}|[^\s,]++(?:, [^\s,{{]++)*+)"
SIGNATURE = rf"(#.*\n)*+{WORD}(?: (?!\{{){WORD})+ \{{(\}}|'.*\}})(\n|$)"
EDGE = re.compile(rf"({TUPLE}|\S+) ({TUPLE}|\S+) \{{(.*)\}}")
QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
# Evaluating the text would refuse `np.float64(2.5)` and dates, which are common.
TOKEN = re.compile(rf"{QUOTED}|[^\[\](){{}},:'\"]++|.")
NUMPY_SCALAR = re.compile(r"np\.\w+\((.*)\)")
NUMBER = re.compile(r"-?\d[\d.]*(e[-+]?\d+)?")
DEPTH = dict.fromkeys("[({", 1) | dict.fromkeys("])}", -1)


class NetworkxTable(EdgeTable):
    format_name = "networkx"

    def __init__(self, source: Source, request: ReadRequest) -> None:
        super().__init__(source, TextFile(source, request.options.encoding))

    def _edges(self) -> Iterator[Edge]:
        for line, text, fraction in self._text.lines():
            if edge := EDGE.fullmatch(text):
                yield Edge(line, edge[1], edge[2], _attributes(edge[3]), None, fraction)
            elif not text.startswith("#"):
                yield Edge(line, NOT_AN_EDGE, NOT_AN_EDGE, {}, None, fraction)


def _attributes(text: str) -> dict[str, str | None]:
    attributes: dict[str, str | None] = {}
    key, depth = "", 0
    held: list[str] = []
    for token in [*TOKEN.findall(text), ","] if text else []:
        depth += DEPTH.get(token, 0)
        if depth or token not in (":", ","):
            held.append(token)
            continue
        written, held = "".join(held).strip(), []
        if token == ":":
            key = written.strip("'\"")
        else:
            attributes[key] = _cell(written)
    return attributes


def _cell(written: str) -> str | None:
    if scalar := NUMPY_SCALAR.fullmatch(written):
        written = scalar[1]
    if written.startswith(("'", '"')):
        return re.sub(r"""\\(['"\\])""", r"\1", written[1:-1])
    if written.startswith(("[", "(", "{")):
        return HOLDS_LIST
    if written in ("None", "nan"):
        return None
    return Number(written) if NUMBER.fullmatch(written) else written
