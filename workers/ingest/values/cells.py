"""Tidies raw cells, and joins the columns of a role into one."""

import polars as pl

from app.datasets.table import ID_ROLES, TIME_ROLES

# With the usual white space go no-break and zero-width spaces, and the mark that joined files leave in the middle.
PADDING = " \t\n\r\u00a0\u2007\u2009\u202f\u200b\u3000\ufeff"
MISSING = r"\N"
JOINER = "|"


def as_text(cells: pl.Series) -> pl.Series:
    """Cells of any type as trimmed text, null where missing. A whole number reads `7`, whatever its type."""
    if cells.dtype.is_float():
        return cells.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if cells.dtype.is_integer():
        return cells.cast(pl.String)
    if cells.dtype == pl.Duration:
        return cells.dt.to_string("iso")
    text = cells.cast(pl.String).str.strip_chars(PADDING)
    missing = (text == "") | (text == MISSING)
    return text.set(missing, None) if missing.any() else text


def cells_of(role: str, columns: list[pl.Series]) -> pl.Series:
    """One column for a role: text, unless the file's own type is already what the role needs."""
    if role in ID_ROLES:
        return _joined_ids([as_text(column) for column in columns])
    first = columns[0]
    if len(columns) > 1:
        return _joined_words([as_text(column) for column in columns])
    if role in TIME_ROLES and first.dtype in (pl.Date, pl.Datetime):
        return first
    if role in ("amount", "weight") and first.dtype.is_numeric():
        # By way of text, so that a single-precision 0.1 or a decimal gives the number that its digits spell.
        exact = first if first.dtype == pl.Float64 or first.dtype.is_integer() else first.cast(pl.String)
        return exact.cast(pl.Float64).fill_nan(None)
    return as_text(first)


def _joined_ids(parts: list[pl.Series]) -> pl.Series:
    """Escaping the joiner keeps different parts from ever giving the same id."""
    if len(parts) == 1:
        return parts[0]
    escaped = [part.str.replace_many(["\\", JOINER], ["\\\\", "\\" + JOINER]) for part in parts]
    return pl.select(pl.concat_str(escaped, separator=JOINER)).to_series()


def _joined_words(parts: list[pl.Series]) -> pl.Series:
    """A date, in one column or three, is needed; the clock after it may be missing."""
    date_parts = 3 if len(parts) >= 3 else 1
    # Beside a clock, a date is often stored as its midnight.
    first = parts[0].str.replace(r"[ T]00:00:00(\.0+)?$", "")
    date = pl.concat_str(first, *parts[1:date_parts], separator=" ")
    joined = pl.concat_str(date, *parts[date_parts:], separator=" ", ignore_nulls=True)
    return pl.select(pl.when(date.is_not_null()).then(joined)).to_series()
