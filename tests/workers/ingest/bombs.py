"""Small files that unpack to gigabytes. As a program, reads each under a cap on memory and prints its refusal."""

import io
import json
import resource
import zipfile
import zlib

import pyarrow as pa

from tests.workers.ingest.uploads import PACKINGS, parquet, refusal
from tests.workers.ingest.workbooks import SHEET, parts_of, xlsx

MEMORY_CAP = 1 << 30
PIECE_BYTES, PIECES = 1 << 20, 3_000
LIMITS = {"workbook_bytes": 1 << 20, "block_bytes": 1 << 20}


def piece_of(filler):
    return filler * (PIECE_BYTES // len(filler))


def endless(opening, filler, packing="zstd"):
    pack = PACKINGS[packing]
    return pack(opening) + pack(piece_of(filler)) * PIECES


def endless_member(name, opening, filler, others):
    """Flushed pieces of Deflate can be repeated, which saves compressing gigabytes."""
    packer = zlib.compressobj(wbits=-15)
    start, piece = (packer.compress(text) + packer.flush(zlib.Z_FULL_FLUSH) for text in (opening, piece_of(filler)))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for other in others.keys() - {name}:
            archive.writestr(other, others[other])
        archive.writestr(name, start + piece * PIECES)
        member = archive.getinfo(name)
        member.compress_type, member.file_size = zipfile.ZIP_DEFLATED, PIECE_BYTES * PIECES
    return file.getvalue()


def one_long_id_repeated():
    ids = pa.DictionaryArray.from_arrays([0] * PIECES, ["a" * PIECE_BYTES])
    return parquet({"source": ids, "target": ["b"] * PIECES}, store_schema=False, write_statistics=False)


def refusals():
    workbook, few_bytes = parts_of(xlsx([["source", "target"], ["a", "b"]])), {"unpacked_bytes": 4 << 20}
    for name, content, limits in [
        ("gzip", endless(b"1,2\n" * 300, b"\n", "gzip"), few_bytes),
        ("zstd", endless(b"1,2\n" * 300, b"\n"), few_bytes),
        ("zip", endless_member("edges.csv", b"", b"1,2\n", {}), few_bytes),
        ("sheet", endless_member(SHEET, b"<worksheet>", b"<row/>", workbook), few_bytes),
        ("line", endless(b"1,", b"2"), {}),
        ("json string", endless(b'[{"source": "', b"a"), {}),
        ("json list", endless(b'{"edges": [', b"{},"), {}),
        ("xml attribute", endless(b'<graphml><edge source="', b"a"), {}),
        ("sheet row", endless_member(SHEET, b"<worksheet><row>", b"<c>" + b" " * 50 + b"</c>", workbook), {}),
        ("columns", endless(b"", b"a," * 50 + b"\n"), {"columns": 20}),
        ("json keys", "".join(f'{{"k{key}": 1}}\n' for key in range(5_000)), {}),
        ("json depth", endless(b'{"a":', b"["), {}),
        ("xml depth", endless(b"<graphml>", b"<a>"), {}),
        ("parquet", endless(b"PAR1\x15", b"\0"), {}),
        ("dictionary", one_long_id_repeated(), {}),
        ("xls", endless(b"\xd0\xcf\x11\xe0", b"\0"), {}),
        ("styles", endless_member("xl/styles.xml", b"<styleSheet>", b"<xf/>", workbook), {}),
        ("texts", endless_member("xl/sharedStrings.xml", b"<sst>", b"<si>" + b" " * 9 + b"</si>", workbook), {}),
        ("layers", endless(b"#LAYERS\n", b"work,DIRECTED\n"), {}),
    ]:
        yield name, refusal(content, limits=LIMITS | limits)


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    print(json.dumps(dict(refusals())))
