"""Runs the reader on a file held in memory."""

import gzip
import io
import zipfile
from dataclasses import dataclass
from datetime import UTC, datetime

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from app.core.errors import UnreadableFileError
from app.datasets.options import FileOptions, Layout
from workers.ingest.formats.streams.source import zstd
from workers.ingest.pipeline import ReadLimits, ReadRequest, read_table
from workers.ingest.unusable_columns import read_without_unusable


@dataclass(frozen=True)
class Reading:
    table: pl.DataFrame
    layout: Layout
    skipped_rows: int
    warnings: str

    @property
    def rows(self):
        return self.table.rows()

    def __getitem__(self, role):
        return self.table[role].to_list()


def read(content, kind="graph", *, first=None, limits=None, on_file_columns=lambda names: None, **query):
    """`query` holds roles and options, as the address of an upload would."""
    options = FileOptions(**{name: query.pop(name) for name in FileOptions.model_fields if name in query})
    columns = {role: names if isinstance(names, list) else [str(names)] for role, names in query.items()}
    if isinstance(content, str):
        content = content.encode()
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    request = ReadRequest(kind, columns, options, first and first.layout, ReadLimits(**limits or {}), on_file_columns)
    batches = []

    def from_the_top(request):
        batches.clear()
        return read_table(file, request, batches.append, lambda fraction, phase: None)

    report = read_without_unusable(from_the_top, request)
    table = pl.concat(batches) if batches else pl.DataFrame()
    assert report.rows == len(table)
    return Reading(table, report.layout, report.skipped_rows, " ".join(report.warnings))


def refusal(content, kind="graph", **arguments):
    with pytest.raises(UnreadableFileError) as raised:
        read(content, kind, **arguments)
    return str(raised.value)


def edges_with(header, *cells):
    """An edge list whose third column holds these cells, from line 2 on."""
    return f"source\ttarget\t{header}\n" + "".join(f"a\tb\t{cell}\n" for cell in cells)


def parquet(columns, **options):
    file = io.BytesIO()
    pq.write_table(pa.table(columns), file, **options)
    return file.getvalue()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


PACKINGS = {"gzip": gzip.compress, "zstd": zstd.compress, "zip": lambda content: zipped({"table": content})}


def utc(*parts):
    return datetime(*parts, tzinfo=UTC)
