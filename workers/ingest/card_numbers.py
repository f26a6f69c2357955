"""Tells card numbers from other ids."""

import numpy as np
import polars as pl

from app.core.errors import UnreadableFileError
from app.datasets.card_secret import CARD_NUMBER

SHORTEST_NUMBER, LONGEST_NUMBER = 12, 19
DOUBLED = np.array([0, 2, 4, 6, 8, 1, 3, 5, 7, 9], np.uint8)
BEYOND_CHANCE = 10
"""One numeric token in ten passes the Luhn check by chance, so fewer distinct numbers than this prove nothing."""

# An id that was joined from several columns has a bar between them.
HOLDS_NUMBER = rf"(?:^|\|)({CARD_NUMBER})(?:\||$)"
SAMPLE_ROWS = 1000


def numeric_parts(ids: pl.Series) -> pl.Series:
    """The ids, or their parts, that have the form of a card number."""
    return ids.filter(ids.str.len_bytes() >= SHORTEST_NUMBER).str.extract(HOLDS_NUMBER).drop_nulls()


def luhn_valid(numeric: pl.Series) -> pl.Series:
    if numeric.is_empty():
        return numeric
    padded = numeric.str.replace_all("[ -]", "").str.zfill(LONGEST_NUMBER).str.join("").item()
    digits = np.frombuffer(padded.encode(), np.uint8).reshape(-1, LONGEST_NUMBER) - ord("0")
    return numeric.filter((digits[:, ::2].sum(axis=1) + DOUBLED[digits[:, 1::2]].sum(axis=1)) % 10 == 0)


def refuse_numbers_in_other_roles(batch: pl.DataFrame) -> None:
    """With two roles swapped, card numbers would pass for merchants, amounts or Unix times, and be stored."""
    for column in batch.drop("card").head(SAMPLE_ROWS):
        values = column.drop_nulls().unique()
        text = values if values.dtype == pl.String else values.cast(pl.Int64, strict=False).cast(pl.String)
        if len(luhn_valid(numeric_parts(text))) >= max(BEYOND_CHANCE, 0.9 * len(values)):
            raise UnreadableFileError(
                f"The column read as `{column.name}` holds card numbers, and the one read as `card` does not. "
                "Name the right columns, or upload with `protect_cards=off` if these are not card numbers."
            )
