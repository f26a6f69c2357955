"""JSON Lines and JSON arrays of objects. Each key is a column, and a nested key is named by its path: `shop.id`."""

import re
from collections.abc import Iterator
from typing import Any

from app.core.errors import UnreadableFileError
from workers.ingest.formats.json.records import ONE_OBJECT_A_ROW, JsonRecords, Pairs
from workers.ingest.formats.raw import HOLDS_LIST, REPEATED_KEY, RawBatch, RawTable
from workers.ingest.formats.row_batches import CellRow, Number, row_batches, storable_name
from workers.ingest.formats.streams.decoding import TextFile
from workers.ingest.formats.streams.limits import check_width
from workers.ingest.formats.streams.source import Source
from workers.ingest.header_names import roles_named
from workers.ingest.request import ReadRequest

LONGEST_PATH = 500
# A data frame with one missing value writes all its whole numbers so. Longer ones may have been rounded.
WHOLE = re.compile(r"(-?\d{1,15})\.0+")


class JsonTable(RawTable):
    def __init__(self, source: Source, request: ReadRequest) -> None:
        self._source = source
        self._text = TextFile(source, request.options.encoding)
        records = JsonRecords(self._text, source.limits)
        self.unit = "row" if records.is_array else "line"
        self._keys = self._all_keys(records, request)
        self.header = list(map(storable_name, self._keys))
        self.width = len(self._keys)
        self.remarks = self._text.remarks()

    def batches(self, indexes: list[int]) -> Iterator[RawBatch]:
        return row_batches(self._rows([self._keys[index] for index in indexes]), indexes, self._source.limits)

    def _all_keys(self, records: JsonRecords, request: ReadRequest) -> list[str]:
        """From the whole file, because a key such as `is_fraud` may be written only where it is true."""
        keys: dict[str, None] = {}
        count, fields = 0, {}
        for line, record in records:
            count, fields = count + 1, _fields(record)
            if not fields.keys() <= keys.keys():
                self._source.allowance.spend(sum(4 * len(key) for key in fields.keys() - keys), "the JSON keys")
                keys |= dict.fromkeys(fields)
                check_width(len(keys), request.limits, f"Up to {self.unit} {line}, the JSON")
        plain = [key for key, value in fields.items() if not isinstance(value, list)]
        if count == 1 and len(plain) < len(fields) and not request.columns and not roles_named(plain, request.kind):
            raise UnreadableFileError(
                f"The JSON is a single object that holds lists. {ONE_OBJECT_A_ROW}", code="unsupported_format"
            )
        if not count and request.first_layout and not request.columns:  # A day on which nothing happened.
            return list(request.first_layout.columns) if request.layout_to_match else ["card"]
        return list(keys)

    def _rows(self, keys: list[str]) -> Iterator[CellRow]:
        records = JsonRecords(self._text, self._source.limits)
        for line, record in records:
            values = map(_fields(record).get, keys)
            yield line, [value if type(value) is str else _cell(value) for value in values], records.fraction


def _fields(record: Pairs) -> dict[str, Any]:
    fields = dict(record)
    if len(fields) == len(record) and tuple not in map(type, fields.values()):
        return fields
    fields = {}
    pending = list(reversed(record))
    while pending:
        path, value = pending.pop()
        if isinstance(value, tuple) and len(path) < LONGEST_PATH:
            pending += [(f"{path}.{key}", inner) for key, inner in reversed(value)]
        else:
            differs = path in fields and (isinstance(value, list | tuple) or fields[path] != value)
            fields[path] = REPEATED_KEY if differs else value
    return fields


def _cell(value: object) -> str | None:
    if value is None:
        return None
    if isinstance(value, Number):
        return whole[1] if (whole := WHOLE.fullmatch(value)) else value
    return str(value).lower() if isinstance(value, bool) else HOLDS_LIST
