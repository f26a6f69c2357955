"""Picks elements out of XML of any length, in bounded memory and without expanding entities."""

import codecs
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from app.core.errors import UnreadableFileError, give
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.limits import too_long
from workers.ingest.formats.streams.source import Source

CHUNK_BYTES = 1 << 16
DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w.-]{1,40})""", re.IGNORECASE)
# The parser keeps every open element and every distinct name.
DEEPEST, MOST_NAMES = 200, 10_000


class Found(NamedTuple):
    name: str
    """Without its namespace."""
    element: Element
    line: int
    depth: int
    fraction: float


def xml_text(source: Source, encoding: str | None = None) -> TextFile:
    """An editor that saves XML in another encoding leaves its claim to be UTF-8, so only other claims count."""
    if encoding is None and (declared := DECLARED_ENCODING.match(source.opening())):
        encoding = declared[1].decode()
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise UnreadableFileError(
                "The XML declares an unknown encoding.",
                code="wrong_encoding",
                remedies=[give("encoding", note="with its real one")],
            ) from None
        encoding = codecs.lookup(encoding).name
    return TextFile(replace(source, limits=replace(source.limits, block_bytes=CHUNK_BYTES)), encoding)


def root_name(source: Source, encoding: str | None) -> str | None:
    """However long the comments above it are. None if the text does not begin as XML does."""
    parser, names = expat.ParserCreate("utf-8"), list[str]()
    parser.StartElementHandler = lambda name, _: names.append(name.rpartition(":")[2].lower())
    parser.StartDoctypeDeclHandler = _stop_at_doctype(names)
    with suppress(expat.ExpatError, StopIteration):
        for piece, is_last in islice(xml_text(source, encoding).pieces(), source.limits.line_bytes // CHUNK_BYTES + 1):
            parser.Parse(piece.content if parser.CurrentByteIndex > 0 else piece.content.lstrip(), is_last)
            if names:
                break
    return names[0] if names else None


def _stop_at_doctype(names: list[str]) -> Callable[..., None]:
    """It names the root too, and parsing on would expand its entities."""

    def stop(name: str, *details: object) -> None:
        names.append(name.lower())
        raise StopIteration

    return stop


def xml_elements(text: TextFile, whole: Collection[str], bare: Collection[str] = ()) -> Iterator[Found]:
    """The elements named in `whole` with all that they hold, and those named in `bare` with only their attributes."""
    picker = _Picker(whole, bare)
    parser, done = picker.parser, 0
    for piece, is_last in text.pieces():
        picker.fraction = piece.fraction
        try:
            parser.Parse(piece.content, is_last)
        except expat.ExpatError:
            raise UnreadableFileError(
                f"The file's XML is damaged or cut short on line {parser.ErrorLineNumber}: "
                f"{expat.ErrorString(parser.ErrorCode)}. Write it again and upload it whole.",
                code="damaged_file",
                line=parser.ErrorLineNumber,
            ) from None
        done += len(piece.content)
        unfinished_since = parser.CurrentByteIndex if picker.builder is None else picker.start_byte
        if not is_last and unfinished_since >= 0 and done - unfinished_since > text.limits.line_bytes:
            line = parser.CurrentLineNumber
            raise too_long(f"The XML element on line {line}", line, text.limits, "Leave it out.")
        if len(picker.names) > MOST_NAMES:
            raise _no_table()
        yield from picker.found
        picker.found.clear()


class _Picker:
    def __init__(self, whole: Collection[str], bare: Collection[str]) -> None:
        self._whole, self._bare = whole, bare
        self._depth = 0
        self._root_depth = self._root_line = self.start_byte = 0
        self.names: dict[str, str] = {}
        self.found: list[Found] = []
        self.fraction = 0.0
        self.builder: TreeBuilder | None = None
        self.parser = expat.ParserCreate("utf-8", namespace_separator="}", intern=self.names)
        self.parser.buffer_text = True
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.StartDoctypeDeclHandler = _refuse_doctype
        self.parser.StartNamespaceDeclHandler = lambda prefix, address: None  # Brings prefixes into `names`.

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > DEEPEST:
            raise _no_table()
        if self.builder is None:
            name, line = qualified.rpartition("}")[2], self.parser.CurrentLineNumber
            if name in self._bare:
                self.found.append(Found(name, Element(name, attributes), line, self._depth, self.fraction))
            if name not in self._whole:
                return
            self.builder = TreeBuilder()
            self.parser.CharacterDataHandler = self.builder.data
            self._root_depth, self._root_line, self.start_byte = self._depth, line, self.parser.CurrentByteIndex
        self.builder.start("{" + qualified if "}" in qualified else qualified, attributes)

    def _end(self, qualified: str) -> None:
        if self.builder is not None:
            element = self.builder.end(qualified)
            if self._depth == self._root_depth:
                name = qualified.rpartition("}")[2]
                self.found.append(Found(name, element, self._root_line, self._depth, self.fraction))
                self.builder = self.parser.CharacterDataHandler = None
        self._depth -= 1


def _refuse_doctype(*declaration: object) -> None:
    raise UnreadableFileError(
        "The file's XML has a DOCTYPE, which may declare entities, and these are not expanded. "
        "Remove it, and write the text out.",
        code="unsupported_format",
    )


def _no_table() -> UnreadableFileError:
    return UnreadableFileError(
        f"The file's XML is over {DEEPEST} levels deep or has over {MOST_NAMES:,} different names. "
        "Save the table as CSV.",
        code="limit_exceeded",
    )
