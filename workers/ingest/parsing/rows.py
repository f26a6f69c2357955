"""Turns batches of raw cells into typed rows, and decides which rows are skipped and which fail the file."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import chain, pairwise

import polars as pl

from app.core.errors import Remedy, UnreadableFileError, give
from app.datasets.options import ALIGNED, Layout
from app.datasets.roles import ID_ROLES, NUMBER_ROLES, REQUIRED_ROLES, ROLE_BY_NAME, SUPPLEMENTARY_ROLES, TIME_ROLES
from workers.ingest.cells import as_text, cells_of, joined_words
from workers.ingest.columns.finder import ColumnIndexes
from workers.ingest.columns.headings import Headings
from workers.ingest.columns.split_times import joined_time, packed_clock_digits
from workers.ingest.formats.raw import FAULTS, LINE, SURPLUS, RawBatch, RawTable, number_flag
from workers.ingest.formats.sampling import can_begin
from workers.ingest.formats.text.records import SPACES
from workers.ingest.messages import Notes, listing
from workers.ingest.parsing.column import Column, Complaint, ValueReader
from workers.ingest.parsing.flags import FlagReader
from workers.ingest.parsing.ids import IdReader
from workers.ingest.parsing.interruptions import Interruptions
from workers.ingest.parsing.numbers import NumberReader, without_decimal_mark
from workers.ingest.parsing.responses import ResponseReader
from workers.ingest.parsing.times import TimeReader
from workers.ingest.parsing.totals import ends_in_total, is_undated_total
from workers.ingest.request import ReadRequest, UnusableColumnError

DEFAULTS = {name: role.default for name, role in ROLE_BY_NAME.items() if role.default is not None}


class RowParser:
    def __init__(
        self,
        table: RawTable,
        indexes: ColumnIndexes,
        request: ReadRequest,
        headings: Headings,
        notes: Notes,
        heartbeat: Callable[[], None],
    ) -> None:
        self._table = table
        self._indexes = indexes
        self._request = request
        self._notes = notes
        self._heartbeat = heartbeat
        self._headings = headings
        self._clock_digits = cache(partial(packed_clock_digits, table))
        self.rows = 0
        self._used_indexes = sorted({index for columns in indexes.values() for index in columns})
        # The columns that may yet be left out must not decide which rows are kept.
        self._dispensable = [role for role in indexes if request.may_leave_out(role)]
        deciding = {index for role in indexes if role not in self._dispensable for index in indexes[role]}
        self._interruptions = Interruptions(table.header, sorted(deciding), request, notes)
        self._columns = {role: self._column(role) for role in indexes}
        self._readers = {role: self._reader(column) for role, column in self._columns.items()}

    def batches(self) -> Iterator[tuple[pl.DataFrame, float]]:
        """Rows with `LINE` and a column for each role, and how much of the file has been read."""
        for batch, following in pairwise(chain(self._raw_batches(), [None])):
            if batch is not None:
                rows = self._parse(batch.cells, is_last=following is None)
                self.rows += len(rows)
                yield rows, batch.fraction

    def finish(self) -> None:
        """A later file may be a day on which nothing happened. Any other needs a row."""
        if not self.rows and (self._notes.skipped_rows or self._request.first_layout is None):
            causes = " ".join([*dict.fromkeys(self._table.remarks), *self._notes.warnings()])
            reason = causes if self._notes.skipped_rows else "It has a header and nothing below it."
            raise UnreadableFileError(f"The file has no usable row. {reason}", code="no_usable_row")

    def _raw_batches(self) -> Iterator[RawBatch]:
        """A format may refuse a column as such, as Parquet does a nested one. Any other fault recurs without it."""
        try:
            yield from self._table.batches(self._used_indexes)
        except UnreadableFileError as error:
            if not self._dispensable:
                raise
            refused = [role for role in self._dispensable if not can_begin(self._table, self._indexes[role][0])]
            roles = refused or self._dispensable
            raise UnusableColumnError(f"Left out the {listing(roles)}. {error}", roles) from None

    def _parse(self, raw: pl.DataFrame, *, is_last: bool) -> pl.DataFrame:
        if self._table.may_be_interrupted:
            raw = self._interruptions.remove(raw)
        self._warn_of_rounded_ids(raw)
        cells = raw.drop(map(str, self._used_indexes)).with_columns(self._cells(raw, role) for role in self._indexes)
        if is_last:
            cells = self._without_closing_total(cells)
        cells = self._without_incomplete(self._without_overlong(cells))
        if is_last:  # A note may have stood below the totals.
            cells = self._without_closing_total(cells)
        rows = pl.DataFrame(
            {
                role: cells[role] if role in self._dispensable else reader.read(cells[role], cells[LINE])
                for role, reader in self._readers.items()
            }
        )
        self._warn_of_short_rows(cells)
        self._warn_of_empty_cells(cells)
        rows = self._without_cleared_cards(self._without_unreadable(rows.with_columns(cells[LINE]), cells))
        for role in self._dispensable:
            rows = rows.with_columns(self._read_whole(rows[role], rows[LINE]).alias(role))
        if is_last:
            self._check_approval_codes()
        return rows.with_columns(pl.col(role).fill_null(value) for role, value in DEFAULTS.items() if role in rows)

    def layout(self) -> Layout:
        first = self._request.first_layout
        times = [reader for reader in self._readers.values() if isinstance(reader, TimeReader)]
        numbers = [reader for reader in self._readers.values() if isinstance(reader, NumberReader)]
        return Layout(
            columns={role: list(map(self._headings.reference, indexes)) for role, indexes in self._indexes.items()},
            has_header=self._table.header is not None,
            time_kind=times[0].time_kind if times else first.time_kind if first else None,
            positions={role: [index + 1 for index in indexes] for role, indexes in self._indexes.items()},
            width=self._table.width,
            file_columns=self._headings.references(),
            date_order=times[0].date_order if times else None,
            decimal=numbers[0].decimal if numbers else None,
            directed=self._table.directed,
            bipartite=self._table.bipartite,
        )

    def _column(self, role: str) -> Column:
        indexes = self._indexes[role]
        quotable = not set(indexes) & set(self._indexes.get("card", []))
        description = self._headings.describe(indexes)
        reference = self._headings.references()[indexes[0]]
        return Column(role, description, reference, quotable, self._request, self._notes, partial(self._scan, role))

    def _reader(self, column: Column) -> ValueReader:
        match ROLE_BY_NAME[column.role].type:
            case "id":
                return IdReader(column)
            case "time":
                return TimeReader(column, small_numbers_are_unix=self._table.has_unix_times)
            case "number":
                return NumberReader(column, self._table.delimiter)
            case "flag":
                return FlagReader()
            case "response":
                return self._response_reader(column)

    def _response_reader(self, column: Column) -> ResponseReader:
        first = self._request.first_layout
        in_first_file = first.columns.get(column.role, [""])[0] if first else ""
        # A part without a header has the first file's columns, and so their meaning.
        header = self._table.header[self._indexes[column.role][0]] if self._table.header else in_first_file
        return ResponseReader(column, header, is_chosen=column.role not in self._dispensable or header == in_first_file)

    def _read_whole(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        """For a dispensable role, where one unreadable cell costs the column and not the row."""
        role = cells.name
        values = self._readers[role].read(cells, lines)
        if values.null_count() > cells.null_count():
            row = (values.is_null() & cells.is_not_null()).arg_true()[0]
            error = self._unreadable(role, cells[row], lines[row])
            raise UnusableColumnError(f"Left out all of {self._columns[role].description}. {error}", [role])
        return values

    def _check_approval_codes(self) -> None:
        for role, reader in self._readers.items():
            if isinstance(reader, ResponseReader) and reader.has_other_approval_code:
                doubt = f"Nearly all codes in {self._columns[role].description} mean declined, as only zeros approve."
                if not reader.is_chosen:
                    raise UnusableColumnError(f"{doubt} It was left out. To use it anyway, give {role}=.", [role])
                self._notes.remark(doubt)

    def _unreadable(self, role: str, cell: str, line: int) -> UnreadableFileError:
        if fault := next((text for sign, text in FAULTS.items() if sign in cell), None):
            return self._columns[role].error(None, line, Complaint(fault))
        return self._columns[role].error(cell, line, self._readers[role].complaint(cell))

    def _cells(self, raw: pl.DataFrame, role: str) -> pl.Series:
        indexes = self._indexes[role]
        columns, header = [raw[str(index)] for index in indexes], self._table.header
        if role in TIME_ROLES and len(indexes) > 1 and header and not self._request.options.time_format:
            return joined_time(columns, [header[index] for index in indexes], self._clock_digits(indexes[1])).alias(
                role
            )
        if role not in NUMBER_ROLES:
            return cells_of(role, columns).alias(role)
        cells = cells_of(role, columns[:1])
        if number_flag(indexes[0]) in raw.columns:
            cells = without_decimal_mark(cells).zip_with(raw[number_flag(indexes[0])], cells)
        if len(columns) > 1:  # Such as a column of debit and credit, which then reads like `3.00 CR`.
            number = cells if cells.dtype == pl.String else without_decimal_mark(as_text(cells))
            cells = joined_words([number, *map(as_text, columns[1:])])
        return cells.alias(role)

    def _warn_of_rounded_ids(self, raw: pl.DataFrame) -> None:
        for index in {index for role in self._indexes if role in ID_ROLES for index in self._indexes[role]}:
            if number_flag(index) in raw.columns:
                self._notes.count(
                    f"In {{rows}}, {self._headings.describe([index])} has a number of over 15 digits, which a "
                    "spreadsheet rounds: {lines}. Different ids may have become one; keep the column as text.",
                    raw[LINE].filter(raw[number_flag(index)] & raw[str(index)].str.contains(r"^-?[1-9]\d{15,}$")),
                )

    def _warn_of_short_rows(self, cells: pl.DataFrame) -> None:
        if SURPLUS not in cells.columns:
            return
        sentence = "Found too few cells in {rows}, and took the last ones to be empty: {lines}."
        if self._table.delimiter in (SPACES, ALIGNED):
            sentence += " Spaces cannot show an empty cell, so if an earlier one is meant, save the file as CSV."
        self._notes.count(sentence, cells.filter(pl.col(SURPLUS) < 0)[LINE])

    def _warn_of_empty_cells(self, cells: pl.DataFrame) -> None:
        if self._request.kind == "fraud_reports":
            return  # Many a report has only its card.
        for role, column in self._columns.items():
            if cells[role].has_nulls() and role not in SUPPLEMENTARY_ROLES[self._request.kind]:
                taken = f"Took the {role} to be {DEFAULTS[role]:.0f}" if role in DEFAULTS else f"Stored no {role}"
                self._notes.count(
                    f"{taken} in {{rows}} where {column.description} is empty: {{lines}}.",
                    cells.filter(pl.col(role).is_null())[LINE],
                )

    def _scan(self, role: str) -> Iterator[pl.Series]:
        """The role's cells as text. A report's two dates are written alike, so the other's follow as evidence."""
        siblings = [other for other in TIME_ROLES if role in TIME_ROLES and other != role and other in self._indexes]
        for scanned in (role, *siblings):
            for batch in self._table.batches(sorted(set(self._indexes[scanned]))):
                self._heartbeat()
                if (cells := self._cells(batch.cells, scanned)).dtype == pl.String:
                    yield cells

    def _without_closing_total(self, cells: pl.DataFrame) -> pl.DataFrame:
        if not ends_in_total(cells.drop(self._dispensable)):
            return cells
        self._notes.skip("of totals", cells[LINE].tail(1))
        return cells.head(-1)

    def _without_cleared_cards(self, rows: pl.DataFrame) -> pl.DataFrame:
        if self._request.kind != "fraud_reports" or "is_fraud" not in rows:
            return rows
        is_fraud = rows["is_fraud"].fill_null(False)
        self._notes.count(
            f"Left out {{rows}} that {self._columns['is_fraud'].description} does not mark as fraud: {{lines}}.",
            rows[LINE].filter(~is_fraud),
        )
        return rows.filter(is_fraud).drop("is_fraud")

    def _without_overlong(self, cells: pl.DataFrame) -> pl.DataFrame:
        if SURPLUS not in cells.columns:
            return cells
        overlong = cells.filter(pl.col(SURPLUS) > 0)
        if len(overlong) and self._request.options.bad_rows != "skip":
            raise self._too_many_cells(overlong[LINE][0], overlong[SURPLUS][0], len(cells) - len(overlong))
        self._notes.skip("with more cells than the table has columns", overlong[LINE])
        return cells.filter(pl.col(SURPLUS) <= 0)

    def _too_many_cells(self, line: int, surplus: int, other_rows: int) -> UnreadableFileError:
        table, remedies = self._table, []
        if self._request.kind == "graph" and table.header is None and table.delimiter:
            remedies.append(give("format", "adjlist", when="If each line lists a node and its neighbours"))
        if table.delimiter == SPACES:
            remedies.append(give("delimiter", ALIGNED, when="If two spaces or more divide the cells"))
        elif table.delimiter:
            remedies.append(give("delimiter", when="If another character divides the cells"))
        return UnreadableFileError(
            f"The row on line {line} has {table.width + surplus} cells, but the table has {table.width} columns. "
            "Put quotes around cells that hold the delimiter.",
            code="too_many_cells",
            line=line,
            remedies=[*remedies, *self._skipping(other_rows)],
        )

    def _without_incomplete(self, cells: pl.DataFrame) -> pl.DataFrame:
        groups = REQUIRED_ROLES[self._request.kind]
        if self._request.kind == "graph":
            groups += (("label",), ("time",))
        for group in groups:
            roles = [role for role in group if role in self._indexes]
            if roles and all(cells[role].has_nulls() for role in roles):
                lacking = pl.all_horizontal(pl.col(roles).is_null())
                columns = self._headings.describe([index for role in roles for index in self._indexes[role]])
                self._notes.skip(f"without a {' or '.join(roles)} in {columns}", cells.filter(lacking)[LINE])
                cells = cells.filter(~lacking)
        return cells

    def _without_unreadable(self, rows: pl.DataFrame, cells: pl.DataFrame) -> pl.DataFrame:
        roles = [role for role in self._indexes if rows[role].null_count() > cells[role].null_count()]
        if not roles:
            return rows
        culprit = pl.coalesce(
            pl.when(rows[role].is_null() & cells[role].is_not_null()).then(pl.lit(role)) for role in roles
        )
        cells = cells.drop(self._dispensable).with_columns(culprit=culprit)
        faulty = cells.filter(pl.col("culprit").is_not_null())
        if "time" in self._indexes and cells["time"].dtype == pl.String:
            is_total = (pl.col("culprit") == "time") & is_undated_total()
            self._notes.skip("of totals", faulty.filter(is_total)[LINE])
            faulty = faulty.filter(~is_total)
        if len(faulty) and self._request.options.bad_rows != "skip":
            role = faulty["culprit"][0]
            error = self._unreadable(role, as_text(faulty[role].head(1))[0], faulty[LINE][0])
            skipping = self._skipping(cells["culprit"].null_count())
            raise error.amended(remedies=[*error.remedies, *skipping, *self._leaving_out(role)])
        for role in roles:
            lines = faulty.filter(pl.col("culprit") == role)[LINE]
            self._notes.skip(f"with an unreadable {role} in {self._columns[role].description}", lines)
        return rows.filter(cells["culprit"].is_null())

    def _skipping(self, readable_rows: int) -> list[Remedy]:
        """No remedy where it would leave no row."""
        return [give("bad_rows", "skip", when="To leave out such rows")] if self.rows or readable_rows else []

    def _leaving_out(self, role: str) -> list[Remedy]:
        is_needed = self._request.layout_to_match or any(role in group for group in REQUIRED_ROLES[self._request.kind])
        return (
            []
            if is_needed or role in self._request.columns
            else [give("without", role, when="To leave out the column")]
        )
