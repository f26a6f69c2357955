"""Parquet, and the refusal of other formats."""

import bz2
import gzip
import lzma
import uuid
from datetime import date, datetime, time
from decimal import Decimal

import pyarrow as pa
import pytest

from tests.workers.ingest.uploads import parquet, read, refusal, utc, zipped

CSV = b"source,target\na,b\n"


def edge(**columns):
    return parquet({"source": ["a"], "target": ["b"], **columns})


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (gzip.compress(gzip.compress(CSV)), "packed twice"),
        (bz2.compress(CSV), "bzip2"),
        (lzma.compress(CSV), "xz"),
        (zipped({"inner.zip": zipped({"edges.csv": CSV})}), "packed twice"),
        (zipped({"mimetype": "application/vnd.oasis", "META-INF/manifest.xml": ""}), "OpenDocument"),
        (b"%PDF-1.7\n", "PDF"),
        (bytes(range(256)), "binary data"),
        ('<?xml version="1.0"?><svg/>', "XML"),
        ("digraph g {\n", "DOT"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_another_format_is_refused_by_name(content, name):
    assert name in refusal(content)


def test_the_format_option_overrules_a_guess_but_not_the_content():
    assert read("[a],b\n[c],b\n", format="csv").rows == [("[a]", "b"), ("[c]", "b")]
    assert read("% sym\n1 2\n", format="csv").rows == [("1", "2")]
    assert "not Parquet" in refusal(CSV, format="parquet")


@pytest.mark.parametrize(
    ("cells", "text"),
    [
        ([9007199254740993], "9007199254740993"),
        ([7.0], "7"),
        ([Decimal("7.00")], "7"),
        ([Decimal(10**21 + 1)], "1000000000000000000001"),
        (["é".encode()], "é"),
        (pa.array([" 007 "]).dictionary_encode(), "007"),
        (pa.array([uuid.UUID(int=1).bytes], pa.uuid()), "00000000-0000-0000-0000-000000000001"),
    ],
)
def test_an_id_of_any_type_becomes_text(cells, text):
    assert read(edge(source=cells))["source"] == [text]


@pytest.mark.parametrize("cells", [[2.0**53], pa.array([2.0**24], pa.float32())])
def test_a_float_too_large_for_an_exact_id_gets_a_warning(cells):
    assert "Different ids may have become one" in read(edge(source=cells)).warnings


@pytest.mark.parametrize(
    "cells",
    [["a", "b\0"], [b"a", b"\xff"], pa.array([b"a", b"\xff"]).view(pa.string())],
    ids=["zero", "binary", "text"],
)
def test_an_id_that_is_not_text_is_a_bad_row(cells):
    content = parquet({"source": cells, "target": ["b", "b"]})
    assert 'row 2, in column "source"' in (message := refusal(content))
    assert "\0" not in message
    assert read(content, bad_rows="skip").rows == [("a", "b")]


def test_a_zero_byte_in_a_name_stays_out_of_the_layout():
    assert read(parquet({"source\0": ["a"], "target": ["b"]})).layout.columns["source"] == ["source"]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"time": [date(2025, 1, 6)]}, utc(2025, 1, 6)),
        ({"time": [datetime(2025, 1, 6, 9)]}, utc(2025, 1, 6, 0)),
        ({"time": pa.array([1736158500], pa.timestamp("s", "+05:30"))}, utc(2025, 1, 6, 10, 15)),
        ({"time": [1736158500]}, utc(2025, 1, 6, 10, 15)),
        ({"date": [datetime(2025, 1, 6)], "time": [time(10, 15)]}, utc(2025, 1, 6, 1, 15)),
        ({"time": [2025]}, 2025),
    ],
)
def test_typed_times(columns, expected):
    assert read(edge(**columns), timezone="Asia/Tokyo")["time"] == [expected]


@pytest.mark.parametrize("cells", [pa.array([2**62], pa.timestamp("ms")), pa.array([2**31 - 1], pa.date32())])
def test_a_time_beyond_the_calendar_names_its_row(cells):
    assert 'row 1, in column "time"' in refusal(edge(time=cells))


def test_typed_numbers_keep_their_digits():
    assert read(edge(weight=pa.array([0.1], pa.float32())))["weight"] == [0.1]


def test_only_a_nested_column_in_use_is_refused():
    assert read(edge(tags=[[1]])).rows == [("a", "b")]
    assert "Column 3 holds lists" in refusal(edge(label=[[1]]))


def test_parquet_cut_short_is_refused():
    assert "cut short" in refusal(edge()[:-20])
