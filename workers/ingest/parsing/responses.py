"""Whether a payment was declined, from a flag, a response code or the response in words."""

import re

import polars as pl

from app.core.errors import give
from app.datasets.roles import OUTCOME_HEADERS, RESPONSE_HEADERS
from workers.ingest.cells import FLAGS
from workers.ingest.header_names import simplified
from workers.ingest.parsing.column import Column, Complaint

APPROVAL_HEADER = re.compile(r"(?<!not)(?<!un)(?<!dis)(approved|authori[sz]ed|accepted|success)|^(is)?ok$")
"""Under such a header, a true flag means that the payment went through."""
CODE = re.compile(r"(\d{1,5}|[a-z]\d|\d[a-z])(?:\.0|[-:( ]+[a-z].*)?")
"""Such as `05`, `N7` or `51 - Insufficient funds`."""
DECLINE_WORDS = re.compile(
    r"^d$|declin|denied|\bdeny|reject|refus|\bfail|unsuccessful|\b(not |un|dis)(approved|authori[sz]ed|accepted)"
    r"|not (hono|permitted|sufficient|successful)|insufficient|invalid|incorrect|expired|exceed|restricted"
    r"|\b(lost|stolen) card|pick.?up|suspected fraud|refer to"
)
APPROVAL_WORDS = re.compile(r"^(a|ok)$|^(\w{1,5}[-:( ]+)?(partial(ly)? )?(approv|authori[sz]ed|accept|success)")
FEWEST_ROWS_TO_DOUBT = 100
MOST_DECLINED = 0.9


class ResponseReader:
    """An unknown word is never taken for an approval, nor for a decline."""

    def __init__(self, column: Column, header: str, *, is_chosen: bool) -> None:
        """`is_chosen` says that the client named the column, or that the dataset's first file used it."""
        self.is_chosen = is_chosen
        self._means_approved = bool(APPROVAL_HEADER.search(simplified(header)))
        # A "response" of yes may mean either.
        self._takes_flags = is_chosen or simplified(header) not in RESPONSE_HEADERS | OUTCOME_HEADERS
        self._holds_codes = not self._means_approved and "declin" not in simplified(header)
        self._rows = self._declined_by_code = 0
        if self._means_approved:
            column.notes.remark(f"Took a payment to be declined where {column.description} says no.")

    def read(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        counts = dict(cells.drop_nulls().alias("cell").value_counts().iter_rows())
        declined = {cell: self._is_declined(cell.lower()) for cell in counts}
        self._rows += len(cells)
        self._declined_by_code += sum(count for cell, count in counts.items() if declined[cell] and cell.isdecimal())
        return cells.replace_strict(declined, default=None, return_dtype=pl.Boolean)

    def complaint(self, cell: str) -> Complaint:
        if self._means_approved:
            return Complaint(
                "does not say whether the payment was approved. Write 1 or 0, true or false, yes or no, Y or N."
            )
        if cell.lower() in FLAGS:
            return Complaint("could mean approved or declined.", [give("declined", when="If yes means declined")])
        return Complaint(
            "is neither a flag nor a response. Write 1 or 0, approved or declined, or a code such as 00 or 05."
        )

    @property
    def has_other_approval_code(self) -> bool:
        """Whether nearly all rows came out declined, as where a gateway writes 1, 100 or 1000 for an approval."""
        is_enough = self._holds_codes and self._rows >= FEWEST_ROWS_TO_DOUBT
        return is_enough and self._declined_by_code > MOST_DECLINED * self._rows

    def _is_declined(self, text: str) -> bool | None:
        text = text.replace("_", " ")
        if DECLINE_WORDS.search(text):
            return True
        if APPROVAL_WORDS.search(text):
            return False
        if self._means_approved:
            return not FLAGS[text] if text in FLAGS else None
        if code := CODE.fullmatch(text):
            return bool(code[1].strip("0"))
        return FLAGS.get(text) if self._takes_flags else None
