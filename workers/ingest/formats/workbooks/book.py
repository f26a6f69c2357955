"""What both kinds of workbook offer, and how their numbers and dates are written as text."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from typing import NamedTuple, Protocol

from openpyxl.utils.datetime import from_excel

from app.core.errors import CometaryError, UnreadableFileError
from workers.ingest.formats.raw import ERROR_VALUE
from workers.ingest.formats.row_batches import Number

LITERALS = re.compile(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]')


class Sheet(NamedTuple):
    order: int
    name: str
    is_visible: bool


SheetRow = tuple[int, dict[int, str], float]
"""The row's number, its filled cells by index, and how much of the sheet has been read."""


class Book(Protocol):
    sheets: list[Sheet]

    def rows(self, sheet: Sheet) -> Iterator[SheetRow]:
        """The rows that hold anything, from the top."""


class Moment(str):
    """A date that the workbook holds as one, in ISO 8601."""

    __slots__ = ()


@dataclass(frozen=True)
class CellFormat:
    """What a number format says about the meaning of a number."""

    is_date: bool = False
    has_clock: bool = False
    digits: int = 0
    """The length to which the format pads with zeros: under `000`, the id 7 is `007`."""

    @classmethod
    def of(cls, code: str, *, is_date: bool) -> "CellFormat":
        has_clock = is_date and bool(re.search("[hs]", LITERALS.sub("", code.lower())))
        return cls(is_date, has_clock, len(code) if re.fullmatch("0{2,30}", code) else 0)

    def text(self, number: float, epoch: datetime) -> str:
        if self.is_date:
            try:
                return self.moment_text(from_excel(number, epoch))
            except (OverflowError, ValueError):
                return ERROR_VALUE
        if isinstance(number, float) and not number.is_integer():
            return Number(repr(number))
        # By way of its shortest digits, so that 1e23 does not end in binary noise.
        return Number(str(int(Decimal(repr(number)))).zfill(self.digits))

    def moment_text(self, moment: date | time) -> str:
        """A bare date stays one, because a time zone applies only to clocks."""
        if isinstance(moment, datetime) and not self.has_clock and moment.time() == time():
            moment = moment.date()
        return Moment(moment)


@contextmanager
def refusing_damage() -> Iterator[None]:
    """The libraries raise whatever their parsing happens to run into."""
    try:
        yield
    except (CometaryError, MemoryError):
        raise
    except Exception:
        raise damaged() from None


def damaged() -> UnreadableFileError:
    return UnreadableFileError(
        "The workbook is cut short, damaged or protected by a password, or is not one of Excel's. "
        "Save it again as xlsx or CSV, and upload it whole.",
        code="damaged_file",
    )
