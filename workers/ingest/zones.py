"""Time zones as files write them after a clock or in a column beside it: offsets, abbreviations and names."""

from datetime import datetime
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

OFFSETS = {
    name: offset
    for offset, names in {
        "-10:00": "HST",
        "-09:00": "AKST",
        "-08:00": "PST AKDT",
        "-07:00": "PDT MST",
        "-06:00": "MDT",
        "-05:00": "EST CDT",
        "-04:00": "EDT",
        "-03:30": "NST",
        "-03:00": "BRT",
        "-02:30": "NDT",
        "+00:00": "WET",
        "+01:00": "CET WEST WAT MEZ",
        "+02:00": "CEST EET SAST CAT MESZ",
        "+03:00": "EEST MSK EAT",
        "+05:00": "PKT",
        "+07:00": "WIB",
        "+08:00": "HKT SGT AWST",
        "+09:00": "JST KST",
        "+09:30": "ACST",
        "+10:00": "AEST",
        "+10:30": "ACDT",
        "+11:00": "AEDT",
        "+12:00": "NZST",
        "+13:00": "NZDT",
    }.items()
    for name in names.split()
}
AMBIGUOUS = {
    "CST": ("America/Chicago", "Asia/Shanghai"),
    "IST": ("Asia/Kolkata", "Europe/Dublin", "Asia/Jerusalem"),
    "BST": ("Europe/London",),
    "AST": ("America/Halifax",),
    "ADT": ("America/Halifax",),
}
"""Abbreviations in use for several zones, each with some zones that settle it."""
OFFSET = r"(?:Z|UTC|GMT|(?:UTC|GMT)? ?[-+]\d\d?(?::?\d\d)?)"
ZONE_NAME = r"[A-Z][A-Za-z]+/[\w/+-]+"
ABBREVIATION = "|".join([*OFFSETS, *AMBIGUOUS])
ANY_ZONE = f"(?:{OFFSET}|{ABBREVIATION}|{ZONE_NAME})"


@cache
def offsets_given(timezone: str | None) -> dict[str, str]:
    """By abbreviation. Those of the client's own zone outrank the usual ones."""
    seasons = [datetime(2025, month, 15, tzinfo=ZoneInfo(timezone)) for month in (1, 7)] if timezone else []
    return OFFSETS | {f"{moment:%Z}": f"{moment:%z}" for moment in seasons if f"{moment:%Z}".isalpha()}


@cache
def zone_names() -> frozenset[str]:
    return frozenset(available_timezones())
