"""Decides which row of a new run continues which case."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

NEAR_DAYS = 7


class Suspect(NamedTuple):
    """A place and a window, with days counted from any origin."""

    merchant: str | None
    terminal: str | None
    first_day: int
    last_day: int
    score: float


def match(cases: Sequence[Suspect], rows: Sequence[Suspect], case_score: float) -> dict[int, int]:
    """Pair rows with cases one to one, closest first. Returns each paired row's case, both by index.

    A pair shares its merchant, and its terminal unless one side is the whole merchant. Its windows overlap, or
    lie within a week of each other if the row would otherwise open a case of its own.
    """
    cases_at = defaultdict(list)
    for index, case in enumerate(cases):
        cases_at[_owner(case)].append(index)
    pairs = []
    for row_index, row in enumerate(rows):
        for case_index in cases_at[_owner(row)]:
            case = cases[case_index]
            if row.terminal != case.terminal and None not in (row.terminal, case.terminal):
                continue
            shared_days = min(row.last_day, case.last_day) - max(row.first_day, case.first_day) + 1
            is_strong = row.score >= case_score
            if shared_days > 0 or (is_strong and shared_days >= -NEAR_DAYS):
                overlap = shared_days / (max(row.last_day, case.last_day) - min(row.first_day, case.first_day) + 1)
                closeness = (overlap == 1, is_strong and overlap > 0, row.terminal == case.terminal, overlap)
                pairs.append((closeness, row_index, case_index))

    case_of_row: dict[int, int] = {}
    continued = set()
    for _, row_index, case_index in sorted(pairs, key=lambda pair: pair[0], reverse=True):
        if row_index not in case_of_row and case_index not in continued:
            case_of_row[row_index] = case_index
            continued.add(case_index)
    return case_of_row


def _owner(suspect: Suspect) -> str | None:
    return suspect.terminal if suspect.merchant is None else suspect.merchant
