"""Yes or no. An unknown word is never taken for no."""

import polars as pl

from workers.ingest.cells import FLAGS
from workers.ingest.parsing.column import Complaint, fill_gaps


class FlagReader:
    def read(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        ones = cells == "1"
        digits = pl.select(pl.when(ones | (cells == "0")).then(ones)).to_series()
        return fill_gaps(digits, cells, _read_words)

    def complaint(self, cell: str) -> Complaint:
        return Complaint("is not a flag. Write 1 or 0, true or false, yes or no, Y or N.")


def _read_words(cells: pl.Series) -> pl.Series:
    return cells.str.to_lowercase().replace_strict(FLAGS, default=None, return_dtype=pl.Boolean)
