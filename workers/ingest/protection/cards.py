"""Keeps card numbers out of storage, by replacing the whole card column with keyed hashes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import polars as pl

from app.core.errors import CardSecretError, UnreadableFileError
from app.datasets.card_secret import CARD_NUMBER, CardSecret
from app.datasets.luhn import luhn_valid
from workers.ingest.pipeline import ReadReport
from workers.ingest.protection import card_numbers

Transform = Callable[[pl.DataFrame], pl.DataFrame]
Write = Callable[[Transform], ReadReport]
"""Reads the whole file and writes each batch as transformed, replacing what an earlier call wrote."""


def write_hashed(write: Write, secret: CardSecret) -> ReadReport:
    return _warned_of_hashing(write(_Screen(_hasher(secret), is_hashing=True)))


def write_first_file(write: Write, secret: CardSecret) -> tuple[ReadReport, bool]:
    """Hash the cards if most are card numbers. Returns whether they were."""
    screen = _Screen(_hasher(secret) if secret else None)
    report = write(screen)
    if not screen.is_mostly_numbers:
        return screen.finish_plainly(write, report), False
    if not secret:
        raise CardSecretError(
            "The card column holds card numbers, and COMETARY_CARD_SECRET is not set, so they cannot be hashed. "
            "Set it for every process and upload again."
        )
    return (_warned_of_hashing(report) if screen.is_hashing else write_hashed(write, secret)), True


def write_unhashed(write: Write, stored_cards: pl.LazyFrame) -> ReadReport:
    """Append to a dataset of tokens, which card numbers could neither match nor join in the clear."""
    screen = _Screen(None)
    report = write(screen)
    if screen.is_mostly_numbers and (screen.exceeds_chance or not _has_numeric_tokens(stored_cards)):
        raise UnreadableFileError(
            "The card column holds card numbers, but this dataset's cards are other ids, stored as they came. "
            "Send the same kind of id, or start a new dataset from the numbers."
        )
    return screen.finish_plainly(write, report)


@dataclass
class _Screen:
    """Counts card numbers as batches pass, and lets none through in the clear.

    The first batch is taken as a guess for the whole column, so that an ordinary file is read once.
    """

    hasher: Transform | None
    rows: int = 0
    numeric: int = 0
    numbers: int = 0
    exceeds_chance: bool = False
    is_hashing: bool = False

    def __call__(self, batch: pl.DataFrame) -> pl.DataFrame:
        if is_first := self.rows == 0:
            card_numbers.refuse_numbers_in_other_roles(batch)
        numeric = card_numbers.numeric_parts(batch["card"])
        numbers = luhn_valid(numeric)
        self.rows += batch.height
        self.numeric += len(numeric)
        self.numbers += len(numbers)
        self.exceeds_chance = self.exceeds_chance or card_numbers.exceeds_chance(numbers.n_unique(), numeric.n_unique())
        if self.hasher is not None and (self.is_hashing or (is_first and self.is_mostly_numbers)):
            self.is_hashing = True
            return self.hasher(batch)
        return batch.clear() if self.numbers else batch

    @property
    def is_mostly_numbers(self) -> bool:
        return 2 * self.numbers > self.rows

    def finish_plainly(self, write: Write, report: ReadReport) -> ReadReport:
        if not self.numbers:
            return report
        report = write(lambda batch: batch)
        if 2 * self.numbers <= self.numeric and not self.exceeds_chance:
            return report
        warning = f"{self.numbers:,} of {self.rows:,} cards look like card numbers, and are not hashed."
        return replace(report, warnings=[*report.warnings, warning])


def _hasher(secret: CardSecret) -> Transform:
    hash_card = lru_cache(maxsize=2**20)(secret.hash_card)

    def hash_batch(batch: pl.DataFrame) -> pl.DataFrame:
        cards = batch["card"].unique()
        hashes = pl.Series(list(map(hash_card, cards.to_list())), dtype=pl.String)
        return batch.with_columns(pl.col("card").replace_strict(cards, hashes))

    return hash_batch


def _has_numeric_tokens(cards: pl.LazyFrame) -> bool:
    return not cards.filter(pl.col("card").str.contains(CARD_NUMBER)).head(1).collect().is_empty()


def _warned_of_hashing(report: ReadReport) -> ReadReport:
    warning = (
        "Card numbers were replaced by their HMAC-SHA256 hashes under the card secret. "
        "`cometary hash-cards` maps results back."
    )
    return replace(report, warnings=[*report.warnings, warning])
