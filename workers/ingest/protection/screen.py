"""Replaces the card numbers in each batch: by keyed hashes in the card column, and by a mask anywhere else."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from app.core.card_numbers import MASK, SHORTEST, find_candidates, with_long_number
from app.core.card_secret import CardSecret
from app.core.errors import CardSecretError, UnreadableFileError
from app.datasets.roles import ID_ROLES
from workers.ingest.formats.raw import LINE
from workers.ingest.messages import Notes
from workers.ingest.protection.evidence import among
from workers.ingest.protection.replacements import DECISIONS, Replacements
from workers.ingest.protection.wrong_roles import refuse_numbers_in_other_roles

GUESSING_ROWS = 10_000
REMEMBERED_IDS = 1 << 20
"""Most ids recur in every batch, and are judged and hashed only once."""


@dataclass(frozen=True)
class CardProtection:
    secret: CardSecret
    hash_all: bool | None = None
    """Whether the whole card column is hashed. None for a first file, where most of its cards decide."""
    stored: Sequence[pl.LazyFrame] = ()
    """The dataset's rows and fraud reports so far."""


class WrongGuessError(Exception):
    """The whole card column contradicts its first rows, so the file must be read again."""

    def __init__(self, *, hash_all: bool) -> None:
        self.hash_all = hash_all


class CardScreen:
    """One pass over a file. Its first rows are taken as a guess for the column, so most files are read once."""

    def __init__(self, protection: CardProtection, notes: Notes) -> None:
        self._protection, self._notes = protection, notes
        self._replacements = {role: Replacements(role, protection.secret, protection.stored) for role in ID_ROLES}
        self._decided = dict.fromkeys(ID_ROLES, pl.DataFrame(schema=DECISIONS))
        self._seen = dict.fromkeys(ID_ROLES, pl.Series(dtype=pl.UInt64))
        self.hashes_all = protection.hash_all
        self._rows = self._rows_with_number = self._rows_replaced = 0

    def protect(self, batch: pl.DataFrame) -> pl.DataFrame:
        if not self._rows:
            refuse_numbers_in_other_roles(batch)
        if self.hashes_all is None:
            first = batch["card"].head(GUESSING_ROWS)
            with_number = among(first, find_candidates(first).filter("passes")["text"])
            self.hashes_all = bool(self._protection.secret) and 2 * with_number.sum() > len(first)
        self._rows += len(batch)
        # The card comes first, since its numbers are then known wherever else they stand.
        columns = [self._protected(batch, role) for role in ("card", *batch.drop("card").columns) if role in ID_ROLES]
        if "amount" in batch:
            columns.append(self._without_card_amounts(batch))
        return batch.with_columns(columns)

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
        cards = self._replacements["card"]
        forms = cards.stored.forms
        has_only_tokens = self._protection.stored and not cards.has_stored_id and not any(forms.values())
        if has_only_tokens and (cards.exceeds_chance or not forms):
            raise UnreadableFileError(
                "The card column holds card numbers, but this dataset's cards are other ids, stored as they came. "
                "Send the same kind of id, or start a new dataset from the numbers.",
                code="card_numbers_among_tokens",
                parameter="card",
            )
        if not self._protection.secret and (cards.exceeds_chance or not forms or any(forms.values())):
            raise CardSecretError(
                "The card column holds card numbers, and COMETARY_CARD_SECRET is not set, so they cannot be hashed. "
                "Set it for every process and upload again."
            )

    def _protected(self, batch: pl.DataFrame, role: str) -> pl.Series:
        ids, is_all_hashed = batch[role], role == "card" and self.hashes_all
        if len(self._decided[role]) + len(self._seen[role]) > REMEMBERED_IDS:
            self._decided[role], self._seen[role] = self._decided[role].clear(), self._seen[role].clear()
        # Where every id is replaced, two with one fingerprint must not pass for one.
        new = ids.filter(~among(ids, self._decided[role]["id"])) if is_all_hashed else self._new_suspects(role, ids)
        if len(new):
            self._decided[role] = pl.concat([self._decided[role], self._decide(role, new.unique())], rechunk=True)
        decided = self._decided[role]
        if not is_all_hashed:
            decided = decided.filter(pl.col("number").is_not_null() if role == "card" else "is_card")
        if decided.is_empty():
            return ids
        rows = batch.select(LINE, id=role).join(decided, on="id", how="left", maintain_order="left")
        if role == "card":
            self._rows_with_number += rows["number"].count()
        if not is_all_hashed:
            self._warn(role, rows.filter("is_card"))
        return rows["stored"].fill_null(ids).alias(role)

    def _new_suspects(self, role: str, ids: pl.Series) -> pl.Series:
        """Comparing 64-bit fingerprints is several times faster than searching each id again."""
        if not (ids.str.len_bytes() >= SHORTEST).any():
            return ids.clear()
        fingerprints = ids.hash()
        rows = (~among(fingerprints, self._seen[role])).arg_true()
        if rows.is_empty():
            return ids.clear()
        rows = rows.gather(fingerprints.gather(rows).arg_unique())
        self._seen[role] = pl.concat([self._seen[role], fingerprints.gather(rows)])
        return with_long_number(ids.gather(rows))

    def _decide(self, role: str, ids: pl.Series) -> pl.DataFrame:
        replacements = self._replacements[role]
        if role != "card":
            return replacements.numbers_masked(ids, self._decided["card"].filter("is_card")["number"])
        return replacements.all_hashed(ids) if self.hashes_all else replacements.numbers_hashed(ids)

    def _warn(self, role: str, with_card: pl.DataFrame) -> None:
        is_kept = with_card["id"] == with_card["stored"]
        self._notes.count(
            f"Kept the {role} of {{rows}} as the dataset already has it, though it looks like a card number: "
            "{lines}. To be rid of such numbers, upload the data as a new dataset and delete this one.",
            with_card[LINE].filter(is_kept),
        )
        replaced = with_card[LINE].filter(~is_kept)
        if role != "card":
            self._notes.count(
                f"Masked a card number in the {role} of {{rows}}: {{lines}}. If columns are swapped there, correct "
                "them. If these are no card numbers, start the dataset with protect_cards=off.",
                replaced,
            )
            return
        self._rows_replaced += len(replaced)
        self._notes.count(
            "Replaced the card by its hash in {rows} where it looks like a card number: {lines}. "
            "The other cards are stored as they came."
            if self._protection.secret
            else f"Stored the card as {MASK} in {{rows}} with a card number, since COMETARY_CARD_SECRET is not set: "
            "{lines}. Set it and upload again to tell these cards apart.",
            replaced,
        )

    def _without_card_amounts(self, batch: pl.DataFrame) -> pl.Series:
        amounts = batch["amount"]
        if not (is_long := amounts.abs() >= 10 ** (SHORTEST - 1)).any():
            return amounts
        digits = amounts.abs().cast(pl.Int64, strict=False).cast(pl.String)
        numbers = find_candidates(digits.filter(is_long)).filter("passes", "is_issued")
        is_card = among(digits, numbers["text"])
        self._notes.count("Stored no amount in {rows} where it is a card number: {lines}.", batch[LINE].filter(is_card))
        return amounts.set(is_card, None)
