"""Times that are written over several columns: as a date and a clock, or as year, month, day and perhaps more."""

import re

import polars as pl

from app.datasets.header_names import header_names
from workers.ingest.cells import as_text, joined_words
from workers.ingest.formats.raw import RawTable
from workers.ingest.formats.sampling import all_first_fit, all_fit, all_values, first_values, most_first_fit
from workers.ingest.header_names import DATE_PARTS, LESSER_DATE_PARTS, date_part, simplified
from workers.ingest.zones import ANY_ZONE, OFFSET, OFFSETS, zone_names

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
PACKED_CLOCK = r"^(\d{1,2}|[0-2]?\d[0-5]\d([0-5]\d)?|[0-5]\d[0-5]\d)$"
DATE_WITH_CLOCK = r"^(\d{8}|\w+[-/. ]\w+[-/., ]+\d+)[ T,]+\d{1,2}:\d\d"
CLOCK_ON_DAY_ZERO = r"^(1899-12-3[01]|1900-01-01|1970-01-01)[ T]"
"""How spreadsheets and databases export a clock that has no date."""
ENDS_IN_CLOCK = r"(?i)\d:\d\d[\d:.,]* ?([ap]\.?m\.?)?$"
ENDS_IN_OFFSET = r":\d\d(\.\d+)? ?[-+]\d\d:\d\d$"
ZONE_NAMES = header_names("timezone tz zone utcoffset gmtoffset", before="local", after="offset name") | {"offset"}
HOURS_EAST = r"^(1[0-4]|\d)$"
CALENDAR, CLOCK_PARTS = DATE_PARTS[:3], DATE_PARTS[3:]


def find_split_time(table: RawTable, candidates: list[int], free: list[int]) -> list[int] | None:
    """`candidates` have a usual name for a time, and `free` are all the columns that have no role yet."""
    calendar, hours = _parts(table, free, CALENDAR), _parts(table, free, CLOCK_PARTS)
    if len(calendar) < 2 and len(candidates) != 2:
        if len(candidates) != 1:
            return None
        clocks = _named_clocks(table, [index for index in free if index not in candidates])
        rest = clocks if len(clocks) == 1 else hours if hours and all_first_fit(table, hours[0], HOUR) else []
        return candidates + rest if rest and all_first_fit(table, candidates[0], DATE_ALONE) else None
    clocks = [index for index in candidates if _holds_clocks(table, index)]
    dates = [index for index in candidates if index not in calendar + clocks]
    if len(calendar) >= 2 and not dates and len(clocks) <= 1:
        has_day = len(calendar) == len(CALENDAR)
        return calendar + (clocks or (hours if has_day else []))
    if len(dates) == 2 and not clocks:
        return _date_and_other(table, *dates) or _date_and_other(table, *reversed(dates))
    return dates + clocks if len(dates) == len(clocks) == 1 else None


def _date_and_other(table: RawTable, date: int, other: int) -> list[int] | None:
    """Beside a date, the other column may be its clock in a less plain form, or the same day with its clock."""
    if not all_first_fit(table, date, DATE_ALONE):
        return None
    if all_first_fit(table, other, CLOCK_ON_DAY_ZERO) or packed_clock_digits(table, other):
        return [date, other]
    if not all_first_fit(table, other, DATE_WITH_CLOCK) or all_first_fit(table, other, DATE_ALONE):
        return None
    pairs = zip(first_values(table, date), first_values(table, other), strict=True)
    is_same = all(_day_of(day) == _day_of(moment) for day, moment in pairs if day and moment)
    has_gaps = first_values(table, other).null_count() > first_values(table, date).null_count()
    return ([date, other] if has_gaps else [other]) if is_same else None


def _day_of(text: str) -> list[str]:
    """The parts of its date, in whatever order they were written."""
    date = re.sub(r"^(\d{4})(\d\d)(\d\d)", r"\1-\2-\3", re.split(r"[ T,]+\d\d?:", text)[0])
    return sorted(part.lstrip("0") for part in re.findall(r"\w+", date))


def packed_clock_digits(table: RawTable, index: int) -> int | None:
    """6 for clocks such as 93000 and 4 for those such as 930, which have lost their leading zeros as numbers."""
    header = simplified((table.header or [""] * table.width)[index])
    if not header.endswith(("time", "timeofday")) or not all_first_fit(table, index, PACKED_CLOCK):
        return None
    longest = 0
    for values in all_values(table, index):
        if (longest := max([longest, *values.str.len_bytes().unique()])) > 4:
            return 6
    return 4 if longest > 2 else None


def _named_clocks(table: RawTable, free: list[int]) -> list[int]:
    header = table.header or []
    named = [index for index in free if NAMED_LIKE_A_CLOCK.fullmatch(simplified(header[index]))]
    return [index for index in named if all_fit(table, index, CLOCK)]


def has_local_clock(table: RawTable, time: list[int]) -> bool:
    if any(re.search("utc|gmt", simplified((table.header or [])[index])) for index in time):
        return False
    if len(time) > 1:
        return (
            not most_first_fit(table, time[-1], f"{ANY_ZONE}$")
            and date_part((table.header or [])[time[-1]]) not in CALENDAR
        )
    return most_first_fit(table, time[0], ENDS_IN_CLOCK) and not most_first_fit(table, time[0], ENDS_IN_OFFSET)


def holds_zones(table: RawTable, index: int) -> bool:
    """A bare number is a count of hours only under a header that says so: a `zone` may be a district."""
    header = simplified((table.header or [])[index])
    offset = f"^{OFFSET}$|{HOURS_EAST}" if "offset" in header and header != "offset" else f"^{OFFSET}$"
    names = [*OFFSETS, *zone_names()]
    distinct = (values.unique() for values in all_values(table, index))
    return all_first_fit(table, index, ".") and all(
        (zones.str.contains(offset) | zones.is_in(names)).all() for zones in distinct
    )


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


def joined_time(columns: list[pl.Series], headers: list[str], clock_digits: int | None) -> pl.Series:
    """One text from the columns of a time. `clock_digits` is that of the second, if it is a packed clock."""
    if simplified(headers[-1]) in ZONE_NAMES and len(columns) > 1:
        time = joined_time(columns[:-1], headers[:-1], clock_digits)
        zone = as_text(columns[-1]).str.replace(HOURS_EAST, "+${0}")
        needed = pl.when(time.str.contains(ENDS_IN_CLOCK) & ~time.str.contains(ENDS_IN_OFFSET)).then(zone)
        return pl.select(pl.coalesce(pl.concat_str(time, needed, separator=" "), time)).to_series()
    if len(columns) == 1:
        return as_text(columns[0])
    if clock_digits:
        clock = as_text(columns[1]).str.zfill(clock_digits).str.replace(r"^(\d\d)(\d\d)(\d\d)$", "${1}:${2}:${3}")
        columns = [columns[0], clock.str.replace(r"^(\d\d)(\d\d)$", "${1}:${2}"), *columns[2:]]
    texts = _spelled_in_full(columns, headers)
    if len(texts) != 2 or not (texts[1].str.len_bytes() > len("12:00:00 AM")).any():
        return joined_words(texts)
    clock = texts[1].str.replace(CLOCK_ON_DAY_ZERO, "")
    return clock.zip_with(clock.str.contains(DATE_WITH_CLOCK).fill_null(False), joined_words([texts[0], clock]))


def _spelled_in_full(columns: list[pl.Series], headers: list[str]) -> list[pl.Series]:
    """What the headers say of the parts must still show once they are joined: 25 is 2025, and an hour is a clock."""
    if _is_meridiem(headers[-1]):
        *others, clock = _spelled_in_full(columns[:-1], headers[:-1])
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
