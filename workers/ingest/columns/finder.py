"""Decides which of a table's columns play which role. Of supplementary roles, it takes only those that are named."""

import re

from app.core.card_numbers import hide_card_numbers
from app.core.errors import UnreadableFileError, give, leave_out
from app.datasets.options import Layout
from app.datasets.roles import CORE_ROLES, ID_ROLES, REQUIRED_ROLES, ROLES, SUPPLEMENTARY_ROLES
from workers.ingest.columns import amounts
from workers.ingest.columns.errors import COLUMNS_LISTED, ColumnErrors
from workers.ingest.columns.headings import Headings
from workers.ingest.columns.split_times import (
    ZONE_NAMES,
    find_meridiem,
    find_split_time,
    has_local_clock,
    holds_zones,
    in_calendar_order,
    parts_left_out,
)
from workers.ingest.formats.raw import RawTable
from workers.ingest.formats.sampling import all_values, first_values
from workers.ingest.header_names import LESSER_NAMES, NAMED_PAIRS, USUAL_NAMES, numbered_pair, simplified
from workers.ingest.messages import Notes, listing
from workers.ingest.request import ReadRequest

ColumnIndexes = dict[str, list[int]]
"""By role, the columns that make it up, counted from 0."""


class ColumnFinder:
    def __init__(self, table: RawTable, request: ReadRequest, headings: Headings, notes: Notes) -> None:
        self._table = table
        self._request = request
        self._headings = headings
        self._notes = notes
        self._errors = ColumnErrors(table, request, headings)
        self._header = table.header or []
        self._plain = [simplified(name) for name in self._header]
        self._screened = list(map(hide_card_numbers, self._header)) if request.holds_cards else self._header
        first = request.first_layout
        self._first_names = {simplified(name) for name in (first and first.file_columns) or []}
        self._without = set[str](request.options.without)
        self._indexes: ColumnIndexes = {}

    def find(self) -> ColumnIndexes:
        kind, first = self._request.kind, self._request.layout_to_match
        for role, references in self._request.columns.items():
            if not references:
                continue
            allowed = [*first.columns, *SUPPLEMENTARY_ROLES[kind]] if first else ROLES[kind]
            if role not in allowed:
                raise UnreadableFileError(
                    f"This table has the roles {listing(allowed)}.",
                    code="unknown_role",
                    parameter=role,
                    remedies=[leave_out(role)],
                )
            self._indexes[role] = [self._named(role, reference) for reference in references]
        if first:
            self._match(first)
            self._warn_of_further_roles(first)
        else:
            self._find_unnamed()
        for group in [(role,) for role in first.columns] if first else REQUIRED_ROLES[kind]:
            if not any(role in self._indexes for role in group):
                raise self._errors.missing(group, found=set(self._indexes))
        if "time" in self._indexes and self._header and not self._request.options.time_format:
            self._indexes["time"] = in_calendar_order(self._header, self._indexes["time"])
            self._indexes["time"] += find_meridiem(self._table, self._indexes["time"][-1], self._free())
            self._add_zone()
        if len(self._indexes.get("amount", [])) == 1:
            self._add_sign()
        self._warn_of_slipped_cells()
        return {role: self._indexes[role] for role in ROLES[kind] if role in self._indexes}

    def _named(self, role: str, reference: str) -> int:
        matches = self._headed(reference)
        if len(matches) > 1:
            raise self._errors.two_candidates(role, matches)
        if matches:
            return matches[0]
        if re.fullmatch(r"[0-9]{1,9}", reference) and 1 <= int(reference) <= self._table.width:
            return int(reference) - 1
        raise self._errors.unknown(role, reference)

    def _headed(self, name: str) -> list[int]:
        """The columns with exactly this header or, failing that, with this header in another case or spacing."""
        exact = [index for index, header in enumerate(self._header) if name in (header, self._screened[index])]
        plain = simplified(name)
        if exact or not plain or plain.isdigit():
            return exact
        return [index for index, header in enumerate(self._plain) if header == plain]

    def _match(self, first: Layout) -> None:
        wanted = [role for role in first.columns if role not in {*self._indexes, *self._without}]
        if self._table.header is None:
            if wanted and first.has_header and first.width not in (None, self._table.width):
                raise UnreadableFileError(
                    f"The file has no header and {self._table.width} columns, where the dataset's first file had "
                    f"{first.width}.",
                    code="missing_column",
                    parameter=wanted[0],
                    remedies=[give(role, note="with a position from 1") for role in wanted],
                )
            for role in wanted:
                positions = first.positions.get(role) or first.columns[role]
                self._indexes[role] = [self._named(role, str(position)) for position in positions]
            if wanted and first.has_header and len(self._headings.names) > sum(map(len, first.columns.values())):
                self._notes.remark("The file has no header, so its columns were taken in the first file's order.")
            return
        for role in wanted if first.has_header else []:
            if all(self._headed(name) or self._is_nameless(name) for name in first.columns[role]):
                self._indexes[role] = [self._named(role, name) for name in first.columns[role]]
        # One usual column cannot stand in for ids that were joined from several.
        self._find_usual([role for role in wanted if role not in ID_ROLES or len(first.columns[role]) == 1])

    def _warn_of_further_roles(self, first: Layout) -> None:
        for role in (role for role in CORE_ROLES[self._request.kind] if role not in {*first.columns, *self._without}):
            named = self._free(USUAL_NAMES[role])
            if filled := [index for index in named if any(map(len, all_values(self._table, index)))]:
                remedy = "send the file as fraud reports too" if role == "is_fraud" else "start a dataset that has it"
                self._notes.remark(
                    f"Left out {self._headings.describe(filled)}, since the dataset's first file had no {role}. "
                    f"To use it, {remedy}."
                )

    def _is_nameless(self, reference: str) -> bool:
        """Whether this is the position of a column that its header does not identify."""
        positions = range(1, self._table.width + 1)
        return (
            reference.isdecimal()
            and int(reference) in positions
            and (self._headings.reference(int(reference) - 1) == reference)
        )

    def _find_unnamed(self) -> None:
        kind = self._request.kind
        if self._table.header is not None:
            named = set(self._indexes)
            self._find_usual(list(CORE_ROLES[kind]))
            if kind == "graph":
                self._complete_graph(named)
        elif kind == "graph" and not self._indexes and self._table.width >= 2:
            self._indexes = {"source": [0], "target": [1]}
            if self._table.width > 2:
                self._notes.remark(
                    f"Took the first 2 of {self._table.width} columns as source and target. "
                    "To choose others, or a label, time or weight, give positions such as source=1&target=3&label=2. "
                    "If each line lists a node and its neighbours, give format=adjlist."
                )

    def _complete_graph(self, named: set[str]) -> None:
        if not {"source", "target"} & set(self._indexes):
            self._find_pair()
        # Graph editors export these columns even when empty, and every row would be skipped for lack of them.
        for role in ("label", "time"):
            if role in self._indexes and role not in named:
                values = first_values(self._table, self._indexes[role][0])
                if len(values) and not values.count():
                    column = self._headings.describe(self._indexes.pop(role))
                    self._notes.remark(f"Left out {column}, whose first rows are empty. To use it, give {role}=.")

    def _find_pair(self) -> None:
        pair = numbered_pair(self._header, shortest_stem=1)
        for source, target, is_bipartite in [] if pair else NAMED_PAIRS:
            if len(sources := self._free(source)) == len(targets := self._free(target)) == 1:
                pair = sources[0], targets[0]
                if is_bipartite:
                    self._table.bipartite = True
                break
        if pair:
            self._indexes |= {"source": [pair[0]], "target": [pair[1]]}

    def _find_usual(self, roles: list[str]) -> None:
        for role in roles:
            if role in self._indexes or role in self._without:
                continue
            # Ids that the first file had beside the ones it used would not match those.
            unfit = self._first_names if self._request.layout_to_match and role in ID_ROLES else set()
            candidates = self._free(USUAL_NAMES[role] - unfit)
            if role == "amount" and (billed := self._billed_amount(candidates)):
                self._indexes[role] = billed
            elif role == "time" and (parts := find_split_time(self._table, candidates, self._free())):
                self._indexes[role] = parts
            elif candidates := candidates or self._free(LESSER_NAMES[role] - unfit):
                if len(candidates) > 1:
                    raise self._errors.two_candidates(role, candidates)
                self._indexes[role] = candidates
                if role == "amount":
                    self._warn_of_currencies()
            if role == "time" and role in self._indexes:
                self._warn_of_partial_time()

    def _billed_amount(self, others: list[int]) -> list[int]:
        for names in amounts.BILLED_NAMES:
            billed = [index for index in self._free(names) if amounts.holds_numbers(self._table, index)]
            if len(billed) == 1:
                if len(others) == 1 and others != billed and amounts.holds_words(self._table, billed[0]):
                    self._notes.remark(
                        f"Left out {self._headings.describe(billed)}, which should be in one currency but has cells "
                        "that are no numbers. To use it, empty those cells."
                    )
                    return []
                others = sorted({*others, *self._free(frozenset().union(*amounts.BILLED_NAMES))} - {*billed})
                if others:
                    self._notes.remark(
                        f"Took the amount from {self._headings.describe(billed)}, which should be in one currency, "
                        f"and not from {self._headings.describe(others)}. To choose another, give amount=."
                    )
                return billed
        return []

    def _warn_of_currencies(self) -> None:
        for index in self._free(amounts.CURRENCY_NAMES):
            if amounts.has_several_currencies(self._table, index):
                self._notes.remark(
                    f"The amounts may be in the several currencies of {self._headings.describe([index])}, and are "
                    "not converted. If another column has them in one currency, give amount=."
                )

    def _add_sign(self) -> None:
        amount = self._indexes["amount"]
        signs = [index for index in self._free(amounts.SIGN_NAMES) if amounts.gives_sign(self._table, index, amount[0])]
        if not signs:
            return
        column = self._headings.describe(signs[:1])
        if self._request.columns.get("amount") or self._was_left_out_before(signs[0]):
            self._notes.remark(f"Left out {column}. To make its credits negative, repeat amount= with it.")
        else:
            self._indexes["amount"] = [*amount, signs[0]]
            self._notes.remark(f"Made the amount negative where {column} says credit. If it is not, give amount=.")

    def _add_zone(self) -> None:
        """The option outranks the column, which may be the shop's zone beside times in UTC."""
        time, zones = self._indexes["time"], self._free(ZONE_NAMES)
        if self._request.options.timezone or not zones or not has_local_clock(self._table, time):
            return
        column = self._headings.describe(zones[:1])
        if holds_zones(self._table, zones[0]) and not self._was_left_out_before(zones[0]):
            self._indexes["time"] = [*time, zones[0]]
            self._notes.remark(f"Read each time in the zone of {column}. If they are in UTC, give timezone=UTC.")
        else:
            self._notes.remark(f"Read the times as UTC, and left out {column}. For another zone, give timezone=.")

    def _was_left_out_before(self, index: int) -> bool:
        """A later part is read as the dataset's first file was."""
        return self._request.layout_to_match is not None and self._plain[index] in self._first_names

    def _free(self, names: frozenset[str] | None = None) -> list[int]:
        taken = {index for indexes in self._indexes.values() for index in indexes}
        named = (index for index, name in enumerate(self._plain) if names is None or name in names)
        return [index for index in named if index not in taken]

    def _warn_of_partial_time(self) -> None:
        chosen = self._indexes["time"]
        if others := parts_left_out(self._table, chosen, self._free()):
            self._notes.remark(
                f"Read the time from {self._headings.describe(chosen)} alone, and left out "
                f"{self._headings.describe(others[:COLUMNS_LISTED])}. "
                "Repeat time= to join a year, a month and a day, or a date and its clock."
            )

    def _warn_of_slipped_cells(self) -> None:
        """An unquoted `12,50` moves the rest of its row to the right, which a trailing delimiter can hide."""
        last = len(self._header) - 1
        if self._table.delimiter == "," and last > 0 and not self._header[last] and last in self._free():
            self._notes.remark(
                f"Left out {self._headings.describe([last])}, which has values but no header. "
                "If they have slipped there, put quotes around the cells that hold a comma."
            )
