import polars as pl

from app.jobs.result_lists import ResultFile

FACTORS = ResultFile(
    "factors", pl.Schema({"component": pl.Int64, "role": pl.String, "id": pl.String, "value": pl.Float64})
)
