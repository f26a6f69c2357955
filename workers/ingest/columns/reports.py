"""Finds the columns of fraud reports, which may come from the transactions' own system or from another."""

from workers.ingest.cells import FLAGS
from workers.ingest.columns.errors import COLUMNS_LISTED
from workers.ingest.columns.finder import ColumnFinder, ColumnIndexes
from workers.ingest.formats.sampling import all_first_fit, all_values
from workers.ingest.header_names import LESSER_NAMES, USUAL_NAMES

KINDS_OF_FRAUD = ("fraud", "fraudlabel")
BEGINS_WITH_DATE = r"^(\d{1,4}[-/. ]\w{1,9}[-/. ]\d{2,4}|(19|20)\d{6}$)"
LOOKS = {"time": r"\d", "amount": r"\d", "is_fraud": f"(?i)^({'|'.join(FLAGS)})$"}
"""What a column must hold to keep the role that its header had among the transactions."""


class ReportColumnFinder(ColumnFinder):
    def find(self) -> ColumnIndexes:
        indexes = super().find()
        self._warn_of_unused_dates()
        return indexes | self._verdicts()

    def _find_unnamed(self) -> None:
        if self._table.width == 1 and not self._indexes:
            self._indexes["card"] = [0]
            return
        if "card" not in self._indexes and not self._has_own_card() and (indexes := self._as_in_transactions("card")):
            self._indexes["card"] = indexes
        super()._find_unnamed()
        for role in ("time", "amount"):
            if role not in {*self._indexes, *self._without} and (indexes := self._as_in_transactions(role)):
                self._indexes[role] = indexes

    def _has_own_card(self) -> bool:
        """Under a usual header that the transactions did not have."""
        return bool(self._free((USUAL_NAMES["card"] | LESSER_NAMES["card"]) - self._first_names))

    def _as_in_transactions(self, role: str) -> list[int]:
        first = self._request.first_layout
        names = first.columns.get(role, []) if first and first.has_header else []
        matches = [[index for index in self._headed(name) if index in self._free()] for name in names]
        if not matches or any(len(indexes) != 1 for indexes in matches):
            return []
        fits = role not in LOOKS or all_first_fit(self._table, matches[0][0], LOOKS[role])
        return [index for (index,) in matches] if fits else []

    def _warn_of_unused_dates(self) -> None:
        if "time" in self._indexes or "time" in self._without:
            return
        unused = sorted(set(range(self._table.width)).difference(*self._indexes.values()))[:COLUMNS_LISTED]
        if dates := [index for index in unused if all_first_fit(self._table, index, BEGINS_WITH_DATE)]:
            self._notes.remark(
                f"Stored the frauds without a time, and left out the dates in {self._headings.describe(dates)}. "
                "To use a column of dates, give time=."
            )

    def _verdicts(self) -> ColumnIndexes:
        """A list of fraud reports may hold cleared cards too, but a column called `fraud` may name the kind."""
        if "is_fraud" in self._without:
            return {}
        for index in self._free(USUAL_NAMES["is_fraud"]) or self._as_in_transactions("is_fraud"):
            flags = (values.str.to_lowercase().is_in(list(FLAGS)).any() for values in all_values(self._table, index))
            if self._plain[index] not in KINDS_OF_FRAUD or any(flags):
                return {"is_fraud": [index]}
            self._notes.remark(f"Took every row for a fraud, since {self._headings.describe([index])} has no flags.")
        return {}
