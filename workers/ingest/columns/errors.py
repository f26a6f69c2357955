"""What to tell a client whose file has no column for a role, or several."""

from dataclasses import dataclass

from app.core.errors import Remedy, UnreadableFileError, give, leave_out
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
        return UnreadableFileError(
            f"There is no column {quote(reference)} for the {role}. {self._inventory()}",
            code="unknown_column",
            parameter=role,
            remedies=self._other_readings(),
        )

    def missing(self, group: tuple[str, ...], found: set[str]) -> UnreadableFileError:
        roles = " or ".join(group)
        if left_out := sorted(set(group).intersection(self.request.options.without)):
            remedy = leave_out("without", left_out[0])
            return UnreadableFileError(
                f"This table needs a {roles}.", code="missing_column", parameter="without", remedies=[remedy]
            )
        reason = ", which the dataset's first file has" if self.request.layout_to_match else ""
        naming = give(group, note="with a header or a position from 1")
        return UnreadableFileError(
            f"No column was found for {roles}{reason}. {self._inventory()}",
            code="missing_column",
            parameter=group[0],
            remedies=[naming, *self._other_readings(), *self._no_header(), *self._other_kind(found)],
        )

    def two_candidates(self, role: str, indexes: list[int]) -> UnreadableFileError:
        shown = indexes[:COLUMNS_LISTED]
        joined = {"card": "them", "merchant": "them", "terminal": "them", "time": "a date and its clock"}.get(role)
        return UnreadableFileError(
            f"The {role} could be in {self.headings.describe(shown)}.",
            code="ambiguous_column",
            parameter=role,
            remedies=[give(role, *map(self.headings.reference, shown))],
            api_hint=f"Or repeat {role}= to join {joined}." if joined else "",
        )

    def _inventory(self) -> str:
        width = self.table.width
        if self.table.header is None:
            return f"The file has {'1 column' if width == 1 else f'{width} columns'} and no header."
        shown = [self.headings.shown(index) for index in range(min(width, COLUMNS_LISTED))]
        return (
            f"The file's only column is {shown[0]}."
            if width == 1
            else f"The file's columns are {listing(shown, width)}."
        )

    def _other_readings(self) -> list[Remedy]:
        is_text = self.table.delimiter is not None
        delimiter = [give("delimiter", when="If it has more columns")] if is_text else []
        if self.table.header is None:
            return [*delimiter, give("header", "true", when="If its first row names them")]
        return delimiter if self.table.width == 1 else []

    def _no_header(self) -> list[Remedy]:
        header = self.table.header
        is_guessed = header and self.table.unit == "line" and CORE_NAMES.isdisjoint(map(simplified, header))
        return [give("header", "false", when="If that row is data")] if is_guessed else []

    def _other_kind(self, found: set[str]) -> list[Remedy]:
        if self.request.first_layout is not None:
            return []
        roles = found | roles_named(self.table.header or [], "transactions")
        has_purchases = not roles.isdisjoint(("card", "merchant", "terminal"))
        if self.request.kind == "graph":
            return [give("kind", "transactions", when="If the file holds card transactions")] if has_purchases else []
        return [] if has_purchases else [give("kind", "graph", when="If the file holds a graph")]
