"""Thrift's compact protocol, in which Parquet writes its footer and the header of each page."""

from collections.abc import Mapping
from typing import Any

TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST, SET, MAP, STRUCT, UUID = range(1, 14)
FIXED_BYTES = {TRUE: 1, FALSE: 1, BYTE: 1, DOUBLE: 8, UUID: 16}
DEEPEST = 32

Wanted = Mapping[int, "Wanted"]
"""The numbers of the fields to keep, each with those to keep of the structs that it holds."""


class ThriftReader:
    """Raises `IndexError` where the content ends too soon, and `ValueError` where it is not Thrift."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self.position = 0

    def struct(self, wanted: Wanted, depth: int = 0) -> dict[int, Any]:
        """Whole numbers, structs and lists of structs, by field number."""
        fields, number = {}, 0
        while head := self._byte():
            step, kind = divmod(head, 16)
            number = number + step if step else self._signed()
            # A field's flag is part of its head.
            value = None if kind in (TRUE, FALSE) else self._value(kind, wanted.get(number, {}), depth + 1)
            if number in fields:
                raise ValueError("a field is given twice")
            if number in wanted:
                fields[number] = value
        return fields

    def _value(self, kind: int, wanted: Wanted, depth: int) -> Any:
        if depth > DEEPEST:
            raise ValueError("nested too deeply")
        if kind in (I16, I32, I64):
            return self._signed()
        if kind == STRUCT:
            return self.struct(wanted, depth)
        if kind in (LIST, SET):
            count, kind = divmod(self._byte(), 16)
            items = (self._value(kind, wanted, depth + 1) for _ in range(self._unsigned() if count == 15 else count))
            return [item for item in items if wanted]
        if kind != BINARY and kind not in FIXED_BYTES:
            raise ValueError("a type that Parquet does not use")
        size = FIXED_BYTES.get(kind) or self._unsigned()
        self.position += size
        if self.position > len(self._content):
            raise IndexError("a value runs past the end")
        return None

    def _byte(self) -> int:
        self.position += 1
        return self._content[self.position - 1]

    def _unsigned(self) -> int:
        number = 0
        for shift in range(0, 70, 7):
            byte = self._byte()
            number |= (byte & 0x7F) << shift
            if byte < 0x80:
                return number
        raise ValueError("a number of over 64 bits")

    def _signed(self) -> int:
        zigzag = self._unsigned()
        return (zigzag >> 1) ^ -(zigzag & 1)
