"""Tables as SQL clients print them: columns under a rule of dashes, and a count of the rows at the end."""

import re
from bisect import bisect_right
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from app.datasets.options import ALIGNED
from workers.ingest.formats.streams.decoding import Block
from workers.ingest.formats.text.header import TITLE_ROWS
from workers.ingest.formats.text.long_delimiters import STAND_IN, with_stand_in
from workers.ingest.formats.text.records import COMMENT

RULE = re.compile(r"--+( +-+)+ *")
FOOTER = re.compile(
    rb"^(?:(?:\(\d+ rows?(?:\(s\))?(?: affected)?\)|\d+ rows? selected\.|\d+ rows? in set \(.*\)|Completion time: \S+)"
    rb"\s*\n)+\Z",
    re.MULTILINE,
)
FOOTER_BYTES = 300


def without_footer(block: Block) -> tuple[Block, int | None]:
    """The block with blank lines in its place, and the line on which it began."""
    found = FOOTER.search(block.content, max(len(block.content) - FOOTER_BYTES, 0))
    if found is None:
        return block, None
    lines = found[0].count(b"\n")
    content = block.content[: found.start()] + b"\n" * lines
    return replace(block, content=content), block.first_line + block.line_count - lines


@dataclass(frozen=True)
class RuledColumns:
    """Cells are told by their place in the line, so they may hold spaces or be empty."""

    starts: tuple[int, ...]

    @classmethod
    def of(cls, lines: list[str]) -> Self | None:
        """None unless the header and the rows keep to the rule's gaps, and most are padded up to its last column."""
        index = next((index for index, line in enumerate(lines[:TITLE_ROWS]) if RULE.fullmatch(line)), 0)
        if not index:
            return None
        columns = cls(tuple(dashes.start() for dashes in re.finditer("-+", lines[index])))
        header, rows = lines[index - 1], list(filter(_is_row, lines[index + 1 :]))
        is_headed = sum(bool(cell.strip()) for cell in columns._cells(header)) == len(columns.starts)
        is_padded = 2 * sum(len(row) > columns.starts[-1] for row in rows) > len(rows)
        return columns if is_headed and is_padded and all(map(columns._fits, [header, *rows])) else None

    def with_stand_in(self, text: str) -> str:
        return "\n".join(self._divided(line) if _is_row(line) else line for line in text.split("\n"))

    def _divided(self, line: str) -> str:
        if self._fits(line):
            return STAND_IN.join(self._cells(line))
        words = line.split()
        return STAND_IN.join(words) if len(words) == len(self.starts) else with_stand_in(line, ALIGNED, quotes=False)

    def _cells(self, line: str) -> list[str]:
        return [line[start:end] for start, end in pairwise((*self._starts_within(line), None))]

    def _fits(self, line: str) -> bool:
        return "\t" not in line and all(line[start - 1] == " " for start in self._starts_within(line)[1:])

    def _starts_within(self, line: str) -> tuple[int, ...]:
        """So that the work on a line is bounded by its length, however wide the rule."""
        return self.starts[: bisect_right(self.starts, len(line))]


def _is_row(line: str) -> bool:
    return bool(line.strip()) and not COMMENT.match(line)
