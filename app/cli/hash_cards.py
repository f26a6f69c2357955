"""`cometary hash-cards`: the hashes under which uploads store these cards."""

from itertools import islice
from typing import TextIO

import polars as pl

from app.cli.terminal import CommandError, unwind_on_signals
from app.core.card_numbers import find_candidates, undressed
from app.core.card_secret import CardSecret
from app.core.settings import Settings
from app.datasets.ids import cards_as_digits, composed

LINES_AT_ONCE = 100_000


def print_hashes(settings: Settings, file: TextIO, *, as_written: bool) -> None:
    if not (secret := CardSecret.load(settings)):
        raise CommandError("There is no card secret. Set COMETARY_CARD_SECRET, or give the service's --data-dir.")
    unwind_on_signals()
    while lines := list(islice(file, LINES_AT_ONCE)):
        cards = cards_as_digits(composed(pl.Series(lines)).str.strip_chars())
        if not as_written:
            cards = cards.replace(*undressed(find_candidates(cards)))
        for card in cards:
            print(secret.hash_card(card) if card else "")
