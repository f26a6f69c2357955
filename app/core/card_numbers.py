"""Finds card numbers in text, whatever is attached to them and however their digits are grouped.

Where a number could lie depends only on a text's *form*, which is the text with every digit written as 9. That is
worked out once for each form, and polars then checks the digits of all texts at once.
"""

import re
from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import polars as pl

MASK = "[card]"
SHORTEST, LONGEST = 12, 19
MOST_GROUPS = 20
JOINER = "|"
"""Stands between the columns of an id that is joined from several."""
GAP = r"[ \t\u00a0\u2009\u202f\u2010-\u2015\u2212\u2019'.,/_|-]{1,3}"
LONG_NUMBER = rf"[0-9\uff10-\uff19](?:(?:{GAP})?[0-9\uff10-\uff19]){{{SHORTEST - 1}}}"
FULL_WIDTH_DIGITS = {chr(0xFF10 + digit): str(digit) for digit in range(10)}
DIGEST = r"(?i)^[a-z_:-]*(?:[0-9a-f]{32,}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$"
NOT_TRACK_DATA = r"(?i)[0-9].*[abce]|[0-9]f+[0-9]|[a-f][0-9]+d[0-9]"
"""A chip's track data is hexadecimal too: the number, D, more digits and perhaps F."""
ISSUED = (
    r"^(?:3[47]\d{13}|3[0689]\d{12}|4\d{12}|(?:2[2-7]|3[05689]|8[12]|9[07])\d{14}|[456]\d{15}(?:\d{3})?"
    r"|62\d{15,16}|(?:5018|5020|5038|5893|6304|6759|676[1-3])\d{8,15})$"
)
"""The first digits and lengths that the card networks use."""
EXPIRY = r"(?:(?:0[1-9]|1[0-2])[1-4]\d|[1-4]\d(?:0[1-9]|1[0-2]))$"
DOUBLED = np.array([0, 2, 4, 6, 8, 1, 3, 5, 7, 9], np.uint8)


class _Fit(IntEnum):
    """How digits lie in their text, from the likeliest to be a card number to the least."""

    UNBROKEN = 0
    EVENLY_GROUPED = 1
    UNEVENLY_GROUPED = 2
    BEFORE_FOUR_DIGITS = 3
    AMONG_DIGITS = 4


class _Span(NamedTuple):
    start: int
    end: int
    fit: _Fit
    stands_alone: bool
    """Whether no other digits go with these, so that a number of any issuer counts."""
    run_start: int
    run_end: int
    """With the digits that touch it, which are hidden too."""


def with_long_number(texts: pl.Series) -> pl.Series:
    """A quick test that clears most ids. A digest or a UUID has long runs of digits only by chance."""
    long = texts.filter(texts.str.contains(LONG_NUMBER))
    return long.filter(~(long.str.contains(DIGEST) & long.str.contains(NOT_TRACK_DATA)))


def find_candidates(texts: pl.Series) -> pl.DataFrame:
    """A row for each stretch of digits that could be a card number, the likeliest of each distinct text first.

    The columns are `text`, `form`, `start`, `end`, `number`, `is_issued` and `passes`, which is the Luhn check.
    """
    long = with_long_number(texts).unique()
    plain = long.str.replace_many(FULL_WIDTH_DIGITS)
    forms = plain.str.replace_many(list("012345678"), ["9"])
    schema = {"form": pl.String} | dict.fromkeys(_Span._fields, pl.Int32) | {"stands_alone": pl.Boolean}
    spans = pl.DataFrame([(form, *span) for form in forms.unique() for span in _spans(form)], schema, orient="row")
    found = pl.DataFrame({"text": long, "plain": plain, "form": forms}).join(spans, on="form")
    found = found.with_columns(digits=_without_padding(_digits("start", "end")))
    digits, fit = pl.col("digits"), pl.col("fit")
    found = found.with_columns(is_issued=digits.str.contains(ISSUED)).filter(
        digits.str.len_bytes().is_between(SHORTEST, LONGEST), pl.col("is_issued") | pl.col("stands_alone")
    )
    number = digits
    if (found["fit"] >= _Fit.BEFORE_FOUR_DIGITS).any():
        # Digits that touch a number and are no expiry date may be all that tells two ids apart, so they stay.
        run = _digits("run_start", "run_end")
        is_clear = (fit < _Fit.BEFORE_FOUR_DIGITS) | ((fit == _Fit.BEFORE_FOUR_DIGITS) & run.str.contains(EXPIRY))
        number = pl.when(is_clear).then(digits).otherwise(run)
    found = found.with_columns(number=number, passes=passes_luhn(found["digits"]))
    if len(spans) > spans["form"].n_unique():
        is_last_resort = ~pl.col("is_issued") | (fit == _Fit.AMONG_DIGITS)
        found = found.sort(is_last_resort, fit, -digits.str.len_bytes().cast(pl.Int32), "start")
    return found.select("text", "form", "number", "is_issued", "passes", start="run_start", end="run_end")


def passes_luhn(digits: pl.Series) -> pl.Series:
    """For texts of up to 19 digits and nothing else."""
    if digits.is_empty():
        return pl.Series(dtype=pl.Boolean)
    padded = digits.str.zfill(LONGEST).str.join("").item()
    table = np.frombuffer(padded.encode(), np.uint8).reshape(-1, LONGEST) - ord("0")
    return pl.Series((table[:, ::2].sum(axis=1) + DOUBLED[table[:, 1::2]].sum(axis=1)) % 10 == 0)


def undressed(candidates: pl.DataFrame) -> pl.DataFrame:
    """Each `text` that holds a number, and its `card`: that number alone, with any other columns it was joined to."""
    best = candidates.filter("passes").unique("text", keep="first")
    text, card = pl.col("text"), pl.col("number")
    if best["text"].str.contains(JOINER, literal=True).any():
        before = text.str.head(pl.col("start")).str.replace(r"[^|]+$", "")
        card = pl.concat_str(before, "number", text.str.slice(pl.col("end")).str.replace(r"^[^|]+", ""))
    return best.select(text, card=card)


def masked(candidates: pl.DataFrame) -> dict[str, str]:
    """Each of these candidates' texts, with the mask in their place."""
    results = {}
    for text, starts, ends in candidates.sort("start").group_by("text").agg("start", "end").iter_rows():
        pieces, done = [], 0
        for start, end in zip(starts, ends, strict=True):
            if start >= done:
                pieces += [text[done:start], MASK]
            done = max(done, end)
        results[text] = "".join(pieces) + text[done:]
    return results


def hide_card_numbers(text: str, *, of_any_issuer: bool = False) -> str:
    """For a name or a note. Most other long numbers in it, such as timestamps and references, stay."""
    if not re.search(LONG_NUMBER, text):
        return text
    found = find_candidates(pl.Series([text])).filter("passes", pl.col("is_issued") | of_any_issuer)
    return masked(found).get(text, text)


def _digits(start: str, end: str) -> pl.Expr:
    return pl.col("plain").str.slice(pl.col(start), pl.col(end) - pl.col(start)).str.replace_all("[^0-9]+", "")


def _without_padding(digits: pl.Expr) -> pl.Expr:
    """Zeros in front do not change the check digit. They are padding unless too little is left without them."""
    stripped = digits.str.strip_chars_start("0")
    return pl.when(stripped.str.len_bytes() >= SHORTEST).then(stripped).otherwise(digits)


@lru_cache(maxsize=10_000)
def _spans(form: str) -> list[_Span]:
    spans: list[_Span] = []
    for run in re.finditer(rf"9+(?:{GAP}9+)*", form):
        groups = [(run.start() + group.start(), run.start() + group.end()) for group in re.finditer("9+", run[0])]
        for start, end in groups:
            spans += _within_group(start, end)
        spans += _across_groups(form, groups)
    return spans


def _within_group(start: int, end: int) -> Iterator[_Span]:
    if end - start >= SHORTEST:
        yield _Span(start, end, _Fit.UNBROKEN, True, start, end)
    for length in (15, 16):
        if (extra := end - start - length) > 0 and end - start > 16:
            fit = _Fit.BEFORE_FOUR_DIGITS if extra == 4 else _Fit.AMONG_DIGITS
            yield _Span(start, start + length, fit, False, start, end)
            yield _Span(end - length, end, _Fit.AMONG_DIGITS, False, start, end)


def _across_groups(form: str, groups: list[tuple[int, int]]) -> Iterator[_Span]:
    """Dates, decimals and lists of small numbers have shorter groups than card numbers do."""
    for first, (start, _) in enumerate(groups):
        sizes, gaps = [groups[first][1] - start], set()
        for last in range(first + 1, min(first + MOST_GROUPS, len(groups))):
            gaps.add(form[groups[last - 1][1] : groups[last][0]])
            end = groups[last][1]
            sizes.append(end - groups[last][0])
            if sum(sizes[1:]) >= LONGEST:  # The first group may have zeros in front.
                break
            is_whole = len(sizes) == len(groups)
            is_bare = is_whole and (start, end) == (0, len(form)) and set("".join(gaps)) <= {" ", "-"}
            is_usual = min(sizes[:-1]) >= 4 or (len(sizes) > 4 and set(sizes[1:]) == {3}) or gaps == {JOINER}
            if sum(sizes) >= SHORTEST and (is_usual or is_bare or (is_whole and len(gaps) == 1 and len(sizes) > 2)):
                fit = _Fit.EVENLY_GROUPED if len(gaps) == 1 else _Fit.UNEVENLY_GROUPED
                yield _Span(start, end, fit, is_bare or (is_whole and len(gaps) == 1), start, end)
