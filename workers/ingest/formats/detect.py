"""Tells a file's format from its content, and refuses the formats that would be misread as delimited text."""

import re
from typing import BinaryIO

from app.core.errors import UnreadableFileError
from workers.ingest.formats.decoding import opening_text
from workers.ingest.formats.delimited import DelimitedTable
from workers.ingest.formats.parquet import ParquetTable
from workers.ingest.formats.raw import RawTable
from workers.ingest.request import ReadRequest

OPENING_BYTES = 4096
UNPACK = "Unpack it and upload the table inside."
EXPORT = "Save the table as CSV or Parquet."

BINARY_SIGNATURES = (
    (rb"\x1f\x8b", "compressed with gzip", UNPACK),
    (rb"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (rb"BZh\d1AY&SY", "compressed with bzip2", UNPACK),
    (rb"\xfd7zXZ", "compressed with xz", UNPACK),
    (rb"PK\x03\x04.*(\[Content_Types\]\.xml|xl/|opendocument)", "a workbook (xlsx or ods)", EXPORT),
    (rb"PK(\x03\x04|\x05\x06)", "a zip archive", UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ]", "an archive", UNPACK),
    (rb"\xd0\xcf\x11\xe0", "a workbook (xls)", EXPORT),
    (rb"%PDF-", "a PDF document", EXPORT),
    (rb"SQLite format 3\0", "a SQLite database", EXPORT),
    (rb"ARROW1\0", "an Arrow file", EXPORT),
)
TEXT_SIGNATURES = (
    (r'\{\s*["}]|\[\s*[\[{\]"]|\[[-\d\s.]+,', "JSON"),
    (r"<[?!]|<(graphml|gexf|html|table)\b|<[\w:]+(\s+[\w:]+=|>\s*<\w+[^>]*>[^,;\t|]*(<|\n))", "XML or HTML"),
    (r"%+\s*MatrixMarket", "a MatrixMarket matrix"),
    (r"#(TYPE|VERSION|LAYERS|ACTORS|EDGES|(ACTOR|NODE|EDGE) ATTRIBUTES)\s*\n(?-i:(?!\s*\d+\s+\d))", "a multinet file"),
    (r"\*(Vertices|Network)\s", "a Pajek network"),
    (r"(Creator [^\n]*\s+)?graph\s*\[", "a GML graph"),
    (r"(strict\s+)?(di)?graph\s[^\n,]*\{", "a DOT graph"),
    (r"@relation\s", "an ARFF table"),
)


def open_table(file: BinaryIO, request: ReadRequest) -> RawTable:
    file.seek(0)
    opening = file.read(OPENING_BYTES)
    if not opening:
        raise UnreadableFileError("The file is empty. Send its content as the request body.")
    for signature, description, remedy in BINARY_SIGNATURES:
        if re.match(signature, opening, re.DOTALL):
            raise UnreadableFileError(f"The file is {description}, which cannot be read. {remedy}")
    if re.match(rb"PAR1[^ -~]|PARE[^ -~]", opening):
        return ParquetTable(file, request.limits)
    if request.options.format == "parquet" and request.first_layout is None:
        raise UnreadableFileError("The file is not Parquet. Leave out format=parquet to read it as delimited text.")
    if request.options.format != "csv":
        _refuse_other_text(opening_text(opening).lstrip(), request)
    return DelimitedTable(file, request)


def _refuse_other_text(opening: str, request: ReadRequest) -> None:
    for signature, description in TEXT_SIGNATURES:
        if re.match(signature, opening, re.IGNORECASE):
            raise UnreadableFileError(
                f"The file is {description}, which cannot be read. {EXPORT} If it is delimited text, give format=csv."
            )
    if request.columns or request.first_layout:
        return
    # These two are delimited text, but their first two columns alone are not the graph that they describe.
    if re.match(r"%\s*(sym|asym|bip)\s", opening):
        raise UnreadableFileError(
            "The file is a KONECT edge list, whose opening comment is not interpreted. Give source=1&target=2, "
            "weight=3 and time=4 if it has them, and directed=false for sym or bipartite=true for bip."
        )
    if (request.options.filename or "").lower().endswith(".tns"):
        raise UnreadableFileError(
            "The file is a FROSTT tensor, whose modes have no names. Give their roles by position, "
            "such as source=1&target=2&label=3&weight=4."
        )
