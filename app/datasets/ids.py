"""The form in which ids are stored. Ids that a client gives back take it too, so that they match."""

from typing import Annotated

import polars as pl
from pydantic import AfterValidator, Field

NO_BREAK_SPACE = r"[\u00a0\u202f]"
CARD_AS_NUMBER = r"^(?:\d{12,19}[.,]0+|(?:\d{3}|\d{1,3}[,.'\u2019 ]\d{3})(?:[,.'\u2019 ]\d{3}){3,5}(?:[.,]00?)?)$"
CARD_AS_TEXT = r"^(?:'(?:[ -]?\d){12,19}|\d{4}(?:\.\d{3,6}){2,4})$"


def composed(ids: pl.Series) -> pl.Series:
    return ids.str.normalize("NFC").str.replace_all(NO_BREAK_SPACE, " ")


def cards_as_digits(cards: pl.Series) -> pl.Series:
    """As an amount, or behind a spreadsheet's apostrophe, a number would match no report and escape hashing."""
    formatted = cards.str.contains(f"{CARD_AS_NUMBER}|{CARD_AS_TEXT}")
    if not formatted.any():
        return cards
    digits = cards.str.replace(r"^(\d{12,})[.,]0+$|[.,]00?$", "${1}").str.replace_all(r"\D", "")
    return digits.zip_with(formatted, cards)


def _as_stored(text: str) -> str:
    return (text if text.isascii() else composed(pl.Series([text]))[0]).strip()


# The pattern also keeps out half a surrogate pair, which JSON can spell and no answer could hold.
Id = Annotated[str, Field(pattern=r"^[^\x00]*$", coerce_numbers_to_str=True), AfterValidator(_as_stored)]
