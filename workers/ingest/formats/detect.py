"""Tells a file's format from its content, and refuses the formats that would be misread as delimited text."""

import re
from collections.abc import Callable
from pathlib import PurePosixPath

from app.core.errors import UnreadableFileError, give, leave_out
from workers.ingest.formats.graphs import adjacency, gml, multinet, networkx, pajek, snap
from workers.ingest.formats.graphs.conventions import apply_conventions
from workers.ingest.formats.graphs.coordinates import TENSOR_SIZES, FrosttTable, KonectTable, MatrixMarketTable
from workers.ingest.formats.graphs.gexf import GexfTable
from workers.ingest.formats.graphs.graphml import GraphmlTable
from workers.ingest.formats.json.table import JsonTable
from workers.ingest.formats.parquet.table import ParquetTable
from workers.ingest.formats.raw import RawTable
from workers.ingest.formats.streams import packing
from workers.ingest.formats.streams.decoding import opening_text
from workers.ingest.formats.streams.source import Source
from workers.ingest.formats.streams.xml_elements import root_name
from workers.ingest.formats.text.delimited import DelimitedTable
from workers.ingest.formats.workbooks.table import SheetTable
from workers.ingest.formats.workbooks.xls import XlsBook
from workers.ingest.formats.workbooks.xlsx import XlsxBook
from workers.ingest.header_names import roles_named
from workers.ingest.request import ReadRequest

REPACK = "Upload the table inside, as it is or packed alone with gzip, zstd or zip."
EXPORT = "Save the table as CSV or Parquet."

UNREADABLE_BINARY = (
    (packing.GZIP.pattern + b"|" + packing.ZSTD.pattern, "packed twice", REPACK),
    (rb"BZh\d1AY&SY", "compressed with bzip2", REPACK),
    (rb"\xfd7zXZ", "compressed with xz", REPACK),
    (rb"7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ]", "a tar, 7z or rar archive", REPACK),
    (rb"PK\x03\x04.{26}mimetype", "an OpenDocument file", "Save the table as xlsx or CSV."),
    (rb"%PDF-", "a PDF document", EXPORT),
    (rb"SQLite format 3\0", "a SQLite database", EXPORT),
    (rb"ARROW1\0", "an Arrow file", EXPORT),
)
UNREADABLE_TEXT = (
    (r"<[?!]|<(html|table)\b|<[\w:]+(\s+[\w:]+=|>\s*<\w+[^>]*>[^,;\t|]*(<|\n))", "XML or HTML"),
    (r"(strict\s+)?(di)?graph\s[^\n,]*\{", "a DOT graph"),
    (r"@relation\s", "an ARFF table"),
)
SURELY_NO_TABLE = r"<[?!]|<html|(strict\s+)?(di)?graph\s|@relation"
TEXT_SIGNATURES = {
    "graphml": r"(?s:(<[?!].*)?)<(\w+:)?graphml[\s>/]",
    "gml": gml.SIGNATURE,
    "pajek": pajek.SIGNATURE,
    "tns": r"sptensor\s*\n",
    # Below a comment or a stray line JSON is not valid, but it must not pass for delimited text.
    "json": r"""\{\s*["'}]|\[\s*[\[{\]"]|\[[-\d\s.]+,|(?!<)(?s:.*)\n[ \t\[]*\{\s*"[^"\n]*"\s*:""",
    "mtx": r"%+\s*MatrixMarket",
    "konect": r"%\s*(sym|asym|bip)\s",
}
TEXT_TABLES: dict[str, Callable[[Source, ReadRequest], RawTable]] = {
    "csv": DelimitedTable,
    "json": JsonTable,
    "jsonl": JsonTable,
    "ndjson": JsonTable,
    "graphml": GraphmlTable,
    "gexf": GexfTable,
    "gml": gml.GmlTable,
    "pajek": pajek.PajekTable,
    "adjlist": adjacency.AdjacencyListTable,
    "matrix": adjacency.MatrixTable,
    "mtx": MatrixMarketTable,
    "konect": KonectTable,
    "mpx": multinet.MultinetTable,
    "tns": FrosttTable,
    "snap": snap.SnapTable,
    "networkx": networkx.NetworkxTable,
}
BINARY_NAMES = {"parquet": "Parquet", "xlsx": "a workbook", "xls": "a workbook"}
MULTINET = re.compile(rf"(--.*\n\s*)*+#({multinet.SECTIONS})( +(multi\w+|[\d.]+))?\s*\n(?!\s*\d+\s+\d)", re.IGNORECASE)
COMMENTS = re.compile(r"([#%].*\n\s*)*+")


def open_table(upload: Source, request: ReadRequest) -> RawTable:
    table = _table_in(packing.unpacked(upload), request)
    if not table.width:
        raise UnreadableFileError(
            "The file has no rows and no header, only blank lines or comments.", code="empty_file"
        )
    if request.kind == "graph":
        apply_conventions(table)
    return table


def _table_in(source: Source, request: ReadRequest) -> RawTable:
    opening = source.opening()
    if not opening:
        raise UnreadableFileError(
            "The file is empty.", code="empty_file", api_hint="Send its content as the request body."
        )
    for signature, description, remedy in UNREADABLE_BINARY:
        if re.match(signature, opening, re.DOTALL):
            raise UnreadableFileError(
                f"The file is {description}, which cannot be read. {remedy}", code="unsupported_format"
            )
    if re.match(rb"PAR1[^ -~]|PARE[^ -~]", opening):
        return ParquetTable(source)
    if opening.startswith(b"\xd0\xcf\x11\xe0"):
        return SheetTable(XlsBook(source), request)
    if packing.ZIP.match(opening):
        if not packing.is_workbook(archive := packing.open_zip(source.seekable())):
            raise UnreadableFileError(
                f"The file is packed twice, which cannot be read. {REPACK}", code="unsupported_format"
            )
        return SheetTable(XlsxBook(archive, source), request)
    text = re.sub(r"\r\n?", "\n", opening_text(opening)).lstrip()
    return TEXT_TABLES[_text_format(text, source, request)](source, request)


def _text_format(opening: str, source: Source, request: ReadRequest) -> str:
    given = request.options.format
    if given in TEXT_TABLES:
        return str(given)
    if given is not None:
        raise UnreadableFileError(
            f"The file is not {BINARY_NAMES[given]}.",
            code="wrong_format",
            parameter="format",
            remedies=[leave_out("format", given, when="To read it as text")],
        )
    if opening.startswith("<") and (root := root_name(source, request.options.encoding)) in ("graphml", "gexf"):
        return root
    for format_name, signature in TEXT_SIGNATURES.items():
        if re.match(signature, opening, re.IGNORECASE):
            return format_name
    for signature, description in UNREADABLE_TEXT:
        if re.match(signature, opening, re.IGNORECASE):
            may_be_text = not re.match(SURELY_NO_TABLE, opening, re.IGNORECASE)
            raise UnreadableFileError(
                f"The file is {description}, which cannot be read. {EXPORT}",
                code="unsupported_format",
                remedies=[give("format", "csv", when="If it is delimited text")] if may_be_text else [],
            )
    if request.kind != "graph":
        return "csv"
    if re.match(networkx.SIGNATURE, opening):
        return "networkx"
    hinted = _hinted_format(opening, PurePosixPath(source.name.lower()).suffix[1:])
    may_be_matrix = hinted == "csv" and not (request.columns or request.options.delimiter or request.options.header)
    return "matrix" if may_be_matrix and adjacency.is_matrix(source, request) else hinted


def _hinted_format(opening: str, extension: str) -> str:
    """Some formats have no sure signature. A name or a comment settles those, where the first row fits it."""
    comments = match[0] if (match := COMMENTS.match(opening)) else ""
    first_row = opening[len(comments) :].partition("\n")[0].strip()
    is_tensor = extension == "tns" or re.search(r"\b(tns|frostt)\b", comments, re.IGNORECASE)
    if is_tensor and TENSOR_SIZES.match(opening, len(comments)):
        return "tns"
    if re.fullmatch(r"(\d+\s+){2,}[-+\d.eE]+", first_row):
        if extension in ("mtx", "tns", "konect"):
            return extension
        if is_tensor:
            return "tns"
    is_header = {"source", "target"} <= roles_named(re.split(r"[,;|\s]", first_row), "graph")
    if not is_header and (MULTINET.match(opening) or (extension == "mpx" and first_row.count(",") == 2)):
        return "mpx"
    if not is_header and (extension == "adjlist" or adjacency.NETWORKX_COMMENT.search(comments)):
        return "adjlist"
    return "snap" if snap.DIRECTION.search(comments) or snap.COUNTS.search(comments) else "csv"
