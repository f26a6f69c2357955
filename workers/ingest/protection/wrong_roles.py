"""Refuses a column that holds nothing but card numbers under another role, since masking would leave it useless."""

import polars as pl

from app.core.card_numbers import JOINER, SHORTEST, passes_luhn
from app.core.card_secret import CARD_NUMBER
from app.core.errors import give
from workers.ingest.formats.raw import LINE
from workers.ingest.protection.evidence import BEYOND_CHANCE
from workers.ingest.request import UnusableColumnError

SAMPLE_ROWS = 1000


def refuse_numbers_in_other_roles(batch: pl.DataFrame) -> None:
    """Merchant ids may have a check digit too, so beside a column of card numbers only those same numbers count."""
    sample = batch.head(SAMPLE_ROWS)
    cards = _bare_numbers(sample["card"])
    for column in sample.drop("card", LINE):
        values = column.drop_nulls().unique()
        text = values if values.dtype == pl.String else values.cast(pl.Int64, strict=False).cast(pl.String)
        numbers = _bare_numbers(text)
        if 2 * len(cards) > sample.height:
            is_misplaced = bool(set(numbers) & set(cards))
        else:
            is_misplaced = len(numbers) >= max(BEYOND_CHANCE, 0.9 * len(values))
        if is_misplaced:
            raise UnusableColumnError(
                f"The column read as `{column.name}` holds card numbers. Name the right columns.",
                roles=[column.name],
                warning=f"Left out the {column.name}, whose column holds card numbers.",
                code="card_numbers_in_other_role",
                parameter=column.name,
                remedies=[give("protect_cards", "off", when="If these are no card numbers", note="for a new dataset")],
            )


def _bare_numbers(ids: pl.Series) -> pl.Series:
    """The digits of the ids, or of the parts of joined ids, that are a card number and nothing else."""
    parts = ids.filter(ids.str.len_bytes() >= SHORTEST).str.split(JOINER).explode()
    digits = parts.filter(parts.str.contains(f"^{CARD_NUMBER}$")).str.replace_all("[ -]", "")
    return digits.filter(passes_luhn(digits))
