"""Works out which character divides the cells, from the first lines of a file."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import partial

from app.core.errors import UnreadableFileError, give
from workers.ingest.formats.text.header import TITLE_ROWS, Row, names_recognised
from workers.ingest.formats.text.records import COMMENT, SPACES, filled_width, split_lines
from workers.ingest.request import ReadRequest

NAMES = {"\t": "tab", ",": "comma", ";": "semicolon", "|": "pipe", SPACES: "space"}
DECIMAL_COMMA = re.compile(r"[^\d,]{0,4}\d[\d. ]*,\d+[^\d,]{0,4}")
GROUPED_CARD = re.compile(r"[\dXx*•]{4}( +[\dXx*•]{1,7}){2,4}")
EDGE_WITH_ATTRIBUTES = re.compile(r"[^\s,]+ [^\s,]+ \{.*\}")


@dataclass(frozen=True)
class _Trial:
    """The first lines as one delimiter divides them."""

    delimiter: str
    rows: list[list[str]]
    width: int
    evenness: float
    """The share of rows that have that width."""
    names: int
    header_line: int
    """The line on which most names were recognised."""
    divided_lines: set[int]


def sample_rows(lines: list[str], delimiter: str, request: ReadRequest) -> list[Row]:
    """The rows of these lines, without blank ones. A comment at the top is one row, whatever quotes it holds."""
    split = partial(split_lines, delimiter=delimiter, quotes=request.has_quotes, strict=False)
    rows: list[Row] = []
    top = 0
    while top < len(lines) and (not lines[top].strip() or lines[top].startswith(("#", "%"))):
        rows.append(Row(top + 1, top + 1, next(split([lines[top]]), [])))
        top += 1
    reader = split(lines[top:])
    done = top
    for cells in reader:
        rows.append(Row(done + 1, top + reader.line_num, cells))
        done = top + reader.line_num
    return [
        Row(row.line, row.last_line, [cell.strip() for cell in row.cells]) for row in rows if filled_width(row.cells)
    ]


def find_delimiter(lines: list[str], request: ReadRequest) -> str:
    trials = [trial for delimiter in NAMES if (trial := _try(lines, delimiter, request))]
    if request.kind == "fraud_reports" and _is_list_of_cards(lines, request):
        trials = [trial for trial in trials if trial.delimiter != SPACES]
    if not trials:
        return ","
    by_names = max(trials, key=lambda trial: trial.names)
    if by_names.names >= 2 and not any(_is_more_even(trial, by_names) for trial in trials):
        return by_names.delimiter
    spaces = next((trial for trial in trials if trial.delimiter == SPACES), None)
    marks = [trial for trial in trials if trial is not spaces and trial.evenness >= 0.5]
    if by_names.names >= 2 and by_names is not spaces:
        marks = [trial for trial in marks if _is_more_even(trial, by_names)] or marks
    if not marks:
        return max(trials, key=lambda trial: trial.evenness).delimiter
    best = _best_mark(marks)
    return SPACES if spaces and _spaces_fit_better(spaces, best, request) else best.delimiter


def _try(lines: list[str], delimiter: str, request: ReadRequest) -> _Trial | None:
    sample = [row for row in sample_rows(lines, delimiter, request) if not COMMENT.match(row.cells[0])]
    rows, top = [row.cells for row in sample], [row for row in sample[:TITLE_ROWS] if len(row.cells) > 1]
    names, header_line = max(((names_recognised(row.cells, request), row.line) for row in top), default=(0, 0))
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    if not widths or (widths.total() < len(rows) / 2 and names < 2):
        return None
    width, count = widths.most_common(1)[0]
    return _Trial(delimiter, rows, width, count / len(rows), names, header_line, {row.line for row in top})


def _is_more_even(trial: _Trial, named: _Trial) -> bool:
    """Even rows outrank names: a word inside a header, as in `Terminal Location`, may be a usual name by itself."""
    if trial.delimiter in (SPACES, named.delimiter) or named.header_line not in trial.divided_lines:
        return False
    if named.delimiter != SPACES:
        return trial.evenness > named.evenness and trial.names >= 2
    return trial.evenness >= 0.5 and (trial.names >= 2 or trial.delimiter == "\t")


def _best_mark(trials: list[_Trial]) -> _Trial:
    evenest = max(trial.evenness for trial in trials)
    rivals = [trial for trial in trials if trial.evenness >= 0.6 * evenest]
    if rivals[0].delimiter == "\t":
        return rivals[0]
    if any(trial.delimiter != "," and _commas_are_content(trial) for trial in rivals):
        rivals = [trial for trial in rivals if trial.delimiter != ","]
    best, *others = sorted(rivals, key=lambda trial: -trial.evenness)
    if others and others[0].evenness == best.evenness:
        first, second = NAMES[best.delimiter], NAMES[others[0].delimiter]
        raise UnreadableFileError(
            f"From line 1 on, both {first}s and {second}s divide the rows evenly.",
            code="ambiguous_delimiter",
            remedies=[give("delimiter", first, second)],
        )
    return best


def _commas_are_content(trial: _Trial) -> bool:
    """Whether each comma that this delimiter leaves in the cells is a decimal mark or punctuation."""
    cells = (cell for row in trial.rows for cell in row)
    return all(DECIMAL_COMMA.fullmatch(cell) or not re.search(r",(\S|$)", cell) for cell in cells)


def _spaces_fit_better(spaces: _Trial, mark: _Trial, request: ReadRequest) -> bool:
    """Spaces are common inside cells, so they divide cells only where the other reading makes no sense."""
    if request.holds_cards:
        return False
    if mark.delimiter == "\t":
        body = spaces.rows[spaces.names >= 2 :]
        numbers_only = all(re.fullmatch(r"[-+\d.eE]+", cell) for row in body for cell in row)
        return (
            numbers_only
            and spaces.evenness == 1
            and any(" " in cell for row in mark.rows[spaces.names >= 2 :] for cell in row)
        )
    if all(EDGE_WITH_ATTRIBUTES.fullmatch(" ".join(row)) for row in spaces.rows):
        return True
    ids_are_whole = not any(mark.delimiter in cell for row in spaces.rows for cell in row[:2])
    return mark.delimiter == "," and ids_are_whole and spaces.evenness == 1 and _commas_are_content(spaces)


def _is_list_of_cards(lines: list[str], request: ReadRequest) -> bool:
    """Whether the spaces in these lines belong to a heading such as `Card number` and to cards in groups of four."""
    filled = [line.strip() for line in lines if line.strip() and not COMMENT.match(line)]
    if any(names_recognised([line], request) for line in filled[:TITLE_ROWS]):
        return True
    return all(GROUPED_CARD.fullmatch(line) or " " not in line for line in filled[1:] or filled)
