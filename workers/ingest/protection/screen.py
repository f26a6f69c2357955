"""Replaces the card numbers in each batch: by keyed hashes in the card column, and by a mask anywhere else.

Two rules keep a dataset's parts matching. An id that the dataset already has stays as it has it. Ids whose form
mostly fails the Luhn check, in this file or in the dataset, are not card numbers.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial

import polars as pl

from app.core.card_numbers import MASK, SHORTEST, find_candidates, masked, undressed
from app.core.card_secret import CardSecret
from app.core.errors import CardSecretError, UnreadableFileError
from app.datasets.roles import ID_ROLES
from workers.ingest.formats.raw import LINE
from workers.ingest.messages import Notes
from workers.ingest.protection.evidence import StoredIds, judge_forms, may_be_card
from workers.ingest.protection.wrong_roles import refuse_numbers_in_other_roles

SHORT_HASH = 12
MOST_FORMS = 10_000
"""Free text has any number of forms, and ids have few."""


@dataclass(frozen=True)
class CardProtection:
    secret: CardSecret
    hash_all: bool | None = None
    """Whether the whole card column is hashed. None for a first file, where most of its cards decide."""
    stored: Sequence[pl.LazyFrame] = ()
    """The dataset's rows and fraud reports so far."""


class WrongGuessError(Exception):
    """The whole card column contradicts its first batch, so the file must be read again."""

    def __init__(self, *, hash_all: bool) -> None:
        self.hash_all = hash_all


class CardScreen:
    """One pass over a file. Its first batch is taken as a guess for the column, so most files are read once."""

    def __init__(self, protection: CardProtection, notes: Notes) -> None:
        self._protection, self._notes = protection, notes
        self._hash: Callable[[str], str] = lru_cache(maxsize=2**20)(protection.secret.hash_card)
        self._stored = cache(partial(StoredIds, protection.stored))
        self._ordinary_forms: dict[str, set[str]] = defaultdict(set)
        self.hashes_all = protection.hash_all
        self._rows = self._rows_with_number = self._rows_replaced = 0
        self._exceeds_chance = self._has_stored_card = False

    def protect(self, batch: pl.DataFrame) -> pl.DataFrame:
        if not self._rows:
            refuse_numbers_in_other_roles(batch)
        candidates = find_candidates(batch["card"])
        cards = undressed(candidates)
        self._rows += len(batch)
        self._rows_with_number += int(_among(batch["card"], cards["text"]).sum())
        if self.hashes_all is None:
            self.hashes_all = self._is_mostly_numbers and bool(self._protection.secret)
        if self.hashes_all:
            protected, numbers = self._all_hashed(batch["card"], cards), candidates.filter("passes")
        else:
            numbers = self._card_numbers(batch, "card", candidates, self._hashed_before(cards))
            protected = self._some_hashed(batch, undressed(numbers))
        others = [
            self._masked(batch, role, numbers["number"]) for role in batch.drop("card").columns if role in ID_ROLES
        ]
        if "amount" in batch:
            others.append(self._without_card_amounts(batch))
        return batch.with_columns(protected, *others)

    def finish(self) -> None:
        """Raises if what was written must not be kept."""
        protection = self._protection
        if protection.hash_all is None and protection.secret and self._is_mostly_numbers != bool(self.hashes_all):
            raise WrongGuessError(hash_all=self._is_mostly_numbers)
        if self.hashes_all:
            self._notes.remark(
                "Card numbers were replaced by their HMAC-SHA256 hashes under the card secret. "
                "`cometary hash-cards` maps results back."
            )
        elif 2 * self._rows_replaced > self._rows:
            self._refuse_if_nothing_could_match()

    @property
    def _is_mostly_numbers(self) -> bool:
        return 2 * self._rows_with_number > self._rows

    def _refuse_if_nothing_could_match(self) -> None:
        forms = self._stored("card").forms
        has_only_tokens = self._protection.stored and not self._has_stored_card and not any(forms.values())
        if has_only_tokens and (self._exceeds_chance or not forms):
            raise UnreadableFileError(
                "The card column holds card numbers, but this dataset's cards are other ids, stored as they came. "
                "Send the same kind of id, or start a new dataset from the numbers.",
                code="card_numbers_among_tokens",
                parameter="card",
            )
        if not self._protection.secret and (self._exceeds_chance or not forms or any(forms.values())):
            raise CardSecretError(
                "The card column holds card numbers, and COMETARY_CARD_SECRET is not set, so they cannot be hashed. "
                "Set it for every process and upload again."
            )

    def _hashes(self, cards: pl.Series) -> pl.Series:
        return pl.Series(list(map(self._hash, cards.to_list())), dtype=pl.String)

    def _all_hashed(self, ids: pl.Series, cards: pl.DataFrame) -> pl.Series:
        dressed = cards.filter(pl.col("text") != pl.col("card"))
        if self._protection.stored:
            # Earlier releases hashed a number together with whatever was attached to it.
            dressed = dressed.filter(pl.col("text").str.replace_all("[ -]", "") != pl.col("card"))
            dressed = dressed.filter(~self._stored("card").has(self._hashes(dressed["text"])))
        distinct = ids.unique()
        return ids.replace_strict(distinct, self._hashes(distinct.replace(dressed["text"], dressed["card"])))

    def _hashed_before(self, cards: pl.DataFrame) -> pl.Series:
        if not (self._protection.stored and self._protection.secret):
            return cards["text"].clear()
        known = cards["text"].filter(self._stored("card").has(self._hashes(cards["card"])))
        self._has_stored_card |= not known.is_empty()
        return known

    def _some_hashed(self, batch: pl.DataFrame, cards: pl.DataFrame) -> pl.Series:
        if cards.is_empty():
            return batch["card"]
        lines = batch[LINE].filter(_among(batch["card"], cards["text"]))
        self._rows_replaced += len(lines)
        if not self._protection.secret:
            self._notes.count(
                f"Stored the card as {MASK} in {{rows}} with a card number, since COMETARY_CARD_SECRET is not set: "
                "{lines}. Set it and upload again to tell these cards apart.",
                lines,
            )
            return batch["card"].replace(cards["text"], MASK)
        self._notes.count(
            "Replaced the card by its hash in {rows} where it looks like a card number: {lines}. "
            "The other cards are stored as they came.",
            lines,
        )
        return batch["card"].replace(cards["text"], self._hashes(cards["card"]))

    def _masked(self, batch: pl.DataFrame, role: str, cards: pl.Series) -> pl.Series:
        candidates = find_candidates(batch[role])
        if not candidates["passes"].any():
            return batch[role]
        candidates = candidates.with_columns(is_issued=candidates["is_issued"] | _among(candidates["number"], cards))
        of_this_file = candidates["text"].filter(_among(candidates["number"], cards))
        numbers = self._card_numbers(batch, role, candidates, of_this_file)
        replacements = masked(numbers)
        if self._protection.secret:
            # A mask alone would make one id of all those that are nothing but a number.
            for text, card in undressed(numbers).iter_rows():
                if replacements[text] == MASK:
                    replacements[text] = f"[card {self._hash(card)[:SHORT_HASH]}]"
        self._notes.count(
            f"Masked a card number in the {role} of {{rows}}: {{lines}}. If columns are swapped there, correct them. "
            "If these are no card numbers, start the dataset with protect_cards=off.",
            batch[LINE].filter(_among(batch[role], numbers["text"])),
        )
        return batch[role].replace(replacements) if replacements else batch[role]

    def _card_numbers(self, batch: pl.DataFrame, role: str, candidates: pl.DataFrame, known: pl.Series) -> pl.DataFrame:
        """The candidates to replace. `known` are the texts that other evidence shows to hold a card number."""
        passing = candidates.filter("passes", may_be_card(role))
        if passing.is_empty():
            return passing
        forms, ordinary = judge_forms(candidates, may_be_card(role)), self._ordinary_forms[role]
        stored = self._stored(role)
        ordinary.update(form for form, are_cards in stored.forms.items() if not are_cards)
        are_cards = pl.col("exceeds_chance") | (pl.col("most_pass") & ~pl.col("form").is_in(list(ordinary)))
        ordinary.update(forms.filter(~are_cards)["form"].head(max(MOST_FORMS - len(ordinary), 0)))
        numbers = passing.filter(
            _among(passing["form"], forms.filter(are_cards)["form"]) | _among(passing["text"], known)
        )
        is_stored = stored.has(numbers["text"])
        in_the_clear = numbers.filter(is_stored, ~pl.col("form").is_in(list(ordinary)))
        self._notes.count(
            f"Kept the {role} of {{rows}} as the dataset already has it, though it looks like a card number: "
            "{lines}. To be rid of such numbers, upload the data as a new dataset and delete this one.",
            batch[LINE].filter(_among(batch[role], in_the_clear["text"])),
        )
        if role == "card":
            self._exceeds_chance |= forms["exceeds_chance"].any()
            self._has_stored_card |= is_stored.any()
        return numbers.filter(~is_stored)

    def _without_card_amounts(self, batch: pl.DataFrame) -> pl.Series:
        amounts = batch["amount"]
        if not (is_long := amounts.abs() >= 10 ** (SHORTEST - 1)).any():
            return amounts
        digits = amounts.abs().cast(pl.Int64, strict=False).cast(pl.String)
        numbers = find_candidates(digits.filter(is_long)).filter("passes", "is_issued")
        is_card = _among(digits, numbers["text"])
        self._notes.count("Stored no amount in {rows} where it is a card number: {lines}.", batch[LINE].filter(is_card))
        return amounts.set(is_card, None)


def _among(values: pl.Series, wanted: pl.Series) -> pl.Series:
    if wanted.is_empty():
        return pl.repeat(False, len(values), eager=True)
    return values.is_in(wanted.implode()).fill_null(False)
