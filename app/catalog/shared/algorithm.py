"""The form of an entry of the catalogue."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.params import Params
from app.datasets.roles import DatasetKind
from app.results.lists import ResultList

ScoreKind = Literal["probability", "fraud_rate"]
Dimensions = Annotated[dict[str, int], Field(description="The length of each mode, by role.")]
Warnings = Annotated[list[str], Field(description="What to beware of in the results.")]


class Summary(BaseModel):
    """The base of each algorithm's diagnostics. These models describe, and never filter: see `JobView.summary`.

    A field that a release adds needs a default, since the jobs of earlier releases lack it.
    """

    model_config = ConfigDict(extra="allow")

    seconds: dict[str, float] = Field(description="The time that each phase took.")


@dataclass(frozen=True)
class Algorithm:
    """A worker runs it through `run` in the module of `workers.analyses` that has its name."""

    name: str
    title: str
    dataset_kind: DatasetKind
    params: type[Params]
    summary: type[Summary]
    results: tuple[ResultList, ...]
    """The main list comes first."""
    peak_memory: Callable[[DatasetSize, Any], float]
    """The bytes that a job adds to its worker at the peak, given the dataset and the parameters in force."""
    case_score: float | None = None
    """The score at which a monitor opens a case, if the algorithm can be monitored."""
    score_kind: ScoreKind | None = None
    """What the score of a point of compromise is, if it lists those."""
    lists_edges_both_ways: bool = True
    """Whether `edges` has an undirected edge once in each direction."""

    @property
    def description(self) -> str:
        return str(self.params.__doc__)

    @property
    def result_names(self) -> list[str]:
        return [result.name for result in self.results]
