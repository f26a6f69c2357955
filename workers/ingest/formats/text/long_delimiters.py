"""Delimiters of several characters. They are rewritten as one, which is all that the splitters take."""

import re
from collections import Counter

from app.datasets.options import ALIGNED, DOUBLE_COLON
from workers.ingest.formats.text.records import COMMENT, SPACES, split_lines

STAND_IN = "\x1f"
"""ASCII's unit separator."""
PATTERNS = {DOUBLE_COLON: "::", ALIGNED: r"(?: {2}| ?\t)[ \t]*"}
NUMBERS_BETWEEN_COLONS = re.compile(r"\d+(::[\d.]+)+")
EVEN_SHARE = 0.9


def with_stand_in(text: str, delimiter: str, *, quotes: bool) -> str:
    if delimiter == ALIGNED:
        text = re.sub(r"(?m)^[ \t]+", "", text)
    if not (quotes and '"' in text):
        return re.sub(PATTERNS[delimiter], STAND_IN, text)
    return re.sub(rf'("[^"\n]*")|{PATTERNS[delimiter]}', lambda found: found[1] or STAND_IN, text)


def long_delimiter(lines: list[str], found: str, *, quotes: bool) -> str | None:
    """One that fits these lines better than the single character that was found."""
    lines = [line.strip() for line in lines if line.strip() and not COMMENT.match(line)]
    if lines and all(map(NUMBERS_BETWEEN_COLONS.fullmatch, lines)):
        return DOUBLE_COLON
    return ALIGNED if found == SPACES and _is_aligned(lines, quotes) else None


def _is_aligned(lines: list[str], quotes: bool) -> bool:
    """Whether wide gaps divide the rows evenly, and single spaces, which then belong to the cells, do not."""
    widths = [with_stand_in(line, ALIGNED, quotes=quotes).count(STAND_IN) + 1 for line in lines]
    top = next((index for index, width in enumerate(widths) if width > 1), len(lines))  # Titles have one cell.
    if top == len(lines):
        return False
    usual, count = Counter(widths[top:]).most_common(1)[0]
    rows = [line for line, width in zip(lines, widths, strict=True) if width == usual]
    by_spaces = Counter(map(len, split_lines(rows, SPACES, quotes=quotes, strict=False)))
    return usual > 1 and count >= EVEN_SHARE * (len(lines) - top) and len(by_spaces) > 1
