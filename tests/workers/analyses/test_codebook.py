import numpy as np
import polars as pl

from workers.analyses.codebook import Codebook


def test_codes_lead_back_to_their_values_across_batches_and_growth():
    numbers = np.random.default_rng(0).integers(100, size=(30_000, 2))
    rows = pl.DataFrame(numbers, ["merchant", "terminal"]).select(pl.all().replace(0, None).cast(pl.String))
    book = Codebook("merchant", "terminal")

    codes = np.concatenate([book.encode(batch) for batch in rows.iter_slices(7000)])

    values, position = book.in_order()
    assert values.equals(rows.unique().sort("merchant", "terminal"))
    assert values[position[codes]].equals(rows)
