"""Whole numbers in place of ids, so that no column of strings is ever held whole.

Ids are told apart by a 64-bit hash, which is several times faster than comparing them. Among ten million ids,
the chance that any two share a hash is 3 in a million.
"""

from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from workers.algorithms.compiled import kernel

Codes = NDArray[np.int32]
Mask = NDArray[np.bool_]
Hashes = NDArray[np.uint64]
FREE = -1


class Table(NamedTuple):
    """A hash table with linear probing. Its size is a power of two."""

    hashes: Hashes
    codes: Codes


class Codebook:
    """Numbers the distinct values of some columns, in the order in which they happen to arrive."""

    def __init__(self, *columns: str) -> None:
        self._columns = columns
        self._table = _empty_table(1024)
        self._entries: list[pl.DataFrame] = []
        self._count = 0

    def encode(self, rows: pl.DataFrame) -> Codes:
        values = rows.select(self._columns)
        hashes = values.hash_rows().to_numpy(writable=True)
        codes, is_new = np.empty(len(hashes), np.int32), np.zeros(len(hashes), np.bool_)
        done = 0
        while done < len(hashes):
            if 2 * self._count >= len(self._table.codes):
                self._grow()
            looked_up, self._count = _look_up(hashes[done:], self._table, self._count, codes[done:], is_new[done:])
            done += looked_up
        # Appending nothing makes a copy, which lets go of the string buffers of the whole batch.
        self._entries.append(values[np.flatnonzero(is_new)].with_columns(pl.col(pl.String) + ""))
        return codes

    def in_order(self) -> tuple[pl.DataFrame, Codes]:
        """The distinct values sorted, and for each code the position of its value among them."""
        entries = pl.concat(self._entries).with_row_index("code").sort(self._columns)
        position = np.empty(entries.height, np.int32)
        position[entries["code"].to_numpy()] = np.arange(entries.height)
        return entries.drop("code"), position

    def _grow(self) -> None:
        used = self._table.codes != FREE
        hashes = np.empty(self._count, np.uint64)
        hashes[self._table.codes[used]] = self._table.hashes[used]
        self._table = _empty_table(4 * len(used))
        _look_up(hashes, self._table, 0, np.empty(self._count, np.int32), np.empty(self._count, np.bool_))


def _empty_table(size: int) -> Table:
    return Table(np.zeros(size, np.uint64), np.full(size, FREE, np.int32))


@kernel
def _look_up(hashes: Hashes, table: Table, count: int, codes: Codes, is_new: Mask) -> tuple[int, int]:
    """Fill in `codes` until the table is half full. Return how far that got, and the new count of codes."""
    mask = len(table.codes) - 1
    for row in range(len(hashes)):
        slot = np.int64(hashes[row] >> np.uint64(32)) & mask
        while table.codes[slot] != FREE and table.hashes[slot] != hashes[row]:
            slot = (slot + 1) & mask
        if table.codes[slot] == FREE:
            if 2 * count > mask:
                return row, count
            table.hashes[slot], table.codes[slot], is_new[row] = hashes[row], count, True
            count += 1
        codes[row] = table.codes[slot]
    return len(hashes), count
