"""Takes the field `file` out of a multipart body as it arrives.

Starlette's form parser would spool the file to a temporary one, where card numbers would lie in the clear.
"""

from collections.abc import Callable

from python_multipart.exceptions import FormParserError
from python_multipart.multipart import MultipartParser, parse_options_header

from app.core.errors import InvalidRequestError


def boundary_of(content_type: str) -> bytes | None:
    media_type, options = parse_options_header(content_type)
    return options.get(b"boundary") if media_type.lower() == b"multipart/form-data" else None


class FileField:
    def __init__(self, boundary: bytes, write: Callable[[bytes], None]) -> None:
        self.filename: str | None = None
        self._header_name, self._header_value = bytearray(), bytearray()
        self._found = self._ended = False
        self._disposition = b""
        try:
            self._parser = MultipartParser(
                boundary,
                {
                    "on_header_field": lambda data, start, end: self._header_name.extend(data[start:end]),
                    "on_header_value": lambda data, start, end: self._header_value.extend(data[start:end]),
                    "on_header_end": self._end_header,
                    "on_headers_finished": self._begin_field,
                    "on_part_data": lambda data, start, end: write(data[start:end]),
                    "on_end": self._end,
                },
            )
        except FormParserError:
            raise _malformed() from None

    def write(self, data: bytes) -> None:
        try:
            self._parser.write(data)
        except FormParserError:
            raise _malformed() from None

    def finish(self) -> None:
        if not self._ended:
            raise InvalidRequestError(
                "The multipart body stops before its closing boundary. Send it again.", code="invalid_multipart"
            )
        if not self._found:
            raise InvalidRequestError("The multipart body has no field called `file`.", code="invalid_multipart")

    def _end_header(self) -> None:
        if self._header_name.lower() == b"content-disposition":
            self._disposition = bytes(self._header_value)
        self._header_name.clear()
        self._header_value.clear()

    def _begin_field(self) -> None:
        _, options = parse_options_header(self._disposition)
        if options.get(b"name") != b"file" or self._found:
            raise InvalidRequestError(
                "A multipart body takes one field, `file`. Put options in the query string.", code="invalid_multipart"
            )
        self._found, self._disposition = True, b""
        self.filename = options.get(b"filename", b"").decode(errors="replace").replace("\0", "")[:200] or None

    def _end(self) -> None:
        self._ended = True


def _malformed() -> InvalidRequestError:
    return InvalidRequestError(
        "The multipart body is malformed. Send the file as the field `file`, or as the body.", code="invalid_multipart"
    )
