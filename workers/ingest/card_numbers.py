"""Tells card numbers from other ids."""

import math

import numpy as np
import polars as pl

from app.core.errors import UnreadableFileError
from app.datasets.card_secret import CARD_NUMBER
from workers.ingest.values.cells import JOINER

SHORTEST_NUMBER, LONGEST_NUMBER = 12, 19
DOUBLED = np.array([0, 2, 4, 6, 8, 1, 3, 5, 7, 9], np.uint8)
CHANCE = 0.1
"""The share of numeric tokens that pass the Luhn check."""
BEYOND_CHANCE = 4
"""So many distinct numbers that all pass are no accident."""
SAMPLE_ROWS = 1000


def numeric_parts(ids: pl.Series) -> pl.Series:
    """The ids that have the form of a card number. Of an id joined from several columns, each such part."""
    long = ids.filter(ids.str.len_bytes() >= SHORTEST_NUMBER)
    if long.str.contains(JOINER, literal=True).any():
        long = long.str.split(JOINER).explode()
    return long.filter(long.str.contains(f"^{CARD_NUMBER}$"))


def luhn_valid(numeric: pl.Series) -> pl.Series:
    if numeric.is_empty():
        return numeric
    padded = _digits(numeric).str.zfill(LONGEST_NUMBER).str.join("").item()
    digits = np.frombuffer(padded.encode(), np.uint8).reshape(-1, LONGEST_NUMBER) - ord("0")
    return numeric.filter((digits[:, ::2].sum(axis=1) + DOUBLED[digits[:, 1::2]].sum(axis=1)) % 10 == 0)


def exceeds_chance(valid: int, numeric: int) -> bool:
    """Whether four standard deviations more of the distinct numeric ids pass than tokens would."""
    return valid >= BEYOND_CHANCE and valid > CHANCE * numeric + 4 * math.sqrt(CHANCE * (1 - CHANCE) * numeric)


def refuse_numbers_in_other_roles(batch: pl.DataFrame) -> None:
    """Under a wrong role, card numbers would pass for merchants, amounts or Unix times, and be stored.

    Merchant ids may have a check digit too, so beside a column of card numbers only those same numbers count.
    """
    sample = batch.head(SAMPLE_ROWS)
    cards = luhn_valid(numeric_parts(sample["card"]))
    for column in sample.drop("card"):
        values = column.drop_nulls().unique()
        text = values if values.dtype == pl.String else values.cast(pl.Int64, strict=False).cast(pl.String)
        numbers = luhn_valid(numeric_parts(text))
        if 2 * len(cards) > sample.height:
            is_misplaced = bool(set(_digits(numbers)) & set(_digits(cards)))
        else:
            is_misplaced = len(numbers) >= max(BEYOND_CHANCE, 0.9 * len(values))
        if is_misplaced:
            raise UnreadableFileError(
                f"The column read as `{column.name}` holds card numbers, which would be stored in the clear. Name the "
                "right columns or, if these are no card numbers, start the dataset with `protect_cards=off`."
            )


def _digits(numeric: pl.Series) -> pl.Series:
    return numeric.str.replace_all("[ -]", "")
