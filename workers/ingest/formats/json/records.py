"""Takes the objects of a JSON array, or of JSON Lines, one at a time."""

import json
import re
from collections.abc import Iterator
from typing import Any

from app.core.errors import UnreadableFileError, give
from workers.ingest.formats.row_batches import Number
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.limits import too_long
from workers.ingest.request import ReadLimits

Pairs = tuple[tuple[str, Any], ...]
"""An object as it is written, since a dictionary would hide a key that occurs twice."""

SPACE = re.compile(r"[ \t\n\ufeff\x1a]*")
LONGEST_ESCAPE = 12
ONE_OBJECT_A_ROW = "Write each row as an object, either one per line or all in one array."
# Numbers stay the digits that they are written with. Python writes a missing number as NaN.
DECODER = json.JSONDecoder(
    object_pairs_hook=tuple,
    parse_int=str,
    parse_float=Number,
    parse_constant=lambda word: None if word == "NaN" else word,
)


class JsonRecords:
    """One pass. It holds more text than the longest record allowed, so a record that does not parse is at fault."""

    def __init__(self, text: TextFile, limits: ReadLimits) -> None:
        self._pieces = text.pieces()
        self._limits = limits
        self._text, self._at, self._line = "", 0, 1
        self._has_all = False
        self.fraction = 0.0
        self.is_array = self._next_character() == "["

    def __iter__(self) -> Iterator[tuple[int, Pairs]]:
        """Each object with its line or, since an array is often a single line, with its place in the array."""
        if self.is_array:
            yield from enumerate(self._elements(), 1)
        while self._next_character():
            if self.is_array:
                raise self._invalid("text follows the end of the array")
            yield self._line, self._record()

    def _elements(self) -> Iterator[Pairs]:
        self._at += 1
        following = self._next_character()
        while following != "]":
            yield self._record()
            following = self._next_character()
            if following == ",":
                self._at += 1
                if self._next_character() == "]":
                    raise self._invalid("a comma follows the last object")
            elif following != "]":
                raise self._invalid("a comma is missing" if following else "the array is not closed")
        self._at += 1

    def _next_character(self) -> str:
        """Move past white space. Empty at the end of the file."""
        while True:
            if space := SPACE.match(self._text, self._at):
                self._move_to(space.end())
            if self._has_all or len(self._text) - self._at > self._limits.line_bytes + LONGEST_ESCAPE:
                return self._text[self._at : self._at + 1]
            piece, self._has_all = next(self._pieces)
            self._text, self._at, self.fraction = self._text[self._at :] + piece.content.decode(), 0, piece.fraction

    def _move_to(self, end: int) -> None:
        self._line += self._text.count("\n", self._at, end)
        self._at = end

    def _record(self) -> Pairs:
        text, start, limits = self._text, self._at, self._limits
        try:
            record, end = DECODER.raw_decode(text, start)
        except RecursionError:
            raise self._too_deep() from None
        except json.JSONDecodeError as error:
            reached = len(text) if error.msg.startswith("Unterminated") else error.pos
            if reached - start > limits.line_bytes:
                raise self._too_long() from None
            self._move_to(error.pos)
            if error.pos == start < len(text):
                raise self._invalid("an object should begin here, and JSON has no comments or titles") from None
            raise self._invalid(re.sub(r"( starting)? at$", "", error.msg).lower()) from None
        if end - start > limits.line_bytes:
            raise self._too_long()
        if not isinstance(record, tuple):
            raise UnreadableFileError(
                f"The JSON on line {self._line} has a row that is no object. {ONE_OBJECT_A_ROW}",
                code="unsupported_format",
                line=self._line,
            )
        allowed = limits.json_depth - self.is_array
        if text.count("{", start, end) + text.count("[", start, end) > allowed and _depth(record) > allowed:
            raise self._too_deep()
        self._move_to(end)
        return record

    def _invalid(self, reason: str) -> UnreadableFileError:
        return UnreadableFileError(
            f"The JSON on line {self._line} is damaged or cut short: {reason}. Correct it, and upload the file whole.",
            code="damaged_file",
            line=self._line,
            remedies=[give("format", "csv", when="If it is delimited text")],
        )

    def _too_long(self) -> UnreadableFileError:
        return too_long(f"The JSON record on line {self._line}", self._line, self._limits, ONE_OBJECT_A_ROW)

    def _too_deep(self) -> UnreadableFileError:
        return UnreadableFileError(
            f"The JSON on line {self._line} is nested deeper than the limit of {self._limits.json_depth} levels "
            "(COMETARY_MAX_JSON_DEPTH). Upload only the fields needed.",
            code="limit_exceeded",
            line=self._line,
        )


def _depth(record: Pairs) -> int:
    depth = 0
    level: list[Any] = [record]
    while level:
        depth += 1
        values = (item[1] if isinstance(holder, tuple) else item for holder in level for item in holder)
        level = [value for value in values if isinstance(value, tuple | list)]
    return depth
