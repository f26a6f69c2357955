"""Times written as plain numbers: steps, Unix times and a spreadsheet's days."""

from typing import Literal

import polars as pl

from app.datasets.table import INSTANT

Scale = Literal["step", "unix_s", "unix_ms", "unix_us", "unix_ns", "excel"]

# Each range of Unix times runs from 1973 to the year 5138, so a number's size tells its unit.
SIZES: dict[Scale, tuple[float, float]] = {
    "step": (0, 1e8),
    "unix_s": (1e8, 1e11),
    "unix_ms": (1e11, 1e14),
    "unix_us": (1e14, 1e17),
    "unix_ns": (1e17, 1e19),
}
MICROSECONDS = {"unix_s": 10**6, "unix_ms": 10**3, "unix_us": 1}
EXCEL_EPOCH_DAYS = 25_569
EXCEL_DAYS = (20_000, 80_000)
RECENT_DAYS = (36_526, 49_674)
"""The years 2000 to 2035."""
_MONTH_AND_DAY, _HOUR = r"(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])", r"(?:[01]\d|2[0-3])"
PACKED_DATE = rf"^(?:19|20)\d\d{_MONTH_AND_DAY}(?:\d{{4}}|\d{{6}})?(?:\.0)?$"
# As Unix times, these would lie after 2032 or before 1983.
PACKED_LIKE_UNIX = {
    "%Y%m%d%H": rf"^(?:19[89]|20\d)\d{_MONTH_AND_DAY}{_HOUR}$",
    "%y%m%d%H%M": rf"^[23]\d{_MONTH_AND_DAY}{_HOUR}[0-5]\d$",
    "%y%m%d%H%M%S": rf"^[1-3]\d{_MONTH_AND_DAY}{_HOUR}[0-5]\d[0-5]\d$",
}
PACKED_YEAR_LAST = r"^[0-3]?\d[0-3]\d(?:19|20)\d\d$"
PACKED_WITHOUT_ZERO = r"^[1-9](?:0[1-9]|[12]\d|3[01])\d\d$"
"""Six digits that have lost the first, as 40125 for 04/01/25."""


def as_numbers(cells: pl.Series) -> pl.Series:
    numbers = cells.cast(pl.Float64, strict=False)
    return _where(numbers.is_finite(), numbers)


def could_be_days(number: float) -> bool:
    return EXCEL_DAYS[0] <= number <= EXCEL_DAYS[1]


def scale_shown(numbers: pl.Series) -> Scale:
    """The scale of the middle number, which a few strays do not move."""
    middle = numbers.abs().sort()[len(numbers) // 2]
    return next((scale for scale, (_, end) in SIZES.items() if middle < end), "unix_ns")


def fits_scale(cells: pl.Series, scale: Scale) -> pl.Series:
    """False for a number so far from the rest that it must be in another unit. Zero is a common stray, and stays."""
    size = as_numbers(cells).abs()
    start, end = SIZES[scale]
    if scale == "step":
        return size < end
    return (size < end * 2.6) & ((size >= start) | (size < SIZES["step"][1]))  # The margin reaches the year 9999.


def read_steps(cells: pl.Series) -> pl.Series:
    steps = cells.cast(pl.Int64, strict=False)
    if steps.null_count() == cells.null_count():
        return steps
    return cells.str.replace(r"\.0*$", "").cast(pl.Int64, strict=False)


def read_unix(cells: pl.Series, scale: Scale) -> pl.Series:
    if scale == "unix_ns":
        return (cells.cast(pl.Int64, strict=False) // 1000).cast(INSTANT)
    numbers = as_numbers(cells)
    whole = numbers.floor()
    unit = MICROSECONDS[scale]
    # The whole part is scaled as an integer, which a float could not hold exactly in far years.
    counted = _where(whole.abs() * unit < 1e18, whole).cast(pl.Int64) * unit
    return (counted + ((numbers - whole) * unit).round().cast(pl.Int64)).cast(INSTANT)


def read_excel_days(cells: pl.Series) -> pl.Series:
    """Clock times without a zone, to the second."""
    days = as_numbers(cells.str.replace(",", ".", literal=True)) - EXCEL_EPOCH_DAYS
    seconds = (_where(days.abs() < 1e7, days) * 86_400).round().cast(pl.Int64)
    return (seconds * 1_000_000).cast(pl.Datetime("us"))


def _where(condition: pl.Series, values: pl.Series) -> pl.Series:
    return pl.select(pl.when(condition).then(values)).to_series()
