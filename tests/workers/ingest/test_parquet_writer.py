import io
from functools import partial

import polars as pl
import pyarrow.parquet as pq

from app.datasets.options import FileOptions
from tests.workers.ingest.uploads import read
from workers.ingest.pipeline import Pipeline
from workers.ingest.request import ReadLimits, ReadRequest
from workers.ingest.writing.parquet import write_parquet


def test_a_stored_table_has_small_row_groups_and_reads_alike_in_polars_and_pyarrow(tmp_path):
    times = ["9999-12-31", "", "1969-07-20 20:17:40", "2025-01-06"]
    content = "card,time,amount\n" + "".join(f"c{row},{times[row % 4]},{row % 2}\n" for row in range(100))
    request, path = ReadRequest("fraud_reports", {}, FileOptions(), limits=ReadLimits(batch_rows=40)), tmp_path / "rows"
    Pipeline(io.BytesIO(content.encode()), request, lambda done, phase: None).run(partial(write_parquet, path, request))

    expected, metadata = read(content, "fraud_reports").table, pq.read_metadata(path)
    assert (metadata.metadata[b"cometary.format"], metadata.num_row_groups) == (b"1", 3)
    assert pl.DataFrame(pq.read_table(path)).equals(expected)
    assert pl.scan_parquet(path).slice(35, 10).collect().equals(expected[35:45])
