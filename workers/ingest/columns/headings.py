"""What a table's columns are called in messages and in the layout."""

import re
from collections import Counter
from dataclasses import dataclass

from app.datasets.options import LONGEST_REFERENCE
from workers.ingest.formats.raw import RawTable
from workers.ingest.formats.text.header_guess import NUMBER_OR_DATE
from workers.ingest.header_names import CORE_NAMES, simplified
from workers.ingest.messages import listing, mask_cards, quote
from workers.ingest.request import ReadRequest


@dataclass(frozen=True)
class Headings:
    names: list[str | None]
    """None where a column has no name that may be shown."""
    header: list[str]

    @classmethod
    def of(cls, table: RawTable, request: ReadRequest) -> "Headings":
        header = table.header or []
        names = [name if name and mask_cards(name) == name else None for name in header] or [None] * table.width
        if not request.holds_cards:
            return cls(names, header)
        # A row of data can be taken for the header, and one of its cells is then a card.
        if any(NUMBER_OR_DATE.fullmatch(name) and len(name) > 4 for name in header):
            return cls([name if name and simplified(name) in CORE_NAMES else None for name in names], header)
        return cls([name if name and not re.search(r"\d{3}", name) else None for name in names], header)

    def reference(self, index: int) -> str:
        """What a client would give to name this column."""
        name = self.names[index]
        return name if name and self.names.count(name) == 1 else str(index + 1)

    def references(self) -> list[str]:
        """For each column, a value that a query can carry and that names this column and no other."""
        headers = Counter(self.header)

        def usable(index: int, name: str | None) -> str:
            if name and headers[name] == 1 and len(name) <= LONGEST_REFERENCE and name.isprintable():
                return name
            position = str(index + 1)
            while position in headers:  # A header wins over a position, which a leading zero tells apart.
                position = f"0{position}"
            return position

        return [usable(index, name) for index, name in enumerate(self.names)]

    def shown(self, index: int) -> str:
        name = self.names[index]
        if name is None:
            return str(index + 1)
        return quote(name) if self.names.count(name) == 1 else f"{index + 1} ({quote(name)})"

    def describe(self, indexes: list[int]) -> str:
        return f"{'column' if len(indexes) == 1 else 'columns'} {listing([self.shown(index) for index in indexes])}"
