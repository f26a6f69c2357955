"""Decides which row of a new run continues which case."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import polars as pl

from app.fraud.places import name_key, name_keys
from app.fraud.schemas import Level

NEAR_DAYS = 7
WIDENING: tuple[Level, ...] = ("merchant", "chain", "processor")
STATUS_ORDER = ("dismissed", "closed", "new", "confirmed")
"""Of several cases that one row explains, that with the last of these goes on."""

Owner = tuple[Level, str | None]
"""A merchant, chain or processor by its `name_key`. A terminal without a merchant is its own."""
Pair = tuple[tuple[float, ...], int, int]
"""How close they are, a row and a case."""


class Suspect(NamedTuple):
    """A place and a window, with days counted from any origin. Only a case has a `status`, or is not `active`."""

    merchant: str | None
    terminal: str | None
    first_day: int
    last_day: int
    score: float
    chain: str | None = None
    processor: str | None = None
    status: str = "new"
    active: bool = True


def match(
    cases: Sequence[Suspect], rows: Sequence[Suspect], case_score: float, memberships: pl.DataFrame | None = None
) -> dict[int, int]:
    """Pair rows with cases one to one, closest first. Returns each paired row's case, both by index.

    A pair shares its owner in any spelling, and its terminal unless one side is the whole merchant. Its windows
    overlap, or lie within a week of each other if the row would otherwise open a case of its own. Failing that, such
    a row takes over a case of the same days at another level: one of its chain's shops, say, or its shop's processor.
    """
    case_owners, row_owners = _owners(cases), _owners(rows)
    cases_at = defaultdict(list)
    for index, owner in enumerate(case_owners):
        cases_at[owner].append(index)
    at_one_place = _closest_first(
        [
            (closeness, row_index, case_index)
            for row_index, row in enumerate(rows)
            for case_index in cases_at[row_owners[row_index]]
            if (closeness := _closeness(row, cases[case_index], is_strong=row.score >= case_score))
        ]
    )
    if memberships is None:
        return at_one_place

    # A faint trace at the old place must not keep a case from the row that now explains it.
    settled = {case for row, case in at_one_place.items() if rows[row].score >= case_score}
    unpaired = [index for index, row in enumerate(rows) if row.score >= case_score and index not in at_one_place]
    relatives = _relatives(memberships, {*case_owners, *row_owners}) if unpaired and cases else {}
    across_levels = _closest_first(
        [
            (claim, row_index, case_index)
            for row_index in unpaired
            for owner, is_part in relatives.get(row_owners[row_index], ())
            for case_index in cases_at[owner]
            if case_index not in settled and (claim := _claim(rows[row_index], cases[case_index], is_part))
        ]
    )
    moved = set(across_levels.values())
    return {row: case for row, case in at_one_place.items() if case not in moved} | across_levels


def _closeness(row: Suspect, case: Suspect, is_strong: bool) -> tuple[float, ...] | None:
    if row.terminal != case.terminal and None not in (row.terminal, case.terminal):
        return None
    shared_days, overlap = _overlap(row, case)
    if shared_days > 0 or (is_strong and shared_days >= -NEAR_DAYS):
        same_spelling = row.merchant == case.merchant
        return overlap == 1, is_strong and overlap > 0, row.terminal == case.terminal, overlap, same_spelling
    return None


def _claim(row: Suspect, case: Suspect, case_is_part: bool) -> tuple[float, ...] | None:
    shared_days, overlap = _overlap(row, case)
    # A verdict on one shop must not hide a breach of its whole chain.
    if shared_days <= 0 or (case_is_part and case.status == "dismissed"):
        return None
    return STATUS_ORDER.index(case.status), case.active, overlap, case.score


def _overlap(row: Suspect, case: Suspect) -> tuple[int, float]:
    """The days that both windows hold, and their share of all the days. A gap counts as negative."""
    shared_days = min(row.last_day, case.last_day) - max(row.first_day, case.first_day) + 1
    return shared_days, shared_days / (max(row.last_day, case.last_day) - min(row.first_day, case.first_day) + 1)


def _closest_first(pairs: list[Pair]) -> dict[int, int]:
    """Ties go to the better row and the older case."""
    case_of_row: dict[int, int] = {}
    continued = set()
    for _, row_index, case_index in sorted(pairs, key=lambda pair: (pair[0], -pair[1], -pair[2]), reverse=True):
        if row_index not in case_of_row and case_index not in continued:
            case_of_row[row_index] = case_index
            continued.add(case_index)
    return case_of_row


def _owners(suspects: Sequence[Suspect]) -> list[Owner]:
    owners: list[Owner] = [("terminal", suspect.terminal) for suspect in suspects]
    for level in WIDENING:
        for index, key in enumerate(name_keys(*(getattr(suspect, level) for suspect in suspects))):
            if key is not None:
                owners[index] = level, key
    return owners


def _relatives(memberships: pl.DataFrame, owners: set[Owner]) -> dict[Owner, list[tuple[Owner, bool]]]:
    """For each owner, those at other levels with which it shares a merchant, and whether they are the narrower."""
    relatives = defaultdict(list)
    for narrow, wide in _nested(memberships, owners):
        relatives[wide].append((narrow, True))
        relatives[narrow].append((wide, False))
    return relatives


def _nested(memberships: pl.DataFrame, owners: set[Owner]) -> Iterator[tuple[Owner, Owner]]:
    keys = {level: [key for its_level, key in owners if its_level == level] for level in WIDENING}
    for narrow, wide in combinations(WIDENING, 2):
        if keys[narrow] and keys[wide]:
            pairs = memberships.select(narrow, wide).drop_nulls().unique()
            for level in (wide, narrow):
                pairs = pairs.with_columns(name_key(pl.col(level))).filter(pl.col(level).is_in(keys[level]))
            yield from (((narrow, inner), (wide, outer)) for inner, outer in pairs.iter_rows())
