"""Decides what is stored for an id: itself, its keyed hash, or itself with a card number masked.

Two rules keep a dataset's parts matching. An id that the dataset already has stays as it has it. Ids whose form
mostly fails the Luhn check, in this file or in the dataset, are not card numbers.
"""

from collections.abc import Sequence

import polars as pl

from app.core.card_numbers import MASK, find_candidates, masked, undressed
from app.core.card_secret import CardSecret
from workers.ingest.protection.evidence import StoredIds, among, judge_forms, may_be_card

DECISIONS = pl.Schema({"id": pl.String, "stored": pl.String, "number": pl.String, "is_card": pl.Boolean})
"""`number` is any that passes the Luhn check, and `is_card` says that it is taken for a card number."""
SHORT_HASH = 12
MOST_FORMS = 10_000
"""Free text has any number of forms, and ids have few."""


class Replacements:
    """For one role of one file. Each method takes distinct ids, and gives their `DECISIONS`."""

    def __init__(self, role: str, secret: CardSecret, tables: Sequence[pl.LazyFrame]) -> None:
        self._role, self._secret = role, secret
        self.stored = StoredIds(tables, role)
        self._is_first_file = not tables
        self._ordinary_forms: set[str] = set()
        self.exceeds_chance = self.has_stored_id = False

    def all_hashed(self, ids: pl.Series) -> pl.DataFrame:
        candidates = find_candidates(ids)
        dressed = undressed(candidates).filter(pl.col("text") != pl.col("card"))
        if not self._is_first_file:
            # Earlier releases hashed a number together with whatever was attached to it.
            dressed = dressed.filter(pl.col("text").str.replace_all("[ -]", "") != pl.col("card"))
            dressed = dressed.filter(~self.stored.has(self._hashes(dressed["text"])))
        hashes = self._hashes(ids.replace(dressed["text"], dressed["card"]))
        return _decisions(ids, hashes, candidates, candidates.filter("passes")["text"])

    def numbers_hashed(self, ids: pl.Series) -> pl.DataFrame:
        candidates = find_candidates(ids)
        cards = undressed(candidates)
        was_hashed = self.stored.has(self._hashes(cards["card"].clear() if self._is_first_file else cards["card"]))
        hashed_before = cards["text"].filter(was_hashed) if was_hashed.any() else ids.clear()
        self.has_stored_id |= not hashed_before.is_empty()
        new, kept = self._card_numbers(candidates, hashed_before)
        cards = undressed(new)
        hashes = self._hashes(cards["card"]) if self._secret else MASK
        return _decisions(ids, ids.replace(cards["text"], hashes), candidates, cards["text"].append(kept))

    def numbers_masked(self, ids: pl.Series, cards: pl.Series) -> pl.DataFrame:
        """`cards` are the numbers in the file's card column, which count whatever surrounds them."""
        candidates = find_candidates(ids)
        is_a_card = among(candidates["number"], cards)
        candidates = candidates.with_columns(is_issued=candidates["is_issued"] | is_a_card)
        new, kept = self._card_numbers(candidates, candidates["text"].filter(is_a_card))
        texts = masked(new)
        if self._secret:
            # A mask alone would make one id of all those that are nothing but a number.
            for text, card in undressed(new).iter_rows():
                if texts[text] == MASK:
                    texts[text] = f"[card {self._secret.hash_card(card)[:SHORT_HASH]}]"
        return _decisions(ids, ids.replace(texts) if texts else ids, candidates, pl.concat([new["text"], kept]))

    def _card_numbers(self, candidates: pl.DataFrame, certain: pl.Series) -> tuple[pl.DataFrame, pl.Series]:
        """The candidates to replace, and the ids with a card number that the dataset already has in the clear."""
        passing, ordinary = candidates.filter("passes", may_be_card(self._role)), self._ordinary_forms
        forms = judge_forms(candidates, may_be_card(self._role))
        if len(passing):
            ordinary.update(form for form, are_cards in self.stored.forms.items() if not are_cards)
        is_ordinary = pl.col("form").is_in(list(ordinary))
        are_cards = pl.col("exceeds_chance") | (pl.col("most_pass") & ~is_ordinary)
        ordinary.update(forms.filter(~are_cards)["form"].head(max(MOST_FORMS - len(ordinary), 0)))
        numbers = passing.filter(
            among(passing["form"], forms.filter(are_cards)["form"]) | among(passing["text"], certain)
        )
        is_stored = self.stored.has(numbers["text"])
        self.exceeds_chance |= forms["exceeds_chance"].any()
        self.has_stored_id |= is_stored.any()
        return numbers.filter(~is_stored), numbers.filter(is_stored, ~is_ordinary)["text"]

    def _hashes(self, cards: pl.Series) -> pl.Series:
        return pl.Series(list(map(self._secret.hash_card, cards.to_list())), dtype=pl.String)


def _decisions(ids: pl.Series, stored: pl.Series, candidates: pl.DataFrame, with_card: pl.Series) -> pl.DataFrame:
    numbers = candidates.filter("passes").unique("text", keep="first").select("number", id="text")
    decided = pl.DataFrame({"id": ids, "stored": stored, "is_card": among(ids, with_card)})
    return decided.join(numbers, on="id", how="left").select(DECISIONS.names())
