"""Gathers rows into batches, for the formats that are parsed one row at a time."""

from collections.abc import Iterable, Iterator, Sequence

import polars as pl

from workers.ingest.formats.raw import LINE, NOT_TEXT, RawBatch, number_flag
from workers.ingest.request import ReadLimits

MOST_ROWS = 50_000
"""Rows take several times more room as Python objects than as columns."""

CellRow = tuple[int, Sequence[str | None], float]
"""The line, a cell for each index asked for, and how much of the file has been read."""


class Number(str):
    """The digits of a value that the file itself holds as a number, whose point is therefore a decimal point."""

    __slots__ = ()


def row_batches(rows: Iterable[CellRow], indexes: list[int], limits: ReadLimits) -> Iterator[RawBatch]:
    most_rows = min(limits.batch_rows, MOST_ROWS)
    held: list[CellRow] = []
    size = 0
    for row in rows:
        if len(held) >= most_rows or size >= limits.block_bytes:
            yield _batch(held, indexes, held[-1][2])
            held, size = [], 0
        held.append(row)
        size += sum(map(len, filter(None, row[1])))
    if held:
        yield _batch(held, indexes, 1.0)


def _batch(rows: list[CellRow], indexes: list[int], fraction: float) -> RawBatch:
    columns = {LINE: pl.Series([row[0] for row in rows], dtype=pl.Int64)}
    for slot, index in enumerate(indexes):
        cells = [row[1][slot] for row in rows]
        columns[str(index)] = _text(cells)
        if Number in map(type, cells):
            columns[number_flag(index)] = pl.Series([type(cell) is Number for cell in cells])
    return RawBatch(pl.DataFrame(columns), fraction)


def _text(cells: list[str | None]) -> pl.Series:
    """An escape can spell half of a surrogate pair, which is not text."""
    if not _is_text("".join(filter(None, cells))):
        cells = [cell if cell is None or _is_text(cell) else NOT_TEXT for cell in cells]
    return pl.Series(cells, dtype=pl.String)


def _is_text(cell: str) -> bool:
    try:
        cell.encode()
    except UnicodeEncodeError:
        return False
    return True


def storable_name(name: str) -> str:
    return name.encode(errors="replace").decode().replace(NOT_TEXT, " ").strip()
