from sqlalchemy import Boolean, Column, Double, Integer, Text

from app.jobs.result_lists import ResultTable, result_table

FORECASTS = ResultTable(
    "forecasts",
    result_table(
        "forecasts",
        Column("rank", Integer, nullable=False),
        Column("step", Integer, nullable=False),
        Column("time", Text, nullable=False),
        Column("source", Text, nullable=False),
        Column("target", Text, nullable=False),
        Column("score", Double, nullable=False),
        Column("new", Boolean, nullable=False),
    ),
    moment_columns=("time",),
)
