import polars as pl
from hypothesis import given, settings
from hypothesis import strategies as st

from workers.ingest.cells import PADDING, as_text

CELLS = st.none() | st.text("a\\N \t\x1f\u00a0é", max_size=3)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(CELLS, max_size=3), st.lists(CELLS, max_size=3), st.integers(0, 2))
def test_the_quick_look_at_a_column_misses_no_untidy_cell(first, second, start):
    column = pl.Series(first, dtype=pl.String).append(pl.Series(second, dtype=pl.String))
    trimmed = [(cell or "").strip(PADDING) for cell in (first + second)[start:]]

    assert as_text(column[start:]).to_list() == [None if cell in ("", "\\N") else cell for cell in trimmed]
