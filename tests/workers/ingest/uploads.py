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
from workers.ingest.pipeline import Pipeline
from workers.ingest.request import ReadLimits, ReadRequest


@dataclass(frozen=True)
class Reading:
    table: pl.DataFrame
    layout: Layout
    skipped_rows: int
    warnings: str
    cards_hashed: bool

    @property
    def rows(self):
        return self.table.rows()

    def __getitem__(self, role):
        return self.table[role].to_list()


def pipeline_for(content, kind="graph", *, first=None, limits=None, protection=None, **query):
    """`query` holds roles and options, as the address of an upload would."""
    options = FileOptions(**{name: query.pop(name) for name in FileOptions.model_fields if name in query})
    columns = {role: names if isinstance(names, list) else [str(names)] for role, names in query.items()}
    if isinstance(content, str):
        content = content.encode()
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    request = ReadRequest(kind, columns, options, first and first.layout, ReadLimits(**limits or {}))
    return Pipeline(file, request, lambda fraction, phase: None, protection)


def read(content, kind="graph", **arguments):
    passes = []
    report = pipeline_for(content, kind, **arguments).run(lambda batches: passes.append(list(batches)))
    table = pl.concat(passes[-1]) if passes[-1] else pl.DataFrame()
    assert report.rows == len(table)
    return Reading(table, report.layout, report.skipped_rows, " ".join(report.warnings), report.cards_hashed)


def problem_with(content, kind="graph", **arguments):
    with pytest.raises(UnreadableFileError) as raised:
        read(content, kind, **arguments)
    return raised.value.problem()


def refusal(content, kind="graph", **arguments):
    return problem_with(content, kind, **arguments).detail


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
