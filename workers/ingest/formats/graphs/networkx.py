"""What networkx's `write_edgelist` writes: two ids and a Python dictionary of the edge's attributes on each line."""

import re
from collections.abc import Iterator

from workers.ingest.formats.raw import HOLDS_LIST, NOT_AN_EDGE, RawBatch, RawTable
from workers.ingest.formats.row_batches import CellRow, Number, row_batches, storable_name
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.limits import check_width
from workers.ingest.formats.streams.source import Source
from workers.ingest.request import ReadRequest

SIGNATURE = r"(#.*\n)*+[^\s,]+ [^\s,]+ \{(\}|'.*\})(\n|$)"
EDGE = re.compile(r"(\S+) (\S+) \{(.*)\}")
QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
# Evaluating the text would refuse `np.float64(2.5)` and dates, which are common.
TOKEN = re.compile(rf"{QUOTED}|[^\[\](){{}},:'\"]++|.")
NUMPY_SCALAR = re.compile(r"np\.\w+\((.*)\)")
NUMBER = re.compile(r"-?\d[\d.]*(e[-+]?\d+)?")
DEPTH = dict.fromkeys("[({", 1) | dict.fromkeys("])}", -1)


class NetworkxTable(RawTable):
    def __init__(self, source: Source, request: ReadRequest) -> None:
        self._limits = source.limits
        self._text = TextFile(source, request.options.encoding)
        # Any edge can bring a new attribute, so the columns take a pass of their own.
        self._keys: dict[str, None] = {}
        for _, _, attributes, _ in self._edges():
            if not attributes.keys() <= self._keys.keys():
                source.allowance.spend(sum(map(len, attributes)), "the file's attributes")
                self._keys |= dict.fromkeys(attributes)
                check_width(2 + len(self._keys), self._limits, "The table of edges")
        self.header = ["source", "target", *map(storable_name, self._keys)]
        self.width = len(self.header)
        self.remarks = self._text.remarks()

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        return row_batches(self._rows(indexes), indexes, self._limits)

    def _rows(self, indexes: list[int]) -> Iterator[CellRow]:
        keys = list(self._keys)
        for line, ends, attributes, fraction in self._edges():
            cells = [ends[index] if index < 2 else _cell(attributes.get(keys[index - 2], "None")) for index in indexes]
            yield line, cells, fraction

    def _edges(self) -> Iterator[tuple[int, tuple[str, str], dict[str, str], float]]:
        for block in self._text.blocks():
            for line, text in enumerate(map(str.strip, block.content.decode().split("\n")), block.first_line):
                if edge := EDGE.fullmatch(text):
                    yield line, (edge[1], edge[2]), _attributes(edge[3]), block.fraction
                elif text and not text.startswith("#"):
                    yield line, (NOT_AN_EDGE, NOT_AN_EDGE), {}, block.fraction


def _attributes(text: str) -> dict[str, str]:
    """Each value as it is written."""
    attributes: dict[str, str] = {}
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
            attributes[key] = written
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
