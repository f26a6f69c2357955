from sqlalchemy import BigInteger, Column, Double, Integer, Text

from app.jobs.result_lists import ResultList, result_table

COMMUNITIES = ResultList(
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

MEMBERS = ResultList(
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

EDGES = ResultList(
    "edges",
    result_table(
        "community_edges",
        Column("community", Integer, nullable=False),
        Column("source", Text, nullable=False),
        Column("target", Text, nullable=False),
        Column("label", Text),
        Column("time", Text),
        indexed=("community",),
    ),
    moment_columns=("time",),
)

COMMUNITY_RESULTS = (COMMUNITIES, MEMBERS, EDGES)
