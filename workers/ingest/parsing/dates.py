"""Dates and times written as text."""

import re
from datetime import datetime

import polars as pl

from app.datasets.options import DateOrder
from app.datasets.table import INSTANT
from workers.ingest.parsing.column import by_majority
from workers.ingest.zones import ABBREVIATION, ZONE_NAME, offsets_given, zone_names

WEEKDAY = r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +"
CLOCK = (
    r"(?:t|,? +(?:at +)?|[:_])(?<hour>\d{1,2})(?::(?<minute>\d\d)(?::(?<second>\d\d)(?<fraction>[.,]\d+)?)?"
    r" *(?:(?<half>[ap])\.?m\.?)?| *(?<whole_half>[ap])\.?m\.?)"
    r" *(?<utc>z|utc|gmt)? *(?:(?<sign>[-+])(?<zone_hours>\d\d?):?(?<zone_minutes>\d\d)?)?"
)
# The year may follow the clock, as in `Mon Jan 6 10:00:00 2025`.
DATE_AND_CLOCK = rf"^(?<date>.+?)(?:{CLOCK}(?<late_year> \d{{4}})?)?$"
DAY_AND_MONTH = r"^(?:[A-Za-z]+\.?,? +)?(\d{1,2})[-/. ]+(\d{1,2})[-/. ]+(?:\d{4}|\d\d)(?:$|[ T,])"
SHORT_YEAR = r"^(\d\d)[/.]\d\d[/.](\d\d)(?:$|[ T])"
SHORT_WITH_DASHES = r"^\d\d-\d\d-\d\d(?:$|[ T])"
NAMED_ZONE = rf":\d\d[\d:.,]*(?: ?[AaPp][Mm])? +\(?({ABBREVIATION}|{ZONE_NAME})\)?$"

# Each shape guards its pattern, because %Y would also take a year of two digits.
DATE_SHAPES = {
    r"^\d{4} \d\d? \d\d?$": "%Y %m %d",
    r"^\d{8}$": "%Y%m%d",
    r"^\d\d? [a-z]+ \d{4}$": "%d %B %Y",
    r"^\d\d? [a-z]+ \d\d$": "%d %B %y",
    r"^[a-z]+ \d\d? \d{4}$": "%B %d %Y",
    r"^[a-z]+ \d\d? \d\d$": "%B %d %y",
    r"^\d{4} [a-z]+ \d\d?$": "%Y %B %d",
}
DAY_AND_MONTH_PATTERNS: dict[DateOrder, str] = {"day_first": "%d %m", "month_first": "%m %d"}
CLOCK_PATTERNS = (" %H:%M:%S", "T%H:%M:%S", "", " %H:%M", " %H:%M:%S%.f", "T%H:%M:%S%.f", " %I:%M:%S %p", " %I:%M %p")
ZONED_PATTERNS = ("T%H:%M:%S%.f%#z", " %H:%M:%S%.f%#z")


def order_shown(cells: pl.Series) -> DateOrder | None:
    """Whether the day or the month comes first, by the dates that can be read in only one way."""
    first, second = _day_and_month(cells)
    smaller, larger = first.zip_with(first < second, second), first.zip_with(first > second, second)
    telling = (first > second).filter(smaller.is_between(1, 12) & larger.is_between(13, 31))
    return by_majority(telling, "day_first", "month_first")


def fits_both_orders(cells: pl.Series) -> pl.Series:
    first, second = _day_and_month(cells)
    return first.is_between(1, 12) & second.is_between(1, 12) & (first != second)


def year_may_lead(cells: pl.Series) -> bool:
    """Whether dates such as 25/01/06 vary at their end as much as at their start, as days do and years do not."""
    first, last = cells.str.extract_groups(SHORT_YEAR).struct.unnest().drop_nulls().cast(pl.Int8, strict=False)
    return not last.is_empty() and last.is_between(1, 31).all() and last.n_unique() >= first.n_unique()


def _day_and_month(cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    first, second = cells.str.extract_groups(DAY_AND_MONTH).struct.unnest().cast(pl.Int8, strict=False)
    return first, second


def order_of(pattern: str) -> DateOrder | None:
    if re.match(r"%-?[de]\W+%-?m", pattern):
        return "day_first"
    return "month_first" if re.match(r"%-?m\W+%-?[de]", pattern) else None


def localised(clock_times: pl.Series, timezone: str | None) -> pl.Series:
    """Instants from a zone's clock. An hour that occurs twice is its first; one skipped keeps the old offset."""
    if timezone in (None, "UTC"):
        return clock_times.dt.replace_time_zone("UTC")

    def in_zone(times: pl.Expr) -> pl.Expr:
        zoned = times.dt.replace_time_zone(timezone, ambiguous="earliest", non_existent="null")
        return zoned.dt.convert_time_zone("UTC")

    times, day = pl.lit(clock_times), pl.duration(hours=24)
    instants = pl.select(in_zone(times)).to_series()
    if instants.null_count() == clock_times.null_count():
        return instants
    return pl.select(pl.coalesce(instants, in_zone(times - day) + day)).to_series()


def read_pattern(cells: pl.Series, pattern: str, timezone: str | None) -> pl.Series:
    """Read cells by one strftime pattern."""
    has_clock = bool(re.search(r"%-?[HIklTRXcr]", pattern))
    if pattern.endswith("%H"):  # polars takes no hour without its minutes.
        cells, pattern = cells + ":00", pattern + ":%M"
    times = cells.str.to_datetime(pattern, time_unit="us", strict=False, cache=not has_clock)
    if "%Y" in pattern:
        # A short year fits %Y as well, and would land in antiquity.
        ancient = times.dt.replace_time_zone(None) < datetime(1000, 1, 1)
        times = times.set(ancient, None) if ancient.any() else times
    if times.dtype == INSTANT:
        return times
    return localised(times, timezone if has_clock and not pattern.endswith(("Z", "UTC")) else None)


def quick_pattern(sample: pl.Series, order: DateOrder | None, timezone: str | None) -> str | None:
    """A pattern that reads most of these cells just as `read_any` does, which is many times slower."""
    expected = read_any(sample, order, timezone)
    dates = ["%Y-%m-%d", "%Y/%m/%d"]
    if order:
        dates += [f"{DAY_AND_MONTH_PATTERNS[order]} %Y".replace(" ", mark) for mark in "/.-"]
    for pattern in (date + clock for date in dates for clock in (*CLOCK_PATTERNS, *ZONED_PATTERNS)):
        times = read_pattern(sample, pattern, timezone)
        if times.count() > len(sample) / 2 and (times.is_null() | times.eq_missing(expected)).all():
            return pattern
    return None


def read_any(cells: pl.Series, order: DateOrder | None, timezone: str | None) -> pl.Series:
    """Read cells in whichever of the usual forms each has."""
    # As in `Mon Jan 6 10:00:00 EST 2025`, which is how `date` prints it.
    cells = cells.str.replace(r" (\d\d?:[\d:]+ [A-Z]{3,4}) (\d{4})$", " ${2} ${1}")
    zones = cells.str.extract(NAMED_ZONE)
    if not zones.count():
        return _read_any(cells, order, timezone)
    clocks, offsets = cells.str.replace(r" *\(?[A-Za-z][\w/+-]*\)?$", ""), offsets_given(timezone)
    with_offsets = clocks + " " + zones.replace_strict(offsets, default=None, return_dtype=pl.String)
    times = _read_any(with_offsets.fill_null(cells), order, timezone)
    for name in zone_names().intersection(zones.drop_nulls().unique()) - offsets.keys():
        rows = (zones == name).arg_true()
        times = times.scatter(rows, _read_any(clocks.gather(rows), order, name))
    return times


def _read_any(cells: pl.Series, order: DateOrder | None, timezone: str | None) -> pl.Series:
    parts = _spelled_out(cells).str.extract_groups(DATE_AND_CLOCK).struct.unnest()
    sign = pl.when(pl.col("sign") == "-").then(-1).otherwise(1)
    offset = sign * (_number("zone_hours") * 60 + _number("zone_minutes"))
    times = parts.with_columns(date=_date_words()).select(
        written=_date(order) + _time_of_day(),
        offset=pl.when(_number("zone_hours") < 24, _number("zone_minutes") < 60).then(pl.duration(minutes=offset)),
        is_local=pl.col("hour").is_not_null() & pl.col("utc").is_null() & pl.col("sign").is_null(),
    )
    fixed = localised(times["written"] - times["offset"], None)
    return localised(times["written"], timezone).zip_with(times["is_local"], fixed)


def _spelled_out(cells: pl.Series) -> pl.Series:
    """Lower-case text in which a clock always has its colons."""
    return (
        cells.str.to_lowercase()
        .str.replace_all(r"\s+", " ")
        .str.replace(WEEKDAY, "")
        .str.replace(r"^(\d{8,14})\.0$", "${1}")
        .str.replace(r"^(\d{8})[t ]?(\d\d)(\d\d)(\d\d)", "${1} ${2}:${3}:${4}")
        .str.replace(r"^(\d{8})[t ]?(\d\d)(\d\d)($|[-+z])", "${1} ${2}:${3}${4}")
        .str.replace(r"^\d{4} \d\d? \d\d? \d\d?$", "${0} 0")
        .str.replace(r"^\d{4} \d\d? \d\d? \d\d? \d\d?$", "${0} 0")
        .str.replace(r"^(\d{4} \d\d? \d\d?) (\d\d?) (\d\d?) (\d\d?)$", "${1} ${2}:0${3}:0${4}")
        .str.replace_all(r":0(\d\d)\b", ":${1}")
    )


def _date_words() -> pl.Expr:
    """The date as numbers and a month's name, with single spaces between them."""
    return (
        pl.concat_str("date", "late_year", ignore_nulls=True)
        .str.replace(r"(\d)(?:st|nd|rd|th)\b(?: of)?", "${1}")
        .str.replace(r"^(\d\d?)([a-z]{3})(\d+)$", "${1} ${2} ${3}")
        .str.replace(r"\bsept\b", "sep")
        .str.replace(r"^\d{4}\.\d\d?$", "")  # A decimal number, not a month.
        .str.replace_all(r"[-/., ]+", " ")
        .str.strip_chars_end()
        .str.replace(r"^\d{4} (\d\d?|[a-z]+)$", "${0} 1")  # A month stands for its first day.
    )


def _date(order: DateOrder | None) -> pl.Expr:
    words = pl.col("date")
    # Without an order, only dates that read the same either way are certain.
    day_and_month = DAY_AND_MONTH_PATTERNS[order or "day_first"]
    either = r"\d\d? \d\d?" if order else f"(?:{'|'.join(f'0?{n} 0?{n}' for n in range(1, 13))})"
    shapes = DATE_SHAPES | {rf"^{either} \d{{4}}$": f"{day_and_month} %Y", rf"^{either} \d\d$": f"{day_and_month} %y"}
    return pl.coalesce(
        pl.when(words.str.contains(shape)).then(words).str.to_datetime(pattern, time_unit="us", strict=False)
        for shape, pattern in shapes.items()
    )


def _time_of_day() -> pl.Expr:
    """Zero for a bare date, and null for a clock that cannot be."""
    hour, minute, second = _number("hour"), _number("minute"), _number("second")
    half = pl.coalesce("half", "whole_half")
    hour_of_day = (
        pl.when(half.is_null()).then(hour).when(hour <= 12).then(hour % 12 + (half == "p").cast(pl.Int64) * 12)
    )
    microseconds = pl.col("fraction").str.slice(1, 6).str.pad_end(6, "0").cast(pl.Int64, strict=False).fill_null(0)
    seconds = hour_of_day * 3600 + minute * 60 + second
    return pl.when(seconds <= 24 * 3600, minute < 60, second <= 60).then(
        pl.duration(microseconds=seconds * 1_000_000 + microseconds)
    )


def _number(part: str) -> pl.Expr:
    return pl.col(part).fill_null("0").cast(pl.Int64, strict=False)
