"""A whole list as a stream of CSV, Parquet or JSON Lines."""

import io
import json
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, Literal, TypeVar

import polars as pl
import pyarrow.parquet as pq
from fastapi.responses import StreamingResponse
from pydantic_core import to_json
from starlette.types import Receive, Scope, Send

DownloadFormat = Literal["csv", "parquet", "ndjson"]
MEDIA_TYPES: dict[DownloadFormat, str] = {
    "csv": "text/csv",
    "parquet": "application/vnd.apache.parquet",
    "ndjson": "application/x-ndjson",
}
BATCH_ROWS = 50_000
INSTANT_FORMAT = "%Y-%m-%dT%H:%M:%S%.fZ"
FORMULA_START = r"^(\s*[=+\-@]|[\t\r\n])"

Piece = TypeVar("Piece")


@dataclass(frozen=True)
class ListSchema:
    """The columns of a list. Those in `json_columns` hold JSON text, which JSON answers unpack."""

    schema: pl.Schema
    json_columns: tuple[str, ...] = ()

    def items(self, rows: pl.DataFrame) -> list[dict[str, Any]]:
        items = rows.to_dicts()
        for column in self.json_columns:
            for item in items:
                item[column] = json.loads(item[column])
        return items


class Download(StreamingResponse):
    def __init__(self, filename: str, media_type: str, content: Generator[bytes]) -> None:
        headers = {"Content-Disposition": f'attachment; filename="{filename}"'}
        super().__init__(_begun(content), media_type=media_type, headers=headers)
        self._content = content

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            self._content.close()  # Frees its file and its rows at once when the client hangs up.


def _begun(pieces: Iterator[Piece]) -> Iterator[Piece]:
    """Reads the first piece now. Once a status has been sent, a fault can only break the connection."""
    return chain(list(islice(pieces, 1)), pieces)


def table_download(
    name: str, list_schema: ListSchema, batches: Generator[pl.DataFrame], form: DownloadFormat, escape: bool
) -> Download:
    def content() -> Generator[bytes]:
        with closing(batches):
            if form == "csv":
                yield from _csv(list_schema, _begun(batches), escape)
            else:
                yield from (_parquet if form == "parquet" else _ndjson)(list_schema, batches)

    return Download(f"{name}.{form}", MEDIA_TYPES[form], content())


def _csv(list_schema: ListSchema, batches: Iterable[pl.DataFrame], escape: bool) -> Iterator[bytes]:
    yield list_schema.schema.to_frame().write_csv().encode()
    for rows in batches:
        # After an apostrophe, a spreadsheet shows a cell as text where it would have run it as a formula.
        safe = rows.with_columns(pl.col(pl.String).str.replace(FORMULA_START, "'$1")) if escape else rows
        yield safe.write_csv(include_header=False, datetime_format=INSTANT_FORMAT).encode()


def _ndjson(list_schema: ListSchema, batches: Iterable[pl.DataFrame]) -> Iterator[bytes]:
    for rows in batches:
        yield b"".join(to_json(item) + b"\n" for item in list_schema.items(rows))


def _parquet(list_schema: ListSchema, batches: Iterable[pl.DataFrame]) -> Iterator[bytes]:
    written = io.BytesIO()
    # The writer counts its own position, so the buffer can be emptied under it.
    with pq.ParquetWriter(written, list_schema.schema.to_frame().to_arrow().schema, compression="zstd") as writer:
        for rows in batches:
            writer.write_table(rows.to_arrow())
            yield written.getvalue()
            written.seek(0)
            written.truncate()
    yield written.getvalue()
