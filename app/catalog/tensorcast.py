"""TensorCast: forecasts of links."""

from typing import Literal, Self

from pydantic import BaseModel, Field
from sqlalchemy import Boolean, Column, Double, Integer, Text

from app.catalog.shared.algorithm import Algorithm, Dimensions, Summary, Warnings
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.graphs import FACTORS
from app.catalog.shared.memory import (
    CP_VALUE,
    TensorSize,
    reading,
)
from app.catalog.shared.params import Bucket, DatasetId, Params, bucket_in_force
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts
from app.results.lists import ResultTable, result_table

MOST_FORECASTS = 5_000_000
USUAL_SEASONS: dict[Bucket | None, int] = {"hour": 24, "day": 7, "week": 52, "month": 12}
MOST_STEPS = 50_000

MOST_PATHS = 5_000_000
PROPOSERS, MOST_EXTRA_PROPOSALS = 5, 50_000
FORECAST_ROW = 130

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


class TensorCastParams(Params):
    """The pairs most likely to be linked in the next time steps."""

    dataset_params = ("context",)
    memory_params = ("rank", "k", "steps")
    chosen_when_null = ("season", "context_weight")

    rank: int = Field(10, ge=1, le=100, description="The most components in the factorisation.")
    k: int = Field(1000, ge=1, le=1_000_000, description="How many pairs to list for each step.")
    steps: int = Field(1, ge=1, le=1000, description="How many time steps to forecast.")
    context: DatasetId | None = Field(
        None,
        description="The id of a second graph, with or without time, that links this one's sources with each other "
        "or with anything else.",
    )
    context_weight: float | None = Field(
        None,
        ge=0,
        le=1e6,
        description="How much an error in the context counts in the factorisation, beside one in the dataset. "
        "The default makes both graphs count equally.",
    )
    relations: Literal["all", "new", "ending"] = Field(
        "all",
        description="`all`: any pair. `new`: pairs that were never linked. "
        "`ending`: pairs of the last step that are least likely to be linked again.",
    )
    smoothing: Literal["holt", "holt_winters"] = Field(
        "holt", description="`holt` follows each component's level and trend. `holt_winters` adds a season."
    )
    season: int | None = Field(
        None,
        ge=2,
        le=1000,
        description="The steps in one season, for `holt_winters`. "
        "The default is 24 hours, 7 days, 52 weeks or 12 months.",
    )
    ranking: Literal["blend", "factors"] = Field(
        "blend",
        description="`factors` ranks by the factorisation alone. `blend` adds recency, popularity and the context's "
        "neighbours, with weights learned from the last known steps.",
    )
    max_iterations: int = Field(
        50, ge=1, le=10_000, description="Stop a factorisation after this many iterations, even if it still improves."
    )
    bucket: Bucket | None = Field(None, description="The length of one time step, for dates. The default is a day.")

    def resolve(self, dataset: DatasetFacts) -> Self:
        if dataset.time_kind is None:
            raise InvalidRequestError(
                "A forecast needs a time column, and the dataset has none. Upload the file with one.",
                code="unsuitable_dataset",
                parameter="dataset",
                api_hint="An upload names it with `time=COLUMN`.",
            )
        if self.context is None and self.context_weight is not None:
            raise InvalidRequestError(
                "`context_weight` needs a `context`. Name a dataset there, or leave it out.",
                code="invalid_parameter",
                parameter="params.context_weight",
            )
        if self.k * self.steps > MOST_FORECASTS:
            raise InvalidRequestError(
                f"`k` times `steps` may be at most {MOST_FORECASTS:,}. Lower one of them.",
                code="invalid_parameter",
                parameter="params.k",
            )
        bucket = bucket_in_force(self.bucket, "day", dataset)
        return super().resolve(dataset).model_copy(update={"bucket": bucket, "season": self._season_in_force(bucket)})

    def check_related(self, name: str, dataset: DatasetFacts, related: DatasetFacts) -> None:
        if related.kind != "graph":
            raise InvalidRequestError(
                f"`{name}` holds {related.kind}. Name a graph dataset.",
                code="unsuitable_dataset",
                parameter=f"params.{name}",
            )
        if related.time_kind not in (None, dataset.time_kind):
            has, wanted = ("steps", "dates") if related.time_kind == "step" else ("dates", "steps")
            raise InvalidRequestError(
                f"`{name}` counts time in {has} and the dataset in {wanted}, so they cannot be aligned. "
                f"Upload it with {wanted}, or without its time column.",
                code="unsuitable_dataset",
                parameter=f"params.{name}",
            )

    def _season_in_force(self, bucket: Bucket | None) -> int | None:
        if self.smoothing == "holt":
            if self.season is not None:
                raise InvalidRequestError(
                    "`season` needs `smoothing=holt_winters`. Set that, or leave it out.",
                    code="invalid_parameter",
                    parameter="params.season",
                )
            return None
        if self.season is None and bucket not in USUAL_SEASONS:
            raise InvalidRequestError(
                "`smoothing=holt_winters` needs a `season` on years and plain steps. Give the steps in one season.",
                code="missing_parameter",
                parameter="params.season",
            )
        return self.season or USUAL_SEASONS[bucket]


class ForecastContext(BaseModel):
    kind: str = Field(description="`symmetric` if it links sources with each other, and else `general`.")
    has_time: bool
    edges: int
    shared_ids: int = Field(description="The dataset's sources that it has too.")
    weight: float = Field(description="The `context_weight` that was used.")


class ForecastBlend(BaseModel):
    weights: dict[str, float] = Field(description="By signal.")
    tuned_on: list[str] = Field(description="The times of the steps from which they were learned.")


class StepBacktest(BaseModel):
    """How each ranking did on a step whose links are known."""

    step: int | None = Field(None, description="How many steps ahead it is, if it was forecast.")
    time: str
    k: int = Field(description="The pairs that each ranking listed.")
    true_pairs: int | None = Field(None, description="All that came true between known ids.")
    precision: dict[str, float] = Field(description="By ranking.")


class ForecastBacktest(BaseModel):
    last_step: StepBacktest | None = Field(description="Null if no step can be held back.")
    forecast: list[StepBacktest] = Field(description="Each forecast step that has rows after `until`.")


class ForecastComponent(BaseModel):
    component: int
    trend: str = Field(description="`rising`, `steady` or `falling`.")
    top: dict[str, list[str]] = Field(description="The leading ids in each role.")
    last: float = Field(description="Its value in the last known step.")
    next: float = Field(description="Its value in the first step ahead.")
    smoothing: dict[str, float | None] = Field(description="The rates `alpha`, `beta` and `gamma`.")


class TensorCastSummary(Summary):
    """The diagnostics of a `tensorcast` job."""

    dimensions: Dimensions
    first_time: str
    last_time: str
    edges: int
    context: ForecastContext | None
    fit: float = Field(description="The share of the dataset's tensor that is explained.")
    objective: list[float] = Field(description="The coupled error after each iteration.")
    iterations: int
    stopped: str = Field(description="Why it ended: `converged` or `max_iterations`.")
    blend: ForecastBlend
    backtest: ForecastBacktest
    components: list[ForecastComponent]
    warnings: Warnings


def peak_memory(graph: DatasetSize, params: TensorCastParams) -> float:
    links = TensorSize.of(graph, ["time"], params.bucket, both_ways=graph.is_symmetric)
    # A longer span is refused, or comes of stray dates that are left out.
    stray_steps = max(graph.length_of("time", params.bucket) - MOST_STEPS, 0)
    cells, elements, texts = links.cells, links.elements - stray_steps, reading(graph)
    adding_up = links.coded + links.adding_up
    if context := graph.related.get("context"):
        modes, bucket = (["time"], params.bucket) if context.facts.time_kind else ([], None)
        ties = TensorSize.of(context, modes, bucket, both_ways=not context.facts.bipartite)
        cells, elements, texts = cells + ties.cells, max(elements, ties.elements), texts + reading(context)
        adding_up = max(adding_up, links.coded + ties.coded + ties.adding_up)
    # The cells, their copy for a backtest, and then either their index or the signals of each pair.
    fitting = 100 * cells + CP_VALUE * params.rank * elements
    pairs = (elements / 2) ** 2
    two_hops = 30 * min(MOST_PATHS, cells**2 / elements, pairs)
    # Four shortlists are held at once, each pair with all its signals, and the blend copies three of them.
    shortlists = 600 * min(PROPOSERS * min(4 * params.k, params.k + MOST_EXTRA_PROPOSALS), pairs)
    forecasts = FORECAST_ROW * params.steps * min(params.k, pairs)
    return texts + max(adding_up, fitting + max(two_hops, shortlists, forecasts))


ALGORITHM = Algorithm(
    name="tensorcast",
    title="TensorCast",
    dataset_kind="graph",
    params=TensorCastParams,
    summary=TensorCastSummary,
    results=(FORECASTS, FACTORS),
    peak_memory=peak_memory,
)
