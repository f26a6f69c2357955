"""Tidies raw cells, and joins the columns of a role into one."""

from datetime import date

import numpy as np
import polars as pl

from app.core.card_numbers import JOINER
from app.datasets.roles import ID_ROLES, NUMBER_ROLES, TIME_ROLES
from workers.ingest.text_bytes import TextBytes

# With white space go the zero-width space and the byte-order mark, which come along with pasted text.
PADDING = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\u200b\ufeff"
MISSING = r"\N"
NO_NUMBER = ["-", "--", "\u2013", "\u2014", "NA", "NULL", "null", "Null", "None"]
"""What exports write for a missing amount or weight. As ids, these are names."""
FLAGS = dict.fromkeys(["1", "1.0", "true", "t", "yes", "y"], True) | dict.fromkeys(
    ["0", "0.0", "false", "f", "no", "n"], False
)
FIRST_DAY, LAST_DAY = ((day - date(1970, 1, 1)).days for day in (date.min, date.max))
DAY_IN = {"ms": 86_400e3, "us": 86_400e6, "ns": 86_400e9}


def as_text(cells: pl.Series) -> pl.Series:
    """Cells of any type as trimmed text, null where missing. A whole number reads `7`, whatever its type."""
    if cells.dtype.is_float():
        return cells.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if cells.dtype.is_integer():
        return cells.cast(pl.String)
    if cells.dtype.is_decimal():
        return cells.cast(pl.String).str.replace(r"\.0+$", "")
    if cells.dtype in (pl.Date, pl.Datetime):
        return _moments_as_text(cells)
    if cells.dtype == pl.Duration:
        return cells.dt.to_string("iso")
    text = cells.cast(pl.String)
    content = TextBytes(text)
    if not content.is_trimmed_ascii:
        text = text.str.strip_chars(PADDING)
    elif not content.may_hold(b'="', MISSING.encode()):
        return text
    if (guarded := text.str.starts_with('="')).any():
        # Exports write ="007" to keep a spreadsheet from making a number of it.
        text = text.str.replace(r'^="\s*([^"]*?)\s*"$', "${1}").zip_with(guarded, text)
    missing = (text == "") | (text == MISSING)
    return text.set(missing, None) if missing.any() else text


def cells_of(role: str, columns: list[pl.Series]) -> pl.Series:
    """One column for a role: text, unless the file's own type is already what the role needs."""
    if role in ID_ROLES:
        return _joined_ids([_id_text(column) for column in columns])
    first = columns[0]
    if len(columns) > 1:
        return joined_words([as_text(column) for column in columns])
    if role in TIME_ROLES and first.dtype in (pl.Date, pl.Datetime):
        return first
    if role in NUMBER_ROLES and first.dtype.is_numeric():
        # By way of text, so that a single-precision 0.1 or a decimal gives the number that its digits spell.
        exact = first if first.dtype == pl.Float64 or first.dtype.is_integer() else first.cast(pl.String)
        return exact.cast(pl.Float64).fill_nan(None)
    return _without_placeholders(as_text(first)) if role in NUMBER_ROLES else as_text(first)


def _without_placeholders(numbers: pl.Series) -> pl.Series:
    missing = numbers.is_in(NO_NUMBER)
    return numbers.set(missing, None) if missing.any() else numbers


def _moments_as_text(cells: pl.Series) -> pl.Series:
    """Those beyond the calendar, which polars cannot print, show as the count that the file holds."""
    counts = cells.to_physical()
    days = counts / DAY_IN[cells.dtype.time_unit] if isinstance(cells.dtype, pl.Datetime) else counts
    beyond = ~days.floor().is_between(FIRST_DAY, LAST_DAY)
    printable = counts.set(beyond, 0).cast(cells.dtype).cast(pl.String)
    return counts.cast(pl.String).zip_with(beyond, printable)


def _id_text(cells: pl.Series) -> pl.Series:
    """A float too large to tell neighbouring ids apart is written as the rounded number that it is."""
    text = as_text(cells)
    if not cells.dtype.is_float():
        return text
    rounded = (cells.is_finite() & (cells.abs() >= 2.0 ** (53 if cells.dtype == pl.Float64 else 24))).arg_true()
    if rounded.is_empty():
        return text
    return text.scatter(rounded, [np.format_float_scientific(value, trim="-") for value in cells.gather(rounded)])


def _joined_ids(parts: list[pl.Series]) -> pl.Series:
    """Escaping the joiner keeps different parts from ever giving the same id."""
    if len(parts) == 1:
        return parts[0]
    escaped = [part.str.replace_many(["\\", JOINER], ["\\\\", "\\" + JOINER]) for part in parts]
    return pl.select(pl.concat_str(escaped, separator=JOINER)).to_series()


def joined_words(parts: list[pl.Series]) -> pl.Series:
    """A date, in one column or three, is needed; the clock after it may be missing."""
    date_parts = 3 if len(parts) >= 3 else 1
    # Beside a clock, a date is often stored as its midnight.
    first = parts[0].str.replace(r"[ T]00:00:00(\.0+)?$", "")
    date = pl.concat_str(first, *parts[1:date_parts], separator=" ")
    joined = pl.concat_str(date, *parts[date_parts:], separator=" ", ignore_nulls=True)
    return pl.select(pl.when(date.is_not_null()).then(joined)).to_series()
