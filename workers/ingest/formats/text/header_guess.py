"""Judges whether a first row without known names is a header, by how it differs from the rows below it."""

import re
from collections.abc import Callable
from string import digits

from app.core.errors import UnreadableFileError, give

NUMBER_OR_DATE = re.compile(r"[-+($€£]*\d[-+\d.,:/ TZ)]*|[\d.]+[eE][-+]?\d+")
HEADING_WORD = re.compile(
    r"(?<![a-z])(id|name|node|vertex|user|person|people|actor|author|item|product|account|member|friend|follow(er|ee|ed)"
    r"|parent|child|employee|manager|caller|callee|buyer|seller|payer|payee|start|end|left|right|first|second|col(umn)?"
    r"|field|code|type|group|city|airport|gene|protein|paper|page|movie|card|source|target|from|to)s?(?![a-z])"
)


def looks_like_header(first: list[str], line: int, below: list[list[str]]) -> bool | None:
    """None where nothing tells."""
    columns = [
        (cell, [row[index] for row in below if index < len(row) and row[index] not in ("", r"\N")])
        for index, cell in enumerate(first)
    ]
    if not first[0] and len(below) > 1 and _counts_up(columns[0][1]) and len(columns[0][1]) == len(below):
        return True  # The unnamed index of a data frame, whose columns may be named by numbers.
    columns = [(cell, values) for cell, values in columns if cell not in ("", r"\N", "NA", "null")]
    values_below = {value for _, values in columns for value in values}
    recurs = any(cell in values_below for cell, _ in columns)
    if any(NUMBER_OR_DATE.fullmatch(cell) for cell, _ in columns):
        traits = (NUMBER_OR_DATE.fullmatch, _is_word)
        odd = (_stands_out(cell, values, trait) for cell, values in columns for trait in traits)
        may_be_numbered = len(below) > 3 and first[0] == "0" and _counts_up(first)  # As pandas names columns.
        return None if not recurs and (may_be_numbered or any(odd)) else False
    if any(_stands_out(cell, values, NUMBER_OR_DATE.fullmatch) for cell, values in columns):
        if recurs:
            raise UnreadableFileError(
                f"The row on line {line} could be a header or data.",
                code="ambiguous_header",
                line=line,
                remedies=[give("header", "true", "false")],
            )
        return True
    if recurs:
        return False
    if _is_counted_names(first, values_below):
        return True
    if columns and all(
        _stands_out(cell, values, _is_no_heading) or _is_unlike(cell, values) for cell, values in columns
    ):
        return True
    return False if any(_has_digit(cell) for cell, _ in columns) else None


def _stands_out(cell: str, values: list[str], has_trait: Callable[[str], object]) -> bool:
    return bool(values) and not has_trait(cell) and sum(bool(has_trait(value)) for value in values) >= 0.9 * len(values)


def _is_unlike(cell: str, values: list[str]) -> bool:
    """Whether the values are codes of one build, such as `a0017` or `LIS`, and the cell is not."""
    if _stands_out(cell, values, _has_digit):
        return True
    return len(values) >= 3 and _stands_out(cell, values, lambda text: text.isupper() and len(text) == len(values[0]))


def _is_counted_names(cells: list[str], values_below: set[str]) -> bool:
    """Such as R's `V1, V2` or Spark's `_c0, _c1`, above values of which none is built so."""
    stem = cells[0][:-1]
    is_counted = all(cell.startswith(stem) for cell in cells) and _counts_up([cell[len(stem) :] for cell in cells])
    is_unlike = len(values_below) > 3 and all(value.rstrip(digits) != stem for value in values_below)
    return (stem.isalpha() if cells[0].endswith("1") else stem == "_c") and is_counted and is_unlike


def _counts_up(texts: list[str]) -> bool:
    """From 0 or from 1."""
    return len(texts) > 1 and any(texts == [str(start + index) for index in range(len(texts))] for start in (0, 1))


def _is_word(text: str) -> bool:
    return not NUMBER_OR_DATE.fullmatch(text)


def _has_digit(text: str) -> bool:
    return any(character.isdigit() for character in text)


def _is_no_heading(text: str) -> bool:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()
    return not HEADING_WORD.search(words) or bool(re.search(r"\d\d", text))
