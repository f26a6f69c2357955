"""Finds the columns of supplementary roles among those that no other role has. It warns, and never fails."""

from app.datasets.roles import ID_ROLES, ROLES, SUPPLEMENTARY_ROLES
from workers.ingest.columns.errors import COLUMNS_LISTED
from workers.ingest.columns.finder import ColumnFinder, ColumnIndexes
from workers.ingest.formats.sampling import most_first_fit
from workers.ingest.header_names import LESSER_NAMES, USUAL_NAMES

CARD_BRAND = (
    r"(?i)^((debit|credit|prepaid)[ _-]?)?(visa|master ?_?card|maestro|amex|american[ _]?express|discover|diners"
    r"|jcb|(china[ _]?)?union ?_?pay|v ?pay|rupay|interac|girocard|bancontact|dankort|eftpos|hipercard"
    r"|cartes?[ _]bancaires?)([ _-].*|debit|credit|electron|club)?$"
    r"|^(v|m|vi|vs|vis|mc|mcc|master|ax|amx|di|ds|cup|elo|mir)$"
)


class SupplementaryColumnFinder(ColumnFinder):
    def added_to(self, indexes: ColumnIndexes) -> ColumnIndexes:
        request = self._request
        self._indexes = dict(indexes)
        for role in SUPPLEMENTARY_ROLES[request.kind]:
            if role in request.left_out:
                self._notes.remark(request.left_out[role])
            elif role not in {*indexes, *self._without} and (found := self._find(role)):
                self._indexes[role] = found
        return {role: self._indexes[role] for role in ROLES[request.kind] if role in self._indexes} | indexes

    def _find(self, role: str) -> list[int]:
        candidates = self._free(USUAL_NAMES[role]) or self._free(LESSER_NAMES[role])
        if (as_before := self._as_in_first_file(role)) and not self._is_outranked(as_before, candidates):
            return as_before
        if not candidates:
            if self._request.layout_to_match and self._first_columns(role):
                self._notes.remark(
                    f"Stored no {role}, which the dataset's first file has. If this file has it too, give {role}=."
                )
            return []
        objections = {index: objection for index in candidates if (objection := self._objection(role, index))}
        fitting = [index for index in candidates if index not in objections]
        if len(fitting) > 1:
            shown = fitting[:COLUMNS_LISTED]
            choices = " or ".join(f"{role}={self._headings.reference(index)}" for index in shown)
            self._notes.remark(
                f"Left out the {role}, which could be in {self._headings.describe(shown)}. To use it, give {choices}."
            )
            return []
        if not fitting:
            column = self._headings.describe(candidates[:1])
            self._notes.remark(f"Left out {column}, {objections[candidates[0]]}. If it is the {role}, give {role}=.")
        return fitting

    def _first_columns(self, role: str) -> list[str]:
        first = self._request.first_layout
        return first.columns.get(role, []) if first else []

    def _as_in_first_file(self, role: str) -> list[int]:
        first, is_same_kind = self._request.first_layout, self._request.layout_to_match is not None
        if first is None or role not in first.columns:
            return []
        if self._table.header is None:
            is_alike = is_same_kind and first.width == self._table.width
            matches = [[position - 1] for position in first.positions[role]] if is_alike else []
        else:
            matches = [
                self._headed(name) or ([int(name) - 1] if is_same_kind and self._is_nameless(name) else [])
                for name in (first.columns[role] if first.has_header else [])
            ]
        taken = {index for indexes in self._indexes.values() for index in indexes}
        is_clear = all(len(indexes) == 1 and indexes[0] not in taken for indexes in matches)
        return [indexes[0] for indexes in matches] if is_clear else []

    def _is_outranked(self, as_before: list[int], candidates: list[int]) -> bool:
        """Reports may come from another system, in which a header such as "Name" means something else."""
        is_unusual = self._request.kind == "fraud_reports" and set(as_before).isdisjoint(candidates)
        return is_unusual and any(self._plain[index] not in self._first_names for index in candidates)

    def _objection(self, role: str, index: int) -> str | None:
        """Why a column with a usual header does not hold this role."""
        first_columns = self._first_columns(role) if role in ID_ROLES else []
        if len(first_columns) > 1 or (first_columns and self._plain[index] in self._first_names):
            return f"since the dataset's first file took its {role} from other columns"
        if "brand" in self._plain[index] and most_first_fit(self._table, index, CARD_BRAND):
            return "which holds the brands of cards"
        return None
