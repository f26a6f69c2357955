"""What to tell a client whose file has no column for a role, or several."""

from dataclasses import dataclass

from app.core.errors import UnreadableFileError
from workers.ingest.columns.headings import Headings
from workers.ingest.formats.raw import RawTable
from workers.ingest.header_names import CORE_NAMES, roles_named, simplified
from workers.ingest.messages import listing, quote
from workers.ingest.request import ReadRequest

COLUMNS_LISTED = 40


@dataclass(frozen=True)
class ColumnErrors:
    table: RawTable
    request: ReadRequest
    headings: Headings

    def unknown(self, role: str, reference: str) -> UnreadableFileError:
        return UnreadableFileError(f"There is no column {quote(reference)} for {role}=. {self._inventory()}")

    def missing(self, group: tuple[str, ...], found: set[str]) -> UnreadableFileError:
        roles, parameters = " or ".join(group), " or ".join(f"{role}=" for role in group)
        if left_out := sorted(set(group).intersection(self.request.options.without)):
            return UnreadableFileError(f"This table needs a {roles}. Leave out without={left_out[0]}.")
        reason = ", which the dataset's first file has" if self.request.layout_to_match else ""
        return UnreadableFileError(
            f"No column was found for {roles}{reason}. Give {parameters} with a header or a position from 1. "
            f"{self._inventory()}{self._or_no_header()}{self._or_other_kind(found)}"
        )

    def two_candidates(self, role: str, indexes: list[int]) -> UnreadableFileError:
        choices = " or ".join(f"{role}={self.headings.reference(index)}" for index in indexes[:COLUMNS_LISTED])
        joined = {"card": "them", "merchant": "them", "terminal": "them", "time": "a date and its clock"}.get(role)
        joining = f", or repeat {role}= to join {joined}" if joined else ""
        return UnreadableFileError(
            f"The {role} could be in {self.headings.describe(indexes[:COLUMNS_LISTED])}. Give {choices}{joining}."
        )

    def _inventory(self) -> str:
        width = self.table.width
        if self.table.header is None:
            columns = "1 column" if width == 1 else f"{width} columns"
            return f"The file has {columns} and no header; if that is wrong, give delimiter= or header=true."
        shown = [self.headings.shown(index) for index in range(min(width, COLUMNS_LISTED))]
        if width == 1:
            return f"The file's only column is {shown[0]}; if it has more, give delimiter=."
        return f"The file's columns are {listing(shown, width)}."

    def _or_no_header(self) -> str:
        header = self.table.header
        is_guessed = header and self.table.unit == "line" and CORE_NAMES.isdisjoint(map(simplified, header))
        return " If that row is data, give header=false." if is_guessed else ""

    def _or_other_kind(self, found: set[str]) -> str:
        if self.request.first_layout is not None:
            return ""
        roles = found | roles_named(self.table.header or [], "transactions")
        has_purchases = not roles.isdisjoint(("card", "merchant", "terminal"))
        if self.request.kind == "graph":
            return " If the file holds card transactions, give kind=transactions." if has_purchases else ""
        return "" if has_purchases else " If the file holds a graph, give kind=graph."
