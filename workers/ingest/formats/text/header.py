"""Finds where a table begins below its comments and titles, and whether its first row names the columns."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import takewhile

from app.datasets.roles import REQUIRED_ROLES
from workers.ingest.formats.text.header_guess import NUMBER_OR_DATE, looks_like_header
from workers.ingest.formats.text.records import COMMENT, filled_width
from workers.ingest.header_names import COMMON_WORDS, numbered_pair, roles_named, simplified
from workers.ingest.request import ReadRequest

TITLE_ROWS = 30


@dataclass(frozen=True)
class Row:
    line: int
    last_line: int
    cells: list[str]


@dataclass(frozen=True)
class Top:
    """How a table begins."""

    header: list[str] | None
    first_line: int
    """The line from which rows are read."""
    body: list[Row]
    remarks: list[str] = field(default_factory=list)


def names_recognised(cells: list[str], request: ReadRequest) -> int:
    """How many cells are headers that the client named, that the first file had, or that are usual."""
    expected = _expected_names(request)
    others = [cell for cell in cells if simplified(cell) not in expected]
    recognised = len(cells) - len(others) + len(roles_named(others, request.kind))
    # By themselves, `user1` and `user2` could as well be ids.
    return recognised + 2 if recognised and request.kind == "graph" and numbered_pair(others) else recognised


def _expected_names(request: ReadRequest) -> set[str]:
    mappings = [request.columns, request.first_core_columns]
    names = {simplified(name) for mapping in mappings for names in mapping.values() for name in names}
    return {name for name in names if name and not name.isdigit()}


def find_top(rows: list[Row], request: ReadRequest) -> Top:
    comments, rows = _without_comments(rows)
    named = None if request.options.header is False else _named_header(rows, request)
    start = (_count_marked(rows, request) or _count_titles(rows)) if named is None else named
    titles, rows = rows[:start], rows[start:]
    remarks = []
    if titles:
        where = f"line {titles[0].line}" + (f" to line {titles[-1].last_line}" if len(titles) > 1 else "")
        remarks.append(f"Left out the text above the table, on {where}.")
    if not rows:
        last_line = comments[-1].last_line if comments else 0
        return Top(_commented_header(comments, None, request), last_line + 1, [])
    first, body = rows[0], rows[1:]
    if named is not None:
        if _lacks_name_for_row_numbers(first, body):
            remarks.append(
                "Took the first column for row numbers, since the header is one name short. "
                "If it is data, add the missing name."
            )
            return Top(["", *first.cells], first.last_line + 1, body, remarks)
        return Top(first.cells, first.last_line + 1, body, remarks)
    if commented := _commented_header(comments, first, request):
        return Top(commented, first.line, rows, remarks)
    is_header = request.options.header
    if is_header is None:
        is_header = looks_like_header(first.cells, first.line, [row.cells for row in body if row.cells != first.cells])
    if is_header:
        return Top(first.cells, first.last_line + 1, body, remarks)
    in_doubt = is_header is None or (request.options.header is None and names_recognised(first.cells, request))
    # A later part inherits header=false, though it may have been exported otherwise.
    has_names = request.first_layout is not None and names_recognised(first.cells, request) >= 2
    if has_names or (in_doubt and not (request.layout_to_match and not request.layout_to_match.has_header)):
        remarks.append(f"Read line {first.line} as data. If it names the columns, give header=true.")
    return Top(None, first.line, rows, remarks)


def usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _lacks_name_for_row_numbers(header: Row, body: list[Row]) -> bool:
    """R writes its tables so."""
    numbered = all(row.cells[0] == str(number) for number, row in enumerate(body, 1))
    return len(body) > 1 and numbered and all(filled_width(row.cells) == len(header.cells) + 1 for row in body)


def _without_comments(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """A line such as `#rust,#python` that fits the table is a row, for ids may be hashtags."""
    width = usual_width([row for row in rows if not COMMENT.match(row.cells[0])])
    for count, row in enumerate(rows):
        first = row.cells[0]
        marked = first.startswith(("#", "%", "//"))
        if not marked or (len(row.cells) == width and re.match(r"[#%]\w|//\w", first)):
            return rows[:count], rows[count:]
    return rows, []


def _named_header(rows: list[Row], request: ReadRequest) -> int | None:
    """The index of the row that is a header by its names. A title such as `From:,DATE,To:,DATE` has some too."""
    titles = _count_titles(rows)

    def merit(index: int) -> tuple[int, bool]:
        cells = rows[index].cells
        return names_recognised(cells, request), not any(map(NUMBER_OR_DATE.fullmatch, cells))

    named = (index for index, row in enumerate(rows[:TITLE_ROWS]) if _has_names(row.cells, index - titles, request))
    return max(named, key=merit, default=None)


def _has_names(cells: list[str], full_rows_above: int, request: ReadRequest) -> bool:
    enough, filled = len(REQUIRED_ROLES[request.kind]), min(2, filled_width(cells))
    expected = _expected_names(request)
    if full_rows_above < 0:
        return names_recognised(cells, request) >= max(enough, 2)
    if full_rows_above == 0:
        is_complete = request.kind == "fraud_reports" and "card" in roles_named(cells, request.kind)
        is_asked_for = any(simplified(cell) in expected for cell in cells)
        return is_complete or is_asked_for or names_recognised(cells, request) >= filled
    # Only a complete header shows that the rows above it were not data.
    telling = [cell for cell in cells if simplified(cell) not in COMMON_WORDS - expected]
    return names_recognised(telling, request) >= max(enough, filled)


def _count_marked(rows: list[Row], request: ReadRequest) -> int:
    """Above ids that are numbers, `#Nodes 300` is no row of hashtags."""
    marked = len(list(takewhile(lambda row: row.cells[0].startswith(("#", "%", "//")), rows)))
    is_numbered = marked < len(rows) and all(row.cells[0].isdecimal() for row in rows[marked:])
    return marked if is_numbered and not request.options.header else 0


def _count_titles(rows: list[Row]) -> int:
    """A title is a row of words that is much narrower than the table."""
    width = usual_width([Row(0, 0, row.cells[: filled_width(row.cells)]) for row in rows])
    for count, row in enumerate(rows[:TITLE_ROWS]):
        filled = filled_width(row.cells)
        if filled >= min(width, 2) or NUMBER_OR_DATE.fullmatch(row.cells[0]):
            return count
    return 0


def _commented_header(comments: list[Row], first: Row | None, request: ReadRequest) -> list[str] | None:
    """The names in a last comment such as `# FromNodeId ToNodeId`, or in a header whose first column is `#`."""
    if not comments or request.options.header is False:
        return None
    opening, *others = comments[-1].cells
    for cells in ([opening.lstrip("#%/ "), *others], others):
        if (first is None or len(cells) == len(first.cells)) and names_recognised(cells, request) >= 2:
            return cells
    return None
