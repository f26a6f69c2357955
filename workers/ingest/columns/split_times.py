"""Times that are written over several columns: as a date and a clock, or as year, month, day and perhaps more."""

import re

import polars as pl

from workers.ingest.cells import as_text
from workers.ingest.formats.raw import RawTable
from workers.ingest.formats.sampling import all_first_fit, first_values
from workers.ingest.header_names import DATE_PARTS, LESSER_DATE_PARTS, date_part, simplified

CLOCK = r"(?i)^\d{1,2}:\d\d[\d:.,]* ?([ap]\.?m\.?)?$"
HOUR = r"^([01]?\d|2[0-3])$"
DATE_ALONE = r"^(\d{8}|\w+[-/. ]\w+[-/., ]+\d+)([ T]00:00:00(\.0+)?)?$"
TWELVE_HOURS = r"(^|[ T])(0?[1-9]|1[0-2])(:\d\d){1,2}$"
MERIDIEM = r"(?i)^[ap]\.?m\.?$"
LOOKS = {
    "month": r"(?i)^(0?[1-9]|1[0-2]|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)$",
    "day": r"^(0?[1-9]|[12]\d|3[01])$",
}
NAMED_LIKE_A_PART = re.compile(r"(year|month|day|week|quarter)(num|number|no|ofyear)?|yy|yyyy|mm")
NAMED_LIKE_A_CLOCK = re.compile(r"(local|clock|start|log|sale)?time(ofday|local)?|clock")
CALENDAR, CLOCK_PARTS = DATE_PARTS[:3], DATE_PARTS[3:]


def find_split_time(table: RawTable, candidates: list[int], free: list[int]) -> list[int] | None:
    """`candidates` have a usual name for a time, and `free` are all the columns that have no role yet."""
    calendar, hours = _parts(table, free, CALENDAR), _parts(table, free, CLOCK_PARTS)
    if len(calendar) < 2 and len(candidates) != 2:
        is_split = len(candidates) == 1 and hours and all_first_fit(table, candidates[0], DATE_ALONE)
        return candidates + hours if is_split and all_first_fit(table, hours[0], HOUR) else None
    clocks = [index for index in candidates if _holds_clocks(table, index)]
    dates = [index for index in candidates if index not in calendar + clocks]
    if len(calendar) >= 2 and not dates and len(clocks) <= 1:
        has_day = len(calendar) == len(CALENDAR)
        return calendar + (clocks or (hours if has_day else []))
    return dates + clocks if len(dates) == len(clocks) == 1 else None


def parts_left_out(table: RawTable, chosen: list[int], free: list[int]) -> list[int]:
    """The columns that seem to hold the rest of a time, where the chosen ones give only some of it."""
    header = table.header or []
    names = {index: simplified(header[index]) for index in free}
    parts = [index for index, name in names.items() if date_part(name) in CALENDAR or NAMED_LIKE_A_PART.fullmatch(name)]
    known = {date_part(header[index]) for index in chosen}.intersection(CALENDAR)
    if parts and 0 < len(known) < len(CALENDAR) and all_first_fit(table, chosen[0], r"^\d{1,4}$"):
        return parts
    clocks = [index for index, name in names.items() if NAMED_LIKE_A_CLOCK.fullmatch(name)]
    if clocks and len(chosen) == 1 and all_first_fit(table, chosen[0], DATE_ALONE):
        return [index for index in clocks if all_first_fit(table, index, CLOCK)]
    return []


def find_meridiem(table: RawTable, clock: int, free: list[int]) -> list[int]:
    """The column of AM and PM, if there is one and a clock for it."""
    header = table.header or []
    named = [index for index in free if _is_meridiem(header[index])]
    if len(named) != 1 or not all_first_fit(table, named[0], MERIDIEM):
        return []
    is_clock = date_part(header[clock]) in CLOCK_PARTS or first_values(table, clock).str.contains(TWELVE_HOURS).any()
    return named if is_clock else []


def _is_meridiem(header: str) -> bool:
    return simplified(header) in ("ampm", "amorpm", "meridiem", "meridian")


def in_calendar_order(header: list[str], indexes: list[int]) -> list[int]:
    """Headers say which column is the day and which the month, in whatever order they were named."""
    parts = {index: date_part(header[index]) for index in indexes}
    if not {"year", "month"} <= set(parts.values()):
        return indexes
    return sorted(indexes, key=lambda index: (*DATE_PARTS, None).index(parts[index]))


def spelled_in_full(columns: list[pl.Series], headers: list[str]) -> list[pl.Series]:
    """What the headers say of the parts must still show once they are joined: 25 is 2025, and an hour is a clock."""
    if _is_meridiem(headers[-1]):
        *others, clock = spelled_in_full(columns[:-1], headers[:-1])
        # Beside a clock of 24 hours, it says nothing more.
        needed = pl.when(clock.str.contains(TWELVE_HOURS)).then(as_text(columns[-1]))
        return [*others, pl.select(pl.coalesce(pl.concat_str(clock, needed, separator=" "), clock)).to_series()]
    parts, texts = list(map(date_part, headers)), list(map(as_text, columns))
    if parts[:2] == ["year", "month"]:
        year = texts[0].str.replace(r"^\d$", "0${0}")
        texts[0] = year.str.replace(r"^[0-6]\d$", "20${0}").str.replace(r"^[7-9]\d$", "19${0}")
    if parts[1:] and parts[1:] == list(CLOCK_PARTS[: len(parts) - 1]):
        joined = pl.concat_str(texts[1], *(text.fill_null("0").str.zfill(2) for text in texts[2:]), separator=":")
        texts[1:] = [pl.select(joined.str.replace(r"^\d\d?$", "${0}:00")).to_series()]
    return texts


def _parts(table: RawTable, free: list[int], wanted: tuple[str, ...]) -> list[int]:
    """The columns of these parts, as far as each has exactly one. From a lesser name on, the values must fit too."""
    header, found = table.header or [], []
    is_certain = True
    for part in wanted:
        named = [index for index in free if date_part(header[index]) == part]
        plain = [index for index in named if simplified(header[index]) not in LESSER_DATE_PARTS]
        is_certain &= bool(plain)
        indexes = [index for index in plain or named if is_certain or all_first_fit(table, index, LOOKS[part])]
        if len(indexes) != 1:
            break
        found += indexes
    return found


def _holds_clocks(table: RawTable, index: int) -> bool:
    values = first_values(table, index).drop_nulls()
    if values.is_empty():
        return simplified((table.header or [])[index]).endswith("time")
    return bool(values.str.contains(CLOCK).sum() > len(values) / 2)
