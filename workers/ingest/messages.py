"""The wording that errors and warnings share, and the mask that keeps card numbers out of both."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import polars as pl

from app.core.card_numbers import hide_card_numbers

LONGEST_QUOTE = 80
LINES_NAMED = 5
# Stars count as digits, so that a partly hidden card is hidden whole. A spreadsheet may group one by thousands.
CARD_LIKE = re.compile(
    r"[\d*](?:[\s\-\u2010-\u2015]*[\d*]){11,}|\d{4}(?:\.\d{3,6}){2,}|\d{1,3}(?:[,.'\u2019]\d{3}){3,}"
)


def mask_cards(text: str) -> str:
    return hide_card_numbers(CARD_LIKE.sub("[hidden number]", text))


def quote(cell: object) -> str:
    """A cell as a message shows it. A long one is left out, since a card number cut short would pass the mask."""
    text = "".join(character if character.isprintable() else " " for character in str(cell))
    return f'"{text}"' if len(text) <= LONGEST_QUOTE else f"a text of {len(text):,} characters"


def listing(items: Sequence[str], total: int | None = None) -> str:
    """`a, b and c`, or `a, b, c and 7 more` where these are the first of `total`."""
    unnamed = (total or len(items)) - len(items)
    *others, last = [*items, f"{unnamed:,} more"] if unnamed else items
    return f"{', '.join(others)} and {last}" if others else last


@dataclass
class _Tally:
    count: int = 0
    first_lines: list[int] = field(default_factory=list)


class Notes:
    """Gathers the warnings of one file: one sentence for each cause, however many rows it touches."""

    def __init__(self, unit: str) -> None:
        self.unit = unit
        self.skipped_rows = 0
        self._remarks: dict[str, None] = {}
        self._tallies: dict[str, _Tally] = {}

    def remark(self, sentence: str) -> None:
        self._remarks[sentence] = None

    def count(self, sentence: str, lines: pl.Series) -> None:
        """Note rows under a sentence in which `{rows}` stands for their number and `{lines}` for where they are."""
        if len(lines):
            tally = self._tallies.setdefault(sentence, _Tally())
            tally.count += len(lines)
            tally.first_lines += lines.head(LINES_NAMED - len(tally.first_lines)).to_list()

    def skip(self, reason: str, lines: pl.Series) -> None:
        self.skipped_rows += len(lines)
        self.count(f"Skipped {{rows}} {reason}: {{lines}}.", lines)

    def warnings(self) -> list[str]:
        tallies = sorted(self._tallies.items(), key=lambda item: (item[1].first_lines, item[0]))
        return [*self._remarks, *(self._filled(sentence, tally) for sentence, tally in tallies)]

    def _filled(self, sentence: str, tally: _Tally) -> str:
        rows = "1 row" if tally.count == 1 else f"{tally.count:,} rows"
        lines = listing([f"{self.unit} {line}" for line in tally.first_lines], tally.count)
        return sentence.replace("{rows}", rows).replace("{lines}", lines)
