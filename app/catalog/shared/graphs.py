"""What the algorithms on graphs share: result lists, and the parameters that make a graph a tensor."""

from typing import Literal, Self

import polars as pl
from pydantic import Field
from sqlalchemy import BigInteger, Column, Double, Integer, Text

from app.catalog.shared.params import Bucket, Params, bucket_in_force
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts
from app.results.lists import ResultFile, ResultTable, result_table

ExtraMode = Literal["label", "time"]
EXTRA_MODES: tuple[ExtraMode, ...] = ("label", "time")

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

EDGES = ResultFile(
    "edges",
    pl.Schema({"community": pl.Int64, **dict.fromkeys(("source", "target", "label", "time"), pl.String)}),
    moment_columns=("time",),
)

COMMUNITY_RESULTS = (COMMUNITIES, MEMBERS, EDGES)

FACTORS = ResultFile(
    "factors", pl.Schema({"component": pl.Int64, "role": pl.String, "id": pl.String, "value": pl.Float64})
)


class TensorParams(Params):
    """The base of the methods that see a graph as a tensor."""

    modes: list[ExtraMode] | None = Field(
        None,
        max_length=len(EXTRA_MODES),
        description="The modes beside source and target. The default is those that the dataset has; "
        "an empty list works on the plain matrix.",
    )
    bucket: Bucket | None = Field(None, description="The length of one time step, for dates. The default is a day.")

    def resolve(self, dataset: DatasetFacts) -> Self:
        for mode in self.modes or ():
            if mode not in dataset.roles:
                raise InvalidRequestError(
                    f"`modes` names {mode}, and the dataset has no {mode} column. "
                    f"Take it out of `modes`, or upload the file with one.",
                    code="invalid_parameter",
                    parameter="params.modes",
                    api_hint=f"An upload names it with `{mode}=COLUMN`.",
                )
        modes = [mode for mode in EXTRA_MODES if mode in (dataset.roles if self.modes is None else self.modes)]
        in_force = {"modes": modes, "bucket": bucket_in_force(self.bucket, "day", dataset)}
        return super().resolve(dataset).model_copy(update=in_force)
