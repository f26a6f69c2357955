"""Tells card numbers from other ids."""

import math

import polars as pl

from app.datasets.card_secret import CARD_NUMBER
from app.datasets.luhn import digits_of, luhn_valid
from workers.ingest.cells import JOINER
from workers.ingest.unusable_columns import UnusableColumnError

SHORTEST_NUMBER = 12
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
            is_misplaced = bool(set(digits_of(numbers)) & set(digits_of(cards)))
        else:
            is_misplaced = len(numbers) >= max(BEYOND_CHANCE, 0.9 * len(values))
        if is_misplaced:
            raise UnusableColumnError(
                f"The column read as `{column.name}` holds card numbers, which would be stored in the clear. Name the "
                "right columns or, if these are no card numbers, start the dataset with `protect_cards=off`.",
                roles=[column.name],
                warning=f"Left out the {column.name}, whose column holds card numbers.",
            )
