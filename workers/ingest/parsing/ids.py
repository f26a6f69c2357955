"""Ids, which stay the text that they are."""

import polars as pl

from app.core.card_numbers import SHORTEST
from app.datasets.ids import cards_as_digits, composed
from workers.ingest.formats.raw import NOT_TEXT
from workers.ingest.parsing.column import Column, Complaint
from workers.ingest.parsing.totals import TOTALS
from workers.ingest.text_bytes import TextBytes

ROUNDED = r"(^|\|)-?\d([.,]\d+)?[eE]\+\d\d($|\|)"
CONTROL = r"[\x01-\x09\x0b\x0c\x0e-\x1f]"
SELDOM_CALLED_TOTAL = ("card", "source", "target")


class IdReader:
    def __init__(self, column: Column) -> None:
        self._column = column
        self._longest = column.request.limits.id_bytes

    def read(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        sizes, content = cells.str.len_bytes(), TextBytes(cells)
        ids = cells if content.is_ascii else composed(cells)
        if self._column.role == "card" and (sizes >= SHORTEST).any():
            ids = cards_as_digits(ids)
        unstorable = sizes > self._longest
        has_decimals = content.may_hold(b".") and ids.str.ends_with(".0").any()
        if has_decimals or content.may_hold(b"+") or content.may_hold_controls:
            self._warn(ids, lines)
            unstorable |= cells.str.contains(NOT_TEXT, literal=True)
        if self._column.role in SELDOM_CALLED_TOTAL and content.may_hold(b"otal", b"OTAL"):
            self._column.notes.count(
                f"Kept {{rows}} where {self._column.description} says Total: {{lines}}. "
                "If they sum up other rows, remove them from the file.",
                lines.filter(cells.str.contains(TOTALS) & cells.str.contains("otal|OTAL")),
            )
        return ids.set(unstorable, None) if unstorable.any() else ids

    def complaint(self, cell: str) -> Complaint:
        if NOT_TEXT in cell:
            return Complaint(
                "holds a zero byte or bytes that are not UTF-8. Write such ids as text, such as hexadecimal."
            )
        return Complaint(f"is longer than the limit of {self._longest:,} bytes for an id. Look for a stray quote.")

    def _warn(self, cells: pl.Series, lines: pl.Series) -> None:
        notes, column = self._column.notes, self._column.description
        notes.count(
            f"In {{rows}}, {column} has a number in scientific notation, as a spreadsheet leaves of a long id: "
            "{lines}. Different ids may have become one; export the column as text.",
            lines.filter(cells.str.contains(ROUNDED)),
        )
        notes.count(
            f"In {{rows}}, {column} has an id that ends in .0: {{lines}}. Ids are text, so 7.0 does not match 7.",
            lines.filter(cells.str.contains(r"^\d+\.0$")),
        )
        notes.count(
            f"In {{rows}}, {column} has an id with a tab or another control character: {{lines}}. "
            "It does not match the same id without it.",
            lines.filter(cells.str.contains(CONTROL) & ~cells.str.contains(NOT_TEXT, literal=True)),
        )
        if notes.unit == "line":
            notes.count(
                f"In {{rows}}, {column} has an id with a line break: {{lines}}. "
                "If that is not meant, a stray quote has joined several rows.",
                lines.filter(cells.str.contains("\n", literal=True)),
            )
