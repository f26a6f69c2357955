"""Turns bytes in any usual encoding, with any line ending, into blocks of whole UTF-8 lines."""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

import charset_normalizer
import numpy as np

from app.core.errors import UnreadableFileError, give
from workers.ingest.formats.streams.limits import too_long
from workers.ingest.formats.streams.source import Source

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
MOST_LINES = 1 << 20
WESTERN = "cp1252"
SINGLE_BYTE = ("cp125", "iso8859", "mac")
UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")
OTHER_SCRIPT = re.compile(rb"[\x80-\x9f\xa1-\xff]{4,}")
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
ASCII_LINE = re.compile(rb"[\t -~]{3,}\r?\n[^\0]")
REPLACEMENT = "\ufffd"
NOT_TEXT = "The file is not text, Parquet or a workbook"


@dataclass(frozen=True)
class Block:
    content: bytes
    """Whole lines in UTF-8, each ended by a line feed."""
    first_line: int
    line_count: int
    fraction: float


def marked_encoding(opening: bytes) -> tuple[str | None, int]:
    """The encoding that a file's first bytes show, and the length of its byte-order mark."""
    for mark, encoding in MARKS:
        if opening.startswith(mark):
            return encoding, len(mark)
    if ASCII_LINE.match(opening):  # PowerShell appends UTF-16 to any file.
        return None, 0
    # Without a mark, UTF-16 shows by the zero half of each ASCII character.
    for encoding, high, low in (("utf-16-le", opening[1::2], opening[::2]), ("utf-16-be", opening[::2], opening[1::2])):
        if high.count(0) > len(high) / 3 and low.count(0) <= len(low) / 20:
            return encoding, 0
    return None, 0


def opening_text(opening: bytes) -> str:
    """The file's first characters, good enough to recognise a format by."""
    marked, mark_length = marked_encoding(opening)
    return opening[mark_length:].decode(marked or "utf-8", errors="replace")


class TextFile:
    def __init__(self, source: Source, encoding: str | None) -> None:
        self._source = source
        self.limits = source.limits
        opening = source.opening()
        marked, self._start = marked_encoding(opening)
        # A mark outranks the option, which a later part inherits from a file that may have been written otherwise.
        self._encoding = marked or encoding
        self._first_western_line: int | None = None
        self._looks_like_utf8 = False
        """Whether the encoding that was given seems to be the wrong one."""
        text = opening_text(opening)
        if len(CONTROL.findall(text)) > len(text) / 50:
            raise UnreadableFileError(
                f"{NOT_TEXT}: it holds binary data. Save the table as CSV or Parquet.", code="unsupported_format"
            )

    def pieces(self) -> Iterator[tuple[Block, bool]]:
        """The text cut between any two characters, and whether each piece is the last."""
        line, mark_left = 1, self._start
        decoder = _Decoder(self._encoding)
        for chunk, fraction, is_last in self._source.chunks(self.limits.block_bytes):
            chunk, mark_left = chunk[mark_left:], max(mark_left - len(chunk), 0)
            content = decoder.to_utf8(chunk, line, is_last)
            self._first_western_line = self._first_western_line or decoder.first_western_line
            self._looks_like_utf8 = self._looks_like_utf8 or _suits_utf8_better(chunk, self._encoding)
            piece = Block(content, line, _count_line_feeds(content), fraction)
            line += piece.line_count
            yield piece, is_last

    def blocks(self) -> Iterator[Block]:
        unfinished = b""
        for piece, is_last in self.pieces():
            content, line_count = unfinished + piece.content, piece.line_count
            if is_last:
                content = content.removesuffix(b"\x1a")  # DOS ends a file so.
                if content and not content.endswith(b"\n"):
                    content, line_count = content + b"\n", line_count + 1
            if not content.isascii():  # Files that were joined end to end keep each one's mark.
                content = content.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
            self._check(content, piece.first_line)
            cut = content.rfind(b"\n") + 1
            content, unfinished = content[:cut], content[cut:]
            if content:
                yield from _with_few_lines(Block(content, piece.first_line, line_count, piece.fraction))

    def lines(self, *, keep_tabs: bool = False) -> Iterator[tuple[int, str, float]]:
        """Each line that is not blank, trimmed, after its number and before how much of the file has been read."""
        for block in self.blocks():
            if not block.content.isspace():
                for line, text in enumerate(block.content.decode().split("\n"), block.first_line):
                    if trimmed := text.strip():
                        yield line, text.strip(" ") if keep_tabs else trimmed, block.fraction

    def blocks_from(self, line: int) -> Iterator[Block]:
        for block in self.blocks():
            above = line - block.first_line
            if above <= 0:
                yield block
            elif above < block.line_count:
                yield Block(block.content.split(b"\n", above)[-1], line, block.line_count - above, block.fraction)

    def remarks(self) -> list[str]:
        """Warnings about the encoding of what has been read so far."""
        if self._first_western_line:
            return [
                f"Read the file as Windows-1252, because line {self._first_western_line} is not UTF-8. "
                "If accented letters look wrong, give encoding=."
            ]
        if self._looks_like_utf8:
            return [
                "Read the file in the encoding given for it or its dataset, but it looks like UTF-8. "
                "If accented letters look wrong, give encoding=utf-8."
            ]
        return []

    def _check(self, content: bytes, first_line: int) -> None:
        if (zero := content.find(b"\0")) >= 0:
            line = first_line + content.count(b"\n", 0, zero)
            raise UnreadableFileError(
                f"{NOT_TEXT}: line {line} holds a zero byte.",
                code="wrong_encoding",
                line=line,
                remedies=[give("encoding", when="If it is text", note="with its encoding, such as utf-16")],
            )
        start, longest = 0, self.limits.line_bytes
        while len(content) - start > longest:
            end = content.rfind(b"\n", start, start + longest + 1)
            if end < 0:
                line = first_line + content.count(b"\n", 0, start)
                raise too_long(f"The text on line {line}", line, self.limits, "Write one row per line.")
            start = end + 1


class _Decoder:
    """Decodes one pass over a file. With no encoding known, it settles one at the first byte beyond ASCII.

    All that came before that byte reads the same in UTF-8 and in Windows-1252, so nothing has to be read again.
    """

    def __init__(self, encoding: str | None) -> None:
        self._guessing = encoding is None
        self._encoding = encoding or "utf-8"
        self._decoder = codecs.getincrementaldecoder(self._encoding)()
        self._newlines = io.IncrementalNewlineDecoder(None, translate=True)
        self._only_ascii = True
        self.first_western_line: int | None = None

    def to_utf8(self, chunk: bytes, line: int, at_end: bool) -> bytes:
        held, carriage_return_held = self._decoder.getstate()[0], self._newlines.getstate()[1]
        ascii_is_itself = self._guessing or self._encoding == "utf-8"
        if ascii_is_itself and not held and not carriage_return_held and chunk.isascii() and b"\r" not in chunk:
            return chunk
        line += carriage_return_held
        text = self._decode(held, chunk, line, at_end)
        self._only_ascii = self._only_ascii and text.isascii()
        return self._newlines.decode(text, final=at_end).encode(errors="replace")

    def _decode(self, held: bytes, chunk: bytes, line: int, at_end: bool) -> str:
        if self.first_western_line and (accent := UTF8_ACCENT.search(chunk)):
            raise _mixed(line + _line_breaks(chunk[: accent.start()].decode("latin-1")))
        try:
            return self._decoder.decode(chunk, final=at_end)
        except UnicodeError as error:
            content = held + chunk
            before = content[: getattr(error, "start", 0)].decode(self._encoding, errors="replace")
        odd_line = line + _line_breaks(before)
        if not self._guessing:
            raise UnreadableFileError(
                f"The text on line {odd_line} is not {self._encoding}.",
                code="wrong_encoding",
                line=odd_line,
                remedies=[give("encoding", note="with the file's real encoding")],
                parameter="encoding",
            )
        if not (self._only_ascii and before.isascii()) and not self.first_western_line:
            raise _mixed(odd_line)
        if self.first_western_line or _mostly_another_script(content):
            raise _unknown_encoding(content, odd_line)
        self._encoding, self.first_western_line = WESTERN, odd_line
        self._decoder = codecs.getincrementaldecoder(WESTERN)()
        return self._decode(b"", content, line, at_end)


def _with_few_lines(block: Block) -> Iterator[Block]:
    """Splitting a block takes memory for each of its lines, however short."""
    if block.line_count <= MOST_LINES:
        yield block
        return
    start, line = 0, block.first_line
    while start < len(block.content):
        end = block.content.find(b"\n", start + MOST_LINES // 2) + 1 or len(block.content)
        content = block.content[start:end]
        yield Block(content, line, count := _count_line_feeds(content), block.fraction)
        start, line = end, line + count


def _suits_utf8_better(chunk: bytes, encoding: str | None) -> bool:
    if encoding is None or encoding.startswith("utf") or chunk.isascii():
        return False
    if encoding.startswith(SINGLE_BYTE) and UTF8_ACCENT.search(chunk):
        return True
    text = chunk.decode(errors="replace").strip(REPLACEMENT)  # A chunk may begin and end within a character.
    return not text.isascii() and REPLACEMENT not in text


def _count_line_feeds(content: bytes) -> int:
    """Four times as fast as `bytes.count`, and other threads run meanwhile."""
    return int(np.count_nonzero(np.frombuffer(content, np.uint8) == ord("\n")))


def _line_breaks(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def _mostly_another_script(content: bytes) -> bool:
    """Western words have an accent here and there; Cyrillic, Greek or Japanese ones have no ASCII at all."""
    beyond_ascii = len(content.translate(None, bytes(range(128))))
    return sum(map(len, OTHER_SCRIPT.findall(content))) > beyond_ascii / 2


def _mixed(line: int) -> UnreadableFileError:
    return UnreadableFileError(
        f"The text on line {line} is in another encoding than the text before it, or cut short. "
        "Save the whole file as UTF-8.",
        code="wrong_encoding",
        line=line,
        remedies=[give("encoding", when="If it has one encoding throughout")],
    )


def _unknown_encoding(content: bytes, line: int) -> UnreadableFileError:
    odd_lines = [text for text in content.splitlines() if not text.isascii()]
    guess = charset_normalizer.from_bytes(b"\n".join(odd_lines[:200])).best()
    return UnreadableFileError(
        f"The text on line {line} is neither UTF-8 nor Windows-1252.",
        code="wrong_encoding",
        line=line,
        remedies=[
            give("encoding", note=f"with its encoding (perhaps {guess.encoding})" if guess else "with its encoding")
        ],
    )
