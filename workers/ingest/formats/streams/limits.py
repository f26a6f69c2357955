"""The refusals of files that pass a limit. Each names the setting that raises it."""

from app.core.errors import UnreadableFileError
from workers.ingest.request import ReadLimits

USUAL_COMPRESSION = 32


def check_width(width: int, limits: ReadLimits, where: str) -> None:
    if width > limits.columns:
        raise UnreadableFileError(
            f"{where} has {width:,} columns, and the limit is {limits.columns:,} (COMETARY_MAX_COLUMNS). "
            "Upload only the columns needed.",
            code="limit_exceeded",
        )


def check_unpacked(size: int, limits: ReadLimits) -> None:
    if size > limits.unpacked_bytes:
        raise UnreadableFileError(
            f"The file unpacks to more than the limit of {_size(limits.unpacked_bytes)} "
            "(COMETARY_MAX_UNPACKED_BYTES). Upload it in several parts.",
            code="limit_exceeded",
        )


def check_pages(size: int, file_bytes: int, limits: ReadLimits) -> None:
    """Some writers make a whole column one page, so a large file may have large pages."""
    if size > max(limits.workbook_bytes, USUAL_COMPRESSION * file_bytes):
        raise UnreadableFileError(
            f"Unpacking a page of each Parquet column in use would take {_size(size)} of memory, and the limit is "
            f"{_size(limits.workbook_bytes)} (COMETARY_MAX_WORKBOOK_BYTES). Write the file with smaller pages or "
            "row groups.",
            code="limit_exceeded",
        )


def too_long(subject: str, line: int, limits: ReadLimits, remedy: str) -> UnreadableFileError:
    return UnreadableFileError(
        f"{subject} is longer than the limit of {limits.line_bytes:,} bytes (COMETARY_MAX_LINE_BYTES). {remedy}",
        code="limit_exceeded",
        line=line,
    )


class Allowance:
    """The memory left for those parts of one file that cannot be read in pieces."""

    def __init__(self, limits: ReadLimits) -> None:
        self._limit = self._left = limits.workbook_bytes

    def spend(self, size: int, what: str) -> None:
        self._left -= size
        if self._left < 0:
            raise UnreadableFileError(
                f"Holding {what} in memory would take more than the limit of {_size(self._limit)} "
                "(COMETARY_MAX_WORKBOOK_BYTES). Upload the table as CSV, or as Parquet that is not packed again.",
                code="limit_exceeded",
            )


def _size(size: int) -> str:
    """In large units, since a long number would be taken for a card and hidden."""
    for unit, shift in (("GiB", 30), ("MiB", 20)):
        if size >= 1 << shift:
            return f"{size / (1 << shift):,.1f} {unit}".replace(".0 ", " ")
    return f"{size:,} bytes"
