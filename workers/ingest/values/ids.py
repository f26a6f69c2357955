"""Ids, which stay the text that they are."""

import polars as pl

from workers.ingest.values.column import Column

ROUNDED = r"(^|\|)\d([.,]\d+)?[eE]\+\d\d($|\|)"


class IdReader:
    def __init__(self, column: Column) -> None:
        self._column = column

    def read(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        if cells.str.contains("+", literal=True).any():
            self._column.notes.count(
                f"In {{rows}}, {self._column.description} has a number in scientific notation, as a spreadsheet leaves "
                "of a long id: {lines}. Different ids may have become one; export the column as text.",
                lines.filter(cells.str.contains(ROUNDED)),
            )
        is_ascii = cells.str.len_bytes().sum() == cells.str.len_chars().sum()
        return cells if is_ascii else cells.str.normalize("NFC")

    def complaint(self) -> str:
        return "is not an id."
