"""SNAP edge lists: delimited text whose opening comments give the direction and the number of edges."""

import re
from collections.abc import Iterator

from workers.ingest.formats.raw import RawBatch
from workers.ingest.formats.streams.decoding import opening_text
from workers.ingest.formats.streams.source import Source
from workers.ingest.formats.text.delimited import DelimitedTable
from workers.ingest.request import ReadRequest

DIRECTION = re.compile(r"^#\s*(un)?directed (?:\w+ )?(?:graph|network)\b", re.IGNORECASE | re.MULTILINE)
COUNTS = re.compile(r"^#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,18})\b", re.IGNORECASE | re.MULTILINE)


class SnapTable(DelimitedTable):
    def __init__(self, source: Source, request: ReadRequest) -> None:
        super().__init__(source, request)
        opening = opening_text(source.opening())
        if direction := DIRECTION.search(opening):
            self.directed = not direction[1]
        self._declared_edges = int(counts[1]) if (counts := COUNTS.search(opening)) else 0

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        rows = 0
        for batch in super().batches(indexes):
            rows += len(batch.cells)
            yield batch
        # The count is prose, which a sample of the file keeps, so it does not prove damage.
        if rows < self._declared_edges:
            self.remarks.append(
                f"The file's opening comment counts {self._declared_edges:,} edges, but it has {rows:,}. "
                "Check that it is not cut short."
            )
