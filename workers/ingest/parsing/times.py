"""Works out how a column writes its times, and reads it so."""

import re
from datetime import UTC, datetime, timedelta
from typing import Literal, cast

import polars as pl

from app.core.errors import UnreadableFileError, give
from app.datasets.options import NUMERIC_TIME_FORMATS, DateOrder
from app.datasets.roles import TimeKind
from app.datasets.table import INSTANT, stored_type
from workers.ingest.parsing import counts, dates
from workers.ingest.parsing.column import Column, Complaint, fill_gaps
from workers.ingest.zones import AMBIGUOUS

Style = counts.Scale | Literal["text", "typed"]

SAMPLE = 50
POSSIBLE = (datetime(1, 1, 1, tzinfo=UTC), datetime.max.replace(tzinfo=UTC))
PLAUSIBLE = (datetime(1800, 1, 1, tzinfo=UTC), datetime(2200, 1, 1, tzinfo=UTC))
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
DAY = timedelta(days=1)
NAMES_A_DATE = re.compile(r"(?<![A-Za-z])(?:date|DATE)|Date")
"""As a word of its own, unlike in `update`."""
KIND_NAMES: dict[TimeKind, str] = {"step": "steps", "instant": "dates"}


class TimeReader:
    def __init__(self, column: Column, *, small_numbers_are_unix: bool) -> None:
        self._small_numbers_are_unix = small_numbers_are_unix
        self._column = column
        self._format = column.request.options.time_format
        self._timezone = column.request.options.timezone
        self._first = column.request.first_layout
        self._style: Style | None = None
        self._rounds_steps = self._format == "step"
        self._pattern = _in_polars_dialect(self._format) if self._format and "%" in self._format else None
        self._quick_pattern: str | None = None
        self.date_order: DateOrder | None = dates.order_of(self._pattern) if self._pattern else None

    @property
    def time_kind(self) -> TimeKind:
        if self._style is None and self._first and self._first.time_kind:
            return self._first.time_kind
        return "step" if (self._style or self._format) == "step" else "instant"

    def read(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        if not cells.count():
            return cells.clear(len(cells)).cast(pl.Null).cast(stored_type("time", self.time_kind))
        if self._style is None:
            self._style = self._find_style(cells.drop_nulls(), lines.filter(cells.is_not_null()))
            self._check_kind(cells, lines)
        if self._style in counts.SIZES and self._style != self._format:
            cells = cells.set(~counts.fits_scale(cells, self._style), None)
        if self._style == "step":
            return self._read_steps(cells, lines)
        return self._without_impossible(self._read_instants(cells, lines, self._style), lines)

    def complaint(self, cell: str) -> Complaint:
        if self._format:
            return Complaint(f"does not fit the time format {self._format}. Correct the value or the format.")
        if self._style == "step":
            number = counts.as_numbers(pl.Series([cell])).item()
            scales = [] if number is None else ["step", "excel"] if counts.could_be_days(number) else ["step"]
            remedies = [give("time_format", *scales)] if scales else []
            return Complaint("is not a small whole number like a step. Correct it.", remedies)
        if self._style in counts.SIZES:
            return Complaint(f"is not a Unix time like the others ({self._style}). Correct it.")
        if zones := AMBIGUOUS.get(name := pl.Series([cell]).str.extract(dates.NAMED_ZONE).item()):
            remedy = give("timezone", *zones, note="or another zone that uses it")
            return Complaint(
                f"has the abbreviation {name}, which stands for several zones.", [remedy], "ambiguous_value"
            )
        if self.date_order and dates.order_shown(pl.Series([cell])) not in (None, self.date_order):
            return Complaint(
                f"is not a date with the {self.date_order.replace('_', ' ')}, like the others. Correct it."
            )
        pattern = give(
            "time_format", when="If all are written so", note="with a strftime pattern such as %d/%m/%Y %H:%M"
        )
        return Complaint("is not a date. Correct it.", [pattern])

    def _find_style(self, cells: pl.Series, lines: pl.Series) -> Style:
        if cells.dtype != pl.String:
            return "typed"
        numbers = counts.as_numbers(cells).drop_nulls()
        mostly_numbers = len(numbers) >= len(cells) / 2
        # A later file inherits the option, though it may come from a system that writes its dates out.
        is_written_out = not mostly_numbers or (self._format != "step" and cells.str.contains(counts.PACKED_DATE).all())
        if self._format in NUMERIC_TIME_FORMATS and not (is_written_out and self._first):
            if self._format == "unix_ms" and mostly_numbers and counts.scale_shown(numbers) == "unix_s":
                self._column.notes.remark(
                    f"Read {self._column.description} as unix_ms, as given for the file or its dataset, "
                    "which puts it before 1974. If it holds seconds, give time_format=unix_s."
                )
            return cast(counts.Scale, self._format)
        if self._pattern or not mostly_numbers or cells.str.contains(counts.PACKED_DATE).sum() >= len(numbers) / 2:
            return "text"
        scale = counts.scale_shown(numbers)
        if scale == "step":
            has_steps = self._first is not None and self._first.time_kind == "step"
            if self._small_numbers_are_unix and not has_steps:
                self._format = "unix_s"
                return "unix_s"
            if not has_steps and self._are_days(cells, numbers):
                self._column.notes.remark(
                    f"Read {self._column.description} as a spreadsheet's count of days."
                    + ("" if self._first and self._first.time_kind else " If it holds steps, give time_format=step.")
                )
                return "excel"
            if not has_steps:
                self._refuse_disguised_dates(cells, lines, numbers)
            # One stray fraction is a fault. Among purchases, so is a column of them: it may be the amounts.
            has_fractions = 2 * int(cells.str.contains(".", literal=True).sum()) > len(cells)
            self._rounds_steps = has_fractions and (has_steps or not self._column.request.holds_cards)
        for pattern, shape in counts.PACKED_LIKE_UNIX.items():
            if cells.head(SAMPLE).str.contains(shape).all() and cells.str.contains(shape).all():
                remedy = give("time_format", pattern, scale)
                raise self._column.ambiguity(cells[0], lines[0], "could be a date or a Unix time.", remedy)
        return scale

    def _are_days(self, cells: pl.Series, numbers: pl.Series) -> bool:
        """The size of the numbers is no proof, so the header or the dataset must say that they are dates."""
        follows_dates = self._first is not None and self._first.time_kind == "instant"
        return bool(
            (follows_dates or NAMES_A_DATE.search(self._column.description))
            and numbers.is_between(*counts.RECENT_DAYS).all()
            and not cells.str.contains(counts.PACKED_WITHOUT_ZERO).all()
        )

    def _refuse_disguised_dates(self, cells: pl.Series, lines: pl.Series, numbers: pl.Series) -> None:
        """Small numbers are steps, unless they have the look of dates."""
        said_to_be_dates = "date" in self._column.description.lower()
        could_be_days = numbers.is_between(*counts.EXCEL_DAYS).all()
        # Under bad_rows=skip, a fraction is taken for a bad row.
        has_clocks = self._column.request.options.bad_rows != "skip" and bool((numbers != numbers.floor()).any())
        if could_be_days and (said_to_be_dates or has_clocks or self._column.request.holds_cards):
            choice = give("time_format", "excel", note="for a spreadsheet's count of days")
        elif cells.str.contains(counts.PACKED_YEAR_LAST).all() or (said_to_be_dates and (numbers > 9999).all()):
            choice = give("time_format", note="with a pattern such as %d%m%Y or %y%m%d")
        else:
            if could_be_days:
                self._column.notes.remark(
                    f"Read {self._column.description} as steps. "
                    "If it is a spreadsheet's count of days, give time_format=excel."
                )
            return
        raise self._column.ambiguity(
            cells[0], lines[0], "could be a date or a step.", choice, give("time_format", "step", when="For steps")
        )

    def _check_kind(self, cells: pl.Series, lines: pl.Series) -> None:
        expected = self._first.time_kind if self._first else None
        if expected not in (None, self.time_kind):
            index = cells.is_not_null().arg_true()[0]
            text = (
                f"begins a column of {KIND_NAMES[self.time_kind]}, but the dataset's times are {KIND_NAMES[expected]}."
            )
            remedies = [give("time_format", when="If they are the same kind of time")]
            raise self._column.error(cells[index], lines[index], Complaint(f"{text} Write them alike.", remedies))

    def _read_steps(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        steps = counts.read_steps(cells)
        if not self._rounds_steps or steps.null_count() == cells.null_count():
            return steps
        numbers = counts.as_numbers(cells)
        self._column.notes.count(
            f"Rounded down the step in {{rows}} where {self._column.description} has a fraction: {{lines}}.",
            lines.filter(numbers != numbers.floor()),
        )
        return steps.fill_null(numbers.floor().cast(pl.Int64, strict=False))

    def _read_instants(self, cells: pl.Series, lines: pl.Series, style: Style) -> pl.Series:
        if style == "text":
            return self._read_text(cells, lines)
        if style == "excel":
            times = counts.read_excel_days(cells)
            has_clock = cells.str.contains("[.,]0*[1-9]")
            times = dates.localised(times, self._timezone).zip_with(has_clock, dates.localised(times, None))
            return fill_gaps(times, cells, self._read_iso)
        if style != "typed":
            self._warn_of_odd_counts(cells, lines)
            return counts.read_unix(cells, style)
        if isinstance(cells.dtype, pl.Datetime) and cells.dtype.time_zone:
            return cells.dt.convert_time_zone("UTC").cast(INSTANT)
        times = cells.cast(pl.Datetime("us"), strict=False)
        return dates.localised(times, None if cells.dtype == pl.Date else self._timezone)

    def _warn_of_odd_counts(self, cells: pl.Series, lines: pl.Series) -> None:
        notes, column = self._column.notes, self._column.description
        notes.count(
            f"In {{rows}}, {column} has a Unix time in scientific notation, which may have been rounded: {{lines}}.",
            lines.filter(cells.str.contains("[eE]")),
        )
        if self._style != self._format:
            notes.count(
                f"In {{rows}}, {column} has a number far smaller than the Unix times around it, "
                "which was read as a time near 1970: {lines}.",
                lines.filter(counts.as_numbers(cells).abs().is_between(0, counts.SIZES["step"][1], closed="none")),
            )

    def _read_text(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        pattern = self._pattern or self._quick_pattern
        if pattern is None:
            sample = cells.drop_nulls().head(SAMPLE)
            if self.date_order is None and dates.order_shown(sample):
                self.date_order = dates.order_shown(cells)
            pattern = self._quick_pattern = dates.quick_pattern(sample, self.date_order, self._timezone)
        times = (
            self._read_pattern(cells, pattern) if pattern else pl.repeat(None, len(cells), dtype=INSTANT, eager=True)
        )
        # The usual forms would contradict a pattern that begins with the year and day, or with a short year.
        if times.null_count() == cells.null_count() or re.match(r"%Y\W*%-?d", self._pattern or ""):
            return times
        if (self._pattern or "").startswith("%y"):
            return fill_gaps(times, cells, self._read_iso)
        if not self._pattern:
            unread = times.is_null() & cells.is_not_null()
            self._settle_order(cells.filter(unread), lines.filter(unread))
        return fill_gaps(times, cells, lambda rest: dates.read_any(rest, self.date_order, self._timezone))

    def _read_iso(self, cells: pl.Series) -> pl.Series:
        """A workbook's real dates come in this form, whatever `time_format` says of its other cells."""
        return dates.read_any(cells, None, self._timezone).set(~cells.str.contains(r"^\d{4}-\d\d-\d\d"), None)

    def _read_pattern(self, cells: pl.Series, pattern: str) -> pl.Series:
        try:
            return dates.read_pattern(cells, pattern, self._timezone)
        except pl.exceptions.PolarsError:
            raise UnreadableFileError(
                f"The time format {self._format} is not a usable pattern. It needs a date, and minutes with hours.",
                code="invalid_option",
                parameter="time_format",
            ) from None

    def _settle_order(self, cells: pl.Series, lines: pl.Series) -> None:
        if len(short := cells.str.contains(dates.SHORT_WITH_DASHES).arg_true()):
            remedy = give("time_format", note="with a pattern such as %y-%m-%d or %d-%m-%y")
            text = "could begin with the year, the day or the month."
            raise self._column.ambiguity(cells[short[0]], lines[short[0]], text, remedy)
        self.date_order = self.date_order or dates.order_shown(cells)
        if self.date_order is None and len(doubtful := dates.fits_both_orders(cells).arg_true()):
            cell, line = cells[doubtful[0]], lines[doubtful[0]]
            self.date_order = self._column.look_ahead(dates.order_shown) or self._inherited_order(cell, line)
        is_usual = self._first is not None and self._first.date_order == self.date_order
        if self.date_order == "day_first" and not is_usual and dates.year_may_lead(cells):
            self._column.notes.remark(
                f"Read {self._column.description} as day, month and year. "
                "If the year comes first, give a pattern such as time_format=%y/%m/%d."
            )

    def _inherited_order(self, cell: str, line: int) -> DateOrder:
        patterns = ("%d/%m/%Y", "%m/%d/%Y")
        if not (self._first and (order := self._first.date_order)):
            text = "could have the day or the month first, and so could every other."
            raise self._column.ambiguity(cell, line, text, give("time_format", *patterns))
        self._column.notes.remark(
            f"{self._column.cite(cell, line)} was read with the {order.replace('_', ' ')}, as the dataset's first "
            f"file was. {give('time_format', *patterns, when='If that is wrong')}"
        )
        return order

    def _without_impossible(self, times: pl.Series, lines: pl.Series) -> pl.Series:
        stray = ~times.is_between(*PLAUSIBLE) | times.is_between(EPOCH - DAY, EPOCH + DAY, closed="none")
        if not stray.any():
            return times
        # A zone can push the placeholder 9999-12-31 23:59:59 over the calendar's edge.
        possible = (times - DAY <= POSSIBLE[1]) & (times + DAY >= POSSIBLE[0])
        self._column.notes.count(
            f"Kept {{rows}} with a date in {self._column.description} that looks like a placeholder "
            "(1970-01-01, or centuries away): {lines}.",
            lines.filter(stray & possible),
        )
        return times.set(~possible, None).clip(*POSSIBLE)


def _in_polars_dialect(pattern: str) -> str:
    """Python's fraction and offset, as polars spells them. Of the names of zones only UTC is unambiguous."""
    return pattern.replace(".%f", "%.f").replace("%z", "%#z").replace("%Z", "UTC")
