import polars as pl
from sqlalchemy import BigInteger, Column, Double, Integer, Text

from app.jobs.result_lists import ResultFile, ResultTable, result_table

COMMUNITIES = ResultTable(
    "communities",
    result_table(
        "communities",
        Column("rank", Integer, nullable=False),
        Column("edges", BigInteger, nullable=False),
        Column("density", Double, nullable=False),
        Column("bits_saved", Double),
        Column("shape", Text),
        Column("size", Integer, nullable=False),
        Column("sizes", Text, nullable=False),
        Column("top", Text, nullable=False),
        Column("details", Text, nullable=False),
    ),
    json_columns=("sizes", "top", "details"),
    unserved_columns=("size",),
)

MEMBERS = ResultTable(
    "members",
    result_table(
        "members",
        Column("community", Integer, nullable=False),
        Column("role", Text, nullable=False),
        Column("id", Text, nullable=False),
        Column("score", Double, nullable=False),
        indexed=("community", "id"),
    ),
)

LATTICE = ResultTable(
    "lattice",
    result_table(
        "lattice",
        Column("parent", Integer, nullable=False),
        Column("child", Integer, nullable=False),
        indexed=("parent", "child"),
    ),
)

EDGES = ResultFile(
    "edges",
    pl.Schema({"community": pl.Int64, **dict.fromkeys(("source", "target", "label", "time"), pl.String)}),
    moment_columns=("time",),
)

COMMUNITY_RESULTS = (COMMUNITIES, MEMBERS, EDGES)
