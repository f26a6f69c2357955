import io
import random

import polars as pl
import pytest

from app.core.errors import UnreadableFileError
from tests.workers.ingest.uploads import parquet, pipeline_for, read, refusal

IDS = [f"node {number:09}" for number in range(200_000)]
EDGES = {"nested": [{"a": 1, "b": [2]}] * len(IDS), "source": IDS, "target": IDS}
LITTLE_MEMORY = {"workbook_bytes": 1 << 20}
SMALL_PAGES = {"data_page_size": 1 << 16, "dictionary_pagesize_limit": 1 << 14}
ONE_PAGE = {"data_page_size": 1 << 30, "max_rows_per_page": len(IDS), "use_dictionary": False}
PREFIXES = {"use_dictionary": False, "column_encoding": {"source": "DELTA_BYTE_ARRAY"}}


@pytest.mark.parametrize(
    "options", [{}, {"data_page_version": "2.0"}, {"write_page_index": True, "write_page_checksum": True}, PREFIXES]
)
def test_a_row_group_far_larger_than_the_limit_is_read_by_pages(options):
    assert read(parquet(EDGES, **SMALL_PAGES, **options), limits=LITTLE_MEMORY)["source"] == IDS


def test_a_file_of_another_writer_is_read():
    file = io.BytesIO()
    pl.DataFrame(EDGES).cast({"source": pl.Categorical}).write_parquet(file, row_group_size=len(IDS))
    assert read(file)["source"] == IDS


@pytest.mark.parametrize("options", [ONE_PAGE, {"dictionary_pagesize_limit": 1 << 30}], ids=["data", "dictionary"])
def test_a_page_past_the_limit_is_refused_only_if_it_dwarfs_the_file(options):
    padded = [name.ljust(500, "x") for name in IDS[:10_000]]
    dwarfing = parquet({"source": padded, "target": padded}, compression="zstd", **options)
    assert "Write the file with smaller pages" in refusal(dwarfing, limits=LITTLE_MEMORY)
    assert read(dwarfing)["source"] == padded
    assert read(parquet(EDGES, **options), limits=LITTLE_MEMORY)["source"] == IDS


def test_a_large_page_in_a_column_that_is_not_used_does_no_harm():
    content = parquet({"note": ["x" * (2 << 20)], "source": ["a"], "target": ["b"]})
    assert read(content, limits=LITTLE_MEMORY).rows == [("a", "b")]


def test_rows_that_are_read_few_at_a_time_are_stored_in_large_batches():
    batches = []
    pipeline_for(parquet(EDGES, **PREFIXES)).run(batches.extend)
    assert len(batches) == 1


def test_damage_to_any_header_is_refused_or_harmless():
    content, chance = parquet({"source": ["a", "b"], "target": [1, 2]}, store_schema=False), random.Random(0)
    refused = 0
    for place in range(4, len(content)):
        try:
            read(content[:place] + chance.randbytes(1) + content[place + 1 :])
        except UnreadableFileError:
            refused += 1
    assert refused > len(content) / 4
