"""What a refusal tells a program, and that the remedies it offers work."""

import re

import pytest

from tests.workers.ingest.uploads import edges_with, problem_with, read
from tests.workers.ingest.workbooks import xlsx

REFUSED = [
    (edges_with("time", "2025-01-16", "soon"), ("invalid_value", "time", 3, "time")),
    (edges_with("Date", "01/02/2025"), ("ambiguous_value", "time", 2, "Date")),
    (edges_with("date", "25673"), ("ambiguous_value", "time", 2, "date")),
    (edges_with("ts", "0", "1", "137000000"), ("invalid_value", "time", 4, "ts")),
    (edges_with("weight", "1,234"), ("ambiguous_value", "weight", 2, "weight")),
    (edges_with("weight", "heavy"), ("invalid_value", "weight", 2, "weight")),
    ("src,from,to\na,b,c\n", ("ambiguous_column", "source", None, None)),
    ("source,target\na,b,c\n", ("too_many_cells", None, 2, None)),
    ('source,target\n"a,b\n', ("broken_quote", None, 2, None)),
    ("card,time,merchant\na,2025-01-06,b\n", ("missing_column", "source", None, None)),
    (xlsx(a=[[1, 2]], b=[[3, 4]]), ("ambiguous_sheet", "sheet", None, None)),
]
CODES = [f"{index}-{expected[0]}" for index, (_, expected) in enumerate(REFUSED)]


@pytest.mark.parametrize(("content", "expected"), REFUSED, ids=CODES)
def test_a_problem_names_its_place_and_keeps_parameters_out_of_its_message(content, expected):
    problem = problem_with(content)
    assert (problem.code, problem.parameter, problem.line, problem.column) == expected
    assert problem.remedies
    assert not re.search(r"\w=", problem.message)


@pytest.mark.parametrize("content", [content for content, _ in REFUSED], ids=CODES)
def test_every_value_that_a_remedy_offers_reads_the_file(content):
    for remedy in problem_with(content).remedies:
        for value in remedy.values:
            assert read(content, **{remedy.parameters[0]: [value] if "without" in remedy.parameters else value}).rows


def test_a_count_of_seconds_is_not_offered_as_days():
    assert problem_with(edges_with("ts", "0", "1", "137000000")).remedies[0].values == ["step"]
